//! The compact form, which has a `departure` for each value that leaves a node.
//!
//! A node's departures are chained in the order's direction. A start enters the chain at its head,
//! and an arrival at the first departure that may follow it. Only real edges lead from a departure
//! to an arrival, so no path of links alone makes a node reach itself.

use std::ops::Range;

use uptrail_io::Side;

use super::levels::Levels;
use super::link::Link;
use crate::index::{LeveledGraph, Rank};
use crate::order::Order;

/// Makes the links for any stretch of positions, so that threads can share the work.
pub(super) struct Compact<'a> {
    pub graph: &'a LeveledGraph,
    pub order: Order,
    pub arrivals: &'a Levels<'a>,
    pub departures: &'a Levels<'a>,
}

impl Compact<'_> {
    pub fn link_count(&self, positions: Range<usize>) -> u64 {
        (positions.len()
            + self.chained(positions.clone()).count()
            + self.entering(positions).count()) as u64
    }

    pub fn links(&self, positions: Range<usize>) -> impl Iterator<Item = Link> {
        self.real(positions.clone())
            .chain(self.chained(positions.clone()))
            .chain(self.entering(positions))
    }

    /// The base edges at these positions in value order.
    fn real(&self, positions: Range<usize>) -> impl Iterator<Item = Link> {
        self.graph.edges_at(positions).map(|edge| {
            let level = |levels: &Levels<'_>, side: Side| {
                let rank = edge.ranks[side];
                levels.between(edge.ends[side], rank..rank.saturating_add(1)).start
            };
            let from = level(self.departures, Side::Source);
            Link { from, to: level(self.arrivals, Side::Target), base: Some(edge) }
        })
    }

    /// The links into the departures that start among these outgoing edges.
    fn chained(&self, edges: Range<usize>) -> impl Iterator<Item = Link> {
        self.departures.list(edges).map(|(id, node, _)| {
            let chain = self.departures.between(node, 0..Rank::MAX);
            let before = if self.order.falls() { id + 1 } else { id - 1 };
            let from = if chain.contains(&before) { before } else { node.into() };
            Link { from, to: id, base: None }
        })
    }

    /// The links out of the arrivals that start among these incoming edges.
    fn entering(&self, edges: Range<usize>) -> impl Iterator<Item = Link> {
        let least_step = Rank::from(self.order.is_strict());
        self.arrivals.list(edges).filter_map(move |(id, node, rank)| {
            let to = if self.order.falls() {
                self.departures.between(node, 0..rank.saturating_add(1 - least_step)).next_back()
            } else {
                self.departures.between(node, rank.saturating_add(least_step)..Rank::MAX).next()
            };
            Some(Link { from: id, to: to?, base: None })
        })
    }
}
