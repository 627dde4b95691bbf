//! For each kind of task, the methods in the order in which they are tried.
//!
//! A method is asked whether it supports the task, so nothing here knows what a question says.
//! The walk supports every question, and takes what is left.

use foldhash::HashSet;
use uptrail_io::{Result, Side};

use super::{by_value, thresholds};
use crate::context::Strategy;
use crate::methods::{
    Answers, CircuitSweep, HopSearch, Method, OpenPairs, PairCounts, PathTotal, Reached, Search,
    SeedPass, Sweep, Tally, Walk,
};
use crate::pass::Wiring;
use crate::path::Best;
use crate::rule::Rule;
use crate::view::View;

/// Settles all pairs, with their paths if those are wanted.
pub(crate) fn settle_pairs(task: &mut OpenPairs<'_>) -> Result<()> {
    let strategy = task.view.context.strategy;
    if strategy == Strategy::Walk {
        return Walk::new(origins(task)).apply(task);
    }
    if Search::supports(task) {
        return by_value::settle(task);
    }
    let is_short = task.view.rule.max_hops() <= thresholds::FEW_HOPS && HopSearch::supports(task);
    if !is_short {
        screen(task)?;
    }
    let origins = origins(task);
    if HopSearch::supports(task) && strategy != Strategy::Sweep {
        HopSearch { origins, gives_up: strategy == Strategy::Auto }.apply(task)?;
    }
    if task.pairs.is_empty() { Ok(()) } else { Walk::new(origins).apply(task) }
}

/// Drops the pairs that have no path even under the closest plain question. A no is the slowest
/// answer of the general methods, and the plain ones prove most at once.
fn screen(task: &mut OpenPairs<'_>) -> Result<()> {
    let Some(question) = task.view.rule.question().loosened() else { return Ok(()) };
    let context = task.view.context;
    let rule = Rule::new(context.graph, &question);
    let view = View::new(context, &rule);
    let possible = Answers::new(task.answers.len());
    by_value::settle(&mut OpenPairs::new(&view, task.pairs.clone(), task.windows, &possible))?;
    task.pairs.retain(|pair| possible.get(pair.index));
    Ok(())
}

/// The side to group pairs by, as the caller sees it.
fn origins(task: &OpenPairs<'_>) -> Side {
    match task.best {
        // A walk finds the best value at the far end of its paths.
        Some(Best::Earliest | Best::ShortestSpan) => Side::Source,
        Some(Best::LatestStart) => Side::Target,
        Some(Best::FewestHops) | None => Side::with_less(Side::BOTH.map(|side| {
            let side = task.view.orient_side(side);
            task.pairs.iter().map(|pair| pair.ends[side]).collect::<HashSet<_>>().len()
        })),
    }
}

pub(crate) fn reach(task: &mut Reached<'_>) -> Result<()> {
    if SeedPass::supports(task) && task.view.context.strategy != Strategy::Walk {
        return SeedPass.apply(task);
    }
    Walk::new(task.side).apply(task)
}

pub(crate) fn count_pairs(task: &mut PairCounts<'_>) -> Result<()> {
    if task.view.context.strategy != Strategy::Walk {
        if Sweep::supports(task) {
            return Sweep::for_counts(task)?.apply(task);
        }
        if CircuitSweep::supports(task) && Wiring(task.view).is_possible() {
            return CircuitSweep::for_counts(task).apply(task);
        }
    }
    Walk::new(task.side).apply(task)
}

pub(crate) fn count_paths(task: &mut PathTotal<'_>) -> Result<()> {
    Tally.apply(task)
}
