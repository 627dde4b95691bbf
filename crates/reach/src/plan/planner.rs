//! For each kind of task, the methods in the order in which they are tried.
//!
//! A method is asked whether it supports the task, so nothing here knows what a question says.
//! The walk supports every question, and takes what is left.

use uptrail_io::{Result, Side};

use super::{by_hops, by_value};
use crate::context::Strategy;
use crate::methods::{
    CircuitSweep, HopSearch, Method, OpenPairs, OpenScan, PairCounts, PathTotal, Reached, Search,
    Sweep, Tally, Traced, Walk,
};

/// Settles all pairs, with their paths if those are wanted.
pub(crate) fn settle_pairs(task: &mut OpenPairs<'_>) -> Result<()> {
    match task.view.context.strategy {
        Strategy::Walk => {}
        _ if Search::supports(task) => by_value::settle(task)?,
        _ if HopSearch::supports(task) => by_hops::settle(task)?,
        _ => {}
    }
    if task.pairs.is_empty() {
        return Ok(());
    }
    Walk { origins: by_hops::origins(task) }.apply(task)
}

pub(crate) fn reach(task: &mut Reached<'_>) -> Result<()> {
    match task.view.context.strategy {
        Strategy::Walk => Walk { origins: task.side }.apply(task),
        _ if OpenScan::supports(task) => OpenScan.apply(task),
        _ => Walk { origins: task.side }.apply(task),
    }
}

pub(crate) fn trace(task: &mut Traced<'_>) -> Result<()> {
    if OpenScan::supports(task) && task.view.context.strategy != Strategy::Walk {
        return OpenScan.apply(task);
    }
    Walk { origins: Side::Source }.apply(task)
}

pub(crate) fn count_pairs(task: &mut PairCounts<'_>) -> Result<()> {
    if task.view.context.strategy == Strategy::Walk {
        return Walk { origins: task.side }.apply(task);
    }
    let wired = CircuitSweep::supports(task).then(|| CircuitSweep::for_counts(task));
    if Sweep::supports(task) && !wired.is_some_and(|wired| wired.beats_edges(task.view)) {
        return Sweep::for_counts(task)?.apply(task);
    }
    match wired {
        Some(mut sweep) => sweep.apply(task),
        None => Walk { origins: task.side }.apply(task),
    }
}

pub(crate) fn count_paths(task: &mut PathTotal<'_>) -> Result<()> {
    Tally.apply(task)
}
