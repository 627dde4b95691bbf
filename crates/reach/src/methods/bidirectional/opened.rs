//! The depths at which one end of a search may leave one node.

use std::ops::Range;

use super::depth::NEVER;

/// What the sets of one search share.
pub(super) type Store = Vec<[u32; 2]>;

/// A set of depths that only grows.
pub(super) trait Opened: Copy + Default {
    const NOTHING: Self;
    /// Whether working out what an arrival opens misses the cache, and is better put off a little.
    const IS_COSTLY: bool;

    fn contains(self, store: &Store, depth: u32) -> bool;

    /// Adds `depths`, and returns those that are new. The range may be empty, or run backward.
    fn open(&mut self, store: &mut Store, depths: Range<u32>) -> Range<u32>;
}

/// All depths from one on, which is enough where a path may wait.
#[derive(Clone, Copy, Default)]
pub(super) struct Onward(u32);

impl Opened for Onward {
    const NOTHING: Self = Self(NEVER);
    const IS_COSTLY: bool = false;

    #[inline(always)]
    fn contains(self, _: &Store, depth: u32) -> bool {
        depth >= self.0
    }

    #[inline(always)]
    fn open(&mut self, _: &mut Store, depths: Range<u32>) -> Range<u32> {
        let new = depths.start..self.0;
        self.0 = self.0.min(depths.start);
        new
    }
}

/// Ranges of depths, apart and in order, as a slice of the store. Its room is a power of two.
///
/// A later arrival opens a range that starts and ends no earlier. So none lies inside another, and
/// what is new of each is one range.
#[derive(Clone, Copy, Default)]
pub(super) struct Stretches {
    first: u32,
    len: u32,
}

impl Stretches {
    fn places(self) -> Range<usize> {
        self.first as usize..(self.first + self.len) as usize
    }

    /// Puts `stretch` at `index`, after moving to a larger room if this may be full.
    fn insert(&mut self, store: &mut Store, index: usize, stretch: [u32; 2]) {
        if self.len == 0 || self.len.is_power_of_two() {
            let first = store.len();
            store.extend_from_within(self.places());
            store.resize(first + (2 * self.len as usize).max(1), stretch);
            self.first = first as u32;
        }
        self.len += 1;
        let moved = &mut store[self.places()][index..];
        moved.copy_within(..moved.len() - 1, 1);
        moved[0] = stretch;
    }
}

impl Opened for Stretches {
    const NOTHING: Self = Self { first: 0, len: 0 };
    const IS_COSTLY: bool = true;

    #[inline(always)]
    fn contains(self, store: &Store, depth: u32) -> bool {
        let all = &store[self.places()];
        all.get(all.partition_point(|&[_, end]| end <= depth))
            .is_some_and(|&[start, _]| start <= depth)
    }

    #[inline(always)]
    fn open(&mut self, store: &mut Store, depths: Range<u32>) -> Range<u32> {
        if depths.is_empty() {
            return depths;
        }
        let all = &mut store[self.places()];
        let first = all.partition_point(|&[_, end]| end < depths.start);
        let touched = all[first..].iter().take_while(|&&[start, _]| start <= depths.end).count();
        if touched == 0 {
            self.insert(store, first, [depths.start, depths.end]);
            return depths;
        }
        let ([start, lower_end], [upper_start, end]) = (all[first], all[first + touched - 1]);
        all[first] = [start.min(depths.start), end.max(depths.end)];
        if touched > 1 {
            all.copy_within(first + touched.., first + 1);
            self.len -= touched as u32 - 1;
        }
        let new_start = if start <= depths.start { lower_end } else { depths.start };
        new_start..if depths.end <= end { upper_start } else { depths.end }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stretches_of_one_length_give_each_depth_once() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in [1, 2, 7, 40] {
            let (mut store, mut sets) = (Vec::new(), [Stretches::NOTHING; 2]);
            let mut known = [[false; 400]; 2];
            for _ in 0..300 {
                let (which, start) = (random.usize(..2), random.u32(..360));
                let is_new =
                    |&depth: &u32| !std::mem::replace(&mut known[which][depth as usize], true);
                let expected: Vec<_> = (start..start + length).filter(is_new).collect();
                let opened = sets[which].open(&mut store, start..start + length);
                assert_eq!(opened.collect::<Vec<_>>(), expected);
                let has = |depth: usize| sets[which].contains(&store, depth as u32);
                assert_eq!(std::array::from_fn(has), known[which]);
            }
        }
    }
}
