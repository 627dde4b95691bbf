//! The fewest hops, in a byte while they are few, and else in a word.

use std::hint::select_unpredictable as select;

use pulp::Simd;

use super::distance::{Distance, Terms};
use super::gauge::Gauge;
use crate::scan::{Crossing, Hops, Label, Lanes, Line};
use crate::support::lanewise;

/// A byte cannot tell so many hops from more.
const MANY: u32 = u8::MAX as u32 - 1;

/// Each lane counts down from 255 at its origin, and stays at 1, so that 0 still means no path.
#[derive(Clone, Copy)]
pub(super) struct FewHops {
    pub limit: u32,
}

impl Label for FewHops {
    type Value = [u8; 64];

    const NEUTRAL: [u8; 64] = [0; 64];
    const REPEATS_TIES: bool = true;

    #[inline(always)]
    fn link(&self, simd: impl Simd, held: [u8; 64], edge: Crossing) -> [u8; 64] {
        let [hop, one] = [simd.splat_u8s(edge.is_hop.into()), simd.splat_u8s(1)];
        lanewise!(|held| simd
            .max_u8s(simd.sub_u8s(simd.max_u8s(held, hop), hop), simd.min_u8s(held, one)))
    }

    #[inline(always)]
    fn merge(&self, simd: impl Simd, held: [u8; 64], arriving: [u8; 64], _: Crossing) -> [u8; 64] {
        lanewise!(|held, arriving| simd.max_u8s(held, arriving))
    }
}

impl Lanes for FewHops {
    fn seed(&self, value: &mut [u8; 64], lane: usize) {
        value[lane] = u8::MAX;
    }
}

impl Gauge for FewHops {
    /// Too many to count are `u32::MAX`.
    fn read(&self, value: &[u8; 64], lane: usize, distance: &mut Distance) {
        let hops = Some(u32::from(!value[lane])).filter(|&hops| hops <= self.limit.min(MANY));
        distance.hops = hops.map(|hops| if hops == MANY { u32::MAX } else { hops });
    }

    /// Too many to count make the sum no number.
    #[inline(always)]
    fn term<'a>(&'a self, _: &'a Terms<'_>) -> impl Fn(&[u8; 64], usize) -> f64 {
        let limit = self.limit.min(MANY);
        move |value, lane| {
            let hops = u32::from(!value[lane]);
            select(hops > limit, 0.0, select(hops == MANY, f64::NAN, Terms::of_hops(hops)))
        }
    }
}

impl Gauge for Hops<u32> {
    fn read(&self, value: &Line, lane: usize, distance: &mut Distance) {
        distance.hops = (value[lane] != 0).then(|| self.0 - value[lane]);
    }

    #[inline(always)]
    fn term<'a>(&'a self, _: &'a Terms<'_>) -> impl Fn(&Line, usize) -> f64 {
        |value, lane| select(value[lane] == 0, 0.0, Terms::of_hops(self.0 - value[lane]))
    }
}
