//! Edges grouped by one of their ends.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::ids::{NodeId, Rank};

/// An edge as one of its ends sees it.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
pub struct HalfEdge {
    /// Its value.
    pub rank: Rank,
    /// Its other end.
    pub node: NodeId,
}

/// Compressed sparse rows: each node has a *run* of edges, in rising order of value.
#[derive(Clone, Copy)]
pub struct Csr<'a> {
    /// Where each node's run starts, and where the last one ends.
    pub offsets: &'a [u32],
    /// The runs, one after another.
    pub edges: &'a [HalfEdge],
}

impl<'a> Csr<'a> {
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
