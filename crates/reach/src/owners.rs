//! Between the nodes that are asked about and those that the methods work on.
//!
//! If paths keep to one label, the methods work on the split graph, where a node is the *owner* of
//! a replica for each of its labels. Otherwise each node is its own only replica.

use uptrail_compile::{Csr, NodeId, Rank};
use uptrail_io::Side;

use crate::path::Path;
use crate::view::View;

impl<'a> View<'a> {
    /// The replicas of all `owners`, in their order.
    pub fn replicas_of(&self, owners: &[NodeId]) -> Vec<NodeId> {
        owners.iter().flat_map(|&owner| self.replicas.of(owner)).collect()
    }

    /// As `csr`, with the runs of the owners.
    pub fn owners_csr(&self, side: Side) -> Csr<'a> {
        self.context.whole.csr(self.orient_side(side))
    }

    /// The owners that have an edge in the window at this side.
    pub fn owners_with_edges(&self, side: Side) -> impl Iterator<Item = NodeId> {
        let csr = self.owners_csr(side);
        let has_edges = move |&node: &NodeId| !csr.between(node, self.window.clone()).is_empty();
        (0..self.replicas.owners() as NodeId).filter(has_edges)
    }

    /// Makes `path` one between the owners of its nodes.
    pub fn lead_through_owners(&self, path: &mut Path) {
        if self.replicas.are_split() {
            let edges = self.context.whole.edges();
            path.edges.iter_mut().for_each(|edge| edge.ends = edges[edge.position as usize]);
        }
    }

    /// Each owner with the best rank of its replicas, which paths from `origins` have `reached`.
    /// They are in order, and stay so.
    pub fn best_by_owner(
        &self,
        mut reached: Vec<(NodeId, Rank)>,
        origins: Side,
    ) -> Vec<(NodeId, Rank)> {
        if self.replicas.are_split() {
            reached.iter_mut().for_each(|(node, _)| *node = self.replicas.owner(*node));
            reached.dedup_by(|(owner, rank), (kept_owner, kept)| {
                if owner == kept_owner && (*rank).cmp(kept) == self.better_rank(origins) {
                    *kept = *rank;
                }
                owner == kept_owner
            });
        }
        reached
    }
}
