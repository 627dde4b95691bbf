//! Questions about all nodes.

use rayon::prelude::*;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Error, ErrorKind, Result, Side};
use uptrail_reach::PathCount;

use super::state::Session;
use crate::direction::Direction;
use crate::seeds::Seeds;
use crate::value::Value;

impl Session<'_> {
    /// Each node reached from any of `seeds` with its best last value, or going backward, each
    /// node that reaches any of them with its best first value. Ordered by name.
    pub fn reach(
        &self,
        seeds: impl Into<Seeds>,
        direction: Direction,
    ) -> Result<Vec<(String, Value)>> {
        let named = |(node, rank)| (self.name_of(node), Value::of_rank(self.graph, rank));
        Ok(self.reached_nodes(seeds, direction)?.into_iter().map(named).collect())
    }

    /// How many (s, t), s ≠ t, have a path.
    pub fn count_pairs(&self) -> Result<u64> {
        let counts =
            self.with_context(|context| uptrail_reach::count_pairs(context, Side::Source))?;
        Ok(counts.into_iter().map(u64::from).sum())
    }

    /// For every node, how many others it reaches (forward) or is reached by. Ordered by name.
    pub fn count_pairs_by(&self, direction: Direction) -> Result<Vec<(String, u32)>> {
        let named = |(node, count)| (self.name_of(node), count);
        Ok(self.counts_of_nodes(direction)?.into_iter().map(named).collect())
    }

    /// How many paths there are.
    pub fn count_paths(&self) -> Result<PathCount> {
        self.options.check_countable()?;
        self.with_context(uptrail_reach::count_paths).map_err(|error| match error.kind() {
            ErrorKind::Usage => Error::usage(format!("{error} (see --max-hops)")),
            _ => error,
        })
    }

    pub(super) fn reached_nodes(
        &self,
        seeds: impl Into<Seeds>,
        direction: Direction,
    ) -> Result<Vec<(NodeId, Rank)>> {
        let side = direction.origin();
        let seeds = self.seed_nodes(seeds.into(), side)?.into_iter().collect();
        let reached = self.with_context(|context| uptrail_reach::reach(context, &seeds, side))?;
        Ok(self.by_name(reached))
    }

    pub(super) fn counts_of_nodes(&self, direction: Direction) -> Result<Vec<(NodeId, u32)>> {
        let counts =
            self.with_context(|context| uptrail_reach::count_pairs(context, direction.origin()))?;
        Ok(self.by_name((0..).zip(counts).collect()))
    }

    pub(super) fn sorted_by_name(&self, nodes: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
        let rows = self.by_name(nodes.into_iter().map(|node| (node, ())).collect());
        rows.into_iter().map(|(node, ())| node).collect()
    }

    pub(super) fn by_name<T: Send>(&self, mut rows: Vec<(NodeId, T)>) -> Vec<(NodeId, T)> {
        let names = self.graph.names();
        // Nodes are numbered in a few groups sorted by name, which a merge sort makes use of.
        rows.par_sort_by_key(|row| names.get(row.0));
        rows
    }
}
