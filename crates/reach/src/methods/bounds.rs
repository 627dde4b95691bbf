//! Proves no where the source's lowest usable edge out is above the target's highest one in. It
//! costs a look at two runs for each pair, and spares the search its start.

use std::ops::Range;

use uptrail_compile::Rank;
use uptrail_io::{Result, Side};

use super::method::Method;
use super::sift::sift;
use super::tasks::OpenPairs;
use crate::need::{Needs, needs};
use crate::support::prefetch;
use crate::view::{Open, View};

/// How many pairs ahead their runs are prefetched, and twice as far, where those are.
const AHEAD: usize = 16;

pub(crate) struct Bounds;

impl Method<OpenPairs<'_>> for Bounds {
    const NAME: &'static str = "bounds";
    const HONOURS: Needs = needs! {
        yes: Ends, MinGap, MaxGap, Filter, OwnWindows;
        no: Zigzag, MaxSpan, Ratio, HopLimit, Path, FewestHops, ShortestSpan;
    };

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let OpenPairs { view, windows, .. } = *task;
        let judge = |pairs: &[Open], at: usize| {
            let [out, incoming] = view.csr;
            if let Some(&Open { ends: [source, target], .. }) = pairs.get(at + 2 * AHEAD) {
                prefetch(out.offsets, source as usize);
                prefetch(incoming.offsets, target as usize + 1);
            }
            if let Some(&Open { ends: [source, target], .. }) = pairs.get(at + AHEAD) {
                prefetch(out.edges, out.range(source).start);
                prefetch(incoming.edges, incoming.range(target).end.wrapping_sub(1));
            }
            (!may_reach(view, &pairs[at], view.window_of(&pairs[at], windows))).then_some(false)
        };
        sift(task, || judge)
    }
}

fn may_reach(view: &View<'_>, pair: &Open, window: Range<Rank>) -> bool {
    let [departures, arrivals] = Side::BOTH.map(|side| view.csr[side].run(pair.ends[side]));
    // Usually the outermost edge is in the window, and no search is needed.
    let first = (departures.first().filter(|edge| edge.rank >= window.start))
        .or_else(|| departures.get(departures.partition_point(|edge| edge.rank < window.start)));
    let last = (arrivals.last().filter(|edge| edge.rank < window.end))
        .or_else(|| arrivals[..arrivals.partition_point(|edge| edge.rank < window.end)].last());
    first.zip(last).is_some_and(|(first, last)| first.rank <= last.rank)
}
