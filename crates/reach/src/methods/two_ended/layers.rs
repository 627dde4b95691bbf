//! One search by hops.
//!
//! Each end grows a layer at a time, the one with fewer edges to scan first. A node is in a layer
//! if that many hops reach it earlier than fewer did, and only the edges that this opens up are
//! scanned, so the whole search is linear. The first meeting is a shortest path, since the layers
//! before it had none.

use std::ops::Range;

use uptrail_compile::{HalfEdge, NodeId, Rank};
use uptrail_io::Side;
use uptrail_io::machine::sys::prefetch;

use super::labels::{Labels, NEVER, depth_of, ranks_of};
use crate::path::Path;
use crate::view::View;

/// A node reached by one end.
#[derive(Clone)]
struct Visit {
    /// The edge that led here, and the visit that it left from.
    edge: HalfEdge,
    parent: u32,
    /// The depths that this visit opened.
    opened: Range<u32>,
    degree: u32,
}

/// How many visits ahead their runs are prefetched.
const AHEAD: usize = 8;

/// The state of one search, which can be used for pair after pair.
#[derive(Default)]
pub(super) struct Layers {
    window: Range<Rank>,
    labels: Labels,
    visits: [Vec<Visit>; 2],
    /// Which of each side's visits are its last layer.
    layers: [Range<usize>; 2],
    /// The edges that each visit of the growing layer has opened.
    opened_edges: Vec<Range<usize>>,
    /// Edges scanned over all searches.
    pub work: usize,
}

impl Layers {
    /// A shortest path within `window` and the hop limit, as the view sees it.
    pub fn find(
        &mut self,
        view: &View<'_>,
        ends: [NodeId; 2],
        window: &Range<Rank>,
    ) -> Option<Path> {
        let max_hops = view.rule.max_hops();
        self.start(view, ends, window);
        for hops in 1..=max_hops {
            let limits = Side::BOTH.map(|side| self.depth_limit(side));
            let side = Side::with_less(Side::BOTH.map(|side| self.cost(view, side, limits[side])));
            // Look for a meeting before recording anything: the last layer is the largest.
            if let Some((visit, edge)) = self.scan(view, side, limits[side]) {
                return Some(self.path(side, visit, edge));
            }
            if hops == max_hops {
                break;
            }
            self.grow(view, side);
            if self.layers[side].is_empty() {
                break;
            }
        }
        None
    }

    fn start(&mut self, view: &View<'_>, ends: [NodeId; 2], window: &Range<Rank>) {
        self.window = window.clone();
        self.labels.reset(ends);
        for side in Side::BOTH {
            let edge = HalfEdge { rank: 0, node: ends[side] };
            let degree = view.csr[side].run(edge.node).len() as u32;
            self.visits[side].clear();
            self.visits[side].push(Visit { edge, parent: 0, opened: 0..NEVER, degree });
            self.layers[side] = 0..1;
        }
    }

    fn layer(&self, side: Side) -> &[Visit] {
        &self.visits[side][self.layers[side].clone()]
    }

    fn span(&self) -> u32 {
        self.window.end - self.window.start
    }

    /// A path not found yet passes through both layers, so neither end needs an edge that lies
    /// beyond all nodes of the other's.
    fn depth_limit(&self, side: Side) -> u32 {
        let first = self.layer(side.opposite()).iter().map(|visit| visit.opened.start).min();
        first.map_or(0, |first| self.span().saturating_sub(first))
    }

    #[inline]
    fn opened_ranks(&self, side: Side, visit: &Visit, limit: u32) -> Range<Rank> {
        ranks_of(side, &self.window, visit.opened.start..visit.opened.end.min(limit))
    }

    /// Runs are not searched yet; a visit is taken to open its share of the edges.
    fn cost(&self, view: &View<'_>, side: Side, limit: u32) -> usize {
        let cost = |visit: &Visit| {
            2 + visit.degree as usize * self.opened_ranks(side, visit, limit).len()
                / view.edges.len()
        };
        self.layer(side).iter().map(cost).sum()
    }

    /// Finds the edges that the layer has opened, and stops at a visit and edge that meet the
    /// other end.
    fn scan(&mut self, view: &View<'_>, side: Side, limit: u32) -> Option<(usize, HalfEdge)> {
        let (csr, span) = (view.csr[side], self.span());
        self.opened_edges.clear();
        for index in self.layers[side].clone() {
            if let Some(later) = self.visits[side].get(index + AHEAD) {
                prefetch(csr.edges, csr.range(later.edge.node).start);
            }
            let visit = &self.visits[side][index];
            let opened = csr.between(visit.edge.node, self.opened_ranks(side, visit, limit));
            self.work += 1 + opened.len();
            let meets = |edge: &&HalfEdge| {
                let depth = depth_of(side.opposite(), &self.window, edge.rank);
                depth >= self.labels.get(edge.node)[side.opposite()] && depth < span
            };
            if let Some(&edge) = csr.edges[opened.clone()].iter().find(meets) {
                return Some((index, edge));
            }
            self.opened_edges.push(opened);
        }
        None
    }

    /// Makes the next layer from the edges that have been scanned.
    fn grow(&mut self, view: &View<'_>, side: Side) {
        let (csr, visits) = (view.csr[side], &mut self.visits[side]);
        let layer = self.layers[side].clone();
        for (parent, opened) in layer.clone().zip(&self.opened_edges) {
            let edges = &csr.edges[opened.clone()];
            for nth in 0..edges.len() {
                let edge = edges[if side == Side::Source { nth } else { edges.len() - 1 - nth }];
                let ready =
                    depth_of(side, &self.window, edge.rank).saturating_add(view.rule.least_rise());
                let label = &mut self.labels.entry(edge.node)[side];
                if ready < *label && view.rule.may_pass(edge.node) {
                    prefetch(csr.offsets, edge.node as usize);
                    let opened = ready..std::mem::replace(label, ready);
                    visits.push(Visit { edge, parent: parent as u32, opened, degree: 0 });
                }
            }
        }
        self.layers[side] = layer.end..visits.len();
        for visit in &mut visits[layer.end..] {
            visit.degree = csr.run(visit.edge.node).len() as u32;
        }
    }

    /// The path that leaves visit `index` of `side` by `edge`, and there meets the other end.
    fn path(&self, side: Side, index: usize, edge: HalfEdge) -> Path {
        let others = &self.visits[side.opposite()];
        let meeting = others.iter().rposition(|visit| visit.edge.node == edge.node);
        let mut path = Path::default();
        climb(&self.visits[side], index, &mut path);
        path.reverse();
        path.ranks.push(edge.rank);
        climb(others, meeting.unwrap_or(0), &mut path);
        if side == Side::Target {
            path.reverse();
        }
        path
    }
}

/// Appends to `path` the way from visit `index` back to where its end started.
fn climb(visits: &[Visit], mut index: usize, path: &mut Path) {
    while index != 0 {
        path.nodes.push(visits[index].edge.node);
        path.ranks.push(visits[index].edge.rank);
        index = visits[index].parent as usize;
    }
    path.nodes.push(visits[0].edge.node);
}
