//! Where values repeat.

use std::ops::Range;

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

    /// The most edges that have one value, or 1 if there are none.
    pub fn longest(self) -> usize {
        let (mut longest, mut second) = (1, self.next(0..self.len, true));
        while second < self.len {
            let end = self.tie_end(second);
            longest = longest.max(end - second + 1);
            second = self.next(end..self.len, true);
        }
        longest
    }

    /// Where the tie that holds `position` ends.
    #[inline(always)]
    pub fn tie_end(self, position: usize) -> usize {
        self.next(position + 1..self.len, false)
    }
}
