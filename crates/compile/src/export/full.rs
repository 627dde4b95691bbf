//! The full form: the paper's Definition 1, which is what the index's successors hold.
//!
//! An edge above a level is among that level's successors. The levels that an edge is *not* among
//! the successors of are those at or above it, which gives the falling orders.

use std::ops::Range;

use uptrail_io::Side;

use super::levels::Levels;
use super::link::Link;
use crate::index::{LeveledGraph, PlacedEdge};
use crate::order::Order;

/// Gives each base edge a link from its source's start, and one from each arrival that it may
/// follow.
pub(super) struct Full<'a> {
    pub graph: &'a LeveledGraph,
    pub order: Order,
    pub arrivals: &'a Levels<'a>,
}

impl Full<'_> {
    pub fn link_count(&self) -> u64 {
        if self.order == Order::Increasing {
            return self.graph.leveled_edges();
        }
        self.edges_with_levels().map(|(_, levels)| 1 + levels.count() as u64).sum()
    }

    /// The links, by the value of their base edge.
    pub fn links(&self) -> impl Iterator<Item = Link> + Send {
        self.edges_with_levels().flat_map(|(PlacedEdge { edge, places }, levels)| {
            let to = self.arrivals.id_of_edge(places[Side::Target]);
            let start = u64::from(edge.ends[Side::Source]);
            std::iter::once(start).chain(levels).map(move |from| Link {
                from,
                to,
                base: Some(edge),
            })
        })
    }

    /// Each base edge, with the ids of the arrivals that it may follow.
    fn edges_with_levels(&self) -> impl Iterator<Item = (PlacedEdge, Range<u64>)> + Send {
        let (incoming, successor_starts) = (self.graph.incoming(), self.graph.successor_starts());
        // For each node, the first incoming edge whose successors have not been reached yet.
        let mut unreached = incoming.offsets.to_vec();
        self.graph.placed_edges().map(move |placed| {
            let PlacedEdge { edge, places } = placed;
            let source = edge.ends[Side::Source];
            let run = incoming.range(source);
            let mut next = (unreached[source as usize] as usize).clamp(run.start, run.end);
            while next < run.end && successor_starts[next] as usize <= places[Side::Source] {
                next += 1;
            }
            unreached[source as usize] = next as u32;

            let all = self.arrivals.id(run.start)..self.arrivals.id(run.end);
            let first_equal = self.arrivals.id(next);
            let has_equal = next < run.end && incoming.edges[next].rank == edge.ranks[Side::Source];
            let first_above = first_equal + u64::from(has_equal);
            let levels = match (self.order.falls(), self.order.is_strict()) {
                (false, true) => all.start..first_equal,
                (false, false) => all.start..first_above,
                (true, true) => first_above..all.end,
                (true, false) => first_equal..all.end,
            };
            (placed, levels)
        })
    }
}
