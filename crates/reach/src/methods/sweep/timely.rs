//! Yes or no under a greatest span. Each lane holds the latest start, and an edge carries it only
//! while that is recent enough.
//!
//! A scan then has nothing to do unless one of its origins has had an edge within the span, so it
//! crosses only those *busy* stretches.

use std::ops::Range;

use pulp::Simd;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::Side;

use crate::gaps::{Gaps, Turn};
use crate::scan::{Crossing, Label, Lanes, Line, Starts};
use crate::support::lanewise;
use crate::view::View;

/// The origins that tell how busy scans will be.
const SAMPLE: usize = 256;

/// As [`Starts`], of the paths that keep to the span.
#[derive(Clone, Copy)]
pub(super) struct Timely<'a> {
    pub starts: Starts,
    pub gaps: &'a Gaps<'a>,
}

impl Label for Timely<'_> {
    type Value = Line;

    const NEUTRAL: Line = Starts::NEUTRAL;

    #[inline(always)]
    fn link(&self, simd: impl Simd, held: Line, edge: Crossing) -> Line {
        let recent = self.gaps.within_span(edge.rank, Turn::away_from(self.starts.0).opposite());
        let too_old = simd.splat_u32s(self.starts.time_of(edge.rank).wrapping_sub(recent));
        let (starts, none) = (self.starts.link(simd, held, edge), simd.splat_u32s(0));
        lanewise!(|starts| simd.select_u32s(simd.greater_than_u32s(starts, too_old), starts, none))
    }

    #[inline(always)]
    fn merge(&self, simd: impl Simd, held: Line, arriving: Line, edge: Crossing) -> Line {
        self.starts.merge(simd, held, arriving, edge)
    }
}

impl Lanes for Timely<'_> {
    fn seed(&self, value: &mut Line, lane: usize) {
        self.starts.seed(value, lane);
    }

    fn has_come_since(&self, start: u32, entry: usize) -> bool {
        self.starts.has_come_since(start, entry)
    }
}

/// The ranks that paths from `origins` at this `side` can use, in rising stretches that lie apart.
pub(super) fn busy_stretches(
    view: &View<'_>,
    side: Side,
    origins: impl Iterator<Item = NodeId>,
) -> Vec<Range<Rank>> {
    let (csr, turn) = (view.csr[side], Turn::away_from(side));
    let mut stretches = Vec::new();
    for origin in origins {
        let mut own = Vec::new();
        for edge in &csr.edges[csr.between(origin, view.window.clone())] {
            let span = view.rule.gaps.span_from(edge.rank, turn, &view.window);
            add(&mut own, span.start..span.end.max(view.rank_after(edge.rank)));
        }
        stretches.append(&mut own);
    }
    stretches.sort_unstable_by_key(|stretch| stretch.start);
    let mut apart = Vec::new();
    stretches.into_iter().for_each(|stretch| add(&mut apart, stretch));
    apart
}

/// Adds one that starts no lower than the `stretches` do.
#[inline]
fn add(stretches: &mut Vec<Range<Rank>>, next: Range<Rank>) {
    match stretches.last_mut() {
        Some(last) if next.start <= last.end => last.end = last.end.max(next.end),
        _ => stretches.push(next),
    }
}

/// Roughly the share of the window that a scan from `side` crosses, if its origins are busy at
/// different times.
pub(super) fn busy_share(view: &View<'_>, side: Side) -> f64 {
    let share_of = |nth: usize| {
        let origin = ((2 * nth + 1) * view.nodes / (2 * SAMPLE)) as NodeId;
        let stretches = busy_stretches(view, side, std::iter::once(origin));
        let busy: usize = stretches.iter().map(|stretch| stretch.len()).sum();
        ((Timely::LANES * busy) as f64 / view.window.len().max(1) as f64).min(1.0)
    };
    (0..SAMPLE).map(share_of).sum::<f64>() / SAMPLE as f64
}
