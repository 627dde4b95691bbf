//! Settles pairs that each stand for several simpler ones, their *alternatives*. A pair has a path
//! if any of them has, and its best path is the best of theirs.
//!
//! A pair of busy nodes may have very many. So they are taken in rounds, a few of each pair at
//! first, and a pair that needs only a yes takes no more once it has one.

use std::ops::Range;

use rayon::prelude::*;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::Result;

use super::thresholds;
use crate::methods::{Answers, OpenPairs};
use crate::path::Best;
use crate::support::Bits;
use crate::view::{Open, View};

/// The pairs whose alternatives one thread lists at a time.
const CHUNK: usize = 1 << 12;

/// Where the listing of a pair's alternatives goes on. It starts at 0.
pub(super) type Cursor = u32;

pub(super) struct Alternative {
    pub ends: [NodeId; 2],
    pub window: Range<Rank>,
    /// That of the next.
    pub cursor: Cursor,
}

/// One way to break pairs up.
pub(super) trait Alternatives: Sync {
    /// Whether they have windows of their own even if the pairs do not.
    const HAVE_WINDOWS: bool;

    /// The graph and the rule under which they are asked.
    fn view(&self) -> &View<'_>;

    /// Those of `whole`, which is a pair, from its cursor on.
    fn of(&self, whole: Alternative) -> impl Iterator<Item = Alternative>;

    /// Starts loading what some of the `coming` pairs will need.
    fn prefetch(&self, coming: &[Open]);
}

/// Has `settle_round` settle the alternatives of the pairs, for as long as it says that it has. It
/// also sees the pairs that are left, and any that are then left stay open, without a path.
pub(super) fn settle(
    task: &mut OpenPairs<'_>,
    alternatives: &impl Alternatives,
    mut settle_round: impl FnMut(&mut OpenPairs<'_>, &OpenPairs<'_>) -> Result<bool>,
) -> Result<()> {
    let context = task.view.context;
    let room = (context.memory / thresholds::ALTERNATIVE_BYTES)
        .clamp(thresholds::FIRST_ALTERNATIVES, thresholds::MOST_ALTERNATIVES);
    let mut most = thresholds::FIRST_ALTERNATIVES * task.pairs.len();
    let mut cursors = vec![0; task.answers.len()];
    while !task.pairs.is_empty() {
        context.progress.phase("plan", None);
        context.progress.step(0)?;
        most = most.min(room);
        let quota = (most / task.pairs.len()).max(thresholds::FIRST_ALTERNATIVES);
        let taken = task.pairs.len().saturating_sub(most / quota)..task.pairs.len();
        let round = Round::list(task, &task.pairs[taken.clone()], &cursors, quota, alternatives);

        let answers = Answers::new(round.wholes.len());
        let mut open = OpenPairs::new(alternatives.view(), round.pairs, &round.windows, &answers);
        open.best = task.best;
        if !settle_round(&mut open, task)? {
            break;
        }
        record(task, open, &round.wholes);

        task.pairs.truncate(taken.start);
        let is_any_enough = matches!(task.best, None | Some(Best::Any));
        for (pair, cursor) in round.unfinished {
            cursors[pair.index as usize] = cursor;
            task.pairs.extend((!is_any_enough || !task.answers.get(pair.index)).then_some(pair));
        }
        most *= 2;
    }
    keep_best_paths(task);
    let left = Bits::of(task.answers.len(), task.pairs.iter().map(|pair| pair.index));
    task.paths.retain(|&(index, _)| !left.contains(index));
    Ok(())
}

/// Some alternatives of some pairs.
#[derive(Default)]
struct Round {
    pairs: Vec<Open>,
    windows: Vec<Range<Rank>>,
    /// For each, the place in the batch of the pair that it is one of.
    wholes: Vec<u32>,
    /// The pairs that may have more.
    unfinished: Vec<(Open, Cursor)>,
}

impl Round {
    /// Up to `quota` of each of the task's `pairs`, from its cursor on.
    fn list<A: Alternatives>(
        task: &OpenPairs<'_>,
        pairs: &[Open],
        cursors: &[Cursor],
        quota: usize,
        alternatives: &A,
    ) -> Self {
        let have_windows = A::HAVE_WINDOWS || !task.windows.is_empty();
        let list_chunk = |pairs: &[Open]| {
            let mut round = Self::default();
            for (at, pair @ &Open { ends, index }) in pairs.iter().enumerate() {
                alternatives.prefetch(&pairs[at..]);
                let (window, cursor) = (task.window_of(pair), cursors[index as usize]);
                for (nth, one) in
                    (1..=quota).zip(alternatives.of(Alternative { ends, window, cursor }))
                {
                    round.pairs.push(Open { ends: one.ends, index });
                    round.windows.extend(have_windows.then_some(one.window));
                    round.unfinished.extend((nth == quota).then_some((*pair, one.cursor)));
                }
            }
            round
        };
        Self::joined(pairs.par_chunks(CHUNK).map(list_chunk).collect())
    }

    /// One round of the `chunks`, whose pairs still have the places of their wholes.
    fn joined(chunks: Vec<Self>) -> Self {
        let mut all = Self::default();
        all.pairs.reserve_exact(chunks.iter().map(|chunk| chunk.pairs.len()).sum());
        all.windows.reserve_exact(chunks.iter().map(|chunk| chunk.windows.len()).sum());
        for chunk in chunks {
            all.pairs.extend(chunk.pairs);
            all.windows.extend(chunk.windows);
            all.unfinished.extend(chunk.unfinished);
        }
        let renumber = |(index, pair): (u32, &mut Open)| std::mem::replace(&mut pair.index, index);
        all.wholes = (0..).zip(&mut all.pairs).map(renumber).collect();
        all
    }
}

/// Gives the pairs of `task` what was found for a `round` of their alternatives.
fn record(task: &mut OpenPairs<'_>, round: OpenPairs<'_>, wholes: &[u32]) {
    for (_, &whole) in (0..).zip(wholes).filter(|&(index, _)| round.answers.get(index)) {
        task.answers.set(whole, true);
    }
    task.paths.extend(round.paths.into_iter().map(|(index, path)| (wholes[index as usize], path)));
    if task.paths.len() > 2 * task.answers.len() {
        keep_best_paths(task);
    }
}

/// Leaves one path for each pair.
fn keep_best_paths(task: &mut OpenPairs<'_>) {
    let Some(best) = task.best else { return };
    let (order, values) = (task.view.rule.question().order, task.view.context.graph.values());
    task.paths.par_sort_by(|(a, a_path), (b, b_path)| {
        a.cmp(b).then_with(|| best.compare([a_path, b_path], order, &values))
    });
    task.paths.dedup_by_key(|&mut (index, _)| index);
}
