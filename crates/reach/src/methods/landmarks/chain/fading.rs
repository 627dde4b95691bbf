//! Marks the nodes by one pass, in which an arrival fades once the gap has gone by.
//!
//! A node remembers two of its arrivals: the best, and the latest. The latest outlasts all others,
//! so every node that can have a mark gets one. Now and then it is a little below the best there
//! is, which only leaves a few more pairs to the search.

use std::hint::select_unpredictable as select;
use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::choice::{Mark, Member};
use crate::gaps::{Gaps, Turn};
use crate::methods::landmarks::marks::Marker;
use crate::scan::{Closures, Flow, TieMode, pass};
use crate::support::{BitSlice, clamped};
use crate::view::View;

const BEST: usize = 0;
const LATEST: usize = 1;

/// What has come to one node.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Arrivals {
    /// The time at which each of the two has faded.
    until: [u32; 2],
    marks: [Mark; 2],
    /// The best ever, which is the node's own mark.
    ever: u32,
}

/// The marks of all nodes as one side of paths, as the view sees it.
pub(super) struct Fading<'a> {
    view: &'a View<'a>,
    closures: &'a Closures,
    /// The side that the pass comes from.
    from: Side,
    /// The rank of each edge of the chain that is still ahead, the node that the pass comes to by
    /// it, and its mark. The next is last.
    chain: Vec<(Rank, NodeId, Mark)>,
    arrivals: Pages<Arrivals>,
}

impl<'a> Fading<'a> {
    pub fn new(view: &'a View<'a>, closures: &'a Closures, chain: &[Member], side: Side) -> Self {
        let mut edges: Vec<_> =
            chain.iter().map(|it| (it.edge.ranks[side], view.orient(it.edge.ends)[side])).collect();
        if view.orient_side(side) == Side::Source {
            edges.reverse();
        }
        let marked =
            edges.into_iter().zip(1..=Mark::MAX).map(|((rank, node), mark)| (rank, node, mark));
        let mut chain: Vec<_> = marked.collect();
        chain.reverse();
        Self { view, closures, from: side.opposite(), chain, arrivals: Pages::zeroed(view.nodes) }
    }

    fn flow(&mut self) -> Fade<'_> {
        let rule = self.view.rule;
        let turn = Turn::away_from(self.from);
        Fade { gaps: &rule.gaps, turn, avoided: rule.avoided(), arrivals: &mut self.arrivals }
    }

    fn pass(&mut self, ranks: Range<Rank>) {
        let Self { view, closures, from, .. } = *self;
        pass(view, from, TieMode::exact(view, closures), ranks, self.flow());
    }
}

impl Marker for Fading<'_> {
    type Mark = Mark;

    fn steps(&self) -> Range<Rank> {
        self.view.window.clone()
    }

    fn cross(&mut self, mut ranks: Range<Rank>) -> Result<()> {
        let all = ranks.clone();
        while let Some((rank, node, mark)) = self.chain.pop_if(|(rank, ..)| all.contains(rank)) {
            let tie = rank..self.view.ties.tie_end(rank as usize) as Rank;
            let cut = [tie.end, tie.start][self.from].clamp(ranks.start, ranks.end);
            let [below, above] = [ranks.start..cut, cut..ranks.end];
            let behind;
            (behind, ranks) =
                if self.from == Side::Source { (below, above) } else { (above, below) };
            self.pass(behind);
            self.flow().deliver(node, mark, rank);
        }
        self.pass(ranks);
        Ok(())
    }

    #[inline(always)]
    fn mark(&self, node: NodeId) -> Mark {
        self.arrivals[node as usize].ever as Mark
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(&self.arrivals, node as usize);
    }
}

struct Fade<'a> {
    gaps: &'a Gaps<'a>,
    turn: Turn,
    avoided: BitSlice<'a>,
    arrivals: &'a mut [Arrivals],
}

impl Fade<'_> {
    /// Rises as the pass goes on.
    #[inline(always)]
    fn time(&self, rank: Rank) -> u32 {
        if self.turn == Turn::Up { rank } else { self.gaps.ranks().wrapping_sub(rank) }
    }
}

impl Arrivals {
    /// The better of the two that has not faded at `time`, or 0, and until when it lasts.
    #[inline(always)]
    fn best_at(&self, time: u32) -> (Mark, u32) {
        let which = usize::from(time >= self.until[BEST]);
        (select(time < self.until[which], self.marks[which], 0), self.until[which])
    }
}

impl Flow for Fade<'_> {
    type Cargo = Mark;

    #[inline(always)]
    fn load(&self, from: NodeId, rank: Rank) -> Mark {
        let (mark, _) = self.arrivals[clamped(self.arrivals, from)].best_at(self.time(rank));
        if self.avoided.contains(from) { 0 } else { mark }
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, mark: Mark, rank: Rank) {
        let time = self.time(rank);
        let arrival = (mark, time.saturating_add(self.gaps.not_too_far(rank, self.turn)));
        let arrivals = &mut self.arrivals[clamped(self.arrivals, to)];
        let best = arrivals.best_at(time);
        let best = select(mark >= best.0 && mark != 0, arrival, best);
        let latest = select(mark != 0, arrival, (arrivals.marks[LATEST], arrivals.until[LATEST]));
        let ever = arrivals.ever.max(mark.into());
        *arrivals = Arrivals { until: [best.1, latest.1], marks: [best.0, latest.0], ever };
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(self.arrivals, node as usize);
    }
}
