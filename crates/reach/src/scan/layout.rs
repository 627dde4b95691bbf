//! How the lanes of a label lie in its value.

/// A number for each lane, in a cache line.
pub(crate) type Line = [u32; 16];

/// A value that is made of lanes.
pub(crate) trait Layout {
    const LANES: usize;

    /// What `lane` holds. It is 0 where no path has come.
    fn lane(&self, lane: usize) -> u32;

    /// How many lanes a path has come to.
    #[inline(always)]
    fn count(&self) -> u32 {
        // As a mask, which the compiler makes one comparison of. Wider values count on their own.
        let bit = |lane: usize| u64::from(self.lane(lane) != 0) << (lane % 64);
        (0..Self::LANES).fold(0, |mask, lane| mask | bit(lane)).count_ones()
    }
}

impl Layout for Line {
    const LANES: usize = 16;

    #[inline(always)]
    fn lane(&self, lane: usize) -> u32 {
        self[lane]
    }
}

/// A byte for each lane.
impl Layout for [u8; 64] {
    const LANES: usize = 64;

    #[inline(always)]
    fn lane(&self, lane: usize) -> u32 {
        self[lane].into()
    }
}

/// A bit for each lane.
impl<const W: usize> Layout for [u64; W] {
    const LANES: usize = 64 * W;

    #[inline(always)]
    fn lane(&self, lane: usize) -> u32 {
        (self[lane / 64] >> (lane % 64)) as u32 & 1
    }

    #[inline(always)]
    fn count(&self) -> u32 {
        self.iter().map(|word| word.count_ones()).sum()
    }
}
