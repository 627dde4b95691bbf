//! Every path between two sets of nodes that passes no node twice.

use roaring::RoaringBitmap;
use uptrail_compile::{LeveledGraph, NodeId};
use uptrail_io::write::Stretch;
use uptrail_io::{Column, Result, Side, counted};
use uptrail_reach::{Listing, Wanted};

use super::indexed::{Indexed, Nodes};
use super::pairs::end_fields;
use super::path_columns::{path_columns, path_fields};
use super::state::Session;
use crate::options::ListOptions;
use crate::path::Path;
use crate::picture::Picture;
use crate::seeds::Between;
use crate::table::Table;
use crate::value::Value;

const USUAL_LIMIT: u64 = 1_000_000;

impl Session<'_> {
    /// Every path `between` two sets of nodes that passes no node twice, though it may end where it
    /// began. Sources come in their order, or by name if none are given.
    pub fn list_paths(&self, between: Between, list: ListOptions) -> Result<Vec<Path<Value>>> {
        let (this, mut paths) = (self.indexed(Nodes::OfWindow)?, Vec::new());
        this.with_listing(between, list, |listing| {
            listing.try_for_each(|batch| {
                paths.extend(batch?.iter().map(|path| Path::new(this.graph, path)));
                Ok(())
            })
        })?;
        Ok(paths)
    }

    /// [`Self::list_paths`] as `source,target,hops,nodes,values,rows`, then `ends`, `amounts` and
    /// `labels` if the graph has them. Rows are written as they are found.
    pub fn list_table(&self, between: Between, list: ListOptions) -> Table<'_> {
        Table::new(move |sink| {
            let this = self.indexed(Nodes::OfWindow)?;
            let graph = this.graph;
            this.with_listing(between, list, |listing| {
                sink.begin(end_fields().into_iter().chain(path_fields(graph)).collect())?;
                let mut outcome = Ok(());
                let batches = listing.map_while(|it| it.map_err(|error| outcome = Err(error)).ok());
                sink.append(&mut batches.filter(|paths| !paths.is_empty()).map(
                    |paths| -> Stretch<'_> { Box::new(move || listed_columns(graph, paths)) },
                ))?;
                outcome
            })
        })
    }

    /// [`Self::list_paths`] as a picture.
    pub fn list_picture(&self, between: Between, list: ListOptions) -> Result<Picture<'_>> {
        let marks = [&between.from, &between.to].map(|seeds| seeds.is_some() || list.rings);
        let this = self.indexed(Nodes::OfWindow)?;
        let mut picture = Picture::new(this.graph);
        this.with_listing(between, list, |listing| {
            listing.try_for_each(|batch| {
                batch?.iter().for_each(|path| picture.add_path(path, marks));
                Ok(())
            })
        })?;
        Ok(picture)
    }
}

impl Indexed<'_> {
    fn with_listing(
        &self,
        between: Between,
        list: ListOptions,
        consume: impl FnOnce(&mut Listing<'_>) -> Result<()>,
    ) -> Result<()> {
        list.check(self.options)?;
        let ListOptions { rings, min_hops, limit } = list;
        let [sources, targets] = self.nodes_between(between)?;
        let mut sources =
            sources.unwrap_or_else(|| self.sorted_by_name(0..self.graph.nodes() as NodeId));
        if rings {
            sources = self.on_rings(sources, targets.as_deref())?;
        }
        let wanted = Wanted {
            sources: &sources,
            targets: targets.as_deref(),
            rings,
            min_hops: min_hops.unwrap_or(0),
            limit: limit.unwrap_or(USUAL_LIMIT),
        };
        let is_cut_short = self.with_context(|context| {
            uptrail_reach::list(context, wanted, |it| consume(it).map(|()| it.is_cut_short()))
        })?;
        if is_cut_short {
            self.setup.progress.warn(&format!(
                "stopped after {}, and there are more; raise --limit, or narrow the question",
                counted(wanted.limit, "path")
            ));
        }
        Ok(())
    }

    /// Those `sources` that reach themselves, and are among the `targets` if there are any.
    fn on_rings(&self, sources: Vec<NodeId>, targets: Option<&[NodeId]>) -> Result<Vec<NodeId>> {
        let targets = targets.map(RoaringBitmap::from_iter);
        let is_target = |&node: &NodeId| targets.as_ref().is_none_or(|all| all.contains(node));
        self.with_context(|context| {
            uptrail_reach::rings(context, sources.into_iter().filter(is_target))
        })
    }
}

fn listed_columns(graph: &LeveledGraph, paths: Vec<uptrail_reach::Path>) -> Vec<Column> {
    let ends = Side::BOTH.map(|side| graph.names().column(paths.iter().map(|path| path.end(side))));
    ends.into_iter().chain(path_columns(graph, paths.iter().map(Some))).collect()
}
