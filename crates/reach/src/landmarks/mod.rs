//! Landmarks: places that many paths pass through. One pass each way tells every node how it
//! reaches them and how it is reached from them, and a pair is then settled by two look-ups.
//!
//! * [`hub`]: one busy node, at every value. It settles most of a graph with hubs.
//! * [`waist`]: nodes at the middle value, 512 to a round. They settle most of a dense graph.
//! * [`lists`]: *all* nodes at the middle value, which also proves no. It suits sparse graphs.

pub(crate) mod hub;
pub(crate) mod lists;
pub(crate) mod waist;

use rayon::prelude::*;
use uptrail_io::Result;

use crate::flow::TieRule;
use crate::view::{Answers, Open, View};

/// The cheapest rule that proves only true things.
fn sound_rule(view: &View<'_>) -> TieRule<'static> {
    if view.strict { TieRule::Strict } else { TieRule::Stored }
}

/// The two sides at once.
fn both<T: Send>(side: impl Fn(usize) -> T + Sync) -> [T; 2] {
    rayon::join(|| side(0), || side(1)).into()
}

/// Records what `judge` knows of each pair, and leaves the others open. It is given a chunk of
/// pairs and a place in it, so that it can look ahead. Each chunk has a judge of its own.
fn settle<J: FnMut(&[Open], usize) -> Option<bool>>(
    view: &View<'_>,
    open: &mut Vec<Open>,
    answers: &Answers,
    judge: impl Fn() -> J + Sync,
) -> Result<()> {
    let chunk = open.len().div_ceil(16 * rayon::current_num_threads()).max(1 << 10);
    let sift = |pairs: &mut [Open]| {
        let (mut judge, mut kept) = (judge(), 0);
        for at in 0..pairs.len() {
            let verdict = judge(pairs, at);
            answers.set(pairs[at].index, verdict == Some(true));
            pairs[kept] = pairs[at];
            kept += usize::from(verdict.is_none());
        }
        view.context.progress.step(0).map(|()| kept)
    };
    let mut len = 0;
    for (index, kept) in
        open.par_chunks_mut(chunk).map(sift).collect::<Result<Vec<_>>>()?.into_iter().enumerate()
    {
        open.copy_within(index * chunk..index * chunk + kept, len);
        len += kept;
    }
    open.truncate(len);
    Ok(())
}
