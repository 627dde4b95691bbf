//! For each kind of task, the methods in the order in which they are tried.
//!
//! A method is asked whether it supports the task, so nothing here knows what a question says.
//! The walk supports every question, and takes what is left.

use uptrail_io::{Result, Side};

use super::by_labels::SharedLabels;
use super::{alternatives, by_hops, by_spans, by_value};
use crate::context::Strategy;
use crate::methods::{
    HopSearch, Method, OpenPairs, OpenScan, PairCounts, PathTotal, Reached, Search, Sweep, Tally,
    Traced, Walk,
};
use crate::need::Need;
use crate::path::Best;

/// Settles all pairs of owners, with their paths if those are wanted.
pub(crate) fn settle_batch(task: &mut OpenPairs<'_>) -> Result<()> {
    if !task.view.replicas.are_split() {
        return settle_pairs(task);
    }
    let labels = SharedLabels(task.view);
    alternatives::settle(task, &labels, |round, _| settle_pairs(round).map(|()| true))
}

/// The same for pairs of the view's own nodes.
fn settle_pairs(task: &mut OpenPairs<'_>) -> Result<()> {
    match task.view.context.strategy {
        Strategy::Walk => {}
        _ if task.view.rule.has_span() => by_spans::settle(task, settle_pairs)?,
        _ if Search::supports(task) => by_value::settle(task)?,
        _ if HopSearch::supports(task) => by_hops::settle(task)?,
        _ => {}
    }
    if !task.tightest.is_empty() {
        let pairs = std::mem::take(&mut task.pairs);
        let mut within = OpenPairs::new(task.view, pairs, &task.tightest, task.answers);
        within.best = Some(Best::Any);
        settle_pairs(&mut within)?;
        task.paths.append(&mut within.paths);
    }
    if task.pairs.is_empty() {
        return Ok(());
    }
    Walk { origins: task.origins() }.apply(task)
}

pub(crate) fn reach(task: &mut Reached<'_>) -> Result<()> {
    if OpenScan::supports(task) && task.view.context.strategy != Strategy::Walk {
        return OpenScan.apply(task);
    }
    Walk { origins: task.side }.apply(task)
}

pub(crate) fn trace(task: &mut Traced<'_>) -> Result<()> {
    if OpenScan::supports(task) && task.view.context.strategy != Strategy::Walk {
        return OpenScan.apply(task);
    }
    Walk { origins: Side::Source }.apply(task)
}

pub(crate) fn count_pairs(task: &mut PairCounts<'_>) -> Result<()> {
    let (view, mut walk) = (task.view, Walk { origins: task.side });
    let sweep = Sweep::for_counts(task).filter(|_| view.context.strategy != Strategy::Walk);
    let Some(mut sweep) = sweep.transpose()? else { return walk.apply(task) };
    // With few lanes, or a circuit that is dear to make, a sweep loses where origins reach little.
    let is_in_doubt = view.context.strategy == Strategy::Auto
        && (view.rule.is_zigzag()
            || view.rule.needs().has(Need::HopLimit)
            || view.rule.has_span()
            || view.replicas.are_split());
    match is_in_doubt && walk.beats(view, sweep.estimate(task))? {
        true => walk.apply(task),
        false => sweep.apply(task),
    }
}

pub(crate) fn count_paths(task: &mut PathTotal<'_>) -> Result<()> {
    Tally.apply(task)
}
