//! Between the nodes of a graph and those of the graph split by label.
//!
//! There a node has a *replica* for each label among its edges, as in a multilayer network, and an
//! edge joins the replicas of its own label. So its paths are just those that keep to one label.

use std::ops::Range;

use uptrail_io::machine::sys::prefetch;

use super::format::{Layout, Section};
use super::ids::{LabelId, NodeId};

/// Replicas are numbered by node, and then by label. In a graph that is not split, each node is its
/// own only replica.
#[derive(Clone, Copy)]
pub struct Replicas<'a> {
    /// The first of each node, and one past the last. Empty unless the graph is split.
    firsts: &'a [NodeId],
    labels: &'a [LabelId],
    owners: usize,
}

impl<'a> Replicas<'a> {
    pub(crate) fn new(layout: &Layout, file: &'a [u8]) -> Self {
        if !layout.is_split {
            return Self { firsts: &[], labels: &[], owners: layout.header.nodes as usize };
        }
        let firsts = layout.view(file, Section::FirstReplicas);
        Self { firsts, labels: layout.view(file, Section::ReplicaLabels), owners: firsts.len() - 1 }
    }

    /// Whether a node may have several.
    #[inline(always)]
    pub fn are_split(self) -> bool {
        !self.firsts.is_empty()
    }

    /// The number of nodes of the whole graph.
    pub fn owners(self) -> usize {
        self.owners
    }

    /// Those of `node`. They are always in bounds, and a node that is not in the graph has none.
    #[inline(always)]
    pub fn of(self, node: NodeId) -> Range<NodeId> {
        match self.firsts.get(node as usize..node as usize + 2) {
            Some(&[first, end]) if first <= end && end as usize <= self.labels.len() => first..end,
            None if !self.are_split() && (node as usize) < self.owners => node..node + 1,
            _ => 0..0,
        }
    }

    /// The node that `replica` is one of. It is always in bounds.
    #[inline]
    pub fn owner(self, replica: NodeId) -> NodeId {
        let owner = match self.are_split() {
            true => self.firsts.partition_point(|&first| first <= replica).saturating_sub(1),
            false => replica as usize,
        };
        owner.min(self.owners.saturating_sub(1)) as NodeId
    }

    /// The labels of some `replicas` of a split graph. Those of one node rise.
    #[inline(always)]
    pub fn labels(self, replicas: Range<NodeId>) -> &'a [LabelId] {
        self.labels.get(replicas.start as usize..replicas.end as usize).unwrap_or_default()
    }

    /// The replica of `node` for `label`, if it has one.
    #[inline]
    pub fn find(self, node: NodeId, label: LabelId) -> Option<NodeId> {
        let own = self.of(node);
        Some(own.start + self.labels(own).binary_search(&label).ok()? as NodeId)
    }

    /// Starts loading the replicas of a node that comes `later`, and the labels of one that comes
    /// `soon`.
    #[inline(always)]
    pub fn prefetch(self, later: NodeId, soon: NodeId) {
        prefetch(self.firsts, later as usize);
        prefetch(self.labels, self.of(soon).start as usize);
    }
}
