//! Edges, scheduled ties and wires, as lists that the one loop can cross.

use uptrail_compile::{NodeId, Rank};

use super::circuit::Wire;
use super::label::Crossing;
use crate::support::prefetch;

pub(super) trait Steps: Copy {
    /// `None` outside the list.
    fn get(self, index: usize) -> Option<Crossing>;

    /// The hardware's own prefetcher loses the list among the random accesses.
    fn prefetch(self, index: usize);
}

/// All edges in value order, each with its position as its rank.
#[derive(Clone, Copy)]
pub(super) struct Edges<'a> {
    pub all: &'a [[NodeId; 2]],
    /// Whether they are crossed from their stored target to their stored source.
    pub against: bool,
}

impl Steps for Edges<'_> {
    #[inline(always)]
    fn get(self, index: usize) -> Option<Crossing> {
        let ends = self.all.get(index)?;
        let (from, to) = (ends[usize::from(self.against)], ends[usize::from(!self.against)]);
        let rank = index as Rank;
        Some(Crossing { from, to, rank, position: rank, is_hop: true, is_fresh: None })
    }

    #[inline(always)]
    fn prefetch(self, index: usize) {
        prefetch(self.all, index);
    }
}

/// The edges of the tie of `rank`, in the order of its schedule, or against it if they are.
#[derive(Clone, Copy)]
pub(super) struct Scheduled<'a> {
    pub edges: Edges<'a>,
    pub rank: Rank,
    pub offsets: &'a [u32],
}

impl Steps for Scheduled<'_> {
    #[inline(always)]
    fn get(self, index: usize) -> Option<Crossing> {
        let nth = if self.edges.against { self.offsets.len().wrapping_add(!index) } else { index };
        let edge = self.edges.get((self.rank + self.offsets.get(nth)?) as usize)?;
        Some(Crossing { rank: self.rank, ..edge })
    }

    #[inline(always)]
    fn prefetch(self, _: usize) {}
}

/// Some wires in a row.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a, const FORWARD: bool> {
    /// The number of the first.
    pub first: usize,
    pub wires: &'a [Wire],
}

impl<const FORWARD: bool> Steps for Piece<'_, FORWARD> {
    #[inline(always)]
    fn get(self, index: usize) -> Option<Crossing> {
        let wire = self.wires.get(index)?;
        let [tail, head] = wire.cells();
        let (from, to) = if FORWARD { (tail, head) } else { (head, tail) };
        // Wires past the highest rank share it, as the edges of a tie would.
        let rank = (self.first + index).min(Rank::MAX as usize - 2) as Rank;
        Some(Crossing {
            from,
            to,
            rank,
            position: rank,
            is_hop: wire.is_hop(),
            is_fresh: Some(wire.is_fresh()),
        })
    }

    #[inline(always)]
    fn prefetch(self, index: usize) {
        prefetch(self.wires, index);
    }
}
