//! What finishing some pairs would take by each method that goes by hops, or can.

use uptrail_io::Result;

use super::sample::Sample;
use super::thresholds;
use crate::methods::{Cost, Halves, HopSearch, Method, OpenPairs, Sweep, costs};

pub(super) struct Rivals {
    pairs: usize,
    searched: Sample,
    pub search: Cost,
    pub halves: Cost,
    pub sweep: Option<Sweep>,
    sweep_cost: Cost,
}

impl Rivals {
    pub fn of(task: &OpenPairs<'_>) -> Result<Self> {
        task.view.context.progress.phase("plan", None);
        let sweep = Sweep::for_pairs(task).and_then(Result::ok);
        let sweep_cost = sweep.map_or(Cost::INFINITY, |sweep| sweep.estimate(task));
        let (pairs, searched) = (task.pairs.len(), search_some(task)?);
        let shared = pairs as f64 / task.threads() as f64;
        let search = shared
            * (costs::HOP_SEARCH_PAIR + searched.mean_work() * costs::hop_search_visit(task.best));

        let (mut listed, mut are_listed) = (Sample::default(), Halves::supports(task));
        while are_listed && !listed.is_full(task) {
            listed.grow(task, |pairs| Ok(Halves::try_out(task, pairs)))?;
            are_listed = listed.share_of(None) <= thresholds::MOST_UNLISTED;
        }
        let halves = if are_listed {
            shared * listed.mean_work() * costs::HALF_PATH
        } else {
            Cost::INFINITY
        };
        Ok(Self { pairs, searched, search, halves, sweep, sweep_cost })
    }

    /// Looks again, if pairs have been settled since.
    pub fn update(&mut self, task: &OpenPairs<'_>) -> Result<()> {
        if task.pairs.len() < self.pairs {
            *self = Self::of(task)?;
        }
        Ok(())
    }

    pub fn least(&self) -> Cost {
        self.search.min(self.halves).min(self.sweep_cost)
    }

    /// The most that a method could save which proves only this `answer`. Refuting some pairs of
    /// each lane saves a sweep nothing.
    pub fn savable_by(&self, answer: bool) -> Cost {
        let is_fixed =
            |sweep: Sweep| self.sweep_cost <= self.least() && !sweep.shrinks_with(self.pairs);
        let share = self.searched.savable_by(answer);
        if !answer && self.sweep.is_some_and(is_fixed) { 0.0 } else { self.least() * share }
    }
}

/// Searches some pairs, each for no longer than its share of some scans of the edges.
fn search_some(task: &OpenPairs<'_>) -> Result<Sample> {
    let edges = task.view.window.len() as f64;
    let budget = (thresholds::SAMPLED_PASSES * edges / task.pairs.len().max(1) as f64)
        .clamp(thresholds::LEAST_SAMPLED_VISITS, thresholds::SAMPLED_PAIR_VISITS);
    let mut sample = Sample::default();
    while !sample.is_full(task) && sample.work() <= thresholds::SAMPLE_SHARE * edges {
        sample.grow(task, |pairs| Ok(HopSearch::try_out(task, pairs, budget as usize)))?;
    }
    Ok(sample)
}
