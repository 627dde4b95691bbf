//! Edges, scheduled ties and wires, as lists that the one loop can cross.

use bytemuck::Zeroable;
use uptrail_compile::{NodeId, Rank};

use super::circuit::Wire;
use super::label::Crossing;
use crate::support::prefetch;

pub(super) trait Steps: Copy {
    /// A step as it lies in memory. It fits one register, so the loop can hold it for a turn.
    type Packed: Copy + Zeroable;

    /// `None` outside the list.
    fn read(self, index: usize) -> Option<Self::Packed>;

    /// The step that was read at `index`.
    fn unpack(self, step: Self::Packed, index: usize) -> Crossing;

    /// The hardware's own prefetcher loses the list among the random accesses.
    fn prefetch(self, index: usize);

    #[inline(always)]
    fn get(self, index: usize) -> Option<Crossing> {
        Some(self.unpack(self.read(index)?, index))
    }
}

/// All edges in value order, each with its position as its rank.
#[derive(Clone, Copy)]
pub(super) struct Edges<'a> {
    pub all: &'a [[NodeId; 2]],
    /// Whether they are crossed from their stored target to their stored source.
    pub against: bool,
}

impl Steps for Edges<'_> {
    type Packed = u64;

    #[inline(always)]
    fn read(self, index: usize) -> Option<u64> {
        Some(bytemuck::cast(*self.all.get(index)?))
    }

    #[inline(always)]
    fn unpack(self, ends: u64, index: usize) -> Crossing {
        let ends = ends.rotate_left(32 * u32::from(self.against));
        let (from, to, rank) = (ends as NodeId, (ends >> 32) as NodeId, index as Rank);
        Crossing { from, to, rank, position: rank, is_hop: true, is_fresh: None }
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

impl Scheduled<'_> {
    #[inline(always)]
    fn position(self, index: usize) -> Option<usize> {
        let nth = if self.edges.against { self.offsets.len().wrapping_add(!index) } else { index };
        Some((self.rank + self.offsets.get(nth)?) as usize)
    }
}

impl Steps for Scheduled<'_> {
    type Packed = u64;

    #[inline(always)]
    fn read(self, index: usize) -> Option<u64> {
        self.edges.read(self.position(index)?)
    }

    #[inline(always)]
    fn unpack(self, ends: u64, index: usize) -> Crossing {
        let position = self.position(index).unwrap_or_default();
        Crossing { rank: self.rank, ..self.edges.unpack(ends, position) }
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
    type Packed = Wire;

    #[inline(always)]
    fn read(self, index: usize) -> Option<Wire> {
        self.wires.get(index).copied()
    }

    #[inline(always)]
    fn unpack(self, wire: Wire, index: usize) -> Crossing {
        let [tail, head] = wire.cells();
        let (from, to) = if FORWARD { (tail, head) } else { (head, tail) };
        // Wires past the highest rank share it, as the edges of a tie would.
        let rank = (self.first + index).min(Rank::MAX as usize - 2) as Rank;
        Crossing {
            from,
            to,
            rank,
            position: rank,
            is_hop: wire.is_hop(),
            is_fresh: Some(wire.is_fresh()),
        }
    }

    #[inline(always)]
    fn prefetch(self, index: usize) {
        prefetch(self.wires, index);
    }
}
