//! Everything that a set of nodes reaches, or is reached by, and with which value.

use roaring::RoaringBitmap;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use crate::context::Context;
use crate::methods::walk::{Then, Walker};
use crate::pass::{Closures, Flow, TieMode, pass};
use crate::support::{BitSlice, clamped};
use crate::view::View;

/// Each node that a path joins to one of `seeds`, with the best value at that node's end of it.
///
/// From sources the best is the lowest, and from targets the highest; when values fall, the
/// other way round.
pub fn reach(
    context: &Context<'_>,
    seeds: &RoaringBitmap,
    side: Side,
) -> Result<Vec<(NodeId, Rank)>> {
    context.progress.phase("reach", None);
    let view = &View::new(context, &context.rule);
    let seeds = seeds.iter().filter(|&seed| (seed as usize) < view.nodes);
    let from = view.orient_side(side);
    let lowest = from == Side::Source;
    let mut pages = Pages::<State>::zeroed(view.nodes);
    let states = &mut *pages;
    if context.rule.question().needs().next().is_none() {
        seeds.for_each(|seed| states[seed as usize][PASSES] = 1);
        let flow = First { avoided: view.rule.avoided(), states };
        pass(view, from, TieMode::exact(view, &Closures::new(view)), view.window.clone(), flow);
    } else {
        let mut walk = Walker::new(view, side);
        let csr = walk.csr;
        walk.explore(
            seeds.map(|seed| csr.between(seed, view.window.clone())),
            &view.window,
            |arrival| {
                let (best, mark) = (
                    &mut states[clamped(states, arrival.edge.node)][BEST],
                    arrival.edge.rank.wrapping_add(1),
                );
                if *best == 0 || (mark < *best) == lowest {
                    *best = mark;
                }
                Then::Continue
            },
        )?;
    }
    Ok((0..)
        .zip(&*pages)
        .filter_map(|(node, state)| Some((node, state[BEST].checked_sub(1)?)))
        .collect())
}

/// Whether paths may leave the node, and one more than its best rank (0 for none).
type State = [u32; 2];
const PASSES: usize = 0;
const BEST: usize = 1;

/// In a pass, the first edge to reach a node is the best.
struct First<'a> {
    avoided: BitSlice<'a>,
    states: &'a mut [State],
}

impl Flow for First<'_> {
    type Cargo = bool;

    #[inline(always)]
    fn load(&self, from: NodeId, _: Rank) -> bool {
        self.states[clamped(self.states, from)][PASSES] != 0
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, reached: bool, rank: Rank) {
        let state = &mut self.states[clamped(self.states, to)];
        state[PASSES] |= u32::from(reached & !self.avoided.contains(to));
        state[BEST] |= (rank + 1) * u32::from(reached & (state[BEST] == 0));
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(self.states, node as usize);
    }
}
