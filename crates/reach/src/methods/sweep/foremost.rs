//! Foremost paths, with no search: each lane keeps the edge by which it first came to a node, and
//! a path is the chain of those edges. From the target, they are the paths that start latest.

use pulp::Simd;
use uptrail_io::Side;

use super::sweeper::Sweeper;
use crate::path::Path;
use crate::scan::{Crossing, Label, Lanes};
use crate::support::zip;
use crate::view::Open;

/// A cache line of edges, each as one more than its position, or 0 where no path has come.
#[derive(Clone, Copy)]
pub(super) struct Foremost;

impl Label for Foremost {
    type Value = [u32; 16];

    const NEUTRAL: [u32; 16] = [0; 16];

    #[inline(always)]
    fn link(&self, simd: impl Simd, held: [u32; 16], edge: Crossing) -> [u32; 16] {
        let [none, this] = [simd.splat_u32s(0), simd.splat_u32s(edge.position + 1)];
        zip(
            held,
            held,
            #[inline(always)]
            |held, _| simd.select_u32s(simd.equal_u32s(held, none), none, this),
        )
    }

    #[inline(always)]
    fn merge(
        &self,
        simd: impl Simd,
        held: [u32; 16],
        arriving: [u32; 16],
        _: Crossing,
    ) -> [u32; 16] {
        let none = simd.splat_u32s(0);
        zip(
            held,
            arriving,
            #[inline(always)]
            |a, b| simd.select_u32s(simd.equal_u32s(a, none), b, a),
        )
    }
}

impl Lanes for Foremost {
    const LANES: usize = 16;

    fn seed(&self, value: &mut [u32; 16], lane: usize) {
        value[lane] = u32::MAX;
    }

    #[inline(always)]
    fn lane(value: &[u32; 16], lane: usize) -> u32 {
        value[lane]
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
