//! Yes or no for one pair, by bidirectional search (Pohl, 1971): forward from the source in rising
//! value, and backward from the target in falling value, the end that has done less first. It is
//! yes when they meet at a node in order, and no once the fronts have crossed. It costs a cache
//! miss for each node and edge that either end visits.
//!
//! A node that is reached again, earlier or after a gap, has only the edges scanned that this opens
//! up. So no edge is scanned twice in whatever order the work is done, and a priority queue is not
//! needed: each end works breadth first up to a *horizon*, and then moves the horizon on.
//!
//! The search is bound by latency, so a thread interleaves several. Each go ends by prefetching
//! what the same search will read on its next.

use std::ops::Range;

use uptrail_compile::Rank;
use uptrail_io::Result;

use super::fronts::Fronts;
use super::opened::{Onward, Opened, Stretches};
use crate::methods::method::Method;
use crate::methods::tasks::OpenPairs;
use crate::need::{Needs, needs};
use crate::support::Dispenser;
use crate::view::{Open, View};

/// Searches in flight on a thread.
const INTERLEAVED: usize = 8;
/// After this much work a search has enough misses of its own to overlap, and needs the cache
/// to itself.
const ALONE: usize = 400;
/// Progress is reported every ten milliseconds or so, also when the searches end at once.
const WORK_BETWEEN_REPORTS: usize = 1 << 18;
const WORK_OF_STARTING: usize = 16;

/// How a search ended.
#[derive(Clone, Copy)]
pub(crate) struct Outcome {
    pub pair: Open,
    /// `None` if it ran out of budget.
    pub answer: Option<bool>,
    /// Nodes and edges visited.
    pub work: usize,
}

/// Sees each outcome on the thread that has found it.
type Keeps<'a> = &'a (dyn Fn(&Outcome) -> bool + Sync);

/// The search of each pair, which gives up on one that takes too long.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    /// The most nodes and edges to visit for a pair.
    pub budget: usize,
}

impl Search {
    /// Searches for `pairs` without recording their answers.
    pub fn try_out(&self, task: &OpenPairs<'_>, pairs: &[Open]) -> Result<Vec<Outcome>> {
        self.outcomes(task, pairs, &|_| true)
    }

    /// Those of the outcomes that it `keeps`.
    fn outcomes(
        &self,
        task: &OpenPairs<'_>,
        pairs: &[Open],
        keeps: Keeps<'_>,
    ) -> Result<Vec<Outcome>> {
        let budget = self.budget.min(task.view.context.most_visits());
        match task.view.rule.gaps.has_limits() {
            true => search_all::<Stretches>(task, pairs, budget, keeps),
            false => search_all::<Onward>(task, pairs, budget, keeps),
        }
    }
}

impl Method<OpenPairs<'_>> for Search {
    const NAME: &'static str = "search";
    const HONOURS: Needs = needs! {
        yes: Ends, MinGap, MaxGap, Filter, OwnWindows;
        no: Zigzag, MaxSpan, Ratio, HopLimit, Path, FewestHops, ShortestSpan;
    };

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let record = |&Outcome { pair, answer, .. }: &Outcome| {
            answer.map(|answer| task.answers.set(pair.index, answer)).is_none()
        };
        let left_open = self.outcomes(task, &task.pairs, &record)?;
        task.pairs.clear();
        task.pairs.extend(left_open.iter().map(|outcome| outcome.pair));
        Ok(())
    }
}

fn search_all<O: Opened>(
    task: &OpenPairs<'_>,
    open: &[Open],
    budget: usize,
    keeps: Keeps<'_>,
) -> Result<Vec<Outcome>> {
    let share = (open.len() / (16 * rayon::current_num_threads())).clamp(1, 256);
    let outcomes = Dispenser::share(open.len().div_ceil(share), usize::MAX, |dispenser| {
        let shares = std::iter::from_fn(|| open.chunks(share).nth(dispenser.take()?));
        let pairs = shares.flatten().map(|pair| (*pair, task.window_of(pair)));
        // A few slow searches are better spread over the threads than interleaved on one.
        interleave::<O>(task.view, pairs, INTERLEAVED.min(share), budget, keeps)
    })?;
    Ok(outcomes.concat())
}

/// Searches for `pairs` on this thread, so many `at_once`.
fn interleave<O: Opened>(
    view: &View<'_>,
    mut pairs: impl Iterator<Item = (Open, Range<Rank>)>,
    at_once: usize,
    budget: usize,
    keeps: Keeps<'_>,
) -> Result<Vec<Outcome>> {
    let start = |(pair, window)| {
        let mut fronts = Fronts::<O>::default();
        fronts.start(view, pair, window);
        (pair, fronts)
    };
    let mut searches: Vec<_> = pairs.by_ref().take(at_once).map(start).collect();
    // What all searches keep for their next pairs is no more than one may use.
    let most_kept = view.context.most_visits() / INTERLEAVED;
    let mut outcomes = Vec::new();
    let (mut unreported, mut unreported_work) = (0, 0);
    while !searches.is_empty() {
        searches.retain_mut(|(pair, fronts)| {
            let mut answer = fronts.advance(view);
            while answer.is_none() && (ALONE..=budget).contains(&fronts.work()) {
                answer = fronts.advance(view);
            }
            let work = fronts.work();
            if answer.is_none() && work <= budget {
                return true;
            }
            outcomes.extend(Some(Outcome { pair: *pair, answer, work }).filter(keeps));
            unreported += 1;
            unreported_work += work + WORK_OF_STARTING;
            let Some((next, window)) = pairs.next() else { return false };
            if work > most_kept {
                *fronts = Fronts::default();
            }
            *pair = next;
            fronts.start(view, next, window);
            true
        });
        if unreported_work > WORK_BETWEEN_REPORTS {
            view.context.progress.step(std::mem::take(&mut unreported))?;
            unreported_work = 0;
        }
    }
    Ok(outcomes)
}
