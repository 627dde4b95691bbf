//! Searches a few of the open pairs, to tell what searching all would take.

use uptrail_io::Result;

use super::thresholds;
use crate::methods::{OpenPairs, Outcome};
use crate::view::Open;

/// The outcomes of the sampled pairs.
#[derive(Default)]
pub(super) struct Sample(Vec<Outcome>);

impl Sample {
    /// Whether it has as many of the task's pairs as is worth while.
    pub fn is_full(&self, task: &OpenPairs<'_>) -> bool {
        let most = task.pairs.len() / thresholds::PAIRS_PER_SAMPLED;
        task.pairs.is_empty()
            || self.len() >= most.clamp(thresholds::SAMPLE_GROWTH, thresholds::SAMPLE)
    }

    /// One of the task's pairs. Multiples of the golden ratio spread evenly over them in any order.
    pub fn pick(task: &OpenPairs<'_>, nth: usize) -> Open {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        task.pairs[((nth as f64 * GOLDEN).fract() * task.pairs.len() as f64) as usize]
    }

    /// Adds the next pairs, as `search` finds them.
    pub fn grow(
        &mut self,
        task: &OpenPairs<'_>,
        search: impl FnOnce(&[Open]) -> Result<Vec<Outcome>>,
    ) -> Result<()> {
        let next = self.len()..self.len().max(1) * thresholds::SAMPLE_GROWTH;
        self.0.extend(search(&next.map(|nth| Self::pick(task, nth)).collect::<Vec<_>>())?);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The share of the pairs that came to this `answer`.
    pub fn share_of(&self, answer: Option<bool>) -> f64 {
        self.0.iter().filter(|it| it.answer == answer).count() as f64 / self.len().max(1) as f64
    }

    fn work_on(&self, answer: Option<bool>) -> f64 {
        let work: usize = self.0.iter().filter(|it| it.answer == answer).map(|it| it.work).sum();
        work as f64 * if answer.is_none() { thresholds::CUT_SHORT_FACTOR } else { 1.0 }
    }

    pub fn work(&self) -> f64 {
        self.work_on(None) + self.work_on(Some(false)) + self.work_on(Some(true))
    }

    pub fn mean_work(&self) -> f64 {
        self.work() / self.len().max(1) as f64
    }

    /// The share of the work that a method could save which proves only this `answer`.
    pub fn savable_by(&self, answer: bool) -> f64 {
        1.0 - self.work_on(Some(!answer)) / self.work().max(1.0)
    }
}
