//! The loop itself, for one label and one instruction set.

use std::hint::select_unpredictable as select;
use std::ops::Range;

use bytemuck::Zeroable;
use pulp::Simd;
use uptrail_compile::Rank;

use super::label::{Cell, Crossing, Label};
use super::steps::{Edges, Scheduled, Steps};
use super::track::TieOrder;
use crate::support::{BitSlice, clamped, prefetch};
use crate::view::View;

/// How many steps ahead the cells are prefetched, and then what their values point to.
const FAR: usize = 32;
const NEAR: usize = 10;

/// Steps are crossed first to last if `FORWARD`, and else last to first.
pub(super) struct Kernel<'a, L: Label, V> {
    pub simd: V,
    pub label: &'a mut L,
    pub values: &'a mut [L::Value],
    /// The cells that nothing may leave.
    pub avoided: BitSlice<'a>,
}

impl<L: Label, V: Simd> Kernel<'_, L, V> {
    /// What leaves `cell`.
    #[inline(always)]
    pub fn leaving(&self, cell: Cell) -> L::Value {
        if self.avoided.contains(cell) {
            L::NEUTRAL
        } else {
            self.values[clamped(self.values, cell)]
        }
    }

    /// Takes `leaving` along `edge`, and says whether that changed the cell that it enters. If it
    /// `replaces`, what that cell held is dropped.
    #[inline(always)]
    pub fn relax(&mut self, leaving: L::Value, edge: Crossing, replaces: bool) -> bool {
        let arriving = self.label.link(self.simd, leaving, edge);
        let (value, neutral) = (&mut self.values[clamped(self.values, edge.to)], L::NEUTRAL);
        let held = *select(replaces, &neutral, value);
        self.label.observe(&held, &arriving, edge);
        *value = self.label.merge(self.simd, held, arriving, edge);
        L::REPEATS_TIES && *value != held
    }

    /// Crosses the steps of `range` one after another, and says whether that changed anything.
    #[inline(always)]
    pub fn cross<const FORWARD: bool>(&mut self, steps: impl Steps, range: Range<usize>) -> bool {
        let index_of =
            |nth: usize| if FORWARD { range.start + nth } else { range.end.wrapping_add(!nth) };
        let read = |nth: usize| steps.read(index_of(nth)).unwrap_or_else(Zeroable::zeroed);
        // Knowing this, the compiler drops the bounds check after each clamping.
        if self.values.is_empty() {
            return false;
        }
        let (mut has_changed, mut next) = (false, read(0));
        for nth in 0..range.len() {
            // A step is read one ahead, since later loads may have to wait for a store's address.
            let edge = steps.unpack(std::mem::replace(&mut next, read(nth + 1)), index_of(nth));
            self.look_ahead::<FORWARD>(steps, index_of(nth));
            let (from, is_fresh) = (clamped(self.values, edge.from), edge.is_fresh == Some(true));
            let leaving =
                if edge.is_fresh.is_some() { self.values[from] } else { self.leaving(edge.from) };
            if !FORWARD && edge.is_fresh.is_some() {
                // Before a fresh wire its head served another purpose, so no path leads on there.
                self.values[from] = *select(is_fresh, &L::NEUTRAL, &leaving);
            }
            has_changed |= self.relax(leaving, edge, FORWARD && is_fresh);
        }
        has_changed
    }

    #[inline(always)]
    fn look_ahead<const FORWARD: bool>(&self, steps: impl Steps, index: usize) {
        let ahead = |by: usize| if FORWARD { index + by } else { index.wrapping_sub(by) };
        steps.prefetch(ahead(8 * FAR));
        if let Some(later) = steps.get(ahead(FAR)) {
            prefetch(self.values, later.from as usize);
            prefetch(self.values, later.to as usize);
        }
        if let Some(soon) = steps.get(ahead(NEAR))
            && let Some(from) = self.values.get(soon.from as usize)
            && let Some(to) = self.values.get(soon.to as usize)
        {
            self.label.prefetch(from, to);
        }
    }

    /// Crosses the edges at `positions`, which start and end with a tie. `buffer` is scratch.
    #[inline(always)]
    pub fn cross_edges<const FORWARD: bool>(
        &mut self,
        view: &View<'_>,
        ties: &TieOrder,
        mut positions: Range<usize>,
        buffer: &mut Vec<L::Value>,
    ) {
        let edges = Edges { all: view.edges, against: view.reversed == FORWARD };
        positions.end = positions.end.min(edges.all.len());
        while !positions.is_empty() {
            let (distinct, tie) = match ties {
                TieOrder::AsStored => (std::mem::take(&mut positions), 0..0),
                _ => split_off::<FORWARD>(view, &mut positions),
            };
            self.cross::<FORWARD>(edges, distinct);
            let rank = tie.start as Rank;
            match ties.schedule(rank) {
                _ if tie.is_empty() => {}
                Some(offsets) => {
                    while self.cross::<true>(Scheduled { edges, rank, offsets }, 0..offsets.len()) {
                    }
                }
                None => self.cross_at_once::<FORWARD>(edges, tie, buffer),
            }
        }
    }

    /// Crosses a `tie` whose edges do not follow each other, so all read before any writes. What
    /// they read is kept by edge, or by node if that takes less room.
    #[inline(always)]
    fn cross_at_once<const FORWARD: bool>(
        &mut self,
        edges: Edges<'_>,
        tie: Range<usize>,
        buffer: &mut Vec<L::Value>,
    ) {
        let (is_by_node, len) = (tie.len() > self.values.len(), tie.len().min(self.values.len()));
        if buffer.len() < len {
            buffer.reserve_exact(len - buffer.len());
            buffer.resize(len, L::NEUTRAL);
        }
        let buffer = &mut buffer[..len];
        for (nth, leaving) in buffer.iter_mut().enumerate() {
            let from = |nth: usize| edges.get(tie.start + nth).map_or(0, |edge| edge.from);
            if len > FAR {
                prefetch(self.values, from(nth + FAR) as usize);
            } else {
                self.look_ahead::<FORWARD>(edges, tie.start + nth);
            }
            *leaving = self.leaving(if is_by_node { nth as Cell } else { from(nth) });
        }
        for (nth, position) in tie.clone().enumerate() {
            if let Some(later) = edges.get(position + FAR) {
                prefetch(self.values, later.to as usize);
            }
            let Some(edge) = edges.get(position) else { break };
            let leaving = buffer[if is_by_node { clamped(buffer, edge.from) } else { nth }];
            self.relax(leaving, Crossing { rank: tie.start as Rank, ..edge }, false);
        }
    }
}

/// Takes from `positions` the next edges that each have a value of their own, and the tie after
/// them.
#[inline(always)]
pub(crate) fn split_off<const FORWARD: bool>(
    view: &View<'_>,
    positions: &mut Range<usize>,
) -> (Range<usize>, Range<usize>) {
    let (ties, Range { start, end }) = (view.ties, positions.clone());
    if FORWARD {
        let second = ties.next(start + 1..end, true);
        let tie = if second == end { end..end } else { second - 1..ties.next(second..end, false) };
        positions.start = tie.end;
        (start..tie.start, tie)
    } else {
        let tie = match ties.previous(start + 1..end, true) {
            Some(last) => ties.previous(start..last, false).unwrap_or(start)..last + 1,
            None => start..start,
        };
        positions.end = tie.start;
        (tie.end..end, tie)
    }
}
