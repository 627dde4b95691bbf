//! A path that has been found, and what makes one better than another.

use uptrail_compile::{Edge, LeveledGraph, NodeId, Order};
use uptrail_io::Side;

/// A path that has been found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path {
    /// From the source to the target. There is at least one.
    pub edges: Vec<Edge>,
}

impl Path {
    /// From the source to the target.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        let source = self.edges.first().map(|edge| edge.ends[Side::Source]);
        source.into_iter().chain(self.edges.iter().map(|edge| edge.ends[Side::Target]))
    }

    /// Its source or its target.
    pub fn end(&self, side: Side) -> NodeId {
        self.edges[[0, self.edges.len() - 1][side]].ends[side]
    }

    /// The input row of each edge.
    pub fn rows(&self, graph: &LeveledGraph) -> impl Iterator<Item = u32> {
        self.edges.iter().map(|edge| graph.rows()[edge.position as usize])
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
    /// Whichever is found first.
    Any,
}

impl Best {
    /// The end of a path whose value alone makes it best, if there is one.
    pub(crate) fn deciding_side(self) -> Option<Side> {
        match self {
            Self::Earliest => Some(Side::Target),
            Self::LatestStart => Some(Side::Source),
            Self::FewestHops | Self::ShortestSpan | Self::Any => None,
        }
    }

    /// Whether it has a meaning under `order`. Early and late have none if values go both ways.
    pub fn applies_to(self, order: Order) -> bool {
        matches!(self, Self::FewestHops | Self::Any) || order.is_monotone()
    }
}
