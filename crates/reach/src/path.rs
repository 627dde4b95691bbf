//! A path that has been found, and what makes one better than another.

use uptrail_compile::{LeveledGraph, NodeId, Order, Rank};
use uptrail_io::Side;

/// A path: its nodes, and the ranks of the edges between them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path {
    /// From the source to the target.
    pub nodes: Vec<NodeId>,
    /// One fewer than the nodes.
    pub ranks: Vec<Rank>,
}

impl Path {
    /// The input row of each edge.
    pub fn rows(&self, graph: &LeveledGraph) -> impl Iterator<Item = u32> {
        self.nodes
            .windows(2)
            .zip(&self.ranks)
            .map(|(ends, &rank)| graph.row_of([ends[0], ends[1]], rank))
    }

    pub(crate) fn reverse(&mut self) {
        self.nodes.reverse();
        self.ranks.reverse();
    }
}

/// Which path is best. Early and late go by the order: when values fall, high is early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Best {
    /// The fewest edges.
    FewestHops,
    /// The earliest last value.
    Earliest,
    /// The latest first value.
    LatestStart,
    /// The least distance from the first value to the last.
    ShortestSpan,
}

impl Best {
    /// The end of a path whose value alone makes it best, if there is one.
    pub(crate) fn deciding_side(self) -> Option<Side> {
        match self {
            Self::Earliest => Some(Side::Target),
            Self::LatestStart => Some(Side::Source),
            Self::FewestHops | Self::ShortestSpan => None,
        }
    }

    /// Whether it has a meaning under `order`. Early and late have none if values go both ways.
    pub fn applies_to(self, order: Order) -> bool {
        self == Self::FewestHops || order.is_monotone()
    }
}
