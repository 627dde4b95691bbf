//! Closeness by arrival needs no number in its lanes. A scan comes to each node first by the earliest
//! path, so a bit is enough, and a lane's sum grows whenever its bit is new at a node.

use std::hint::select_unpredictable as select;
use std::ops::Range;

use pulp::Simd;
use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::distance::Terms;
use crate::methods::sweep::Sweeper;
use crate::need::Need;
use crate::scan::{Cell, Crossing, Label, Lanes, Reach, Track};
use crate::support::Pages;
use crate::view::View;

const WORDS: usize = 8;
type Words = [u64; WORDS];

/// Bits that add up the terms of their first arrivals.
#[derive(Clone)]
pub(super) struct Arrivals<'a> {
    terms_by_step: &'a [f64],
    /// Where paths come out of the track.
    exits: Range<Cell>,
    sums: [[f64; 64]; WORDS],
}

impl<'a> Arrivals<'a> {
    /// Whether the first arrival at a cell is the earliest at its owner, for origins at `side`.
    pub fn are_in_order(view: &View<'_>, side: Side) -> bool {
        side == Side::Source && !view.rule.needs().has(Need::Ends) && !view.replicas.are_split()
    }

    /// The term of an arrival by each step.
    pub fn terms_by_step(track: &Track<'_>, terms: &Terms<'_>) -> Result<Pages<f64>> {
        track.by_step(|edge| terms.of_arrivals()(edge.ranks[Side::Target]))
    }

    /// One thread's, of so many `workers`.
    pub fn sweeper(
        track: &Track<'a>,
        terms_by_step: &'a [f64],
        workers: usize,
    ) -> Result<Sweeper<'a, Self>> {
        let side = track.view.orient_side(Side::Source);
        let first = track.cell(side.opposite(), 0) as Cell;
        let label = Self {
            terms_by_step,
            exits: first..first + track.view.nodes as Cell,
            sums: [[0.0; 64]; WORDS],
        };
        Sweeper::new(track, side, label, workers)
    }

    /// The closeness of each of the `origins`.
    pub fn sums(sweeper: &mut Sweeper<'_, Self>, origins: &[NodeId]) -> Result<Vec<f64>> {
        let (view, side) = (sweeper.scan.track.view, sweeper.scan.from);
        sweeper.begin(view.window.clone(), std::iter::empty());
        for (lane, &origin) in origins.iter().enumerate() {
            sweeper.seed(origin, lane, false);
            // So that no path is the first to come back there.
            let exit = sweeper.scan.track.cell(side.opposite(), origin);
            Reach.seed(&mut sweeper.scan.values[exit], lane);
        }
        sweeper.advance([view.window.end, view.window.start][side])?;
        let sums = std::mem::replace(&mut sweeper.scan.label.label.sums, [[0.0; 64]; WORDS]);
        Ok(sums.as_flattened()[..origins.len()].to_vec())
    }
}

impl Label for Arrivals<'_> {
    type Value = Words;

    const NEUTRAL: Words = [0; WORDS];

    #[inline(always)]
    fn merge(&self, simd: impl Simd, held: Words, arriving: Words, edge: Crossing) -> Words {
        Reach.merge(simd, held, arriving, edge)
    }

    #[inline(always)]
    fn observe(&mut self, held: &Words, arriving: &Words, edge: Crossing) {
        let new: Words = std::array::from_fn(|word| arriving[word] & !held[word]);
        if new.iter().fold(0, |any, word| any | word) == 0 || !self.exits.contains(&edge.to) {
            return;
        }
        let term = self.terms_by_step[edge.position as usize];
        for (sums, word) in self.sums.iter_mut().zip(new) {
            for (bit, sum) in sums.iter_mut().enumerate() {
                *sum += select(word & 1 << bit != 0, term, 0.0);
            }
        }
    }
}

impl Lanes for Arrivals<'_> {
    fn seed(&self, words: &mut Words, lane: usize) {
        Reach.seed(words, lane);
    }
}
