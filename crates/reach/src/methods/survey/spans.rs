//! The shortest span. A lane holds the latest start, and the shortest span that any start has had.
//!
//! Spans are differences of values and not of ranks, so the lanes hold *ticks* of a clock on which
//! all values lie. They are exact: in 32 bits if the ticks are few enough, and else in a double.

use std::hint::select_unpredictable as select;

use bytemuck::Pod;
use pulp::Simd;
use uptrail_compile::{Rank, Values};
use uptrail_io::value::{Gap, key_float};
use uptrail_io::{Result, Side};

use super::distance::{Distance, Terms};
use super::gauge::Gauge;
use crate::scan::{Crossing, Label, Lanes, Layout, Track};
use crate::support::{Pages, lanewise};
use crate::view::View;

/// A double holds every whole number up to this.
const MOST_EXACT: u128 = 1 << f64::MANTISSA_DIGITS;

/// The values of a window as ticks.
#[derive(Clone, Copy)]
pub(super) struct Clock<'a> {
    values: Values<'a>,
    first: Rank,
    /// The keys of a tick. Floats are their own ticks, and have none.
    tick: Option<u64>,
    /// Whether the ticks fit 32 bits.
    pub is_coarse: bool,
}

impl<'a> Clock<'a> {
    /// `None` if doubles cannot hold the values exactly.
    pub fn of(view: &View<'a>) -> Option<Self> {
        let (values, first) = (view.context.graph.values(), view.window.start);
        let last = view.window.clone().next_back()?;
        if values.value_type.is_float() {
            let range = key_float(values.key(last)) - key_float(values.key(first));
            return range.is_finite().then_some(Self {
                values,
                first,
                tick: None,
                is_coarse: false,
            });
        }
        let keys = values.evenly_spaced()?;
        let offset = |rank| keys.offset(rank).wrapping_sub(keys.offset(first));
        let mut tick = 0;
        for rank in view.window.clone() {
            tick = greatest_common_divisor(offset(rank), tick);
            if tick == 1 {
                break;
            }
        }
        let (tick, ticks) = (tick.max(1), offset(last) / tick.max(1));
        let is_exact = u128::from(ticks.max(tick)) <= MOST_EXACT;
        is_exact.then_some(Self {
            values,
            first,
            tick: Some(tick),
            is_coarse: ticks < i32::MAX as u64,
        })
    }

    fn ticks_at(&self, rank: Rank) -> f64 {
        let key = self.values.key(rank);
        let ticks = |tick| (key.abs_diff(self.values.key(self.first)) as u64 / tick) as f64;
        self.tick.map_or_else(|| key_float(key), ticks)
    }

    fn gap(&self, ticks: f64) -> Gap {
        let of_floats = ticks.to_bits().into();
        Gap::of(self.tick.map_or(of_floats, |tick| ticks as u128 * u128::from(tick)))
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

/// For each step, its tick at the end that a scan enters it by and at the other. They rise as the
/// scan goes on.
pub(super) struct TickTable<'a, N: Pod> {
    clock: Clock<'a>,
    by_step: Pages<[N; 2]>,
}

impl<'a, N: Pod + Send> TickTable<'a, N> {
    /// For scans from `side`, with each tick as a `number`.
    pub fn new(
        track: &Track<'_>,
        side: Side,
        clock: Clock<'a>,
        number: fn(f64) -> N,
    ) -> Result<Self> {
        let tick = |rank| number([1.0, -1.0][side] * clock.ticks_at(rank));
        let by_step =
            track.by_step(|edge| [side, side.opposite()].map(|it| tick(edge.ranks[it])))?;
        Ok(Self { clock, by_step })
    }

    pub fn label(&self) -> Fastest<'_, N> {
        Fastest { clock: &self.clock, by_step: &self.by_step }
    }
}

/// A cache line of starts, and one of spans. Those are negative, so that higher is better in both.
#[derive(Clone, Copy)]
pub(super) struct Fastest<'a, N> {
    clock: &'a Clock<'a>,
    by_step: &'a [[N; 2]],
}

macro_rules! fastest_in {
    ($number:ty, $lanes:literal, $none:expr, $seed:expr;
     $splat:ident, $equal:ident, $select:ident, $sub:ident, $max:ident) => {
        impl Label for Fastest<'_, $number> {
            type Value = [[$number; $lanes]; 2];

            const NEUTRAL: Self::Value = [[$none; $lanes]; 2];

            #[inline(always)]
            fn link(&self, simd: impl Simd, [held, _]: Self::Value, edge: Crossing) -> Self::Value {
                let [near, far] = self.by_step[edge.position as usize];
                let (near, far) = (simd.$splat(near), simd.$splat(far));
                let (none, seed) = (simd.$splat($none), simd.$splat($seed));
                let starts = lanewise!(|held| simd.$select(simd.$equal(held, seed), near, held));
                let spans = lanewise!(|starts| {
                    simd.$select(simd.$equal(starts, none), none, simd.$sub(starts, far))
                });
                [starts, spans]
            }

            #[inline(always)]
            fn merge(
                &self,
                simd: impl Simd,
                held: Self::Value,
                new: Self::Value,
                _: Crossing,
            ) -> Self::Value {
                lanewise!(|held, new| simd.$max(held, new))
            }
        }

        impl Layout for [[$number; $lanes]; 2] {
            const LANES: usize = $lanes;

            #[inline(always)]
            fn lane(&self, lane: usize) -> u32 {
                let [_, spans] = self;
                (spans[lane] != $none).into()
            }
        }

        impl Lanes for Fastest<'_, $number> {
            fn seed(&self, [starts, _]: &mut Self::Value, lane: usize) {
                starts[lane] = $seed;
            }
        }

        impl Gauge for Fastest<'_, $number> {
            fn read(&self, [_, spans]: &Self::Value, lane: usize, distance: &mut Distance) {
                let ticks = (spans[lane] != $none).then(|| f64::from(spans[lane]).abs());
                distance.span = ticks.map(|ticks| self.clock.gap(ticks));
            }

            #[inline(always)]
            fn term<'a>(&'a self, terms: &'a Terms<'_>) -> impl Fn(&Self::Value, usize) -> f64 {
                let tick = self.clock.tick.map_or(1.0, |tick| tick as f64);
                let of_length = terms.of_lengths();
                move |[_, spans], lane| {
                    select(spans[lane] == $none, 0.0, of_length(-tick * f64::from(spans[lane])))
                }
            }
        }
    };
}

fastest_in!(i32, 16, i32::MIN, i32::MAX; splat_i32s, equal_i32s, select_i32s, sub_i32s, max_i32s);
fastest_in!(f64, 8, f64::NEG_INFINITY, f64::INFINITY; splat_f64s, equal_f64s, select_f64s, sub_f64s, max_f64s);
