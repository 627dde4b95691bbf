//! Cargo that several methods carry: lanes, and counts of paths.

use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::sys::prefetch;

use super::circuit::Recycle;
use super::flow::Flow;
use crate::support::{BitSlice, clamped};

/// A bit for each of 64·W origins.
pub(crate) type Lanes<const W: usize> = [u64; W];

#[inline(always)]
pub(crate) fn merge<const W: usize>(into: &mut Lanes<W>, from: Lanes<W>) {
    *into = std::array::from_fn(|word| into[word] | from[word]);
}

/// Gives each node the lanes of those that lead to it.
pub(crate) struct Spread<'a, const W: usize> {
    pub avoided: BitSlice<'a>,
    pub lanes: &'a mut [Lanes<W>],
}

impl<const W: usize> Flow for Spread<'_, W> {
    type Cargo = Lanes<W>;

    #[inline(always)]
    fn load(&self, from: NodeId, _: Rank) -> Self::Cargo {
        if self.avoided.contains(from) { [0; W] } else { self.lanes[clamped(self.lanes, from)] }
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, cargo: Self::Cargo, _: Rank) {
        merge(&mut self.lanes[clamped(self.lanes, to)], cargo);
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(self.lanes, node as usize);
    }
}

impl<const W: usize> Recycle for Spread<'_, W> {
    #[inline(always)]
    fn empty_if(&mut self, cell: u32, is_emptied: bool) {
        let kept = u64::from(is_emptied).wrapping_sub(1);
        let lanes = &mut self.lanes[clamped(self.lanes, cell)];
        *lanes = std::array::from_fn(|word| lanes[word] & kept);
    }
}
