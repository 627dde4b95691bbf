//! Counts the paths of fewest hops from eight origins, and records the steps that carry any.
//!
//! Played backward, the record hands each cell's share to the cells that its paths came from. It
//! needs no hops for that: where a step brought fewer than its cell had, all that came before is of
//! no use to what came after.

use bytemuck::{Pod, Zeroable};
use pulp::Simd;
use uptrail_compile::NodeId;
use uptrail_io::Result;

use super::shares::GROUP;
use crate::context::Context;
use crate::scan::Cell;
use crate::support::{Spill, clamped, lanewise, prefetch};

/// How many steps ahead their cells are prefetched.
const AHEAD: usize = 12;

/// A number for each origin.
pub(super) type Doubles = [f64; GROUP];

/// The paths of fewest hops to a cell.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Paths {
    pub hops: Doubles,
    pub count: Doubles,
}

impl Paths {
    pub const NONE: Self = Self { hops: [f64::INFINITY; GROUP], count: [0.0; GROUP] };

    /// The same, with one more edge each if it `is_hop`.
    #[inline(always)]
    pub fn extended(self, simd: impl Simd, is_hop: bool) -> Self {
        let (hops, hop) = (self.hops, simd.splat_f64s(u8::from(is_hop).into()));
        Self { hops: lanewise!(|hops| simd.add_f64s(hops, hop)), ..self }
    }

    /// Only those of no more hops than the `most`.
    #[inline(always)]
    pub fn within(self, simd: impl Simd, most: Doubles) -> Self {
        let (Self { hops, count }, [never, none]) =
            (self, [f64::INFINITY, 0.0].map(|it| simd.splat_f64s(it)));
        Self {
            hops: lanewise!(|hops, most| simd.select_f64s(
                simd.less_than_f64s(most, hops),
                never,
                hops
            )),
            count: lanewise!(|count, hops, most| {
                simd.select_f64s(simd.less_than_f64s(most, hops), none, count)
            }),
        }
    }

    /// Adds the `arriving` ones. It gives their counts as the tape keeps them: zero where they have
    /// too many hops, and negative where they replace all before them.
    #[inline(always)]
    pub fn merge(&mut self, simd: impl Simd, arriving: Self) -> Doubles {
        let (Self { hops: held, count: known }, none) = (*self, simd.splat_f64s(0.0));
        let (hops, count) = (arriving.hops, arriving.within(simd, held).count);
        self.hops =
            lanewise!(|held, hops| simd.select_f64s(simd.less_than_f64s(hops, held), hops, held));
        self.count = lanewise!(|known, count, hops, held| {
            simd.add_f64s(count, simd.select_f64s(simd.less_than_f64s(hops, held), none, known))
        });
        lanewise!(|count, hops, held| {
            simd.select_f64s(simd.less_than_f64s(hops, held), simd.neg_f64s(count), count)
        })
    }
}

/// Between two cells.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Step {
    pub from: Cell,
    pub to: Cell,
    /// The node that is left by it, or a number past all nodes if it is no edge.
    pub leaves: NodeId,
}

pub(super) struct Tape<'a> {
    steps: Spill<'a, Step>,
    counts: Spill<'a, Doubles>,
}

impl<'a> Tape<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self { steps: context.list(), counts: context.list() }
    }

    /// Has `step` bring the `arriving` paths, and says whether any was of use.
    #[inline(always)]
    pub fn take(
        &mut self,
        simd: impl Simd,
        cells: &mut [Paths],
        step: Step,
        arriving: Paths,
    ) -> Result<bool> {
        let counts = cells[clamped(cells, step.to)].merge(simd, arriving);
        let is_useful = counts.iter().fold(0, |any, count| any | count.to_bits()) != 0;
        self.steps.push_if(is_useful, step)?;
        self.counts.push_if(is_useful, counts)?;
        Ok(is_useful)
    }

    /// Plays it backward, which empties it. `shares` has what each path to a cell is worth, and each
    /// node's `credits` grow by the worth of the paths that leave it.
    #[inline(always)]
    pub fn rewind(&mut self, simd: impl Simd, shares: &mut [Doubles], credits: &mut [Doubles]) {
        let (steps, none) = (&*self.steps, simd.splat_f64s(0.0));
        for (index, (step, &count)) in steps.iter().zip(&*self.counts).enumerate().rev() {
            if let Some(earlier) = steps.get(index.wrapping_sub(AHEAD)) {
                prefetch(shares, earlier.from as usize);
                prefetch(shares, earlier.to as usize);
                prefetch(credits, earlier.leaves as usize);
            }
            let [from, to] = [step.from, step.to].map(|cell| clamped(shares, cell));
            let (share, leaves) = (shares[to], clamped(credits, step.leaves));
            shares[to] = lanewise!(|share, count| simd.select_f64s(
                simd.less_than_f64s(count, none),
                none,
                share
            ));
            let share = lanewise!(|share, count| simd.select_f64s(
                simd.equal_f64s(count, none),
                none,
                share
            ));
            let (before, credit) = (shares[from], credits[leaves]);
            shares[from] = lanewise!(|before, share| simd.add_f64s(before, share));
            credits[leaves] = lanewise!(|credit, share, count| {
                // Paths that lead to no target may be infinitely many.
                let worth = simd.mul_f64s(simd.abs_f64s(count), share);
                simd.select_f64s(simd.equal_f64s(share, none), credit, simd.add_f64s(credit, worth))
            });
        }
        self.steps.clear();
        self.counts.clear();
    }
}
