//! A search's place in the run of one node.

use std::ops::Range;

use uptrail_compile::{Csr, HalfEdge, NodeId, Rank, gallop};
use uptrail_io::Side;

use super::depth::{NEVER, end, ranks_of};
use crate::support::prefetch;
use crate::view::View;

/// The edges of a node that an end has yet to scan.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// Where they are in the CSR, perhaps along with some outside the depths `from..until`.
    start: u32,
    end: u32,
    pub from: u32,
    pub until: u32,
    /// Where to look for depth `from`, or [`SOUGHT`] once the edges before it are dropped.
    guess: u32,
}

const SOUGHT: u32 = u32::MAX;
/// How many edges around a guess are compared at once.
const PROBE: usize = 8;
impl Cursor {
    /// A cursor on the edges of `node`, with a guess at where depth `from` is among them.
    #[inline(always)]
    pub fn new(
        view: &View<'_>,
        side: Side,
        window: &Range<Rank>,
        node: NodeId,
        depths: Range<u32>,
    ) -> Self {
        let Range { start, end } = view.csr[side].range(node);
        let usable = ranks_of(side, window, depths.start..NEVER);
        // Ranks are spread evenly over the graph, and often over a run too.
        let share = (if side == Side::Source { usable.start } else { usable.end }) as f32
            / view.ranks as f32;
        let middle = start + ((end - start) as f32 * share) as u32 as usize;
        let guess = middle.saturating_sub(PROBE / 2).min(end.saturating_sub(PROBE)).max(start);
        let [start, end, guess] = [start, end, guess].map(|place| place as u32);
        Self { start, end, from: depths.start, until: depths.end, guess }
    }

    #[inline(always)]
    pub fn prefetch<const RISES: bool>(&self, csr: Csr<'_>) {
        let next = if RISES { self.start } else { self.end.wrapping_sub(1) };
        let is_sought = self.guess == SOUGHT;
        let first = if is_sought { next } else { self.guess } as usize;
        prefetch(csr.edges, first);
        prefetch(csr.edges, if is_sought { first } else { first + PROBE - 1 });
        if !csr.far_ranks.is_empty() {
            prefetch(csr.far_ranks, first);
        }
    }

    /// The edge that is next from this side, if any is left.
    #[inline(always)]
    pub fn peek<const RISES: bool>(&self, edges: &[HalfEdge]) -> Option<HalfEdge> {
        (self.start < self.end)
            .then(|| edges[if RISES { self.start } else { self.end - 1 } as usize])
    }

    /// Drops that edge, and says where the CSR has it.
    #[inline(always)]
    pub fn advance<const RISES: bool>(&mut self) -> usize {
        let place = if RISES { self.start } else { self.end - 1 };
        if RISES {
            self.start = place + 1
        } else {
            self.end = place
        }
        place as usize
    }

    /// The same edges, of which none is before `depth`.
    #[inline(always)]
    pub fn resuming_at(self, depth: u32) -> Self {
        Self { from: depth, ..self }
    }

    /// Drops the edges before depth `from`.
    #[inline(always)]
    pub fn seek<const RISES: bool>(&mut self, edges: &[HalfEdge], window: &Range<Rank>) {
        let guess = std::mem::replace(&mut self.guess, SOUGHT);
        let run = self.start as usize..self.end as usize;
        if guess == SOUGHT {
            return;
        }
        let usable = ranks_of(end(RISES), window, self.from..NEVER);
        let is_below = |edge: &HalfEdge| edge.rank < if RISES { usable.start } else { usable.end };
        let probe = guess as usize..run.end.min(guess as usize + PROBE);
        let below = match edges[probe.start..].first_chunk::<PROBE>() {
            Some(edges) => {
                (0..PROBE).map(|at| usize::from((at < probe.len()) & is_below(&edges[at]))).sum()
            }
            None => edges[probe.clone()].partition_point(is_below),
        };
        let cut = if below == 0 && probe.start > run.start {
            let nth = |nth: usize| &edges[probe.start - 1 - nth];
            probe.start - gallop(probe.start - run.start, |at| !is_below(nth(at)))
        } else if below == PROBE {
            probe.end + gallop(run.end - probe.end, |at| is_below(&edges[probe.end + at]))
        } else {
            probe.start + below
        };
        if RISES { self.start = cut as u32 } else { self.end = cut as u32 }
    }
}
