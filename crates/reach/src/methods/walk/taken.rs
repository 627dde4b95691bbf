//! Which edges a walk has taken. Ranges overlap heavily, so what is taken must cost nothing to
//! skip.

use std::collections::BTreeMap;
use std::ops::Range;

use uptrail_io::Result;

use crate::context::Context;
use crate::support::{Pages, Spill};

/// Past this many words, clearing them all is about as quick as noting which to clear.
const MOST_DIRTY: usize = 1 << 16;
/// What a range that has been scanned takes in its tree.
const RANGE_BYTES: usize = 48;

/// A set of taken positions, under a tree of summaries: a bit is set where a word below is full.
pub(super) struct TakenSet {
    levels: Vec<Pages<u64>>,
    /// The words of the lowest level that are not zero, unless they are too many.
    dirty: Vec<usize>,
}

impl TakenSet {
    /// `zeros` gives the words of a level.
    pub fn new(len: usize, zeros: impl Fn(usize) -> Result<Pages<u64>>) -> Result<Self> {
        // A spare bit at every level, so that there is always a free position further on.
        let lens = std::iter::successors(Some(len / 64 + 1), |&words| {
            (words > 1).then_some(words / 64 + 1)
        });
        Ok(Self { levels: lens.map(zeros).collect::<Result<_>>()?, dirty: Vec::new() })
    }

    pub fn clear(&mut self) {
        if self.dirty.len() == MOST_DIRTY {
            self.levels.iter_mut().for_each(|level| level.fill(0));
        }
        for mut word in self.dirty.drain(..) {
            for level in &mut self.levels {
                level[word] = 0;
                word /= 64;
            }
        }
    }

    fn next_free(&self, level: usize, from: usize) -> usize {
        let words = &self.levels[level];
        match !words[from / 64] >> (from % 64) {
            0 => {
                let word = self.next_free(level + 1, from / 64 + 1);
                64 * word + words[word].trailing_ones() as usize
            }
            free => from + free.trailing_zeros() as usize,
        }
    }

    /// Takes the free positions of `range`, and adds them to `taken`.
    pub fn take(&mut self, range: Range<usize>, taken: &mut Spill<'_, usize>) -> Result<()> {
        let mut at = range.start;
        while at < range.end {
            let base = at / 64 * 64;
            let wanted =
                u64::MAX << (at - base) & u64::MAX >> (base + 64).saturating_sub(range.end);
            let mut free = wanted & !self.levels[0][at / 64];
            self.mark(at / 64, free);
            while free != 0 {
                taken.push(base + free.trailing_zeros() as usize)?;
                free &= free - 1;
            }
            at = if base + 64 < range.end { self.next_free(0, base + 64) } else { range.end };
        }
        Ok(())
    }

    /// Sets `bits` in a word of the lowest level.
    fn mark(&mut self, mut word: usize, mut bits: u64) {
        if self.levels[0][word] == 0 && self.dirty.len() < MOST_DIRTY {
            self.dirty.push(word);
        }
        for level in &mut self.levels {
            level[word] |= bits;
            if level[word] != u64::MAX {
                break;
            }
            (word, bits) = (word / 64, 1 << (word % 64));
        }
    }
}

/// As [`TakenSet`], but a position may be taken again with fewer hops.
pub(super) struct TakenByHops<'a> {
    /// Disjoint ranges that have been scanned, as (hops, start) to end. They only save work, so
    /// they are dropped when there are too many.
    scanned: BTreeMap<(u32, usize), usize>,
    most_scanned: usize,
    /// For each position the fewest hops, or zero; and the positions that have any.
    fewest: Pages<u32>,
    dirty: Spill<'a, usize>,
}

impl<'a> TakenByHops<'a> {
    pub fn new(len: usize, context: &'a Context<'a>) -> Result<Self> {
        Ok(Self {
            scanned: BTreeMap::new(),
            most_scanned: context.table_room() / RANGE_BYTES,
            fewest: context.table(len)?,
            dirty: context.list(),
        })
    }

    pub fn clear(&mut self) {
        self.scanned.clear();
        self.dirty.iter().for_each(|&position| self.fewest[position] = 0);
        self.dirty.clear();
    }

    pub fn take(
        &mut self,
        range: Range<usize>,
        hops: u32,
        taken: &mut Spill<'_, usize>,
    ) -> Result<()> {
        if self.scanned.len() > self.most_scanned {
            self.scanned.clear();
        }
        // Swallow the scanned ranges that touch this one, from the right, offering the gaps.
        let (mut merged, mut unscanned_end) = (range.clone(), range.end);
        while let Some((&(_, start), &end)) =
            self.scanned.range((hops, 0)..=(hops, range.end)).next_back()
            && end >= range.start
        {
            self.scanned.remove(&(hops, start));
            self.offer(end..unscanned_end, hops, taken)?;
            (merged, unscanned_end) = (merged.start.min(start)..merged.end.max(end), start);
        }
        self.scanned.insert((hops, merged.start), merged.end);
        self.offer(range.start..unscanned_end, hops, taken)
    }

    fn offer(
        &mut self,
        positions: Range<usize>,
        hops: u32,
        taken: &mut Spill<'_, usize>,
    ) -> Result<()> {
        for position in positions {
            match self.fewest[position] {
                0 => self.dirty.push(position)?,
                fewest if fewest <= hops => continue,
                _ => {}
            }
            self.fewest[position] = hops;
            taken.push(position)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_gives_each_position_once() {
        let mut random = fastrand::Rng::with_seed(3);
        for len in [0, 1, 63, 64, 65, 4095, 4096, 4097, 262_144, 64 * MOST_DIRTY + 99] {
            let mut set = TakenSet::new(len, |words| Ok(Pages::zeroed(words))).unwrap();
            for _ in 0..2 {
                let mut free = vec![true; len];
                for round in if len > 300_000 { 17..19 } else { 0..20 } {
                    let (a, b) = (random.usize(..=len), random.usize(..=len));
                    let range = if round >= 18 { 0..len } else { a.min(b)..a.max(b) };
                    let mut taken = Spill::new(usize::MAX, "".as_ref());
                    set.take(range.clone(), &mut taken).unwrap();
                    let expected: Vec<_> =
                        range.filter(|&it| std::mem::take(&mut free[it])).collect();
                    assert_eq!(*taken, expected);
                }
                set.clear();
            }
        }
    }
}
