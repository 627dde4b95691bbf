//! The reach of each seed on its own.

use std::sync::OnceLock;

use rayon::prelude::*;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::spool::Stored;
use uptrail_io::write::{Field, Stretch, TableSink};
use uptrail_io::{Column, Result};
use uptrail_reach::EachReach;

use super::indexed::{Indexed, Nodes};
use super::seeding::SeedRow;
use super::state::Session;
use crate::direction::Direction;
use crate::seeds::Seeds;
use crate::table::Table;
use crate::value::Value;

/// The seeds of a stretch could reach so many nodes at most, and are never more than the second.
const MOST_ROWS: usize = 1 << 20;
const MOST_SEEDS: usize = 256;

/// A seed, a node, and the best value at that node.
type Row = (NodeId, NodeId, Rank);

impl Session<'_> {
    /// As [`Self::reach`] for each seed on its own: the seed, a node and its value. Seeds keep their
    /// order.
    pub fn reach_each(
        &self,
        seeds: impl Into<Seeds>,
        direction: Direction,
    ) -> Result<Vec<(String, String, Value)>> {
        if let Some(sliced) = self.sliced() {
            let mut all = Vec::new();
            sliced.reach_each(seeds.into(), direction.origin(), &mut |rows| {
                all.extend(rows.named(self.outline));
                Ok(())
            })?;
            return Ok(all);
        }
        let this = self.indexed(Nodes::OfWindow)?;
        let rows = this.with_each(seeds.into(), direction, |each, pieces| {
            let mut rows = Vec::new();
            for piece in pieces {
                let seeds = piece.load()?;
                let stretches = seeds.par_chunks(MOST_SEEDS).map(|seeds| this.rows_of(each, seeds));
                rows.extend(stretches.collect::<Result<Vec<_>>>()?);
            }
            Ok(rows)
        })?;
        let named = |(seed, node, rank)| {
            (this.name_of(seed), this.name_of(node), Value::of_rank(this.graph, rank))
        };
        Ok(rows.into_iter().flatten().map(named).collect())
    }

    /// [`Self::reach_each`] as `seed,node,value`.
    pub fn reach_each_table(&self, seeds: impl Into<Seeds>, direction: Direction) -> Table<'_> {
        let seeds = seeds.into();
        Table::new(move |sink| {
            let value = Field::new("value", self.outline.values().field_type());
            sink.begin(vec![Field::text("seed"), Field::text("node"), value])?;
            if let Some(sliced) = self.sliced() {
                return sliced.reach_each(seeds, direction.origin(), &mut |rows| {
                    rows.append(self.outline, sink)
                });
            }
            let this = self.indexed(Nodes::OfWindow)?;
            this.with_each(seeds, direction, |each, pieces| {
                pieces.iter().try_for_each(|piece| this.write_piece(each, &piece.load()?, sink))
            })
        })
    }
}

impl Indexed<'_> {
    fn with_each<T>(
        &self,
        seeds: Seeds,
        direction: Direction,
        consume: impl FnOnce(&EachReach<'_>, &[Stored<SeedRow>]) -> Result<T>,
    ) -> Result<T> {
        let seeds = self.seed_rows(seeds, direction.origin())?;
        self.setup.progress.phase("reach", None);
        self.with_context(|context| {
            uptrail_reach::reach_each(context, direction.origin(), |each| consume(each, &seeds))
        })
    }

    fn rows_of(&self, each: &EachReach<'_>, seeds: &[SeedRow]) -> Result<Vec<Row>> {
        let (names, mut rows) = (self.graph.names(), Vec::new());
        for &[seed, start, end] in seeds {
            let mut reached = each.of(seed, start..end)?;
            reached.sort_by_key(|&(node, _)| names.get(node));
            rows.extend(reached.into_iter().map(|(node, rank)| (seed, node, rank)));
            self.setup.progress.step(0)?;
        }
        Ok(rows)
    }

    /// The walks run on the threads that spell their rows.
    fn write_piece(
        &self,
        each: &EachReach<'_>,
        seeds: &[SeedRow],
        sink: &mut dyn TableSink,
    ) -> Result<()> {
        let (names, values) = (self.graph.names(), self.graph.values());
        let failure = OnceLock::new();
        let columns = |seeds: &[SeedRow]| -> Vec<Column> {
            let rows =
                self.rows_of(each, seeds).map_err(|error| failure.set(error)).unwrap_or_default();
            vec![
                names.column(rows.iter().map(|&(seed, ..)| seed)),
                names.column(rows.iter().map(|&(_, node, _)| node)),
                values.column(rows.iter().map(|&(.., rank)| Some(rank))),
            ]
        };
        let stretches = seeds.chunks((MOST_ROWS / self.graph.nodes().max(1)).clamp(1, MOST_SEEDS));
        let stretches = stretches.take_while(|_| failure.get().is_none());
        sink.append(&mut stretches.map(|seeds| -> Stretch<'_> { Box::new(|| columns(seeds)) }))?;
        failure.into_inner().map_or(Ok(()), Err)
    }
}
