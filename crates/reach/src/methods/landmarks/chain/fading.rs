//! Marks the nodes by one scan, in which an arrival fades once the gap has gone by.
//!
//! A node remembers two of its arrivals: the best, and the latest. The latest outlasts all others,
//! so every node that can have a mark gets one. Now and then it is a little below the best there
//! is, which only leaves a few more pairs to the search.

use std::hint::select_unpredictable as select;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use foldhash::HashMap;
use pulp::Simd;
use uptrail_compile::Rank;
use uptrail_io::Side;

use super::choice::{Mark, Member};
use crate::gaps::{Gaps, Turn};
use crate::methods::landmarks::relay::Relayed;
use crate::scan::{Crossing, Label};
use crate::support::Bits;
use crate::view::View;

const BEST: usize = 0;
const LATEST: usize = 1;

/// What has come to one node.
#[repr(C)]
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
pub(super) struct Fading {
    /// The time at which each of the two has faded.
    until: [u32; 2],
    marks: [Mark; 2],
    /// The best ever, which is the node's own mark.
    pub ever: u32,
}

impl Fading {
    /// The better of the two that has not faded at `time`, or 0, and until when it lasts.
    #[inline(always)]
    fn best_at(&self, time: u32) -> (Mark, u32) {
        let which = |of_best, of_latest| select(time < self.until[BEST], of_best, of_latest);
        let until = which(self.until[BEST], self.until[LATEST]);
        let mark = which(self.marks[BEST].into(), self.marks[LATEST].into()) as Mark;
        (select(time < until, mark, 0), until)
    }
}

/// The marks of all nodes as one side of paths, as the view sees it.
#[derive(Clone)]
pub(super) struct Fade<'a> {
    gaps: &'a Gaps<'a>,
    turn: Turn,
    /// The positions of the chain's edges, and the mark of each.
    members: Arc<Bits>,
    marks: HashMap<u32, Mark>,
}

impl<'a> Fade<'a> {
    pub fn new(view: &View<'a>, chain: &[Member], side: Side) -> Self {
        let mut positions: Vec<_> = chain.iter().map(|member| member.edge.position).collect();
        if view.orient_side(side) == Side::Source {
            positions.reverse();
        }
        Self {
            gaps: &view.rule.gaps,
            turn: Turn::away_from(side.opposite()),
            members: Bits::of(view.edges.len(), positions.iter().copied()).into(),
            marks: positions.into_iter().zip(1..=Mark::MAX).collect(),
        }
    }

    /// Rises as the scan goes on.
    #[inline(always)]
    fn time(&self, rank: Rank) -> u32 {
        if self.turn == Turn::Up { rank } else { self.gaps.ranks().wrapping_sub(rank) }
    }
}

impl Label for Fade<'_> {
    type Value = Fading;

    const NEUTRAL: Fading = Fading { until: [0; 2], marks: [0; 2], ever: 0 };

    #[inline(always)]
    fn link(&self, _: impl Simd, held: Fading, edge: Crossing) -> Fading {
        let time = self.time(edge.rank);
        let (mut mark, _) = held.best_at(time);
        if self.members.contains(edge.position) {
            mark = mark.max(self.marks[&edge.position]);
        }
        let until = time.saturating_add(self.gaps.not_too_far(edge.rank, self.turn));
        Fading { until: [until; 2], marks: [mark; 2], ever: mark.into() }
    }

    #[inline(always)]
    fn merge(&self, _: impl Simd, held: Fading, arriving: Fading, edge: Crossing) -> Fading {
        let arrival @ (mark, _) = (arriving.marks[BEST], arriving.until[BEST]);
        let best = held.best_at(self.time(edge.rank));
        let best = select(mark >= best.0 && mark != 0, arrival, best);
        let latest = select(mark != 0, arrival, (held.marks[LATEST], held.until[LATEST]));
        let ever = held.ever.max(arriving.ever);
        Fading { until: [best.1, latest.1], marks: [best.0, latest.0], ever }
    }
}

impl Relayed for Fade<'_> {
    #[inline(always)]
    fn handed_on(earlier: Fading, later: Fading) -> Fading {
        let lasting = select(later.until[LATEST] > earlier.until[LATEST], later, earlier);
        Fading { ever: earlier.ever.max(later.ever), ..lasting }
    }
}
