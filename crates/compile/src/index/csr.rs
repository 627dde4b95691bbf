//! Edges grouped by one of their ends.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use uptrail_io::Side;

use super::format::{Layout, Section};
use super::ids::{NodeId, Rank};

/// An edge as one of its ends sees it.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
pub struct HalfEdge {
    /// Its value; or as its target sees it, its end.
    pub rank: Rank,
    /// Its other end.
    pub node: NodeId,
}

/// Compressed sparse rows: each node has a *run* of edges, in rising order of rank.
#[derive(Clone, Copy)]
pub struct Csr<'a> {
    /// Where each node's run starts, and where the last one ends.
    pub offsets: &'a [u32],
    /// The runs, one after another.
    pub edges: &'a [HalfEdge],
    /// The rank of each edge at its other node. Empty unless edges have ends.
    pub far_ranks: &'a [Rank],
    /// Where each is in value order. Empty unless edges have ends, amounts or labels.
    pub positions: &'a [u32],
}

impl<'a> Csr<'a> {
    pub(crate) fn new(layout: &Layout, file: &'a [u8], side: Side) -> Self {
        Self {
            offsets: layout.view(file, Section::offsets(side)),
            edges: layout.view(file, Section::runs(side)),
            far_ranks: layout.view(file, Section::far_ranks(side)),
            positions: layout.view(file, Section::positions(side)),
        }
    }

    /// Where the edge at `place` leads, and the rank at which it gets there.
    #[inline(always)]
    pub fn arrival(self, place: usize) -> HalfEdge {
        let edge = self.edges[place];
        HalfEdge { rank: self.far_ranks.get(place).copied().unwrap_or(edge.rank), ..edge }
    }

    /// Where the run of `node` is in `edges`. It is always in bounds.
    #[inline(always)]
    pub fn range(self, node: NodeId) -> Range<usize> {
        match self.offsets.get(node as usize..node as usize + 2) {
            Some(&[start, end]) if start <= end && end as usize <= self.edges.len() => {
                start as usize..end as usize
            }
            _ => 0..0,
        }
    }

    /// The node whose run has `place`.
    pub fn owner(self, place: usize) -> NodeId {
        self.offsets.partition_point(|&start| start as usize <= place).saturating_sub(1) as NodeId
    }

    /// The run of `node`.
    #[inline(always)]
    pub fn run(self, node: NodeId) -> &'a [HalfEdge] {
        &self.edges[self.range(node)]
    }

    /// Where the edges of `node` with these ranks are in `edges`.
    #[inline]
    pub fn between(self, node: NodeId, ranks: Range<Rank>) -> Range<usize> {
        let range = self.range(node);
        let run = &self.edges[range.clone()];
        let low = run.partition_point(|edge| edge.rank < ranks.start);
        let len = run[low..].partition_point(|edge| edge.rank < ranks.end);
        range.start + low..range.start + low + len
    }
}
