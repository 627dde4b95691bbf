//! How many more hops the best path from each of some origins may take.

use pulp::Simd;

use crate::scan::label::{Crossing, Label, Lanes};
use crate::support::lanewise;

/// A cache line of numbers, each one more than the hops that are left, or 0 where no path has come
/// within the limit. It is made from the number that an origin holds.
#[derive(Clone, Copy)]
pub(crate) struct Hops<N>(pub N);

macro_rules! hops_in {
    ($number:ty, $line:ty, $splat:ident, $max:ident, $sub:ident) => {
        impl Label for Hops<$number> {
            type Value = $line;

            const NEUTRAL: $line = [0; _];
            const REPEATS_TIES: bool = true;

            #[inline(always)]
            fn link(&self, simd: impl Simd, held: $line, edge: Crossing) -> $line {
                let hop = simd.$splat(edge.is_hop.into());
                lanewise!(|held| simd.$sub(simd.$max(held, hop), hop))
            }

            #[inline(always)]
            fn merge(&self, simd: impl Simd, held: $line, arriving: $line, _: Crossing) -> $line {
                lanewise!(|held, arriving| simd.$max(held, arriving))
            }
        }

        impl Lanes for Hops<$number> {
            fn seed(&self, value: &mut $line, lane: usize) {
                value[lane] = self.0;
            }
        }
    };
}

hops_in!(u8, [u8; 64], splat_u8s, max_u8s, sub_u8s);
hops_in!(u32, [u32; 16], splat_u32s, max_u32s, sub_u32s);
