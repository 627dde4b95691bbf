//! How many more hops the best path from each of some origins may take.

use pulp::Simd;

use crate::scan::label::{Crossing, Label, Lanes};
use crate::support::zip;

/// A cache line of numbers, each one more than the hops that are left, or 0 where no path has come
/// within the limit. It is made from the number that an origin holds.
#[derive(Clone, Copy)]
pub(crate) struct Hops<N>(pub N);

macro_rules! hops_in {
    ($number:ty, $lanes:literal, $splat:ident, $max:ident, $sub:ident) => {
        impl Label for Hops<$number> {
            type Value = [$number; $lanes];

            const NEUTRAL: Self::Value = [0; $lanes];
            const REPEATS_TIES: bool = true;

            #[inline(always)]
            fn link(&self, simd: impl Simd, held: Self::Value, edge: Crossing) -> Self::Value {
                let hop = simd.$splat(edge.is_hop.into());
                zip(
                    held,
                    held,
                    #[inline(always)]
                    |left, _| simd.$sub(simd.$max(left, hop), hop),
                )
            }

            #[inline(always)]
            fn merge(
                &self,
                simd: impl Simd,
                a: Self::Value,
                b: Self::Value,
                _: Crossing,
            ) -> Self::Value {
                zip(
                    a,
                    b,
                    #[inline(always)]
                    |a, b| simd.$max(a, b),
                )
            }
        }

        impl Lanes for Hops<$number> {
            const LANES: usize = $lanes;

            fn seed(&self, value: &mut Self::Value, lane: usize) {
                value[lane] = self.0;
            }

            #[inline(always)]
            fn lane(value: &Self::Value, lane: usize) -> u32 {
                value[lane].into()
            }
        }
    };
}

hops_in!(u8, 64, splat_u8s, max_u8s, sub_u8s);
hops_in!(u32, 16, splat_u32s, max_u32s, sub_u32s);
