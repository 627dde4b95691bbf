//! Whether each of some origins has reached a cell.

use pulp::Simd;

use crate::scan::label::{Crossing, Label, Lanes};
use crate::support::lanewise;

/// A bit for each of 64·W origins.
#[derive(Clone, Copy)]
pub(crate) struct Reach<const W: usize>;

impl<const W: usize> Label for Reach<W> {
    type Value = [u64; W];

    const NEUTRAL: [u64; W] = [0; W];

    #[inline(always)]
    fn merge(&self, simd: impl Simd, held: [u64; W], arriving: [u64; W], _: Crossing) -> [u64; W] {
        if W < 8 {
            // Narrower than the widest register.
            return std::array::from_fn(|word| held[word] | arriving[word]);
        }
        lanewise!(|held, arriving| simd.or_u64s(held, arriving))
    }
}

impl<const W: usize> Lanes for Reach<W> {
    fn seed(&self, words: &mut [u64; W], lane: usize) {
        words[lane / 64] |= 1 << (lane % 64);
    }
}
