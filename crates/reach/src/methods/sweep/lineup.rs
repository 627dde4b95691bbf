//! Which origins a sweep starts from, and in which order they get their lanes.

use std::ops::Range;

use rayon::prelude::*;
use uptrail_compile::{Csr, HalfEdge, NodeId, Rank};
use uptrail_io::Side;

use super::nearby;
use super::sizing::{Kind, Size, Sweep};
use crate::gaps::Turn;
use crate::methods::tasks::OpenPairs;
use crate::path::Best;
use crate::support::{Bits, both, roughly_distinct};
use crate::view::{Open, View};

/// Clearing and counting this many bits of a node set takes as long as hashing one pair.
const NODES_WORTH_A_HASH: usize = 1024;
/// Finding nearby origins costs as much for a node as a scan does for some tens of edges. It is
/// done where the scans cross this many for each node, so that it is a small part of the whole.
const EDGES_THAT_PAY_FOR_ORDER: usize = 1000;

fn origins(view: &View<'_>, open: &[Open], side: Side) -> Bits {
    Bits::of_each(view.nodes, open, |pair| pair.ends[side])
}

/// Where a scan from `side` enters the pair's window, and where it leaves it.
#[inline]
pub(super) fn boundaries(task: &OpenPairs<'_>, pair: &Open, side: Side) -> [Rank; 2] {
    let Range { start, end } = task.window_of(pair);
    if side == Side::Source { [start, end] } else { [end, start] }
}

/// Pairs share a lane if they have one origin, and unless it holds starts, one entry.
#[inline]
fn lane_of(task: &OpenPairs<'_>, pair: &Open, kind: Kind, side: Side) -> (NodeId, Rank) {
    (pair.ends[side], if kind.knows_starts() { 0 } else { boundaries(task, pair, side)[0] })
}

/// The side whose ends need fewer lanes, and how many they need. With own windows that is rough.
pub(super) fn lanes_for(task: &OpenPairs<'_>, kind: Kind) -> (Side, usize) {
    let OpenPairs { view, pairs, windows, .. } = task;
    let lanes = both(|side| {
        if (windows.is_empty() || kind.knows_starts())
            && pairs.len() > view.nodes / NODES_WORTH_A_HASH
        {
            return origins(view, pairs, side).len();
        }
        roughly_distinct(pairs, |pair| lane_of(task, pair, kind, side))
    });
    // The best value is found at the far end.
    let far = task.best.and_then(Best::deciding_side).map(|far| view.orient_side(far));
    let side = far.map_or(Side::with_less(lanes), Side::opposite);
    (side, lanes[side])
}

impl Sweep {
    /// The pairs that each lane serves, with the lanes in the order in which they are swept.
    pub(super) fn line_up<'a>(
        &self,
        task: &OpenPairs<'_>,
        size: Size,
        open: &'a mut [Open],
    ) -> Vec<&'a [Open]> {
        let (view, side) = (task.view, self.side);
        let order = self.in_order(view, view.csr[side], size, &origins(view, open, side));
        // While they are sorted, the pairs' origins go by their places in that order.
        let mut places = vec![0; view.nodes];
        (0..).zip(&order).for_each(|(place, &node)| places[node as usize] = place);
        open.iter_mut().for_each(|pair| pair.ends[side] = places[pair.ends[side] as usize]);
        let lane = |pair: &Open| lane_of(task, pair, self.kind, side);
        match task.windows {
            [] => open.par_sort_unstable_by_key(|pair| pair.ends[side]),
            _ if self.is_local || self.kind.knows_starts() => open.par_sort_unstable_by_key(lane),
            _ => open.par_sort_unstable_by_key(|pair| (lane(pair).1, pair.ends[side])),
        }
        open.iter_mut().for_each(|pair| pair.ends[side] = order[pair.ends[side] as usize]);
        open.chunk_by(|a, b| lane(a) == lane(b)).collect()
    }

    /// The `origins`, such that those of one scan lie close together: on a local graph by their
    /// neighbours, and else by their first edge, before which the scan need not start. Under a span
    /// it also ends after their last, so those that live about as long go together. `csr` has their
    /// runs.
    pub(super) fn in_order(
        &self,
        view: &View<'_>,
        csr: Csr<'_>,
        size: Size,
        origins: &Bits,
    ) -> Vec<NodeId> {
        let Size { width, scans, workers, convoy, squad, .. } = size;
        let pays = scans * view.window.len() > EDGES_THAT_PAY_FOR_ORDER * workers * view.nodes;
        if !(self.is_local && pays && scans > workers) {
            let mut order: Vec<_> = origins.iter().collect();
            let first = |run: &[HalfEdge]| [run.first(), run.last()][self.side].map(|it| it.rank);
            let lifetime = |run: &[HalfEdge]| {
                let ends = run.first().zip(run.last()).filter(|_| self.kind == Kind::Timely);
                ends.map(|(first, last)| {
                    let span = view.rule.gaps.within_span(last.rank, Turn::Up);
                    last.rank.saturating_sub(first.rank).saturating_add(span).checked_ilog2()
                })
            };
            order.par_sort_by_cached_key(|&it| (lifetime(csr.run(it)), first(csr.run(it))));
            return order;
        }
        let mut order = nearby::order(csr, origins, width * convoy, |_| true);
        if squad < convoy {
            order.par_chunks_mut(width * convoy).for_each(|convoy| {
                let own = Bits::of(view.nodes, convoy.iter().copied());
                convoy.copy_from_slice(&nearby::order(csr, &own, width * squad, |it| {
                    own.contains(it)
                }));
            });
        }
        order
    }
}
