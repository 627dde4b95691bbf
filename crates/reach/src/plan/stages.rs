//! The first and the last stage of a plan for pairs, whether its search goes by value or by hops.

use std::iter::Peekable;
use std::vec::IntoIter;

use uptrail_io::Result;

use super::hubs::Round;
use super::outlook::{Outlook, budget_within};
use super::thresholds;
use crate::methods::{Cost, Method, OpenPairs, Search, Walk};

/// Takes `rounds` for as long as they pay, and looks at what is left.
pub(super) fn try_hubs(
    task: &mut OpenPairs<'_>,
    rounds: &mut Peekable<IntoIter<Round>>,
) -> Result<Outlook> {
    let mut gain = Cost::INFINITY;
    while let Some(least_gain) =
        rounds.peek().map(|round| round.least_gain(task)).filter(|&least| gain >= least)
    {
        // A quick look finds most cases, and a full one those where few pairs take all the time.
        let may_pay = |outlook: &Outlook| outlook.savable_by(true) >= least_gain;
        let quickly = Search::supports(task).then(|| Outlook::sampled_against(task, least_gain));
        let outlook = match quickly.transpose()?.filter(may_pay) {
            Some(outlook) => outlook,
            None => Outlook::sampled(task)?,
        };
        let Some(round) = rounds.next_if(|_| may_pay(&outlook)) else { return Ok(outlook) };
        let before = task.pairs.len();
        round.apply(task)?;
        gain = outlook.cost() * (before - task.pairs.len()) as f64 / before.max(1) as f64;
    }
    Outlook::sampled(task)
}

/// Has `search` try each pair within a budget if that looks cheaper, and sweeps what it leaves,
/// unless walks are cheaper still. `untried` landmarks get their chance if it proves hard.
pub(super) fn search_or_sweep(
    task: &mut OpenPairs<'_>,
    mut outlook: Outlook,
    mut untried: Option<Round>,
    search: impl Fn(&mut OpenPairs<'_>, usize) -> Result<()>,
) -> Result<()> {
    search_until_round_pays(task, &mut outlook, &mut untried, &search)?;
    let mut search_again = false;
    while !task.pairs.is_empty() {
        if let Some(mut sweep) = outlook.cheaper_sweep().filter(|_| !search_again) {
            return sweep.apply(task);
        }
        let before = task.pairs.len();
        search(task, outlook.budget(task))?;
        if task.pairs.is_empty() {
            break;
        }
        outlook = Outlook::without_search(task);
        if let Some(round) = untried.take().filter(|it| it.least_gain(task) < outlook.cost()) {
            round.apply(task)?;
            outlook = Outlook::without_search(task);
        }
        search_again =
            outlook.sweep.is_some() && task.pairs.len() <= before / thresholds::SEARCH_AGAIN;
        if !search_again && (Walk { origins: task.origins() }).estimate(task) <= outlook.cost() {
            break;
        }
    }
    Ok(())
}

/// A sample cuts its searches short, so it cannot tell a pair that takes milliseconds from one that takes
/// seconds, and may have passed over a round that would pay. So the search first gets only as long as
/// that `untried` round would take, and the round is taken if many pairs are left then.
fn search_until_round_pays(
    task: &mut OpenPairs<'_>,
    outlook: &mut Outlook,
    untried: &mut Option<Round>,
    search: &impl Fn(&mut OpenPairs<'_>, usize) -> Result<()>,
) -> Result<()> {
    while let Some(round) = untried.as_ref().filter(|_| !task.pairs.is_empty()) {
        let budget = budget_within(round.estimate(task), task);
        if outlook.cheaper_sweep().is_some() || outlook.budget(task) <= budget {
            break;
        }
        let before = task.pairs.len();
        search(task, budget)?;
        let are_many_left = task.pairs.len() > before / thresholds::SEARCH_AGAIN;
        if let Some(round) = untried.take_if(|_| are_many_left) {
            round.apply(task)?;
        }
        *outlook = Outlook::sampled(task)?;
    }
    Ok(())
}
