//! How many ways lead to a cell.

use pulp::Simd;

use crate::scan::label::{Crossing, Label};

/// The sum of what the cells that lead to each held at first, up to `u32::MAX`.
pub(crate) struct Count;

impl Label for Count {
    type Value = u32;

    const NEUTRAL: u32 = 0;

    #[inline(always)]
    fn merge(&self, _: impl Simd, held: u32, arriving: u32, _: Crossing) -> u32 {
        held.saturating_add(arriving)
    }
}
