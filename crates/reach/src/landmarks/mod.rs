//! Landmarks: places that many paths pass through. One pass each way tells every node how it
//! reaches them and how it is reached from them, and a pair is then settled by two look-ups.
//!
//! * [`hub`]: one busy node, at every value. It settles most of a graph with hubs.
//! * [`waist`]: nodes at the middle value, 512 to a round. They settle most of a dense graph.
//! * [`lists`]: *all* nodes at the middle value, which also proves no. It suits sparse graphs.

pub(crate) mod hub;
pub(crate) mod lists;
pub(crate) mod waist;

use std::ops::Range;

use rayon::prelude::*;
use uptrail_compile::Rank;
use uptrail_io::Result;

use crate::flow::{Flow, Pass, TieRule};
use crate::view::{Open, View};

/// Runs `flow` over `ranks`: backward for the sources' side (0), forward for the targets' (1).
#[inline(always)]
fn pass(view: &View<'_>, side: usize, rule: TieRule<'_>, ranks: Range<Rank>, flow: &mut impl Flow) {
    view.context.arch.dispatch(
        #[inline(always)]
        || match side {
            0 => Pass::<_, false>::new(view, rule).run(ranks, flow),
            _ => Pass::<_, true>::new(view, rule).run(ranks, flow),
        },
    );
}

/// The cheapest rule that proves only true things.
fn sound_rule(view: &View<'_>) -> TieRule<'static> {
    if view.strict { TieRule::Strict } else { TieRule::Stored }
}

/// The two sides at once.
fn both<T: Send>(side: impl Fn(usize) -> T + Sync) -> [T; 2] {
    rayon::join(|| side(0), || side(1)).into()
}

/// Has `judge` fill in what it knows of each chunk of `open`. Records the answers, and leaves the
/// other pairs open.
fn settle(
    view: &View<'_>,
    open: &mut Vec<Open>,
    answers: &mut [bool],
    judge: impl Fn(&[Open], &mut [Option<bool>]) + Sync,
) -> Result<()> {
    let chunk = open.len().div_ceil(16 * rayon::current_num_threads()).max(1 << 10);
    let mut verdicts = vec![None; open.len()];
    open.par_chunks(chunk).zip(verdicts.par_chunks_mut(chunk)).try_for_each(
        |(pairs, verdicts)| {
            judge(pairs, verdicts);
            view.context.progress.step(0)
        },
    )?;
    let mut kept = 0;
    for (at, verdict) in verdicts.into_iter().enumerate() {
        answers[open[at].index as usize] = verdict == Some(true);
        open[kept] = open[at];
        kept += usize::from(verdict.is_none());
    }
    open.truncate(kept);
    Ok(())
}
