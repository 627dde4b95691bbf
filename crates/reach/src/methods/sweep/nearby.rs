//! Orders origins so that those of one scan lie close together.
//!
//! In a timetable or a road network, neighbours reach nearly the same nodes. A scan of neighbours
//! therefore stays sparse, where a scan of scattered origins would soon touch everything.

use std::collections::VecDeque;

use foldhash::HashSet;
use uptrail_compile::{Csr, NodeId};

use crate::support::Bits;

/// A few edges of a node say enough about where it is.
const EDGES_FOLLOWED: usize = 12;
/// The balls that are grown to tell whether a graph is local, and their nodes.
const PROBES: usize = 3;
const PROBE_NODES: usize = 256;

/// Whether most balls have fewer neighbours outside than nodes, as on a map.
pub(crate) fn is_local(csr: Csr<'_>) -> bool {
    let nodes = csr.offsets.len() - 1;
    let is_compact = |&probe: &usize| {
        let centre = (nodes * (2 * probe + 1) / (2 * PROBES)) as NodeId;
        let (mut found, mut seen) = (vec![centre], HashSet::from_iter([centre]));
        for inside in 0..PROBE_NODES {
            let Some(&node) = found.get(inside) else { return false };
            let neighbours = csr.run(node).iter().take(EDGES_FOLLOWED).map(|edge| edge.node);
            found.extend(neighbours.filter(|&neighbour| seen.insert(neighbour)));
        }
        found.len() < 2 * PROBE_NODES
    };
    2 * (0..PROBES).filter(is_compact).count() > PROBES
}

/// The `origins`, as balls of `size` grown breadth first, each beside those before it. They grow
/// through the nodes that `may_cross`.
pub(super) fn order(
    csr: Csr<'_>,
    origins: &Bits,
    size: usize,
    may_cross: impl Fn(NodeId) -> bool,
) -> Vec<NodeId> {
    let nodes = csr.offsets.len() - 1;
    let (mut order, mut taken) = (Vec::new(), Bits::new(nodes));
    let (mut ball, mut rim) = (VecDeque::new(), VecDeque::new());
    let mut others = origins.iter();
    let len = origins.len();
    while order.len() < len
        && let Some(node) = ball.pop_front().or_else(|| rim.pop_front()).or_else(|| others.next())
    {
        if !taken.insert(node) {
            continue;
        }
        let neighbours = csr.run(node).iter().take(EDGES_FOLLOWED).map(|edge| edge.node);
        ball.extend(
            neighbours.filter(|&neighbour| !taken.contains(neighbour) && may_cross(neighbour)),
        );
        if origins.contains(node) {
            order.push(node);
            if order.len().is_multiple_of(size) {
                rim.append(&mut ball);
            }
        }
    }
    order
}
