//! Settles pairs one by one, on all threads.

use rayon::prelude::*;
use uptrail_io::Result;

use crate::methods::tasks::OpenPairs;
use crate::support::chunks;
use crate::view::Open;

/// So many pairs are judged before any is moved. Where a pair goes depends on its verdict, and a
/// store to an unknown address can hold up the loads of the pairs after it.
const GROUP: usize = 128;

/// Records what `judge` knows of each pair, and leaves the others open. It is given a chunk of
/// pairs and a place in it, so that it can look ahead. Each chunk has a judge of its own.
pub(super) fn sift<J: FnMut(&[Open], usize) -> Option<bool>>(
    task: &mut OpenPairs<'_>,
    judge: impl Fn() -> J + Sync,
) -> Result<()> {
    let OpenPairs { view, pairs: open, answers, .. } = task;
    let chunk = open.len().div_ceil(16 * rayon::current_num_threads()).max(1 << 10);
    let sift_chunk = |pairs: &mut [Open]| {
        let (mut judge, mut kept) = (judge(), 0);
        for group in chunks(0..pairs.len(), GROUP) {
            let mut verdicts = [None; GROUP];
            group.clone().zip(&mut verdicts).for_each(|(at, it)| *it = judge(pairs, at));
            for (at, verdict) in group.zip(verdicts) {
                answers.set(pairs[at].index, verdict == Some(true));
                pairs[kept] = pairs[at];
                kept += usize::from(verdict.is_none());
            }
        }
        view.context.progress.step(pairs.len() as u64).map(|()| kept)
    };
    let kept = open.par_chunks_mut(chunk).map(sift_chunk).collect::<Result<Vec<_>>>()?;
    let mut len = 0;
    for (index, kept) in kept.into_iter().enumerate() {
        open.copy_within(index * chunk..index * chunk + kept, len);
        len += kept;
    }
    open.truncate(len);
    Ok(())
}
