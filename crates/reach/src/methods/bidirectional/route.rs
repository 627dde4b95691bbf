//! A path as a search finds it. Its edges are looked up only if it is wanted.

use uptrail_compile::{NodeId, Rank};
use uptrail_io::Side;

use crate::path::Path;
use crate::view::View;

/// An edge, by its place in the run that `node` has as this `side` of the view's edges.
#[derive(Clone, Copy)]
pub(super) struct Hop {
    pub side: Side,
    pub node: NodeId,
    pub place: usize,
}

/// From the view's source to its target.
pub(super) struct Route(pub Vec<Hop>);

impl Route {
    /// The rank with which it leaves its source, or with which it reaches its target.
    pub fn rank_at(&self, view: &View<'_>, side: Side) -> Rank {
        let hop = self.0[[0, self.0.len() - 1][side]];
        let csr = view.csr[hop.side];
        if hop.side == side { csr.edges[hop.place].rank } else { csr.arrival(hop.place).rank }
    }

    /// The path as the caller sees it.
    pub fn into_path(self, view: &View<'_>) -> Path {
        let graph = view.context.graph;
        let edge = |hop: Hop| graph.edge_of(view.orient_side(hop.side), hop.node, hop.place);
        let mut edges: Vec<_> = self.0.into_iter().map(edge).collect();
        if view.reversed {
            edges.reverse();
        }
        Path { edges }
    }
}
