//! What the two ends of a search know of the nodes they have reached.

use std::ops::Range;

use uptrail_io::Side;

use super::opened::{Opened, Store};

/// As the view [numbers](crate::view::View::spot) them.
type Spot = u32;

const NO_SPOT: Spot = Spot::MAX;
const SMALL: usize = 1 << 6;

#[derive(Clone, Copy)]
struct Slot<O> {
    spot: Spot,
    opened: [O; 2],
}

/// For each spot and end, the depths at which that end may leave it.
///
/// A hash table that starts small for every pair, so that it stays in the nearest cache.
#[derive(Default)]
pub(super) struct Table<O: Opened> {
    slots: Vec<Slot<O>>,
    spare: Vec<Slot<O>>,
    len: usize,
    store: Store,
}

/// Where the table has a spot, until the next is entered.
#[derive(Clone, Copy)]
pub(super) struct Entry(usize);

impl<O: Opened> Table<O> {
    const EMPTY: Slot<O> = Slot { spot: NO_SPOT, opened: [O::NOTHING; 2] };

    /// Forgets all.
    pub fn reset(&mut self) {
        self.slots.clear();
        self.slots.resize(SMALL, Self::EMPTY);
        self.len = 0;
        self.store.clear();
    }

    /// The entry of `spot`, to be read only.
    #[inline(always)]
    pub fn find(&self, spot: Spot) -> Entry {
        let mask = self.slots.len() - 1;
        let mut at = (u64::from(spot).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize & mask;
        while self.slots[at].spot != spot && self.slots[at].spot != NO_SPOT {
            at = (at + 1) & mask;
        }
        Entry(at)
    }

    #[inline(always)]
    pub fn enter(&mut self, spot: Spot) -> Entry {
        if 4 * self.len >= self.slots.len() {
            self.grow();
        }
        let entry = self.find(spot);
        let slot = &mut self.slots[entry.0];
        self.len += usize::from(slot.spot == NO_SPOT);
        slot.spot = spot;
        entry
    }

    #[inline(always)]
    pub fn is_open(&self, entry: Entry, side: Side, depth: u32) -> bool {
        self.slots[entry.0].opened[side].contains(&self.store, depth)
    }

    /// Opens `depths` to the end at `side`, and returns those that were not open.
    #[inline(always)]
    pub fn open(&mut self, entry: Entry, side: Side, depths: Range<u32>) -> Range<u32> {
        self.slots[entry.0].opened[side].open(&mut self.store, depths)
    }

    #[cold]
    fn grow(&mut self) {
        // Packed first and without a branch: which slots are in use cannot be predicted.
        self.spare.resize(self.len + 1, Self::EMPTY);
        let mut used = 0;
        for slot in &self.slots {
            self.spare[used] = *slot;
            used += usize::from(slot.spot != NO_SPOT);
        }
        let len = self.slots.len() * if self.slots.len() < 1 << 16 { 4 } else { 2 };
        self.slots.clear();
        self.slots.resize(len, Self::EMPTY);
        for index in 0..used {
            let Entry(at) = self.find(self.spare[index].spot);
            self.slots[at] = self.spare[index];
        }
    }
}
