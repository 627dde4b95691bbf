//! Shares out pairs by origin, for the methods that serve one origin at a time.

use std::ops::Range;

use rayon::prelude::*;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use super::tasks::OpenPairs;
use crate::path::Path;
use crate::support::Dispenser;
use crate::view::Open;

/// Pairs with one origin and one window.
pub(super) struct Group<'a> {
    pub origin: NodeId,
    pub window: Range<Rank>,
    pub pairs: &'a [Open],
}

/// What one thread has found. Pairs that are in neither list have no path.
#[derive(Default)]
pub(super) struct Findings {
    /// The pairs that have a path, by their place in the batch, and the path if one is wanted.
    pub joined: Vec<(u32, Option<Path>)>,
    pub left_open: Vec<Open>,
}

/// Gives each group to a worker, of which each thread has one. `origins` is the side, as the caller
/// sees it, that the pairs of a group share.
pub(super) fn settle_by_origin<W: FnMut(&Group<'_>, &mut Findings) -> Result<()>>(
    task: &mut OpenPairs<'_>,
    origins: Side,
    new_worker: impl Fn() -> Result<W> + Sync,
) -> Result<()> {
    let view = task.view;
    let mut pairs = std::mem::take(&mut task.pairs);
    let key = |pair: &Open| {
        let window = task.window_of(pair);
        (pair.ends[view.orient_side(origins)], window.start, window.end)
    };
    pairs.par_sort_unstable_by_key(|pair| (key(pair), pair.index));
    let groups: Vec<&[Open]> = pairs.chunk_by(|a, b| key(a) == key(b)).collect();

    let shares = Dispenser::share(groups.len(), usize::MAX, |dispenser| {
        let mut worker = new_worker()?;
        let mut findings = Findings::default();
        while let Some(pairs) = dispenser.take().map(|group| groups[group]) {
            let (origin, start, end) = key(&pairs[0]);
            worker(&Group { origin, window: start..end, pairs }, &mut findings)?;
            view.context.progress.step(pairs.len() as u64)?;
        }
        Ok(findings)
    })?;
    for findings in shares {
        task.pairs.extend(findings.left_open);
        for (index, path) in findings.joined {
            task.answers.set(index, true);
            task.paths.extend(path.map(|path| (index, path)));
        }
    }
    Ok(())
}
