//! Flat sets and maps over nodes, for the inner loops.

use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;
use rayon::prelude::*;
use uptrail_compile::NodeId;

use super::dispenser::LEAST_SHARE;

/// A set of small numbers. Numbers past its capacity are never in it.
#[derive(Clone, Default)]
pub(crate) struct Bits(pub Vec<u64>);

impl Bits {
    pub fn new(capacity: usize) -> Self {
        Self(vec![0; capacity.div_ceil(64)])
    }

    pub fn of(capacity: usize, members: impl IntoIterator<Item = u32>) -> Self {
        let mut set = Self::new(capacity);
        for member in members {
            // Where members repeat, a store would hold up the loads after it.
            if !set.contains(member) {
                set.insert(member);
            }
        }
        set
    }

    /// The same of a `member` for each of `items`, on all threads if they are many.
    pub fn of_each<T: Sync>(
        capacity: usize,
        items: &[T],
        member: impl Fn(&T) -> u32 + Sync,
    ) -> Self {
        // Each share has a set of its own, so it must be worth that.
        let share =
            items.len().div_ceil(rayon::current_num_threads()).max(LEAST_SHARE + capacity / 64);
        let sets =
            items.par_chunks(share).map(|items| Self::of(capacity, items.iter().map(&member)));
        let union = |a: Self, b: Self| Self(a.0.into_iter().zip(b.0).map(|(a, b)| a | b).collect());
        sets.reduce_with(union).unwrap_or_else(|| Self::new(capacity))
    }

    #[inline(always)]
    pub fn contains(&self, index: u32) -> bool {
        BitSlice(&self.0).contains(index)
    }

    /// Whether `index` was new.
    #[inline(always)]
    pub fn insert(&mut self, index: u32) -> bool {
        let bit = 1 << (index % 64);
        self.0
            .get_mut(index as usize / 64)
            .is_some_and(|word| std::mem::replace(word, *word | bit) & bit == 0)
    }

    #[inline(always)]
    pub fn remove(&mut self, index: u32) {
        if let Some(word) = self.0.get_mut(index as usize / 64) {
            *word &= !(1 << (index % 64));
        }
    }

    /// The members, rising.
    pub fn iter(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.0).flat_map(|(nth, &word)| ones(word).map(move |bit| 64 * nth + bit))
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }
}

/// How many of `items` differ by their `key`, within a few percent: those that share a bit of a table count once.
/// Of very many, only those count whose hashes fall in one part of their range, so that the table
/// stays in the cache.
pub(crate) fn roughly_distinct<T: Sync, K: Hash>(
    items: &[T],
    key: impl Fn(&T) -> K + Sync,
) -> usize {
    const MOST_TABLE_BITS: u32 = 21;
    let bits = (16 * items.len()).clamp(1 << 10, 1 << 32).ilog2();
    let left_out = bits.saturating_sub(MOST_TABLE_BITS);
    let hash = |item: &T| (FixedState::default().hash_one(key(item)) >> (64 - bits)) as u32;
    Bits::of_each(1 << (bits - left_out), items, hash).len() << left_out
}

/// The bits that are set in `word`, rising.
#[inline(always)]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros());
        word &= word.wrapping_sub(1);
        lowest
    })
}

/// A borrowed [`Bits`], which an inner loop can keep in registers.
#[derive(Clone, Copy)]
pub(crate) struct BitSlice<'a>(pub &'a [u64]);

impl BitSlice<'_> {
    #[inline(always)]
    pub fn contains(self, index: u32) -> bool {
        self.0.get(index as usize / 64).is_some_and(|word| word >> (index % 64) & 1 != 0)
    }
}

/// The index of `node` in a table that is not empty.
///
/// Only a damaged index names a node out of range. Clamping costs what a bounds check would, and
/// cannot panic.
#[inline(always)]
pub(crate) fn clamped<T>(table: &[T], node: NodeId) -> usize {
    (node as usize).min(table.len() - 1)
}
