//! The plan for all that the search by value cannot do: paths, hop limits, zigzags and ratios.
//!
//! The search by hops can do them all. Landmarks first take the pairs that they can prove, and the
//! closest easier question those that it can refute, each if a sample shows that to pay.

use foldhash::HashSet;
use uptrail_io::Result;

use super::hubs::Round;
use super::outlook::Outlook;
use super::sample::Sample;
use super::stages::{search_or_sweep, try_hubs};
use super::{by_value, thresholds};
use crate::context::Strategy;
use crate::methods::{Answers, Cost, Halves, HopSearch, Method, OpenPairs, Sweep, costs};
use crate::path::Best;
use crate::question::Question;
use crate::rule::Rule;
use crate::view::View;

/// Settles the pairs, but for those that a walk does better.
pub(super) fn settle(task: &mut OpenPairs<'_>) -> Result<()> {
    match task.view.context.strategy {
        Strategy::Auto if task.pairs.len() > thresholds::TOO_FEW_TO_SAMPLE => return by_cost(task),
        Strategy::Auto if task.view.rule.max_hops() <= thresholds::FEW_HOPS => {}
        Strategy::Auto => screen(task, Cost::INFINITY)?,
        Strategy::Halves if Halves::supports(task) => Halves.apply(task)?,
        Strategy::Landmarks => {
            Round::all_for(task, true).into_iter().take(2).try_for_each(|it| it.apply(task))?;
            screen(task, Cost::INFINITY)?;
        }
        Strategy::Sweep => match sweep_below(task, Cost::INFINITY) {
            Some(mut sweep) => return sweep.apply(task),
            None => return screen(task, Cost::INFINITY),
        },
        Strategy::Search | Strategy::Halves | Strategy::Walk => {}
    }
    search(task, usize::MAX)
}

/// Searches from a few origins, and from the others only if most of those needed no walk.
fn search(task: &mut OpenPairs<'_>, budget: usize) -> Result<()> {
    let gives_up = task.view.context.strategy == Strategy::Auto;
    let mut search = HopSearch { origins: task.origins(), gives_up, budget };
    if task.pairs.len() <= thresholds::TRIAL_ORIGINS {
        return search.apply(task);
    }
    let side = task.view.orient_side(search.origins);
    let on_trial: HashSet<_> =
        (0..thresholds::TRIAL_ORIGINS).map(|nth| Sample::pick(task, nth).ends[side]).collect();
    let mut others: Vec<_> =
        task.pairs.extract_if(.., |pair| !on_trial.contains(&pair.ends[side])).collect();
    let tried = task.groups(search.origins);
    search.apply(task)?;
    if 2 * task.groups(search.origins) <= tried {
        std::mem::swap(&mut task.pairs, &mut others);
        search.apply(task)?;
    }
    task.pairs.append(&mut others);
    Ok(())
}

/// Applies landmarks, a screen and the halves, each if it pays, and then the search or the sweep.
fn by_cost(task: &mut OpenPairs<'_>) -> Result<()> {
    let mut outlook = try_hubs(task, &mut Round::all_for(task, false).into_iter().peekable())?;
    let (before, listing) = (task.pairs.len(), listing_cost(task)?);
    // Refuting some pairs of each lane saves a sweep nothing.
    let is_fixed = outlook.cheaper_sweep().is_some_and(|sweep| !sweep.shrinks_with(before));
    if task.best != Some(Best::Any) && !is_fixed {
        screen(task, outlook.savable_by(false).min(listing))?;
    }
    if listing < outlook.cost() {
        Halves.apply(task)?;
    }
    if task.pairs.len() < before {
        outlook = Outlook::sampled(task)?;
    }
    search_or_sweep(task, outlook, None, search)
}

/// What the halves would cost, if they can list nearly all of a sample.
fn listing_cost(task: &OpenPairs<'_>) -> Result<Cost> {
    let (mut sample, mut are_listed) = (Sample::default(), Halves::supports(task));
    while are_listed && !sample.is_full(task) {
        sample.grow(task, |pairs| Ok(Halves::try_out(task, pairs)))?;
        are_listed = sample.share_of(None) <= thresholds::MOST_UNLISTED;
    }
    let paths = sample.mean_work() * task.pairs.len() as f64 / task.threads() as f64;
    Ok(if are_listed { paths * costs::HALF_PATH } else { Cost::INFINITY })
}

/// The sweep, if there is one that costs less than `cost`.
fn sweep_below(task: &OpenPairs<'_>, cost: Cost) -> Option<Sweep> {
    Sweep::for_pairs(task)?.ok().filter(|sweep| sweep.estimate(task) < cost)
}

/// Drops the pairs that have no path even under an easier question, if that costs less than is
/// `savable`.
fn screen(task: &mut OpenPairs<'_>, savable: Cost) -> Result<()> {
    let question = task.view.rule.question();
    let is_swept = task.view.rule.has_ratios()
        && (task.best.is_some() || question.max_hops.is_some())
        && savable < Cost::INFINITY
        && screen_by(task, &question.without_hop_limit(), |loose| {
            sweep_below(loose, savable)
                .map_or(Ok(false), |mut sweep| sweep.apply(loose).map(|()| true))
        })?;
    let Some(question) = question.loosened().filter(|_| !is_swept) else { return Ok(()) };
    screen_by(task, &question, |loose| {
        let pays = savable == Cost::INFINITY || by_value::pays_as_a_screen(loose, savable)?;
        if pays { by_value::settle(loose).map(|()| true) } else { Ok(false) }
    })
    .map(drop)
}

/// Drops the pairs that `settle` refutes under `question`, and says whether it tried.
fn screen_by(
    task: &mut OpenPairs<'_>,
    question: &Question,
    settle: impl FnOnce(&mut OpenPairs<'_>) -> Result<bool>,
) -> Result<bool> {
    let context = task.view.context;
    let rule = Rule::new(context.graph, question);
    let view = View::new(context, &rule);
    let possible = Answers::new(task.answers.len());
    let mut loose = OpenPairs::new(&view, task.pairs.clone(), task.windows, &possible);
    let has_tried = settle(&mut loose)?;
    loose.pairs.iter().for_each(|unsettled| possible.set(unsettled.index, true));
    task.pairs.retain(|pair| possible.get(pair.index));
    Ok(has_tried)
}
