//! When the path from each of some origins started that did so last.

use pulp::Simd;
use uptrail_compile::Rank;
use uptrail_io::Side;

use crate::scan::label::{Crossing, Label, Lanes};
use crate::scan::layout::Line;
use crate::support::lanewise;

/// A cache line of *times*, which rise as a scan from this side goes on, or 0 where no path has
/// come.
///
/// An origin holds the highest time there is, and an edge lowers what it carries to its own time.
/// That changes nothing but on a path's first edge, which so stamps the path with its start.
#[derive(Clone, Copy)]
pub(crate) struct Starts(pub Side);

impl Starts {
    #[inline(always)]
    pub fn time_of(self, rank: Rank) -> u32 {
        if self.0 == Side::Source { rank + 1 } else { !rank }
    }

    pub fn rank_of(self, time: u32) -> Rank {
        if self.0 == Side::Source { time - 1 } else { !time }
    }
}

impl Label for Starts {
    type Value = Line;

    const NEUTRAL: Line = [0; 16];

    #[inline(always)]
    fn link(&self, simd: impl Simd, held: Line, edge: Crossing) -> Line {
        let now = simd.splat_u32s(self.time_of(edge.rank));
        lanewise!(|held| simd.min_u32s(held, now))
    }

    #[inline(always)]
    fn merge(&self, simd: impl Simd, held: Line, arriving: Line, _: Crossing) -> Line {
        lanewise!(|held, arriving| simd.max_u32s(held, arriving))
    }
}

impl Lanes for Starts {
    fn seed(&self, value: &mut Line, lane: usize) {
        value[lane] = u32::MAX;
    }

    fn has_come_since(&self, start: u32, entry: usize) -> bool {
        start > if self.0 == Side::Source { entry as u32 } else { !(entry as u32) }
    }
}
