//! Proves no where the source's lowest usable edge out is above the target's highest one in.

use std::ops::Range;

use rayon::prelude::*;
use uptrail_compile::Rank;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::method::Method;
use super::tasks::OpenPairs;
use crate::need::{Needs, needs};
use crate::view::{Open, View};

/// How many pairs have their cache misses in flight at once.
const GROUP: usize = 32;

pub(crate) struct Bounds;

impl Method<OpenPairs<'_>> for Bounds {
    const NAME: &'static str = "bounds";
    const HONOURS: Needs = needs! {
        yes: Ends, MinGap, MaxGap, AmountRange, OwnWindows;
        no: Zigzag, Ratio, HopLimit, Path, FewestHops, ShortestSpan;
    };

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        task.pairs = survivors(task.view, &task.pairs, task.windows);
        Ok(())
    }
}

/// The pairs that may yet have a path.
fn survivors(view: &View<'_>, open: &[Open], windows: &[Range<Rank>]) -> Vec<Open> {
    let [out, incoming] = view.csr;
    let may_reach = |pair: &&Open| {
        let window = view.window_of(pair, windows);
        let departures = out.run(pair.ends[Side::Source]);
        let arrivals = incoming.run(pair.ends[Side::Target]);
        // Usually the outermost edge is in the window, and no search is needed.
        let first = departures.first().filter(|edge| edge.rank >= window.start).or_else(|| {
            departures.get(departures.partition_point(|edge| edge.rank < window.start))
        });
        let last = arrivals
            .last()
            .filter(|edge| edge.rank < window.end)
            .or_else(|| arrivals[..arrivals.partition_point(|edge| edge.rank < window.end)].last());
        first.zip(last).is_some_and(|(first, last)| first.rank <= last.rank)
    };
    let chunk = |pairs: &[Open]| {
        let mut kept = Vec::with_capacity(pairs.len());
        for group in pairs.chunks(GROUP) {
            for &Open { ends: [source, target], .. } in group {
                prefetch(out.edges, out.offsets[source as usize] as usize);
                prefetch(
                    incoming.edges,
                    (incoming.offsets[target as usize + 1] as usize).wrapping_sub(1),
                );
            }
            kept.extend(group.iter().filter(may_reach));
        }
        kept
    };
    open.par_chunks(1 << 12).map(chunk).collect::<Vec<Vec<Open>>>().concat()
}
