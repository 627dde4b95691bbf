//! Foremost paths, with no search: each lane keeps the edge by which it first came to a node, and
//! a path is the chain of those edges. From the target, they are the paths that start latest.

use pulp::Simd;
use uptrail_io::Side;

use super::sweeper::Sweeper;
use crate::path::Path;
use crate::scan::{Crossing, Label, Lanes, Line};
use crate::support::lanewise;
use crate::view::Open;

/// A cache line of edges, each as one more than its position, or 0 where no path has come.
#[derive(Clone, Copy)]
pub(super) struct Foremost;

impl Label for Foremost {
    type Value = Line;

    const NEUTRAL: Line = [0; 16];

    #[inline(always)]
    fn link(&self, simd: impl Simd, held: Line, edge: Crossing) -> Line {
        let [none, this] = [simd.splat_u32s(0), simd.splat_u32s(edge.position + 1)];
        lanewise!(|held| simd.select_u32s(simd.equal_u32s(held, none), none, this))
    }

    #[inline(always)]
    fn merge(&self, simd: impl Simd, held: Line, arriving: Line, _: Crossing) -> Line {
        let none = simd.splat_u32s(0);
        lanewise!(|held, arriving| simd.select_u32s(simd.equal_u32s(held, none), arriving, held))
    }
}

impl Lanes for Foremost {
    fn seed(&self, value: &mut Line, lane: usize) {
        value[lane] = u32::MAX;
    }
}

/// The path that `lane` has found for `pair`, as the caller sees it.
pub(super) fn path(sweeper: &Sweeper<'_, Foremost>, lane: usize, pair: &Open) -> Option<Path> {
    let (view, side) = (sweeper.scan.track.view, sweeper.scan.from);
    let (mut edges, mut node) = (Vec::new(), pair.ends[side.opposite()]);
    while edges.is_empty() || node != pair.ends[side] {
        // Only in a damaged index could the chain go round.
        let position =
            sweeper.lane_at(node, lane).checked_sub(1).filter(|_| edges.len() <= view.nodes)?;
        let edge = view.context.graph.first_edge_like(position);
        node = view.orient(edge.ends)[side];
        edges.push(edge);
    }
    if view.orient_side(side) == Side::Source {
        edges.reverse();
    }
    Some(Path { edges })
}
