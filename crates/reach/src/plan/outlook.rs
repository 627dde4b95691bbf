//! What finishing some pairs would take by sweeping, and by searching.
//!
//! The cost of sweeping follows from the number of distinct ends. That of searching is measured on
//! a sample: of the search by value if that can do the task, and else of the search by hops.

use uptrail_io::Result;

use super::sample::Sample;
use super::thresholds;
use crate::methods::{Cost, HopSearch, Method, OpenPairs, Search, Sweep, costs};

pub(super) struct Outlook {
    /// Absent if it does not support the task, or its lanes do not fit in memory.
    pub sweep: Option<Sweep>,
    sweep_cost: Cost,
    search_cost: Cost,
    pub sample: Sample,
}

impl Outlook {
    /// For pairs that the search has given up on.
    pub fn without_search(task: &OpenPairs<'_>) -> Self {
        let sweep = Sweep::for_pairs(task).and_then(Result::ok);
        let sweep_cost = sweep.map_or(Cost::INFINITY, |sweep| sweep.estimate(task));
        Self { sweep, sweep_cost, search_cost: Cost::INFINITY, sample: Sample::default() }
    }

    /// Searches a sample, as far as it takes to tell whether searching beats sweeping.
    pub fn sampled(task: &OpenPairs<'_>) -> Result<Self> {
        Self::sampled_against(task, Cost::INFINITY)
    }

    /// The same, but content to tell whether it beats a `rival` cost, if that is lower. The sample
    /// grows in parts, so as to stop once the outcome is clear.
    pub fn sampled_against(task: &OpenPairs<'_>, rival: Cost) -> Result<Self> {
        task.view.context.progress.phase("plan", None);
        let mut outlook = Self::without_search(task);
        let rival = rival.min(outlook.sweep_cost);
        outlook.search_cost = search_cost(task, 0.0);
        if task.pairs.len() <= thresholds::TOO_FEW_TO_SAMPLE || outlook.search_cost > rival {
            return Ok(outlook);
        }
        let (allowance, budget) = sampled_visits(task, rival);
        let sample = &mut outlook.sample;
        while !sample.is_full(task) && sample.work() <= allowance {
            sample.grow(task, |pairs| match Search::supports(task) {
                true => Search { budget }.try_out(task, pairs),
                false => Ok(HopSearch::try_out(task, pairs, budget)),
            })?;
            outlook.search_cost = search_cost(task, sample.mean_work());
            let is_clear = outlook.search_cost > thresholds::CLEAR_LOSS * rival;
            if is_clear && sample.len() >= thresholds::CLEAR_SAMPLE {
                break;
            }
        }
        Ok(outlook)
    }

    /// The cost of the cheaper way.
    pub fn cost(&self) -> Cost {
        self.sweep_cost.min(self.search_cost)
    }

    /// The most of that which a method could save that proves only this `answer`.
    pub fn savable_by(&self, answer: bool) -> Cost {
        self.cost() * self.sample.savable_by(answer)
    }

    /// Whether further rounds that each cost `round`, and settle this `share` of the pairs, pay.
    /// They make the search cheaper, but hardly the sweep, which has to lose to them and the search
    /// together.
    pub fn is_worth_rounds(&self, round: Cost, share: f64) -> bool {
        let returns = share * self.search_cost / round;
        // Rounds go on until the returns are one, and the search then costs `round / share`.
        returns > 1.0 && round / share * (returns.ln() + 1.0) < self.sweep_cost
    }

    /// The sweep, if that is the cheaper way.
    pub fn cheaper_sweep(&self) -> Option<Sweep> {
        self.sweep.filter(|_| self.sweep_cost < self.search_cost)
    }

    /// The visits after which a search gives up on a pair, as it is better swept.
    pub fn budget(&self, task: &OpenPairs<'_>) -> usize {
        let share = self.sweep_cost * task.threads() as f64 / task.pairs.len() as f64;
        let limit = (thresholds::SEARCHED_PAIR_SHARES * share)
            .min(thresholds::SEARCHED_PAIR_OF_SWEEP * self.sweep_cost);
        (limit / visit_cost(task)) as usize
    }
}

/// The visits for each pair with which searching all costs no more than `cost`. It is never less than a
/// sampled pair may take, since a sample has told what pairs of that size cost.
pub(super) fn budget_within(cost: Cost, task: &OpenPairs<'_>) -> usize {
    let in_a_row = task.pairs.len().div_ceil(task.threads()) as f64;
    (cost / in_a_row / visit_cost(task)).max(thresholds::SAMPLED_PAIR_VISITS) as usize
}

/// A visit in the search that can do `task`.
fn visit_cost(task: &OpenPairs<'_>) -> Cost {
    if Search::supports(task) { costs::SEARCH_VISIT } else { costs::hop_search_visit(task.view) }
}

/// That search, if it takes so many `visits` for each pair.
fn search_cost(task: &OpenPairs<'_>, visits: f64) -> Cost {
    let start = if Search::supports(task) { costs::SEARCH_PAIR } else { costs::HOP_SEARCH_PAIR };
    task.pairs.len() as f64 * (start + visits * visit_cost(task)) / task.threads() as f64
}

/// How many visits a whole sample may take, and one of its pairs.
fn sampled_visits(task: &OpenPairs<'_>, rival: Cost) -> (f64, usize) {
    let (pairs, edges) = (task.pairs.len() as f64, task.view.window.len() as f64);
    let (allowance, budget) = if Search::supports(task) {
        let rival_visits = rival * task.threads() as f64 / visit_cost(task);
        let allowance = thresholds::SAMPLE_SHARE * rival_visits;
        let budget = thresholds::SAMPLED_PAIR_SHARES * rival_visits / pairs;
        (allowance, budget.min(allowance / thresholds::CUT_SHORT_FACTOR))
    } else {
        let budget = thresholds::SAMPLED_SCANS * edges / pairs;
        (thresholds::SAMPLE_SHARE * edges, budget.max(thresholds::LEAST_SAMPLED_VISITS))
    };
    (allowance, budget.min(thresholds::SAMPLED_PAIR_VISITS) as usize)
}
