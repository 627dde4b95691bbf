//! One search by hops.
//!
//! Each end grows a layer at a time, the one with fewer edges to scan first. A node is in a layer
//! if that many hops reach it earlier than fewer did, and only the edges that this opens up are
//! scanned, so the whole search is linear. The first meeting is a shortest path, since the layers
//! before it had none.

use std::ops::Range;

use uptrail_compile::{NodeId, Rank};
use uptrail_io::Side;
use uptrail_io::machine::sys::prefetch;

use super::labels::{Labels, NEVER, depth_of, ranks_of, ready_depth};
use super::route::{Hop, Route};
use crate::view::View;

/// A node reached by one end.
#[derive(Clone)]
struct Visit {
    node: NodeId,
    /// Where the CSR has the edge that led here, and the visit that it left from.
    place: u32,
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
    ) -> Option<Route> {
        let max_hops = view.rule.max_hops();
        self.start(view, ends, window);
        for hops in 1..=max_hops {
            let limits = Side::BOTH.map(|side| self.depth_limit(side));
            let side = Side::with_less(Side::BOTH.map(|side| self.cost(view, side, limits[side])));
            // Look for a meeting before recording anything: the last layer is the largest.
            if let Some((visit, place)) = self.scan(view, side, limits[side]) {
                return Some(self.route(view, side, visit, place));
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
            let node = ends[side];
            let degree = view.csr[side].run(node).len() as u32;
            self.visits[side].clear();
            self.visits[side].push(Visit { node, place: 0, parent: 0, opened: 0..NEVER, degree });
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
            2 + visit.degree as usize * self.opened_ranks(side, visit, limit).len() / view.ranks
        };
        self.layer(side).iter().map(cost).sum()
    }

    /// Finds the edges that the layer has opened, and stops at a visit and a place that meet the
    /// other end.
    fn scan(&mut self, view: &View<'_>, side: Side, limit: u32) -> Option<(usize, usize)> {
        let (csr, span) = (view.csr[side], self.span());
        self.opened_edges.clear();
        for index in self.layers[side].clone() {
            if let Some(later) = self.visits[side].get(index + AHEAD) {
                prefetch(csr.edges, csr.range(later.node).start);
            }
            let visit = &self.visits[side][index];
            let opened = csr.between(visit.node, self.opened_ranks(side, visit, limit));
            self.work += 1 + opened.len();
            let meets = |&place: &usize| {
                let Some(edge) = view.rule.arrival(csr, place, &self.window) else { return false };
                let depth = depth_of(side.opposite(), &self.window, edge.rank);
                depth >= self.labels.get(edge.node)[side.opposite()] && depth < span
            };
            if let Some(place) = opened.clone().find(meets) {
                return Some((index, place));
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
            for nth in 0..opened.len() {
                let place =
                    if side == Side::Source { opened.start + nth } else { opened.end - 1 - nth };
                let Some(edge) = view.rule.arrival(csr, place, &self.window) else { continue };
                let ready = ready_depth(view.rule, side, &self.window, edge.rank);
                let label = &mut self.labels.entry(edge.node)[side];
                if ready < *label && view.rule.may_pass(edge.node) {
                    prefetch(csr.offsets, edge.node as usize);
                    let opened = ready..std::mem::replace(label, ready);
                    let (place, parent) = (place as u32, parent as u32);
                    visits.push(Visit { node: edge.node, place, parent, opened, degree: 0 });
                }
            }
        }
        self.layers[side] = layer.end..visits.len();
        for visit in &mut visits[layer.end..] {
            visit.degree = csr.run(visit.node).len() as u32;
        }
    }

    /// The route that leaves visit `index` of `side` by the edge at `place`, and there meets the
    /// other end.
    fn route(&self, view: &View<'_>, side: Side, index: usize, place: usize) -> Route {
        let met = view.csr[side].edges[place].node;
        let meeting = self.visits[side.opposite()].iter().rposition(|visit| visit.node == met);
        let mut hops: Vec<Hop> = self.way_back(side, index).collect();
        hops.reverse();
        hops.push(Hop { side, node: self.visits[side][index].node, place });
        hops.extend(self.way_back(side.opposite(), meeting.unwrap_or(0)));
        if side == Side::Target {
            hops.reverse();
        }
        Route(hops)
    }

    /// The edges from visit `index` of `side` back to where that end started.
    fn way_back(&self, side: Side, mut index: usize) -> impl Iterator<Item = Hop> {
        let visits = &self.visits[side];
        std::iter::from_fn(move || {
            let visit = visits.get(index).filter(|_| index != 0)?;
            index = visit.parent as usize;
            Some(Hop { side, node: visits[index].node, place: visit.place as usize })
        })
    }
}
