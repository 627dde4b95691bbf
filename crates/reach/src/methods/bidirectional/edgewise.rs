//! One search by hops under ratios, where each edge has successors of its own.
//!
//! The ends grow a layer of edges at a time, and meet on an edge that both have taken. A path not
//! found yet passes through both layers, so an edge goes on only if one in the other end's layer
//! lies beyond it: in value, and if the ratios let amounts go only one way, in amount too.

use std::cmp::Reverse;
use std::ops::Range;

use foldhash::HashMap;
use uptrail_compile::{HalfEdge, NodeId, Rank};
use uptrail_io::Side;
use uptrail_io::value::Key;

use super::depth::{NEVER, depth_of, depths_after, ranks_of};
use super::finder::{Effort, Finder, Found, GaveUp};
use super::route::{Hop, Route};
use crate::gaps::Turn;
use crate::methods::boxes::Boxes;
use crate::support::prefetch;
use crate::view::View;

/// An edge that one end has taken.
#[derive(Clone, Copy)]
struct State {
    arrival: HalfEdge,
    place: u32,
    /// The turn by which it was taken.
    turn: Turn,
    parent: u32,
    amount: Key,
}

const NONE: u32 = u32::MAX;
/// So many places that are found fit well within the memory of one visit.
const PLACES_PER_VISIT: usize = 8;
/// How many states ahead their runs are prefetched.
const AHEAD: usize = 8;

/// One end of the search.
struct End<'a> {
    origin: NodeId,
    states: Vec<State>,
    layer: Range<usize>,
    boxes: Boxes<'a>,
    /// Multiplies an amount to a *height*, which never rises on the way from this end.
    sign: Key,
    /// The layer's Pareto front of (height, depth): the states that no other beats by being both
    /// higher and less deep. Both rise along it.
    pareto: Vec<(Key, u32)>,
    /// The edges that leave the layer's nodes.
    cost: usize,
}

/// The state of one search, which can be used for pair after pair.
pub(super) struct Edgewise<'a> {
    view: &'a View<'a>,
    window: Range<Rank>,
    ends: [End<'a>; 2],
    /// For an edge's position and whether it is a peak, the state that each end has for it.
    taken: HashMap<(u32, bool), [u32; 2]>,
    found: Vec<usize>,
}

impl Finder for Edgewise<'_> {
    fn find(&mut self, ends: [NodeId; 2], window: &Range<Rank>, effort: &mut Effort) -> Found {
        self.window = window.clone();
        self.taken.clear();
        self.taken.shrink_to(1 << 10);
        let max_hops = self.view.rule.max_hops();
        if max_hops == 0 {
            return Ok(None);
        }
        for side in Side::BOTH {
            if let Some(meeting) = self.start(side, ends[side], effort)? {
                return Ok(Some(self.route(meeting)));
            }
        }
        for _ in 2..=max_hops {
            if self.ends.iter().any(|end| end.layer.is_empty()) {
                break;
            }
            let side = Side::with_less(self.ends.each_ref().map(|end| end.cost));
            if let Some(meeting) = self.grow(side, effort)? {
                return Ok(Some(self.route(meeting)));
            }
        }
        Ok(None)
    }
}

/// The states of both ends for one edge.
type Meeting = [u32; 2];
type Met = Result<Option<Meeting>, GaveUp>;

impl<'a> Edgewise<'a> {
    pub fn new(view: &'a View<'a>) -> Self {
        let end = |side: Side| End {
            origin: 0,
            states: Vec::new(),
            layer: 0..0,
            boxes: Boxes::new(view, view.orient_side(side), view.csr[side]),
            sign: view.rule.falling_sign(view.orient_side(side)),
            pareto: Vec::new(),
            cost: 0,
        };
        let (window, taken, found) = Default::default();
        Self { view, window, ends: Side::BOTH.map(end), taken, found }
    }

    fn start(&mut self, side: Side, origin: NodeId, effort: &mut Effort) -> Met {
        let end = &mut self.ends[side];
        end.origin = origin;
        end.states.clear();
        end.layer = 0..0;
        end.boxes.reset();
        let first_edges = self.view.csr[side].between(origin, self.window.clone());
        effort.work += 1 + first_edges.len();
        effort.allow(self.taken.len() + first_edges.len())?;
        for turn in self.view.turns_to_first(side) {
            let meeting = first_edges.clone().find_map(|place| self.take(side, place, turn, NONE));
            if meeting.is_some() {
                return Ok(meeting);
            }
        }
        self.close_layer(side);
        Ok(None)
    }

    /// Takes the successors of the layer at `side`.
    fn grow(&mut self, side: Side, effort: &mut Effort) -> Met {
        let (rule, csr) = (self.view.rule, self.view.csr[side]);
        for index in self.ends[side].layer.clone() {
            if let Some(later) = self.ends[side].states.get(index + AHEAD) {
                let first = csr.range(later.arrival.node).start;
                prefetch(csr.edges, first);
                prefetch(csr.positions, first);
            }
            let State { arrival, turn, amount, .. } = self.ends[side].states[index];
            let turn = rule.next_turn(turn);
            let mut depths = depths_after(&rule.gaps, side, &self.window, arrival.rank, turn);
            depths.end = depths.end.min(self.depth_limit(side, amount));
            if depths.is_empty() || !rule.may_pass(arrival.node) {
                continue;
            }
            let next = csr.between(arrival.node, ranks_of(side, &self.window, depths));
            effort.allow(next.len() / PLACES_PER_VISIT)?;
            self.found.clear();
            effort.work += self.ends[side]
                .boxes
                .find(next, amount, turn as u32, |place| self.found.push(place));
            effort.work += 1 + self.found.len();
            effort.allow(self.taken.len() + self.found.len())?;
            for nth in 0..self.found.len() {
                if let Some(meeting) = self.take(side, self.found[nth], turn, index as u32) {
                    return Ok(Some(meeting));
                }
            }
        }
        self.close_layer(side);
        Ok(None)
    }

    /// Past this depth, no edge after one of this `amount` can lead to the other end's layer.
    fn depth_limit(&self, side: Side, amount: Key) -> u32 {
        let pareto = &self.ends[side.opposite()].pareto;
        let least_height = -self.ends[side].sign * amount;
        match pareto.get(pareto.partition_point(|&(height, _)| height < least_height)) {
            Some(_) if self.view.rule.is_zigzag() => NEVER,
            Some(&(_, depth)) => (self.window.end - self.window.start).saturating_sub(depth),
            None => 0,
        }
    }

    #[inline]
    fn take(&mut self, side: Side, place: usize, turn: Turn, parent: u32) -> Option<Meeting> {
        let (rule, csr, states) =
            (self.view.rule, self.view.csr[side], &mut self.ends[side].states);
        let arrival = rule.arrival(csr, place, &self.window)?;
        let position = csr.positions[place];
        let known =
            self.taken.entry((position, rule.is_zigzag() && turn == Turn::Up)).or_insert([NONE; 2]);
        if known[side] == NONE {
            known[side] = states.len() as u32;
            let (place, amount) = (place as u32, rule.amount(position));
            states.push(State { arrival, place, turn, parent, amount });
            prefetch(csr.offsets, arrival.node as usize);
        }
        Some(*known).filter(|known| known[side.opposite()] != NONE)
    }

    /// Makes a layer of the states that are new.
    fn close_layer(&mut self, side: Side) {
        let (end, csr) = (&mut self.ends[side], self.view.csr[side]);
        end.layer = end.layer.end..end.states.len();
        let layer = &end.states[end.layer.clone()];
        end.cost = layer.iter().map(|state| 1 + csr.run(state.arrival.node).len()).sum();
        let depth = |state: &State| depth_of(side, &self.window, state.arrival.rank);
        end.pareto.clear();
        end.pareto.extend(layer.iter().map(|state| (end.sign * state.amount, depth(state))));
        end.pareto.sort_unstable_by_key(|&(height, depth)| (depth, Reverse(height)));
        end.pareto.dedup_by(|deeper, kept| deeper.0 <= kept.0);
    }

    fn route(&self, meeting: Meeting) -> Route {
        let [to_source, to_target] = Side::BOTH.map(|side| {
            let End { origin, states, .. } = &self.ends[side];
            let parent = |state: &&State| states.get(state.parent as usize);
            let hop = move |state: &State| {
                let node = parent(&state).map_or(*origin, |parent| parent.arrival.node);
                Hop { side, node, place: state.place as usize }
            };
            std::iter::successors(states.get(meeting[side] as usize), parent)
                .map(hop)
                .collect::<Vec<_>>()
        });
        Route(to_source.into_iter().rev().chain(to_target.into_iter().skip(1)).collect())
    }
}
