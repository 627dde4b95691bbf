//! How wide the lanes are, and how many threads have a set.

use bytemuck::Pod;
use rayon::prelude::*;
use uptrail_compile::NodeId;
use uptrail_io::machine::memory::too_little;
use uptrail_io::{Result, Side};

use super::nearby;
use crate::scan::Lanes;
use crate::support::{Bits, FixedSide, FromSource, FromTarget};
use crate::view::View;

/// Ordering the origins costs as much for a node as a pass does for some tens of edges. It is done
/// where the passes cross this many for each node, so that it is a small part of the whole.
const EDGES_THAT_PAY_FOR_ORDER: usize = 1000;

/// A sweep from some number of origins.
#[derive(Clone, Copy)]
pub(crate) struct Sweep {
    /// The side of the origins.
    pub side: Side,
    /// Words of lanes for each node.
    pub words: usize,
    pub passes: usize,
    pub workers: usize,
    /// How many passes in a row should have their origins close together.
    pub convoy: usize,
    /// And how many of those, closer still.
    pub squad: usize,
}

impl Sweep {
    /// A sweep over the edges themselves.
    pub fn new(view: &View<'_>, side: Side, origins: usize) -> Result<Self> {
        // Per node: the lanes, as much again for a long tie, a counter and a list entry.
        let bytes = |words: usize| view.nodes * (16 * words + 9) + view.edges.len() / 8;
        let memory = view.context.memory;
        if bytes(1) > memory {
            return Err(too_little("the lanes of one sweep", bytes(1), memory));
        }
        Ok(Self::sized(side, origins, memory, bytes))
    }

    /// The narrowest lanes that keep the threads busy, and the widest that fit `memory`, if any do.
    /// A worker needs so many `bytes` for lanes of some words.
    pub(super) fn sized(
        side: Side,
        origins: usize,
        memory: usize,
        bytes: impl Fn(usize) -> usize,
    ) -> Self {
        let threads = rayon::current_num_threads();
        let mut words = origins.div_ceil(64 * threads).next_power_of_two().min(8);
        while words > 1 && bytes(words) > memory {
            words /= 2;
        }
        let passes = origins.div_ceil(64 * words);
        let workers = threads.min(passes).min(memory / bytes(words).max(1)).max(1);
        Self { side, words, passes, workers, convoy: 1, squad: 1 }
    }

    /// The `origins` in the order in which they get lanes, if the order is worth choosing.
    pub fn nearby(&self, view: &View<'_>, origins: &Bits) -> Option<Vec<NodeId>> {
        let pays = self.passes > self.workers
            && self.passes * view.window.len()
                > EDGES_THAT_PAY_FOR_ORDER * self.workers * view.nodes;
        let (csr, lanes) = (view.csr[self.side], 64 * self.words);
        let mut order = pays.then(|| nearby::order(csr, origins, lanes * self.convoy, |_| true))?;
        if self.squad < self.convoy {
            order.par_chunks_mut(lanes * self.convoy).for_each(|convoy| {
                let origins = Bits::of(view.nodes, convoy.iter().copied());
                let squads =
                    nearby::order(csr, &origins, lanes * self.squad, |it| origins.contains(it));
                convoy.copy_from_slice(&squads);
            });
        }
        Some(order)
    }

    /// Runs `work` with the lanes' width and direction as constants.
    pub(super) fn with_lanes<J: WithLanes>(&self, work: J) -> J::Output {
        match (self.words, self.side) {
            (1, Side::Source) => work.with::<1, FromSource>(),
            (2, Side::Source) => work.with::<2, FromSource>(),
            (4, Side::Source) => work.with::<4, FromSource>(),
            (_, Side::Source) => work.with::<8, FromSource>(),
            (1, Side::Target) => work.with::<1, FromTarget>(),
            (2, Side::Target) => work.with::<2, FromTarget>(),
            (4, Side::Target) => work.with::<4, FromTarget>(),
            (_, Side::Target) => work.with::<8, FromTarget>(),
        }
    }
}

/// Work to be done with [`Sweeper`]s.
pub(super) trait WithLanes {
    type Output;

    fn with<const W: usize, S: FixedSide>(self) -> Self::Output
    where
        Lanes<W>: Pod;
}
