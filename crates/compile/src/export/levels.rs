//! The ids of the leveled nodes.

use std::ops::Range;

use crate::index::{Csr, NodeId, Rank};

/// Numbers the distinct (node, rank) of a CSR.
pub(super) struct Levels<'a> {
    pub csr: Csr<'a>,
    /// A bit for each edge that is the first of its level, and the first id in each word of them.
    firsts: Vec<u64>,
    ids: Vec<u64>,
}

impl<'a> Levels<'a> {
    pub fn new(csr: Csr<'a>, first_id: u64) -> Self {
        let mut firsts = vec![0_u64; csr.edges.len() / 64 + 1];
        for node in 0..csr.offsets.len() as NodeId - 1 {
            let run = csr.range(node);
            let is_first =
                |&at: &usize| at == run.start || csr.edges[at - 1].rank != csr.edges[at].rank;
            for at in run.clone().filter(is_first) {
                firsts[at / 64] |= 1 << (at % 64);
            }
        }
        let next_id = |id: &mut u64, word: &u64| {
            Some(std::mem::replace(id, *id + u64::from(word.count_ones())))
        };
        Self { csr, ids: firsts.iter().scan(first_id, next_id).collect(), firsts }
    }

    /// The id of the first level that starts at or after edge `at`.
    pub fn id(&self, at: usize) -> u64 {
        self.ids[at / 64] + u64::from((self.firsts[at / 64] & ((1 << (at % 64)) - 1)).count_ones())
    }

    /// The id of the level that edge `at` belongs to.
    pub fn id_of_edge(&self, at: usize) -> u64 {
        self.id(at + 1).saturating_sub(1)
    }

    /// One more than the last id.
    pub fn end(&self) -> u64 {
        self.id(self.csr.edges.len())
    }

    /// The ids of the levels of `node` with these ranks.
    pub fn between(&self, node: NodeId, ranks: Range<Rank>) -> Range<u64> {
        let range = self.csr.between(node, ranks);
        self.id(range.start)..self.id(range.end)
    }

    /// The (id, node, rank) of the levels that start among these edges.
    pub fn list(&self, edges: Range<usize>) -> impl Iterator<Item = (u64, NodeId, Rank)> {
        edges.filter(|at| self.firsts[at / 64] >> (at % 64) & 1 != 0).map(|at| {
            let node =
                self.csr.offsets.partition_point(|&offset| offset as usize <= at).saturating_sub(1);
            (self.id(at), node as NodeId, self.csr.edges[at].rank)
        })
    }
}
