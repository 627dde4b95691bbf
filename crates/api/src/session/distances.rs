//! How far apart given pairs are, or all pairs between two sets of nodes.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use uptrail_compile::NodeId;
use uptrail_io::write::{Stretch, TableSink};
use uptrail_io::{Column, Result, Side};
use uptrail_reach::{Batch, Context, EachDistance};

use super::batches::{Answered, Pairs};
use super::distance_columns::DistanceColumns;
use super::indexed::{Indexed, Nodes};
use super::pairs::{carried_fields, end_fields};
use super::state::Session;
use crate::measures::{Distance, DistanceOptions};
use crate::seeds::Between;
use crate::table::{STRETCH_ROWS, Table};

/// What a row takes until it has been written, and the stretches of rows that a thread may hold.
const ROW_BYTES: usize = 256;
const STRETCHES_HELD: usize = 8;
/// A stretch has room for this many rows at most, and for no more sources than the second.
const MOST_ROWS: usize = 1 << 19;
const MOST_SOURCES: usize = 256;
/// Few targets are surveyed in place of the sources, if those are this many times more.
const FEW_TARGETS: usize = 4;

/// Some pairs that have a path, and their distances.
#[derive(Default)]
struct Rows {
    pairs: Vec<[NodeId; 2]>,
    distances: Vec<uptrail_reach::Distance>,
}

/// Finds the rows of some sources.
type Find<'a> = Box<dyn FnOnce() -> Result<Rows> + Send + 'a>;

/// The nodes of one side by name, and the place of each node among them.
struct Listed {
    nodes: Vec<NodeId>,
    places: Vec<Option<u32>>,
}

impl Session<'_> {
    /// For each pair, its distances if it has a path.
    pub fn distances(
        &self,
        pairs: impl Into<Pairs>,
        which: &DistanceOptions,
    ) -> Result<Vec<Option<Distance>>> {
        let this = self.indexed(Nodes::OfWindow)?;
        let (columns, mut all) = (this.distance_columns(which)?, Vec::new());
        self.for_each_batch(pairs.into(), this.answerer(measuring(&columns)), |_, batch| {
            all.extend(
                batch.into_iter().flat_map(|chunk| chunk.answers).map(|it| columns.typed(it)),
            );
            Ok(())
        })?;
        Ok(all)
    }

    /// [`Self::distances`] as `source,target`, any further columns of the pairs, and then those of
    /// `hops,earliest,latest_start,span` that are wanted.
    pub fn distances_table(&self, pairs: impl Into<Pairs>, which: &DistanceOptions) -> Table<'_> {
        let (pairs, which) = (pairs.into(), which.clone());
        Table::new(move |sink| {
            let this = self.indexed(Nodes::OfWindow)?;
            let columns = &this.distance_columns(&which)?;
            let fields = |carried: &[String]| {
                let own = columns.fields();
                end_fields().into_iter().chain(carried_fields(carried, &own)).chain(own).collect()
            };
            let stretch = |Answered { pairs, answers }| -> [Stretch<'_>; 1] {
                let given = pairs.ends.into_iter().chain(pairs.carried);
                [Box::new(move || given.chain(columns.columns(&answers)).collect())]
            };
            self.write_batches(pairs, this.answerer(measuring(columns)), fields, stretch, sink)
        })
    }

    /// The source, the target and the distances of every pair `between` two sets of nodes that has a
    /// path. They are ordered by the source's name, and then by the target's.
    pub fn distances_between(
        &self,
        between: Between,
        which: &DistanceOptions,
    ) -> Result<Vec<(String, String, Distance)>> {
        let this = self.indexed(Nodes::OfWindow)?;
        let (columns, mut all) = (this.distance_columns(which)?, Vec::new());
        this.find_rows(between, &columns, |finds| {
            for Rows { pairs, distances } in
                finds.into_par_iter().map(|find| find()).collect::<Result<Vec<_>>>()?
            {
                let named = |([source, target], it): ([NodeId; 2], _)| {
                    Some((this.name_of(source), this.name_of(target), columns.typed(it)?))
                };
                all.extend(pairs.into_iter().zip(distances).filter_map(named));
            }
            Ok(())
        })?;
        Ok(all)
    }

    /// [`Self::distances_between`] as `source,target` and the measures. Rows are written as they are
    /// found.
    pub fn distances_between_table(&self, between: Between, which: &DistanceOptions) -> Table<'_> {
        let which = which.clone();
        Table::new(move |sink| {
            let this = self.indexed(Nodes::OfWindow)?;
            let columns = &this.distance_columns(&which)?;
            this.find_rows(between, columns, |finds| this.write_found(finds, columns, sink))
        })
    }
}

impl Indexed<'_> {
    fn distance_columns(&self, which: &DistanceOptions) -> Result<DistanceColumns<'_>> {
        Ok(DistanceColumns::new(self.graph, which.measures(self.options)?))
    }

    /// The surveys run on the threads that spell their rows.
    fn write_found(
        &self,
        finds: Vec<Find<'_>>,
        columns: &DistanceColumns<'_>,
        sink: &mut dyn TableSink,
    ) -> Result<()> {
        sink.begin(end_fields().into_iter().chain(columns.fields()).collect())?;
        let (names, failure) = (self.graph.names(), OnceLock::new());
        let spell = |find: Find<'_>| -> Vec<Column> {
            let rows = find().map_err(|error| failure.set(error)).unwrap_or_default();
            let ends =
                Side::BOTH.map(|side| names.column(rows.pairs.iter().map(|pair| pair[side])));
            ends.into_iter().chain(columns.columns(&rows.distances)).collect()
        };
        let finds = finds.into_iter().take_while(|_| failure.get().is_none());
        sink.append(&mut finds.map(|find| -> Stretch<'_> { Box::new(|| spell(find)) }))?;
        failure.into_inner().map_or(Ok(()), Err)
    }

    /// Gives `consume` what finds each stretch of rows, in their order.
    fn find_rows(
        &self,
        between: Between,
        columns: &DistanceColumns<'_>,
        consume: impl FnOnce(Vec<Find<'_>>) -> Result<()>,
    ) -> Result<()> {
        let [sources, targets] = &self.nodes_between(between)?.map(|nodes| self.listed(nodes));
        let (measures, room) = (columns.for_engine(), self.setup.resources.memory / 4 / ROW_BYTES);
        let [all_sources, all_targets] = [sources, targets].map(|listed| listed.nodes.len());
        if FEW_TARGETS * all_targets < all_sources
            && all_sources.saturating_mul(all_targets) <= room
        {
            let rows = self.with_context(|context| {
                let together = (Side::Target, all_targets);
                uptrail_reach::distances_each(context, together, &measures, |each| {
                    rows_to(each, sources, targets)
                })
            })?;
            return consume(stretches_of(rows));
        }
        let rows = (room / STRETCHES_HELD / rayon::current_num_threads()).min(MOST_ROWS);
        let together = 1 << (rows / all_targets.max(1)).clamp(1, MOST_SOURCES).ilog2();
        self.with_context(|context| {
            uptrail_reach::distances_each(
                context,
                (Side::Source, together.min(all_sources)),
                &measures,
                |each| {
                    self.setup.progress.phase("distances", Some(all_sources as u64));
                    let find = |sources| -> Find<'_> {
                        Box::new(move || self.rows_from(each, sources, targets))
                    };
                    consume(sources.nodes.chunks(together).map(find).collect())
                },
            )
        })
    }

    /// The `nodes`, or else all.
    fn listed(&self, nodes: Option<Vec<NodeId>>) -> Listed {
        let nodes = self
            .sorted_by_name(nodes.unwrap_or_else(|| (0..self.graph.nodes() as NodeId).collect()));
        let mut places = vec![None; self.graph.nodes()];
        (0..).zip(&nodes).for_each(|(place, &node)| places[node as usize] = Some(place));
        Listed { nodes, places }
    }

    fn rows_from(
        &self,
        each: &EachDistance<'_>,
        sources: &[NodeId],
        targets: &Listed,
    ) -> Result<Rows> {
        let mut rows = Rows::default();
        each.of(
            sources,
            |node| targets.places[node as usize],
            |source, target, distance| {
                rows.pairs.push([source, target]);
                rows.distances.push(distance);
            },
        )?;
        self.setup.progress.step(sources.len() as u64).map(|()| rows)
    }
}

fn measuring(
    columns: &DistanceColumns<'_>,
) -> impl Fn(&Context<'_>, Batch<'_>) -> Result<Vec<uptrail_reach::Distance>> + use<> {
    let measures = columns.for_engine();
    move |context, batch| uptrail_reach::distances(context, batch, &measures)
}

/// All rows, from `each` of the targets.
fn rows_to(each: &EachDistance<'_>, sources: &Listed, targets: &Listed) -> Result<Rows> {
    let of_some = |targets: &[NodeId]| {
        let mut rows = Vec::new();
        let note = |target, source, distance| rows.push(([source, target], distance));
        each.of(targets, |node| sources.places[node as usize], note).map(|()| rows)
    };
    let share = targets.nodes.len().div_ceil(rayon::current_num_threads()).max(1);
    let mut rows =
        targets.nodes.par_chunks(share).map(of_some).collect::<Result<Vec<_>>>()?.concat();
    rows.par_sort_by_key(|&([source, _], _)| sources.places[source as usize]);
    let (pairs, distances) = rows.into_iter().unzip();
    Ok(Rows { pairs, distances })
}

fn stretches_of(rows: Rows) -> Vec<Find<'static>> {
    let (len, all) = (rows.pairs.len(), Arc::new(rows));
    let stretch = |first: usize| -> Find<'static> {
        let (all, own) = (all.clone(), first..len.min(first + STRETCH_ROWS));
        Box::new(move || {
            Ok(Rows {
                pairs: all.pairs[own.clone()].to_vec(),
                distances: all.distances[own].to_vec(),
            })
        })
    };
    (0..len).step_by(STRETCH_ROWS).map(stretch).collect()
}
