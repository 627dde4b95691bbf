//! The first and the last stage of a plan for pairs, whether its search goes by value or by hops.

use std::iter::Peekable;
use std::vec::IntoIter;

use uptrail_io::Result;

use super::hubs::Round;
use super::outlook::Outlook;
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
