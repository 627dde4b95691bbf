//! One search by hops.
//!
//! Each end grows a layer at a time, the one with fewer edges to scan first. A node is in a layer
//! if that many hops open edges there that fewer did not, and only those are scanned, so the whole
//! search is linear. The first meeting is a shortest path, since the layers before it had none.
//!
//! Under a zigzag every edge of a path is a peak or a valley, whichever end it is seen from. A node
//! then has an entry for each kind, and the ends must agree on the kind of the edge where they
//! meet.

use std::ops::Range;

use uptrail_compile::{NodeId, Rank};
use uptrail_io::Side;

use super::depth::{NEVER, depth_of, depths_after, ranks_of};
use super::finder::{Effort, Finder, Found, GaveUp};
use super::opened::Opened;
use super::route::{Hop, Route};
use super::table::Table;
use crate::gaps::Turn;
use crate::support::prefetch;
use crate::view::View;

/// A node reached by one end.
#[derive(Clone)]
struct Visit {
    node: NodeId,
    /// Where the CSR has the edge that led here, and the visit that it left from.
    place: u32,
    parent: u32,
    /// The depths that this visit opened, and the turn that leads to them.
    opened: Range<u32>,
    turn: Turn,
    degree: u32,
}

/// The parent of the visit with which an end starts.
const NO_PARENT: u32 = u32::MAX;
/// How many visits ahead their runs are prefetched.
const AHEAD: usize = 8;

/// The state of one search, which can be used for pair after pair.
pub(super) struct Layers<'a, O: Opened> {
    view: &'a View<'a>,
    window: Range<Rank>,
    table: Table<O>,
    visits: [Vec<Visit>; 2],
    /// Which of each side's visits are its last layer.
    layers: [Range<usize>; 2],
    /// The edges that each visit of the growing layer has opened.
    opened_edges: Vec<Range<usize>>,
}

impl<O: Opened> Finder for Layers<'_, O> {
    fn find(&mut self, ends: [NodeId; 2], window: &Range<Rank>, effort: &mut Effort) -> Found {
        let max_hops = self.view.rule.max_hops();
        self.start(ends, window);
        for hops in 1..=max_hops {
            let limits = Side::BOTH.map(|side| self.depth_limit(side));
            let side = Side::with_less(Side::BOTH.map(|side| self.cost(side, limits[side])));
            // Look for a meeting before recording anything: the last layer is the largest.
            if let Some((visit, place)) = self.scan(side, limits[side], effort) {
                return Ok(Some(self.route(side, visit, place)));
            }
            if hops == max_hops {
                break;
            }
            self.grow(side, effort)?;
            if self.layers[side].is_empty() {
                break;
            }
        }
        Ok(None)
    }
}

impl<'a, O: Opened> Layers<'a, O> {
    pub fn new(view: &'a View<'a>) -> Self {
        let (window, table, visits, layers, opened_edges) = Default::default();
        Self { view, window, table, visits, layers, opened_edges }
    }

    fn start(&mut self, ends: [NodeId; 2], window: &Range<Rank>) {
        self.window = window.clone();
        self.table.reset();
        for side in Side::BOTH {
            let node = ends[side];
            let degree = self.view.csr[side].run(node).len() as u32;
            self.visits[side].clear();
            for turn in self.view.turns_to_first(side) {
                let entry = self.table.enter(self.view.spot(node, turn));
                let opened = self.table.open(entry, side, 0..NEVER);
                let (place, parent) = (0, NO_PARENT);
                self.visits[side].push(Visit { node, place, parent, opened, turn, degree });
            }
            self.layers[side] = 0..self.visits[side].len();
        }
    }

    fn layer(&self, side: Side) -> &[Visit] {
        &self.visits[side][self.layers[side].clone()]
    }

    fn span(&self) -> u32 {
        self.window.end - self.window.start
    }

    /// A path not found yet passes through both layers. So if values go one way, neither end needs
    /// an edge that lies beyond all nodes of the other's.
    fn depth_limit(&self, side: Side) -> u32 {
        if self.view.rule.is_zigzag() {
            return self.span();
        }
        let first = self.layer(side.opposite()).iter().map(|visit| visit.opened.start).min();
        first.map_or(0, |first| self.span().saturating_sub(first))
    }

    #[inline]
    fn opened_ranks(&self, side: Side, visit: &Visit, limit: u32) -> Range<Rank> {
        ranks_of(side, &self.window, visit.opened.start..visit.opened.end.min(limit))
    }

    /// Runs are not searched yet; a visit is taken to open its share of the edges.
    fn cost(&self, side: Side, limit: u32) -> usize {
        let cost = |visit: &Visit| {
            2 + visit.degree as usize * self.opened_ranks(side, visit, limit).len()
                / self.view.ranks
        };
        self.layer(side).iter().map(cost).sum()
    }

    /// Finds the edges that the layer has opened, and stops at a visit and a place that meet the
    /// other end.
    fn scan(&mut self, side: Side, limit: u32, effort: &mut Effort) -> Option<(usize, usize)> {
        let (view, span, other) = (self.view, self.span(), side.opposite());
        let csr = view.csr[side];
        self.opened_edges.clear();
        for index in self.layers[side].clone() {
            if let Some(later) = self.visits[side].get(index + AHEAD) {
                prefetch(csr.edges, csr.range(later.node).start);
            }
            let visit = &self.visits[side][index];
            let opened = csr.between(visit.node, self.opened_ranks(side, visit, limit));
            effort.work += 1 + opened.len();
            let meets = |&place: &usize| {
                let Some(edge) = view.rule.arrival(csr, place, &self.window) else { return false };
                let entry = self.table.find(self.view.spot(edge.node, visit.turn));
                let depth = depth_of(other, &self.window, edge.rank);
                self.table.is_open(entry, other, depth) && depth < span
            };
            if let Some(place) = opened.clone().find(meets) {
                return Some((index, place));
            }
            self.opened_edges.push(opened);
        }
        None
    }

    /// Makes the next layer from the edges that have been scanned.
    fn grow(&mut self, side: Side, effort: &Effort) -> Result<(), GaveUp> {
        let (rule, csr, layer) = (self.view.rule, self.view.csr[side], self.layers[side].clone());
        let edges: usize = self.opened_edges.iter().map(Range::len).sum();
        effort.allow(edges + self.visits.iter().map(Vec::len).sum::<usize>())?;
        for parent in layer.clone() {
            let turn = rule.next_turn(self.visits[side][parent].turn);
            let Range { start, end } = self.opened_edges[parent - layer.start];
            for nth in 0..end - start {
                // Those that open most first.
                let place = if turn == Turn::Up { start + nth } else { end - 1 - nth };
                let arrival = rule.arrival(csr, place, &self.window);
                let Some(edge) = arrival.filter(|edge| rule.may_pass(edge.node)) else { continue };
                let depths = depths_after(&rule.gaps, side, &self.window, edge.rank, turn);
                let entry = self.table.enter(self.view.spot(edge.node, turn));
                let opened = self.table.open(entry, side, depths);
                if !opened.is_empty() {
                    prefetch(csr.offsets, edge.node as usize);
                    let (node, place, parent) = (edge.node, place as u32, parent as u32);
                    self.visits[side].push(Visit { node, place, parent, opened, turn, degree: 0 });
                }
            }
        }
        self.layers[side] = layer.end..self.visits[side].len();
        for visit in &mut self.visits[side][layer.end..] {
            visit.degree = csr.run(visit.node).len() as u32;
        }
        Ok(())
    }

    /// The route that leaves visit `index` of `side` by the edge at `place`, and there meets the
    /// other end.
    fn route(&self, side: Side, index: usize, place: usize) -> Route {
        let (other, left) = (side.opposite(), &self.visits[side][index]);
        let met = self.view.csr[side].arrival(place);
        let depth = depth_of(other, &self.window, met.rank);
        let meeting = self.visits[other].iter().rposition(|visit| {
            self.view.spot(visit.node, visit.turn) == self.view.spot(met.node, left.turn)
                && visit.opened.contains(&depth)
        });
        let mut hops: Vec<Hop> = self.way_back(side, index).collect();
        hops.reverse();
        hops.push(Hop { side, node: left.node, place });
        hops.extend(self.way_back(other, meeting.unwrap_or(0)));
        if side == Side::Target {
            hops.reverse();
        }
        Route(hops)
    }

    /// The edges from visit `index` of `side` back to where that end started.
    fn way_back(&self, side: Side, mut index: usize) -> impl Iterator<Item = Hop> {
        let visits = &self.visits[side];
        std::iter::from_fn(move || {
            let visit = visits.get(index).filter(|visit| visit.parent != NO_PARENT)?;
            index = visit.parent as usize;
            Some(Hop { side, node: visits[index].node, place: visit.place as usize })
        })
    }
}
