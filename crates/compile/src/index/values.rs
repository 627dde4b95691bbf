//! The way back from ranks to values, and where values repeat.

use std::ops::Range;

use uptrail_io::value::{Big, Domain, Gap, Key, ValueType};

use super::format::{Layout, Section, decode_type};
use super::ids::Rank;

/// The edges' values in rising order, each as its distance from the lowest in as few bytes as
/// the highest needs.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    /// The type of the values.
    pub value_type: ValueType,
    big_values: &'a [Big],
    bytes: &'a [u8],
    width: usize,
    lowest: Key,
    len: Rank,
}

impl<'a> Values<'a> {
    pub(crate) fn new(layout: &Layout, file: &'a [u8]) -> Self {
        let header = &layout.header;
        Self {
            value_type: decode_type(header.value_type).unwrap_or(ValueType::Integer),
            big_values: layout.view(file, Section::BigValues),
            bytes: layout.view(file, Section::Values),
            width: header.value_width.into(),
            lowest: Key::from_le_bytes(header.lowest_key),
            len: header.edges as Rank,
        }
    }

    /// What the keys stand for, with all that it takes to read and write them.
    #[inline]
    pub fn domain(&self) -> Domain<'a> {
        Domain { value_type: self.value_type, big_values: self.big_values }
    }

    /// The value of a rank, or of any position in value order.
    #[inline]
    pub fn key(&self, rank: Rank) -> Key {
        let rest = self.bytes.get(rank as usize * self.width..).unwrap_or_default();
        let word = rest.first_chunk().copied().unwrap_or_else(|| {
            let mut word = [0; 16];
            word[..rest.len()].copy_from_slice(rest);
            word
        });
        let mask = u128::MAX.unbounded_shr(128 - 8 * self.width as u32);
        self.lowest.wrapping_add_unsigned(u128::from_le_bytes(word) & mask)
    }

    /// The lowest and highest value, if there are edges.
    pub fn extremes(&self) -> Option<[Key; 2]> {
        Some([self.key(0), self.key(self.len.checked_sub(1)?)])
    }

    /// The first of `positions` whose value fails `is_before`.
    fn partition(&self, positions: Range<Rank>, is_before: impl Fn(Key) -> bool) -> Rank {
        let Range { mut start, mut end } = positions;
        while start < end {
            let middle = start + (end - start) / 2;
            if is_before(self.key(middle)) { start = middle + 1 } else { end = middle }
        }
        start
    }

    /// How many edges have a value below `key`.
    pub fn count_below(&self, key: Key) -> Rank {
        self.partition(0..self.len, |other| other < key)
    }

    /// How many edges have a value of `key` or below.
    pub fn count_up_to(&self, key: Key) -> Rank {
        self.partition(0..self.len, |other| other <= key)
    }

    /// The rank of the edge at `position` in value order.
    pub fn rank_at(&self, position: u32) -> Rank {
        self.count_below(self.key(position))
    }

    /// The ranks of the values from `min` to `max`, both included.
    pub fn window(&self, [min, max]: [Key; 2]) -> Range<Rank> {
        let start = self.count_below(min);
        start..self.count_up_to(max).max(start)
    }

    /// How far apart the values of two ranks are.
    #[inline]
    pub fn distance(&self, a: Rank, b: Rank) -> Gap {
        self.domain().distance(self.key(a), self.key(b))
    }
}

/// A bit for each edge in value order, set if it has the value of the edge before it.
#[derive(Clone, Copy)]
pub struct Ties<'a> {
    words: &'a [u64],
    len: usize,
}

impl<'a> Ties<'a> {
    pub(crate) fn new(words: &'a [u64], len: usize) -> Self {
        Self { words, len }
    }

    /// Whether the edge at `position` has the value of the one before it.
    #[inline(always)]
    pub fn get(self, position: usize) -> bool {
        self.words.get(position / 64).is_some_and(|word| word >> (position % 64) & 1 != 0)
    }

    /// The first of `positions` whose bit is `tied`, or else their end.
    #[inline(always)]
    pub fn next(self, positions: Range<usize>, tied: bool) -> usize {
        let flip = if tied { 0 } else { u64::MAX };
        let mut at = positions.start;
        while at < positions.end {
            let word = (self.words[at / 64] ^ flip) >> (at % 64);
            if word != 0 {
                return positions.end.min(at + word.trailing_zeros() as usize);
            }
            at = (at | 63) + 1;
        }
        positions.end
    }

    /// The last of `positions` whose bit is `tied`.
    #[inline(always)]
    pub fn previous(self, positions: Range<usize>, tied: bool) -> Option<usize> {
        let flip = if tied { 0 } else { u64::MAX };
        let mut end = positions.end;
        while end > positions.start {
            let last = end - 1;
            let word = (self.words[last / 64] ^ flip) << (63 - last % 64);
            if word != 0 {
                return Some(last - word.leading_zeros() as usize)
                    .filter(|&it| it >= positions.start);
            }
            end = last & !63;
        }
        None
    }

    /// Where the tie that holds `position` ends.
    #[inline(always)]
    pub fn tie_end(self, position: usize) -> usize {
        self.next(position + 1..self.len, false)
    }
}
