//! The plan for all that the search by value cannot do: paths, hop limits, zigzags and ratios.
//!
//! The search by hops can do them all. Landmarks first take the pairs that they can prove, and the
//! closest easier question those that it can refute, each if a sample shows that to pay.

use foldhash::HashSet;
use uptrail_io::{Result, Side};

use super::hubs::Round;
use super::rivals::Rivals;
use super::sample::Sample;
use super::{by_value, thresholds};
use crate::context::Strategy;
use crate::methods::{Answers, Cost, Halves, HopSearch, Method, OpenPairs, Sweep, costs};
use crate::path::Best;
use crate::question::Question;
use crate::rule::Rule;
use crate::view::{Open, View};

/// Settles the pairs, but for those that a walk does better.
pub(super) fn settle(task: &mut OpenPairs<'_>) -> Result<()> {
    let strategy = task.view.context.strategy;
    match strategy {
        Strategy::Auto if task.pairs.len() > thresholds::TOO_FEW_TO_SAMPLE => {
            if let Rivals { search, sweep: Some(sweep), .. } = narrow_down(task)? {
                return search_or_sweep(task, search, sweep);
            }
        }
        Strategy::Halves if Halves::supports(task) => Halves.apply(task)?,
        Strategy::Landmarks => {
            Round::all_for(task, true).into_iter().take(2).try_for_each(|it| it.apply(task))?;
            screen(task, Cost::INFINITY)?;
        }
        Strategy::Sweep => {
            return match sweep_below(task, Cost::INFINITY) {
                Some(mut sweep) => sweep.apply(task),
                None => screen(task, Cost::INFINITY),
            };
        }
        Strategy::Auto if task.view.rule.max_hops() > thresholds::FEW_HOPS => {
            screen(task, Cost::INFINITY)?
        }
        Strategy::Auto | Strategy::Search | Strategy::Halves | Strategy::Walk => {}
    }
    let gives_up = strategy == Strategy::Auto;
    search_on_trial(task, HopSearch { origins: origins(task), gives_up, budget: usize::MAX })
}

/// Searches from a few origins, and from the others only if most of those needed no walk.
fn search_on_trial(task: &mut OpenPairs<'_>, mut search: HopSearch) -> Result<()> {
    if task.pairs.len() <= thresholds::TRIAL_ORIGINS {
        return search.apply(task);
    }
    let side = task.view.orient_side(search.origins);
    let on_trial: HashSet<_> =
        (0..thresholds::TRIAL_ORIGINS).map(|nth| Sample::pick(task, nth).ends[side]).collect();
    let mut others: Vec<_> =
        task.pairs.extract_if(.., |pair| !on_trial.contains(&pair.ends[side])).collect();
    let tried = groups(task, search.origins);
    search.apply(task)?;
    if 2 * groups(task, search.origins) <= tried {
        std::mem::swap(&mut task.pairs, &mut others);
        search.apply(task)?;
    }
    task.pairs.append(&mut others);
    Ok(())
}

/// Searches if that looks cheaper, and sweeps the pairs that take too long.
fn search_or_sweep(task: &mut OpenPairs<'_>, search_cost: Cost, mut sweep: Sweep) -> Result<()> {
    let sweep_cost = sweep.estimate(task);
    if sweep_cost < search_cost {
        return sweep.apply(task);
    }
    let mut searched = usize::MAX;
    while (1..=searched / thresholds::SEARCH_AGAIN).contains(&task.pairs.len()) {
        searched = task.pairs.len();
        let share = sweep_cost * task.threads() as f64 / searched as f64;
        let budget = (thresholds::SEARCHED_PAIR_SHARES * share / costs::hop_search_visit(task.best))
            as usize;
        search_on_trial(task, HopSearch { origins: origins(task), gives_up: true, budget })?;
    }
    let walks = groups(task, origins(task)) as f64
        * task.view.window.len() as f64
        * costs::walk_edge(task.view);
    sweep_below(task, walks / task.threads() as f64).map_or(Ok(()), |mut sweep| sweep.apply(task))
}

/// The sweep, if there is one that costs less than `cost`.
fn sweep_below(task: &OpenPairs<'_>, cost: Cost) -> Option<Sweep> {
    Sweep::for_pairs(task)?.ok().filter(|sweep| sweep.estimate(task) < cost)
}

/// The side to group pairs by, as the caller sees it.
pub(super) fn origins(task: &OpenPairs<'_>) -> Side {
    match task.best {
        // A walk finds the best value at the far end of its paths.
        Some(Best::Earliest | Best::ShortestSpan) => Side::Source,
        Some(Best::LatestStart) => Side::Target,
        Some(Best::FewestHops | Best::Any) | None => {
            Side::with_less(Side::BOTH.map(|side| groups(task, side)))
        }
    }
}

/// How many walks from this side of the pairs, as the caller sees it, would settle them.
fn groups(task: &OpenPairs<'_>, origins: Side) -> usize {
    let group = |pair: &Open| (pair.ends[task.view.orient_side(origins)], task.window_of(pair));
    task.pairs.iter().map(group).collect::<HashSet<_>>().len()
}

/// Applies landmarks, a screen and the halves, each if it pays, and looks at what is left.
fn narrow_down(task: &mut OpenPairs<'_>) -> Result<Rivals> {
    let mut rivals = Rivals::of(task)?;
    for round in Round::all_for(task, false) {
        let (cost, least_gain) = (rivals.savable_by(true), round.least_gain(task));
        if cost < least_gain {
            break;
        }
        let before = task.pairs.len();
        round.apply(task)?;
        rivals.update(task)?;
        if cost * ((before - task.pairs.len()) as f64 / before as f64) < least_gain {
            break;
        }
    }
    if task.best != Some(Best::Any) {
        screen(task, rivals.savable_by(false))?;
        rivals.update(task)?;
    }
    if rivals.halves <= rivals.least() && rivals.halves < Cost::INFINITY {
        Halves.apply(task)?;
        rivals.update(task)?;
    }
    Ok(rivals)
}

/// Drops the pairs that have no path even under an easier question, if that costs less than is
/// `savable`.
fn screen(task: &mut OpenPairs<'_>, savable: Cost) -> Result<()> {
    let question = task.view.rule.question();
    if savable <= 0.0 {
        return Ok(());
    }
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

/// Drops the pairs that `settle` refutes under `question`, and passes on whether it tried.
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
