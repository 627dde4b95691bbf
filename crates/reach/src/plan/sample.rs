//! Searches a few of the open pairs, to tell what searching all would take.

use super::thresholds;
use crate::methods::{OpenPairs, Outcome};
use crate::view::Open;

/// The work that the sampled pairs have taken.
#[derive(Default)]
pub(super) struct Sample {
    pub pairs: usize,
    pub work: f64,
    /// Of that, what went into pairs that may have a path, and into those that may have none.
    provable_work: f64,
    refutable_work: f64,
}

impl Sample {
    /// How many of the task's pairs a full sample has.
    pub fn full_size(task: &OpenPairs<'_>) -> usize {
        (task.pairs.len() / thresholds::PAIRS_PER_SAMPLED)
            .clamp(thresholds::SAMPLE_GROWTH, thresholds::SAMPLE)
    }

    /// One of the task's pairs. Multiples of the golden ratio spread evenly over them in any order.
    pub fn pick(task: &OpenPairs<'_>, nth: usize) -> Open {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        task.pairs[((nth as f64 * GOLDEN).fract() * task.pairs.len() as f64) as usize]
    }

    /// The pairs by which it grows next.
    pub fn next_pairs(&self, task: &OpenPairs<'_>) -> Vec<Open> {
        let grown = self.pairs.max(1) * thresholds::SAMPLE_GROWTH;
        (self.pairs..grown).map(|nth| Self::pick(task, nth)).collect()
    }

    pub fn add(&mut self, outcomes: Vec<Outcome>) {
        for Outcome { answer, work, .. } in outcomes {
            let work =
                work as f64 * if answer.is_none() { thresholds::CUT_SHORT_FACTOR } else { 1.0 };
            self.pairs += 1;
            self.work += work;
            self.provable_work += if answer == Some(false) { 0.0 } else { work };
            self.refutable_work += if answer == Some(true) { 0.0 } else { work };
        }
    }

    pub fn mean_work(&self) -> f64 {
        self.work / self.pairs.max(1) as f64
    }

    /// The share of the work that a method which proves only yes could save.
    pub fn provable(&self) -> f64 {
        self.provable_work / self.work.max(1.0)
    }

    /// The same for one that proves only no.
    pub fn refutable(&self) -> f64 {
        self.refutable_work / self.work.max(1.0)
    }
}
