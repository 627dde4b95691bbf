//! A path that has been found, and what makes one better than another.

use std::cmp::Ordering;

use uptrail_compile::{Edge, LeveledGraph, NodeId, Order, Rank, Values};
use uptrail_io::Side;
use uptrail_io::value::Gap;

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
        self.edge_at(side).ends[side]
    }

    /// The rank of its first value, or of its last.
    pub fn rank_at(&self, side: Side) -> Rank {
        self.edge_at(side).ranks[side]
    }

    /// How far its last value is from its first.
    pub(crate) fn span(&self, values: &Values<'_>) -> Gap {
        values.distance(self.rank_at(Side::Source), self.rank_at(Side::Target))
    }

    fn edge_at(&self, side: Side) -> Edge {
        self.edges[[0, self.edges.len() - 1][side]]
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

    /// How two `paths` compare under `order`. The better is the less.
    pub(crate) fn compare(self, paths: [&Path; 2], order: Order, values: &Values<'_>) -> Ordering {
        let [a, b] = paths;
        let earlier = |side| {
            let by_rank = a.rank_at(side).cmp(&b.rank_at(side));
            if order.falls() { by_rank.reverse() } else { by_rank }
        };
        match self {
            Self::FewestHops => a.edges.len().cmp(&b.edges.len()),
            Self::Earliest => earlier(Side::Target),
            Self::LatestStart => earlier(Side::Source).reverse(),
            Self::ShortestSpan => a.span(values).cmp(&b.span(values)),
            Self::Any => Ordering::Equal,
        }
    }

    /// Whether it has a meaning under `order`. Early and late have none if values go both ways.
    pub fn applies_to(self, order: Order) -> bool {
        matches!(self, Self::FewestHops | Self::Any) || order.is_monotone()
    }
}
