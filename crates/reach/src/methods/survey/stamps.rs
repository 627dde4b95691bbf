//! The best value at one end of the paths: the earliest arrival, or the latest start.

use pulp::Simd;
use uptrail_compile::Rank;
use uptrail_io::{Result, Side};

use super::distance::{Distance, Terms};
use super::gauge::Gauge;
use crate::scan::{Crossing, Label, Lanes, Line, Track};
use crate::support::{Pages, lanewise};

const SEED: u32 = u32::MAX;

/// The *stamp* of each step: its rank at one end, as a number that is higher where that is better.
/// It is neither 0, which is no path, nor the seed.
pub(super) struct StampTable {
    by_step: Pages<u32>,
    /// That end, as the caller sees it.
    end: Side,
    is_lower_better: bool,
}

impl StampTable {
    pub fn new(track: &Track<'_>, end: Side) -> Result<Self> {
        let is_lower_better = track.view.orient_side(end) == Side::Target;
        let stamp = |rank: Rank| if is_lower_better { !(rank + 1) } else { rank + 1 };
        Ok(Self { by_step: track.by_step(|edge| stamp(edge.ranks[end]))?, end, is_lower_better })
    }

    /// For origins at this side, as the caller sees it.
    pub fn label(&self, origins: Side) -> Stamps<'_> {
        Stamps {
            by_step: &self.by_step,
            end: self.end,
            inversion: if self.is_lower_better { u32::MAX } else { 0 },
            least_stamped: if origins == self.end { SEED } else { 1 },
        }
    }
}

/// Each lane holds the best stamp.
#[derive(Clone, Copy)]
pub(super) struct Stamps<'a> {
    by_step: &'a [u32],
    end: Side,
    inversion: u32,
    /// A step stamps the lanes that hold this much: only the seeds if the origin's end is measured,
    /// and else all paths.
    least_stamped: u32,
}

impl Stamps<'_> {
    #[inline(always)]
    fn rank_of(self, stamp: u32) -> Rank {
        (stamp ^ self.inversion).wrapping_sub(1)
    }
}

impl Label for Stamps<'_> {
    type Value = Line;

    const NEUTRAL: Line = [0; 16];

    #[inline(always)]
    fn link(&self, simd: impl Simd, held: Line, edge: Crossing) -> Line {
        let stamp = simd.splat_u32s(self.by_step[edge.position as usize]);
        let least = simd.splat_u32s(self.least_stamped);
        lanewise!(|held| simd.select_u32s(simd.less_than_u32s(held, least), held, stamp))
    }

    #[inline(always)]
    fn merge(&self, simd: impl Simd, held: Line, arriving: Line, _: Crossing) -> Line {
        lanewise!(|held, arriving| simd.max_u32s(held, arriving))
    }
}

impl Lanes for Stamps<'_> {
    fn seed(&self, value: &mut Line, lane: usize) {
        value[lane] = SEED;
    }
}

impl Gauge for Stamps<'_> {
    fn read(&self, value: &Line, lane: usize, distance: &mut Distance) {
        *distance.rank_at(self.end) = (value[lane] != 0).then(|| self.rank_of(value[lane]));
    }

    #[inline(always)]
    fn term<'a>(&'a self, terms: &'a Terms<'_>) -> impl Fn(&Line, usize) -> f64 {
        let (stamps, of_rank) = (*self, terms.of_arrivals());
        move |value, lane| of_rank(stamps.rank_of(value[lane]))
    }
}
