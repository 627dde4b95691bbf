//! Two-ended search by hops: a path of the fewest edges, for a monotone order with no gap limit.
//!
//! Each end grows a layer at a time, the one with fewer edges to scan first. A node is in a layer
//! if that many hops reach it earlier than fewer did, and only the edges that this opens up are
//! scanned, so the whole search is linear. The first meeting is a shortest path, since the layers
//! before it had none.

use std::ops::Range;

use uptrail_compile::{HalfEdge, NodeId, Rank};
use uptrail_io::machine::sys::prefetch;

use super::labels::{Labels, NEVER, depth_of, ranks_of};
use crate::path::Path;
use crate::view::View;

/// A node reached by one end.
#[derive(Clone)]
struct Visit {
    /// The edge that led here, and the visit that it left from.
    edge: HalfEdge,
    parent: u32,
    /// The depths that this visit opened.
    opened: Range<u32>,
    degree: u32,
}

#[derive(Default)]
pub(crate) struct HopSearch {
    labels: Labels,
    visits: [Vec<Visit>; 2],
    ranges: Vec<Range<usize>>,
    /// Edges scanned over all searches.
    pub work: usize,
}

impl HopSearch {
    /// A shortest path within `window` and the hop limit, as the view sees it.
    pub fn find(
        &mut self,
        view: &View<'_>,
        ends: [NodeId; 2],
        window: &Range<Rank>,
    ) -> Option<Path> {
        let max_hops = view.context.question.max_hops.unwrap_or(u32::MAX);
        let span = window.end - window.start;
        self.labels.reset(ends);
        for ((visits, node), csr) in self.visits.iter_mut().zip(ends).zip(view.csr) {
            let degree = csr.run(node).len() as u32;
            visits.clear();
            visits.push(Visit {
                edge: HalfEdge { rank: 0, node },
                parent: 0,
                opened: 0..NEVER,
                degree,
            });
        }
        let mut layers = [0..1, 0..1];
        for hops in 1..=max_hops {
            // A path not found yet passes through both layers, so neither end needs an edge that
            // lies beyond all nodes of the other's.
            let layer_of = |side: usize| &self.visits[side][layers[side].clone()];
            let limits = [1, 0].map(|other| {
                let first = layer_of(other).iter().map(|visit| visit.opened.start).min();
                span.saturating_sub(first.unwrap_or(span))
            });
            let ranks = |side: usize, visit: &Visit| {
                ranks_of(side, window, visit.opened.start..visit.opened.end.min(limits[side]))
            };
            // Runs are not searched yet; a visit is taken to open its share of the edges.
            let sizes = [0, 1].map(|side| {
                let size = |visit: &Visit| {
                    2 + visit.degree as usize * ranks(side, visit).len() / view.edges.len()
                };
                layer_of(side).iter().map(size).sum::<usize>()
            });
            let side = usize::from(sizes[1] < sizes[0]);
            let (csr, layer) = (view.csr[side], layers[side].clone());
            // Look for a meeting before recording anything: the last layer is the largest.
            self.ranges.clear();
            for index in layer.clone() {
                if let Some(later) = self.visits[side].get(index + 8) {
                    prefetch(csr.edges, csr.range(later.edge.node).start);
                }
                let visit = &self.visits[side][index];
                let range = csr.between(visit.edge.node, ranks(side, visit));
                self.work += 1 + range.len();
                let meets = |edge: &&HalfEdge| {
                    let depth = depth_of(1 - side, window, edge.rank);
                    depth >= self.labels.get(edge.node)[1 - side] && depth < span
                };
                if let Some(&edge) = csr.edges[range.clone()].iter().find(meets) {
                    return Some(self.path(side, index, edge));
                }
                self.ranges.push(range);
            }
            if hops == max_hops {
                break;
            }
            for (parent, range) in layer.clone().zip(&self.ranges) {
                let edges = &csr.edges[range.clone()];
                for index in 0..edges.len() {
                    let edge = edges[if side == 0 { index } else { edges.len() - 1 - index }];
                    let ready =
                        depth_of(side, window, edge.rank).saturating_add(view.strict.into());
                    let label = &mut self.labels.entry(edge.node)[side];
                    if ready < *label && !view.avoids(edge.node) {
                        prefetch(csr.offsets, edge.node as usize);
                        let opened = ready..std::mem::replace(label, ready);
                        self.visits[side].push(Visit {
                            edge,
                            parent: parent as u32,
                            opened,
                            degree: 0,
                        });
                    }
                }
            }
            layers[side] = layer.end..self.visits[side].len();
            for visit in &mut self.visits[side][layers[side].clone()] {
                visit.degree = csr.run(visit.edge.node).len() as u32;
            }
            if layers[side].is_empty() {
                break;
            }
        }
        None
    }

    /// The path that leaves visit `index` of `side` by `edge`, and there meets the other end.
    fn path(&self, side: usize, index: usize, edge: HalfEdge) -> Path {
        let other = self.visits[1 - side].iter().rposition(|visit| visit.edge.node == edge.node);
        let mut path = Path::default();
        let climb = |path: &mut Path, visits: &[Visit], mut index: usize| {
            while index != 0 {
                path.nodes.push(visits[index].edge.node);
                path.ranks.push(visits[index].edge.rank);
                index = visits[index].parent as usize;
            }
            path.nodes.push(visits[0].edge.node);
        };
        climb(&mut path, &self.visits[side], index);
        path.reverse();
        path.ranks.push(edge.rank);
        climb(&mut path, &self.visits[1 - side], other.unwrap_or(0));
        if side == 1 {
            path.reverse();
        }
        path
    }
}
