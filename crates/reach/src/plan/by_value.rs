//! The plan for yes or no, where values go one way and alone decide which edge may follow which.
//!
//! Landmarks are tried where they cost much less than the cheaper of sweep and search, and for as
//! long as they pay. Whatever is left goes to the cheaper, and a search that runs over its budget
//! is handed to the sweep, so a wrong guess costs little.

use std::ops::Range;

use foldhash::HashMap;
use uptrail_compile::Rank;
use uptrail_io::Result;

use super::hubs::Round;
use super::outlook::Outlook;
use super::sample::Sample;
use super::stages::{search_or_sweep, try_hubs};
use super::thresholds;
use crate::context::Strategy;
use crate::methods::{Bounds, Cost, Method, Middle, OpenPairs, Search, Sweep, TwoHop, costs};

/// Settles the pairs of a task that [`Search`] supports, but for any whose search does not fit in
/// memory.
pub(super) fn settle(task: &mut OpenPairs<'_>) -> Result<()> {
    let OpenPairs { view, windows, answers, .. } = *task;
    for window in shared_windows(task) {
        let sharing =
            task.pairs.extract_if(.., |pair| view.window_of(pair, windows) == window).collect();
        let view = view.within(window);
        let mut shared = OpenPairs::new(&view, sharing, &[], answers);
        settle_together(&mut shared)?;
        task.pairs.append(&mut shared.pairs);
    }
    settle_together(task)
}

/// Whether settling the pairs costs less than what it saves, which is a share of `savable` for each
/// that it refutes.
pub(super) fn pays_as_a_screen(task: &mut OpenPairs<'_>, savable: Cost) -> Result<bool> {
    let outlook = Outlook::sampled_against(task, savable)?;
    let saved = savable * (1.0 - outlook.sample.share_of(Some(true)));
    if outlook.cost() < saved {
        return Ok(true);
    }
    Ok(count_lists(task, saved)?.is_some_and(|lists| lists.estimate(task) < saved))
}

/// The windows that so many pairs have that landmarks could pay for them.
fn shared_windows(task: &OpenPairs<'_>) -> Vec<Range<Rank>> {
    if task.windows.is_empty() {
        return Vec::new();
    }
    let mut counts = HashMap::<_, usize>::default();
    let (pairs, looked_at) = (task.pairs.len(), task.pairs.len().min(thresholds::WINDOW_SAMPLE));
    for pair in (0..looked_at).map(|nth| Sample::pick(task, nth)) {
        *counts.entry(task.window_of(&pair)).or_default() += 1;
    }
    let least =
        (pairs / thresholds::MOST_SHARED_WINDOWS).max(thresholds::LEAST_SHARING_PAIRS).min(pairs);
    counts.retain(|_, count| *count * pairs >= least * looked_at);
    let mut shared: Vec<_> = counts.into_keys().collect();
    shared.sort_by_key(|window| (window.start, window.end));
    shared
}

fn settle_together(task: &mut OpenPairs<'_>) -> Result<()> {
    if task.pairs.is_empty() {
        return Ok(());
    }
    match task.view.context.strategy {
        Strategy::Auto => return by_cost(task),
        Strategy::Sweep => {
            if let Some(sweep) = Sweep::for_pairs(task) {
                return sweep?.apply(task);
            }
        }
        Strategy::Landmarks => force_landmarks(task)?,
        Strategy::Search | Strategy::Halves | Strategy::Walk => {}
    }
    search(task, usize::MAX)
}

fn by_cost(task: &mut OpenPairs<'_>) -> Result<()> {
    let mut rounds = Round::all_for(task, false).into_iter().peekable();
    let mut outlook = try_hubs(task, &mut rounds)?;
    let lists = count_lists(task, outlook.cost())?;
    try_middle(task, &mut outlook, lists.as_ref())?;
    if let Some(mut lists) = lists.filter(|lists| lists.estimate(task) < outlook.cost()) {
        lists.apply(task)?;
        outlook = Outlook::sampled(task)?;
    }
    search_or_sweep(task, outlook, rounds.next(), search)
}

fn search(task: &mut OpenPairs<'_>, budget: usize) -> Result<()> {
    Bounds.apply(task)?;
    Search { budget }.apply(task)
}

/// The lists with their sizes, if they could beat a `rival` at all.
fn count_lists<'a>(task: &mut OpenPairs<'a>, rival: Cost) -> Result<Option<TwoHop<'a>>> {
    task.view.context.progress.phase("plan", None);
    let may_pay = TwoHop::supports(task)
        && task.track_has_room(TwoHop::CELL_BYTES)
        && rival > thresholds::LEAST_RETURN * TwoHop::least_cost(task);
    may_pay.then(|| TwoHop::new(task)).transpose()
}

/// Rounds of lanes, while they save more than they cost.
fn try_middle(
    task: &mut OpenPairs<'_>,
    outlook: &mut Outlook,
    lists: Option<&TwoHop<'_>>,
) -> Result<()> {
    // If lists are going to finish the batch, all that can be saved is reading them.
    let reading = |task: &OpenPairs<'_>, outlook: &Outlook| {
        lists.filter(|lists| lists.estimate(task) < outlook.cost()).map(|it| it.reading_cost(task))
    };
    let mut middle = Middle::default();
    let least_gain =
        thresholds::LEAST_MIDDLE_RETURN * middle.estimate(task) + costs::laying_track(task);
    let mut may_pay = Middle::supports(task)
        && task.track_has_room(Middle::CELL_BYTES)
        && reading(task, outlook).unwrap_or(outlook.cost()) * outlook.sample.savable_by(true)
            > least_gain;
    while may_pay {
        let before = task.pairs.len();
        middle.apply(task)?;
        let share = thresholds::MIDDLE_DECAY * (before - task.pairs.len()) as f64 / before as f64;
        let round = middle.estimate(task);
        *outlook = Outlook::sampled(task)?;
        may_pay = match reading(task, outlook) {
            Some(reading) => share * reading > round,
            None => outlook.is_worth_rounds(round, share),
        };
    }
    Ok(())
}

fn force_landmarks(task: &mut OpenPairs<'_>) -> Result<()> {
    if let Some(round) = Round::all_for(task, true).into_iter().next() {
        round.apply(task)?;
    }
    if Middle::supports(task) && task.track_has_room(0) {
        Middle::default().apply(task)?;
    }
    let lists = TwoHop::supports(task).then(|| TwoHop::new(task)).transpose()?;
    match lists.filter(|lists| lists.rounds() <= thresholds::MOST_FORCED_LIST_ROUNDS) {
        Some(mut lists) => lists.apply(task),
        None => Ok(()),
    }
}
