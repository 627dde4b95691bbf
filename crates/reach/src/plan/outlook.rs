//! What finishing some plain pairs would take by sweeping, and by searching.
//!
//! The cost of sweeping follows from the number of distinct ends. That of searching is measured
//! on a sample.

use uptrail_io::Result;

use super::sweeps::AnySweep;
use super::thresholds;
use crate::methods::{Cost, Method, OpenPairs, Search, costs};
use crate::view::Open;

#[derive(Clone, Copy)]
pub(super) struct Outlook {
    /// Absent if it does not support the task, or its lanes do not fit in memory.
    sweep: Option<AnySweep>,
    sweep_cost: Cost,
    search_cost: Cost,
    /// The share of the search's work that went into pairs that may have a path. Landmarks that
    /// prove only yes can save no more.
    pub provable: f64,
}

/// The work that the sampled pairs have taken.
#[derive(Default)]
struct Sample {
    pairs: usize,
    work: f64,
    provable_work: f64,
}

impl Outlook {
    /// For pairs that the search has given up on.
    pub fn without_search(task: &OpenPairs<'_>) -> Self {
        let sweep = AnySweep::for_pairs(task).and_then(Result::ok);
        let sweep_cost = sweep.map_or(Cost::INFINITY, |sweep| sweep.estimate(task));
        Self { sweep, sweep_cost, search_cost: Cost::INFINITY, provable: 1.0 }
    }

    /// Searches a sample, in growing parts so as to stop once the outcome is clear.
    pub fn sampled(task: &OpenPairs<'_>) -> Result<Self> {
        let mut outlook = Self::without_search(task);
        outlook.search_cost = Search::UNLIMITED.estimate(task);
        if task.pairs.len() <= thresholds::TOO_FEW_TO_SAMPLE
            || outlook.search_cost > outlook.sweep_cost
        {
            return Ok(outlook);
        }
        let sweep_in_visits = outlook.sweep_cost * task.threads() as f64 / costs::SEARCH_VISIT;
        let allowance = sweep_in_visits * thresholds::SAMPLE_SHARE;
        let budget = (thresholds::SAMPLED_PAIR_SHARES * sweep_in_visits / task.pairs.len() as f64)
            .min(allowance / thresholds::CUT_SHORT_FACTOR)
            .min(thresholds::SAMPLED_PAIR_VISITS);
        let size = (task.pairs.len() / thresholds::PAIRS_PER_SAMPLED)
            .clamp(thresholds::SAMPLE_GROWTH, thresholds::SAMPLE);

        let mut search = Search { budget: budget as u64, expected_work: 0.0 };
        let mut sample = Sample::default();
        while sample.pairs < size && sample.work <= allowance {
            sample.grow(task, &search)?;
            search.expected_work = sample.work / sample.pairs as f64;
            outlook.search_cost = search.estimate(task);
            if sample.pairs >= thresholds::CLEAR_SAMPLE
                && outlook.search_cost > thresholds::CLEAR_LOSS * outlook.sweep_cost
            {
                break;
            }
        }
        outlook.provable = sample.provable_work / sample.work.max(1.0);
        Ok(outlook)
    }

    /// The cost of the cheaper way.
    pub fn cost(&self) -> Cost {
        self.sweep_cost.min(self.search_cost)
    }

    /// The sweep, if that is the cheaper way.
    pub fn cheaper_sweep(&self) -> Option<AnySweep> {
        self.sweep.filter(|_| self.sweep_cost < self.search_cost)
    }

    /// A search that gives up on the pairs that are better swept.
    pub fn limited_search(&self, task: &OpenPairs<'_>) -> Search {
        let share = self.sweep_cost * task.threads() as f64 / task.pairs.len() as f64;
        let limit = (thresholds::SEARCHED_PAIR_SHARES * share)
            .min(thresholds::SEARCHED_PAIR_OF_SWEEP * self.sweep_cost);
        Search { budget: (limit / costs::SEARCH_VISIT) as u64, ..Search::UNLIMITED }
    }
}

impl Sample {
    fn grow(&mut self, task: &OpenPairs<'_>, search: &Search) -> Result<()> {
        // Multiples of the golden ratio spread evenly over a batch in any order.
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let pick = |nth: usize| {
            task.pairs[((nth as f64 * GOLDEN).fract() * task.pairs.len() as f64) as usize]
        };
        let grown = self.pairs.max(1) * thresholds::SAMPLE_GROWTH;
        let more: Vec<Open> = (self.pairs..grown).map(pick).collect();
        for outcome in search.try_out(task, &more)? {
            let factor = if outcome.answer.is_none() { thresholds::CUT_SHORT_FACTOR } else { 1.0 };
            let work = outcome.work as f64 * factor;
            self.work += work;
            if outcome.answer != Some(false) {
                self.provable_work += work;
            }
        }
        self.pairs = grown;
        Ok(())
    }
}
