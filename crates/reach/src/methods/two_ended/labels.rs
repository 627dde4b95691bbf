//! What the two ends of a search know of the nodes they have reached.
//!
//! Each end counts ranks from its own side of the window, so that both run the same code: a
//! *depth* is `rank - start` going forward, and `end - 1 - rank` going backward.

use std::ops::Range;

use uptrail_compile::{NO_NODE, NodeId, Rank};
use uptrail_io::Side;

use crate::gaps::Turn;
use crate::rule::Rule;

/// The label of a node that an end has not reached.
pub(crate) const NEVER: u32 = u32::MAX;

/// The depth of `rank`, which is in `window`, seen from `side`.
#[inline(always)]
pub(crate) fn depth_of(side: Side, window: &Range<Rank>, rank: Rank) -> u32 {
    if side == Side::Source {
        rank.wrapping_sub(window.start)
    } else {
        window.end.wrapping_sub(rank).wrapping_sub(1)
    }
}

/// The ranks of a range of depths, which may reach past the window.
#[inline(always)]
pub(crate) fn ranks_of(side: Side, window: &Range<Rank>, depths: Range<u32>) -> Range<Rank> {
    let [from, to] = [depths.start, depths.end].map(|depth| depth.min(window.end - window.start));
    if side == Side::Source {
        window.start + from..window.start + to
    } else {
        window.end - to..window.end - from
    }
}

/// The first depth at which an end may leave a node that it has come to at `rank`.
#[inline(always)]
pub(crate) fn ready_depth(rule: &Rule<'_>, side: Side, window: &Range<Rank>, rank: Rank) -> u32 {
    depth_of(side, window, rank)
        .saturating_add(rule.gaps.too_near(rank, [Turn::Up, Turn::Down][side]))
}

#[derive(Clone, Copy)]
struct Slot {
    node: NodeId,
    ready: [u32; 2],
}

const EMPTY: Slot = Slot { node: NO_NODE, ready: [NEVER; 2] };
const SMALL: usize = 1 << 6;

/// For each node and end, the first depth at which that end may leave the node.
///
/// A hash table that starts small for every pair, so that it stays in the nearest cache.
#[derive(Default)]
pub(crate) struct Labels {
    slots: Vec<Slot>,
    spare: Vec<Slot>,
    len: usize,
}

impl Labels {
    /// Forgets all but the two ends, which are ready from the start.
    pub fn reset(&mut self, ends: [NodeId; 2]) {
        self.slots.clear();
        self.slots.resize(SMALL, EMPTY);
        self.len = 0;
        for side in Side::BOTH {
            self.entry(ends[side])[side] = 0;
        }
    }

    #[inline(always)]
    fn find(&self, node: NodeId) -> usize {
        let mask = self.slots.len() - 1;
        let mut at = (u64::from(node).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize & mask;
        while self.slots[at].node != node && self.slots[at].node != NO_NODE {
            at = (at + 1) & mask;
        }
        at
    }

    #[inline(always)]
    pub fn get(&self, node: NodeId) -> [u32; 2] {
        self.slots[self.find(node)].ready
    }

    #[inline(always)]
    pub fn entry(&mut self, node: NodeId) -> &mut [u32; 2] {
        if 4 * self.len >= self.slots.len() {
            self.grow();
        }
        let at = self.find(node);
        let slot = &mut self.slots[at];
        self.len += usize::from(slot.node == NO_NODE);
        slot.node = node;
        &mut slot.ready
    }

    #[cold]
    fn grow(&mut self) {
        // Packed first and without a branch: which slots are in use cannot be predicted.
        self.spare.resize(self.len + 1, EMPTY);
        let mut used = 0;
        for slot in &self.slots {
            self.spare[used] = *slot;
            used += usize::from(slot.node != NO_NODE);
        }
        let len = self.slots.len() * if self.slots.len() < 1 << 16 { 4 } else { 2 };
        self.slots.clear();
        self.slots.resize(len, EMPTY);
        for index in 0..used {
            let at = self.find(self.spare[index].node);
            self.slots[at] = self.spare[index];
        }
    }
}
