//! Which edges a walk has taken. Ranges overlap heavily, so what is taken must cost nothing to
//! skip.

use std::collections::BTreeMap;
use std::ops::Range;

/// A set of taken positions, under a tree of summaries: a bit is set where a word below is full.
pub(super) struct Marks {
    levels: Vec<Vec<u64>>,
    /// The words of the lowest level that are not zero.
    dirty: Vec<usize>,
}

impl Marks {
    pub fn new(len: usize) -> Self {
        // A spare bit at every level, so that there is always a free position further on.
        let lens = std::iter::successors(Some(len / 64 + 1), |&words| {
            (words > 1).then_some(words / 64 + 1)
        });
        Self { levels: lens.map(|words| vec![0; words]).collect(), dirty: Vec::new() }
    }

    pub fn clear(&mut self) {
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
    pub fn take(&mut self, range: Range<usize>, taken: &mut Vec<usize>) {
        let mut at = self.next_free(0, range.start);
        while at < range.end {
            taken.push(at);
            if self.levels[0][at / 64] == 0 {
                self.dirty.push(at / 64);
            }
            let mut bit = at;
            for level in &mut self.levels {
                level[bit / 64] |= 1 << (bit % 64);
                if level[bit / 64] != u64::MAX {
                    break;
                }
                bit /= 64;
            }
            at = self.next_free(0, at + 1);
        }
    }
}

/// As [`Marks`], but a position may be taken again with fewer hops.
#[derive(Default)]
pub(super) struct HopMarks {
    /// Disjoint ranges that have been scanned, as (hops, start) to end.
    scanned: BTreeMap<(u32, usize), usize>,
    fewest: foldhash::HashMap<usize, u32>,
}

impl HopMarks {
    pub fn take(&mut self, range: Range<usize>, hops: u32, taken: &mut Vec<usize>) {
        let mut offer = |positions: Range<usize>| {
            taken.extend(positions.filter(|&position| {
                let fewest = self.fewest.entry(position).or_insert(u32::MAX);
                std::mem::replace(fewest, hops.min(*fewest)) > hops
            }));
        };
        // Swallow the scanned ranges that touch this one, from the right, offering the gaps.
        let (mut merged, mut unscanned_end) = (range.clone(), range.end);
        while let Some((&(_, start), &end)) =
            self.scanned.range((hops, 0)..=(hops, range.end)).next_back()
            && end >= range.start
        {
            self.scanned.remove(&(hops, start));
            offer(end..unscanned_end);
            (merged, unscanned_end) = (merged.start.min(start)..merged.end.max(end), start);
        }
        offer(range.start..unscanned_end);
        self.scanned.insert((hops, merged.start), merged.end);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_give_each_position_once() {
        let mut random = fastrand::Rng::with_seed(3);
        for len in [0, 1, 63, 64, 65, 4095, 4096, 4097, 262_144] {
            let mut marks = Marks::new(len);
            for _ in 0..2 {
                let mut free = vec![true; len];
                for round in 0..20 {
                    let (a, b) = (random.usize(..=len), random.usize(..=len));
                    let range = if round >= 18 { 0..len } else { a.min(b)..a.max(b) };
                    let mut taken = Vec::new();
                    marks.take(range.clone(), &mut taken);
                    let expected: Vec<_> =
                        range.filter(|&it| std::mem::take(&mut free[it])).collect();
                    assert_eq!(taken, expected);
                }
                marks.clear();
            }
        }
    }
}
