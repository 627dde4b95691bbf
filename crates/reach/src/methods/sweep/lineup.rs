//! Which origins a sweep starts from, and in which order they get their lanes.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::quality::FixedState;
use rayon::prelude::*;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::Side;

use super::sizing::Sweep;
use crate::methods::tasks::OpenPairs;
use crate::support::{Bits, both};
use crate::view::{Open, View};

/// Clearing and counting this many bits of a node set takes as long as hashing one pair.
const NODES_WORTH_A_HASH: usize = 1024;
const BITS_PER_LANE: usize = 16;

fn origins(view: &View<'_>, open: &[Open], side: Side) -> Bits {
    let mut origins = Bits::new(view.nodes);
    for pair in open {
        if !origins.contains(pair.ends[side]) {
            origins.insert(pair.ends[side]);
        }
    }
    origins
}

/// Where a pass from `side` enters the pair's window, and where it leaves it.
pub(super) fn boundaries(
    view: &View<'_>,
    pair: &Open,
    windows: &[Range<Rank>],
    side: Side,
) -> [Rank; 2] {
    let Range { start, end } = view.window_of(pair, windows);
    if side == Side::Source { [start, end] } else { [end, start] }
}

/// Pairs share a lane if they have one origin, and enter their windows at one rank.
#[inline]
fn lane_of(view: &View<'_>, pair: &Open, windows: &[Range<Rank>], side: Side) -> (NodeId, Rank) {
    (pair.ends[side], boundaries(view, pair, windows, side)[0])
}

/// How many of `lanes` differ, or a few percent less: those that share a bit of a table count once.
fn roughly_distinct(lanes: impl ExactSizeIterator<Item = (NodeId, Rank)>) -> usize {
    let bits = (BITS_PER_LANE * lanes.len()).clamp(1 << 10, 1 << 32).ilog2();
    let mut seen = Bits::new(1 << bits);
    for (origin, rank) in lanes {
        let key = u64::from(origin) << 32 | u64::from(rank);
        seen.insert((FixedState::default().hash_one(key) >> (64 - bits)) as u32);
    }
    seen.len()
}

/// The side whose ends need fewer lanes, and how many they need. With own windows that is rough.
pub(super) fn lanes_for(task: &OpenPairs<'_>) -> (Side, usize) {
    let OpenPairs { view, pairs, windows, .. } = task;
    let lanes = both(|side| {
        if windows.is_empty() && pairs.len() > view.nodes / NODES_WORTH_A_HASH {
            return origins(view, pairs, side).len();
        }
        roughly_distinct(pairs.iter().map(|pair| lane_of(view, pair, windows, side)))
    });
    let side = Side::with_less(lanes);
    (side, lanes[side])
}

/// The nodes that have an edge at this side.
pub(super) fn all_origins(view: &View<'_>, side: Side) -> impl Iterator<Item = NodeId> {
    let has_edges =
        move |&node: &NodeId| !view.csr[side].between(node, view.window.clone()).is_empty();
    (0..view.nodes as NodeId).filter(has_edges)
}

impl Sweep {
    /// The pairs that each lane serves, with the lanes in the order in which they are swept.
    pub(super) fn line_up<'a>(
        &self,
        view: &View<'_>,
        open: &'a mut [Open],
        windows: &[Range<Rank>],
    ) -> Vec<&'a [Open]> {
        self.sort(view, open, windows);
        let lane = |pair: &Open| lane_of(view, pair, windows, self.side);
        open.chunk_by(|a, b| lane(a) == lane(b)).collect()
    }

    /// [`all_origins`], in the order in which they are swept.
    pub(super) fn line_up_all(&self, view: &View<'_>) -> Vec<NodeId> {
        let set = Bits::of(view.nodes, all_origins(view, self.side));
        let listed = || (0..view.nodes as NodeId).filter(|&node| set.contains(node)).collect();
        self.nearby(view, &set).unwrap_or_else(listed)
    }

    fn sort(&self, view: &View<'_>, open: &mut [Open], windows: &[Range<Rank>]) {
        let side = self.side;
        let order = self.nearby(view, &origins(view, open, side));
        // While they are sorted, the pairs' origins go by their places.
        if let Some(order) = &order {
            let mut places = vec![0; view.nodes];
            (0..).zip(order).for_each(|(place, &node)| places[node as usize] = place);
            open.par_iter_mut().for_each(|pair| pair.ends[side] = places[pair.ends[side] as usize]);
        }
        match windows {
            [] => open.par_sort_unstable_by_key(|pair| pair.ends[side]),
            _ => open.par_sort_unstable_by_key(|pair| lane_of(view, pair, windows, side)),
        }
        if let Some(order) = &order {
            open.iter_mut().for_each(|pair| pair.ends[side] = order[pair.ends[side] as usize]);
        }
    }
}
