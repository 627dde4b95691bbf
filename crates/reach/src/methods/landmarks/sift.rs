//! Settles pairs by look-ups in what the passes have left.

use rayon::prelude::*;
use uptrail_io::Result;

use crate::view::{Answers, Open, View};

/// Records what `judge` knows of each pair, and leaves the others open. It is given a chunk of
/// pairs and a place in it, so that it can look ahead. Each chunk has a judge of its own.
pub(super) fn settle<J: FnMut(&[Open], usize) -> Option<bool>>(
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
