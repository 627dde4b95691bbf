//! The edges that allowed paths from some nodes use, each with the fewest hops up to it.
//!
//! Under a zigzag an edge is used as a valley or as a peak. The turn after it says which, and is
//! the same from either side.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use uptrail_compile::{Edge, NodeId, PlacedEdge, Rank};
use uptrail_io::{Result, Side};

use crate::gaps::Turn;
use crate::methods::walk::{Sight, State, Then, Walker};
use crate::support::{BitSlice, Pages, Spill};
use crate::view::View;

/// Up to one edge in so many, looking each up costs less than a scan of all.
const FEW_SHARES: usize = 32;
/// Small graphs may always have this many looked up.
const ALWAYS_FEW: usize = 4;

/// A path between the cone's origins and one of its edges, that edge included.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Way {
    place: u32,
    pub hops: u32,
    /// The rank at its origin.
    pub rank: Rank,
}

/// A set of edges, by their places in the CSR of one side.
pub(super) struct Cone<'a> {
    view: &'a View<'a>,
    side: Side,
    /// A bit for each place and kind of edge. Only zigzags have two kinds.
    bits: Pages<u64>,
    /// The hops of each, if there is a limit on them.
    hops: Pages<u32>,
    /// Under a greatest span, the paths that none beats in both start and hops, by place.
    ways: Spill<'a, Way>,
    len: usize,
    /// The numbers of the bits that are set, for as long as they are few.
    few: Vec<usize>,
}

impl<'a> Cone<'a> {
    /// An empty one.
    pub fn new(view: &'a View<'a>, side: Side) -> Result<Self> {
        let slots = view.edges.len() << u32::from(view.rule.is_zigzag());
        let is_limited = view.rule.question().max_hops.is_some();
        Ok(Self {
            view,
            side,
            bits: view.context.table(slots.div_ceil(64))?,
            hops: view.context.table(if is_limited { slots } else { 0 })?,
            ways: view.context.list(),
            len: 0,
            few: Vec::new(),
        })
    }

    /// Makes it the cone of `origins`. They are at its side, and so is `walker`.
    pub fn grow(
        &mut self,
        walker: &mut Walker<'_>,
        origins: impl Iterator<Item = NodeId>,
    ) -> Result<()> {
        self.clear();
        walker.sight = Sight::AllStates;
        let View { rule, window, .. } = self.view;
        if !rule.has_span() {
            return walker.walk(origins, window, |state| {
                self.insert(state.place as usize, state.turn(), state.hops);
                Then::Continue
            });
        }
        let mut outcome = Ok(());
        walker.walk_by_starts(
            origins,
            window,
            false,
            |rank, state @ State { place, hops, .. }| {
                self.insert(place as usize, state.turn(), hops);
                outcome = self.ways.push(Way { place, hops, rank });
                if outcome.is_ok() { Then::Continue } else { Then::Stop }
            },
        )?;
        self.ways.sort_unstable_by_key(|way| way.place);
        outcome
    }

    /// Those to the edge at `place`, if the cone was grown under a greatest span.
    pub fn ways(&self, place: usize) -> impl Iterator<Item = Way> {
        let first = self.ways.partition_point(|way| (way.place as usize) < place);
        self.ways[first..].iter().copied().take_while(move |way| way.place as usize == place)
    }

    /// Makes it hold the edges of a cone of the opposite side.
    pub fn mirror(&mut self, other: &Self) -> Result<()> {
        self.clear();
        other.for_each(|PlacedEdge { places, .. }| {
            for &turn in other.kinds() {
                if let Some(hops) = other.hops(places[other.side], turn) {
                    self.insert(places[self.side], turn, hops);
                }
            }
        })
    }

    /// Makes it hold the edges whose bits are set in `positions`, if hops do not count.
    pub fn fill(&mut self, positions: &[u64]) {
        self.clear();
        for PlacedEdge { edge, places } in self.view.context.graph.placed_edges() {
            if BitSlice(positions).contains(edge.position) {
                self.insert(places[self.side], Turn::Up, 1);
            }
        }
    }

    /// Drops from `places` those that are not in the cone, at the end that `turn` leads to.
    #[inline(always)]
    pub fn trim(&self, places: &mut Range<usize>, turn: Turn) {
        while places.start < places.end {
            let slot =
                self.slot(if turn == Turn::Up { places.end - 1 } else { places.start }, turn);
            let (word, bit) = (self.bits[slot / 64], slot as u32 % 64);
            let absent = match turn {
                Turn::Up => (word << (63 - bit)).leading_zeros().min(bit + 1),
                Turn::Down => (word >> bit).trailing_zeros().min(64 - bit),
            };
            match (turn, (absent as usize).min(places.len())) {
                (_, 0) => return,
                (Turn::Up, absent) => places.end -= absent,
                (Turn::Down, absent) => places.start += absent,
            }
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The turns that tell the kinds of edges apart.
    pub fn kinds(&self) -> &'static [Turn] {
        if self.view.rule.is_zigzag() { &[Turn::Up, Turn::Down] } else { &[Turn::Up] }
    }

    #[inline(always)]
    fn slot(&self, place: usize, turn: Turn) -> usize {
        if self.view.rule.is_zigzag() {
            turn as usize * self.view.edges.len() + place
        } else {
            place
        }
    }

    /// The fewest hops with the edge at `place`, if it is in the cone. Without a limit they are 1.
    #[inline(always)]
    pub fn hops(&self, place: usize, turn: Turn) -> Option<u32> {
        let slot = self.slot(place, turn);
        (self.bits[slot / 64] >> (slot % 64) & 1 != 0)
            .then(|| self.hops.get(slot).map_or(1, |&it| it))
    }

    #[inline(always)]
    fn insert(&mut self, place: usize, turn: Turn, hops: u32) {
        let slot = self.slot(place, turn);
        let (word, bit) = (&mut self.bits[slot / 64], 1 << (slot % 64));
        let is_new = std::mem::replace(word, *word | bit) & bit == 0;
        if let Some(known) = self.hops.get_mut(slot) {
            *known = if is_new { hops } else { hops.min(*known) };
        }
        if !is_new {
            return;
        }
        self.len += 1;
        if self.is_few() {
            self.few.push(slot);
        }
    }

    #[inline(always)]
    fn is_few(&self) -> bool {
        self.len <= ALWAYS_FEW + self.view.edges.len() / FEW_SHARES
    }

    fn clear(&mut self) {
        if !self.is_few() {
            self.bits.fill(0);
        }
        self.few.drain(..).for_each(|slot| self.bits[slot / 64] = 0);
        self.ways.clear();
        self.len = 0;
    }

    /// Shows `visit` each of its edges, once or for each kind, and perhaps other edges too.
    pub fn for_each(&self, mut visit: impl FnMut(PlacedEdge)) -> Result<()> {
        let (graph, side) = (self.view.context.graph, self.side);
        let place_edge = |&slot: &usize| {
            let place = slot % self.view.edges.len();
            let edge: Edge = graph.own_edge_of(side, graph.csr(side).owner(place), place);
            let mut places = [place; 2];
            places[side.opposite()] = graph.place_of(side.opposite(), &edge)?;
            Some(PlacedEdge { edge, places })
        };
        if self.is_few() {
            self.few.iter().filter_map(place_edge).for_each(&mut visit);
        } else {
            graph.placed_edges().for_each(&mut visit);
        }
        self.view.context.progress.step(0)
    }
}
