//! What a walk has opened, where a path may wait at a node.
//!
//! An arrival then opens the rest of the node's run, so the one that opens most dominates all
//! others. A better one adds only the edges just before those that are open already.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use uptrail_compile::{Csr, HalfEdge, NodeId, Rank, gallop};
use uptrail_io::Result;
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;

use crate::gaps::Turn;
use crate::support::clamped;
use crate::view::View;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Frontier {
    /// The [width](Turn::width) of the arrival that opens most.
    width: u32,
    /// How many edges at the far end of the run have been dealt with.
    passed: u32,
}

/// A frontier for each node, or under a zigzag for each node and turn.
pub(super) struct Frontiers {
    all: Pages<Frontier>,
    is_zigzag: bool,
}

impl Frontiers {
    pub fn new(view: &View<'_>) -> Result<Self> {
        let is_zigzag = view.rule.is_zigzag();
        Ok(Self { all: view.context.table(view.nodes << u32::from(is_zigzag))?, is_zigzag })
    }

    #[inline(always)]
    fn index(&self, node: NodeId, turn: Turn) -> u32 {
        if self.is_zigzag { node << 1 | turn as u32 } else { node }
    }

    #[inline(always)]
    fn of(&mut self, node: NodeId, turn: Turn) -> &mut Frontier {
        let index = clamped(&self.all, self.index(node, turn));
        &mut self.all[index]
    }

    #[inline(always)]
    pub fn prefetch(&self, node: NodeId, turn: Turn) {
        prefetch(&self.all, self.index(node, turn) as usize);
    }

    pub fn forget(&mut self, node: NodeId, turn: Turn) {
        *self.of(node, turn) = Frontier::zeroed();
    }

    /// Whether `arrival` opens more edges by `turn` than any that was recorded at its node.
    #[inline(always)]
    pub fn is_wider(&mut self, arrival: HalfEdge, turn: Turn) -> bool {
        turn.width(arrival.rank) > self.of(arrival.node, turn).width
    }

    /// Records an arrival that [is wider](Self::is_wider).
    #[inline(always)]
    pub fn widen(&mut self, arrival: HalfEdge, turn: Turn) {
        self.of(arrival.node, turn).width = turn.width(arrival.rank);
    }

    /// Where those edges of `node` are that have these `ranks` and were not open by `turn` before.
    /// The far end of `ranks` must always be the same.
    #[inline(always)]
    pub fn open(
        &mut self,
        csr: Csr<'_>,
        node: NodeId,
        ranks: Range<Rank>,
        turn: Turn,
    ) -> Range<usize> {
        let (run, frontier) = (csr.range(node), self.of(node, turn));
        let edges = &csr.edges[run.clone()];
        let count_from = |passed: usize, holds: &dyn Fn(Rank) -> bool| {
            let nth = |nth: usize| if turn == Turn::Up { edges.len() - 1 - nth } else { nth };
            passed + gallop(edges.len() - passed, |more| holds(edges[nth(passed + more)].rank))
        };
        let is_beyond =
            |rank| if turn == Turn::Up { rank >= ranks.end } else { rank < ranks.start };
        let far = count_from((frontier.passed as usize).min(edges.len()), &is_beyond);
        let near = count_from(far, &|rank| ranks.contains(&rank));
        frontier.passed = near as u32;
        match turn {
            Turn::Up => run.end - near..run.end - far,
            Turn::Down => run.start + far..run.start + near,
        }
    }
}
