//! What finishing some plain pairs would take by sweeping, and by searching.
//!
//! The cost of sweeping follows from the number of distinct ends. That of searching is measured
//! on a sample.

use uptrail_io::Result;

use super::sample::Sample;
use super::thresholds;
use crate::methods::{Cost, Method, OpenPairs, Search, Sweep, costs};

#[derive(Clone, Copy)]
pub(super) struct Outlook {
    /// Absent if it does not support the task, or its lanes do not fit in memory.
    sweep: Option<Sweep>,
    sweep_cost: Cost,
    search_cost: Cost,
    /// The work of searching a pair, if it has been sampled.
    expected_work: f64,
    /// The share of the search's work that went into pairs that may have a path. Landmarks that
    /// prove only yes can save no more.
    pub provable: f64,
    /// The share of the pairs that may have no path.
    pub unproved: f64,
}

impl Outlook {
    /// For pairs that the search has given up on.
    pub fn without_search(task: &OpenPairs<'_>) -> Self {
        let sweep = Sweep::for_pairs(task).and_then(Result::ok);
        let sweep_cost = sweep.map_or(Cost::INFINITY, |sweep| sweep.estimate(task));
        let (search_cost, expected_work) = (Cost::INFINITY, 0.0);
        Self { sweep, sweep_cost, search_cost, expected_work, provable: 1.0, unproved: 1.0 }
    }

    /// Searches a sample, as far as it takes to tell whether searching beats sweeping.
    pub fn sampled(task: &OpenPairs<'_>) -> Result<Self> {
        Self::sampled_against(task, Cost::INFINITY)
    }

    /// The same, but content to tell whether it beats a `rival` cost, if that is lower. The sample
    /// grows in parts, so as to stop once the outcome is clear.
    pub fn sampled_against(task: &OpenPairs<'_>, rival: Cost) -> Result<Self> {
        let mut outlook = Self::without_search(task);
        let rival = rival.min(outlook.sweep_cost);
        outlook.search_cost = Search::UNLIMITED.estimate(task);
        if task.pairs.len() <= thresholds::TOO_FEW_TO_SAMPLE || outlook.search_cost > rival {
            return Ok(outlook);
        }
        let rival_visits = rival * task.threads() as f64 / costs::SEARCH_VISIT;
        let allowance = rival_visits * thresholds::SAMPLE_SHARE;
        let budget = (thresholds::SAMPLED_PAIR_SHARES * rival_visits / task.pairs.len() as f64)
            .min(allowance / thresholds::CUT_SHORT_FACTOR)
            .min(thresholds::SAMPLED_PAIR_VISITS);

        let mut search = Search { budget: budget as u64, expected_work: 0.0 };
        let mut sample = Sample::default();
        while !sample.is_full(task) && sample.work() <= allowance {
            sample.grow(task, |pairs| search.try_out(task, pairs))?;
            search.expected_work = sample.mean_work();
            outlook.search_cost = search.estimate(task);
            if sample.len() >= thresholds::CLEAR_SAMPLE
                && outlook.search_cost > thresholds::CLEAR_LOSS * rival
            {
                break;
            }
        }
        let (provable, unproved) = (sample.savable_by(true), 1.0 - sample.share_of(Some(true)));
        Ok(Self { provable, unproved, expected_work: sample.mean_work(), ..outlook })
    }

    pub fn has_sweep(&self) -> bool {
        self.sweep.is_some()
    }

    /// The cost of the cheaper way.
    pub fn cost(&self) -> Cost {
        self.sweep_cost.min(self.search_cost)
    }

    /// Whether further rounds that each cost `round`, and settle this `share` of the pairs, pay. They
    /// make the search cheaper, but hardly the sweep, which has to lose to them and the search together.
    pub fn is_worth_rounds(&self, round: Cost, share: f64) -> bool {
        let returns = share * self.search_cost / round;
        // Rounds go on until the returns are down to one, and the search then costs `round / share`.
        returns > 1.0 && round / share * (returns.ln() + 1.0) < self.sweep_cost
    }

    /// The sweep, if that is the cheaper way.
    pub fn cheaper_sweep(&self) -> Option<Sweep> {
        self.sweep.filter(|_| self.sweep_cost < self.search_cost)
    }

    /// A search that gives up on the pairs that are better swept.
    pub fn limited_search(&self, task: &OpenPairs<'_>) -> Search {
        let share = self.sweep_cost * task.threads() as f64 / task.pairs.len() as f64;
        let limit = (thresholds::SEARCHED_PAIR_SHARES * share)
            .min(thresholds::SEARCHED_PAIR_OF_SWEEP * self.sweep_cost);
        Search { budget: (limit / costs::SEARCH_VISIT) as u64, expected_work: self.expected_work }
    }
}
