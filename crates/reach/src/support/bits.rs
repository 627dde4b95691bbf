//! Flat sets and maps over nodes, for the inner loops.

use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;
use uptrail_compile::NodeId;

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

/// How many of `items` differ, within a few percent: those that share a bit of a table count once.
/// Of very many, only those count whose hashes fall in one part of their range, so that the table
/// stays in the cache.
pub(crate) fn roughly_distinct(items: impl ExactSizeIterator<Item: Hash>) -> usize {
    const MOST_TABLE_BITS: u32 = 21;
    let bits = (16 * items.len()).clamp(1 << 10, 1 << 32).ilog2();
    let left_out = bits.saturating_sub(MOST_TABLE_BITS);
    let hashes = items.map(|item| (FixedState::default().hash_one(item) >> (64 - bits)) as u32);
    Bits::of(1 << (bits - left_out), hashes).len() << left_out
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
