//! The hub as a landmark under a hop limit. A node's mark is then a short vector: the best edge at
//! the hub for each number of hops. Along an edge it shifts by one.

use std::ops::Range;

use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::hub::mark_of;
use super::marks::{Marker, settle_by_marks};
use crate::methods::costs;
use crate::methods::method::{Cost, Method};
use crate::methods::tasks::OpenPairs;
use crate::need::{Needs, needs};
use crate::scan::{Flow, TieMode, pass};
use crate::support::{BitSlice, clamped};
use crate::view::View;

/// Hardly a node that reaches a hub at all needs more hops than this to get there.
const MOST_HOPS: usize = 8;

/// The mark by at most one hop, two, and so on.
type ByHops = [u32; MOST_HOPS];

/// A round with one node as the landmark.
pub(crate) struct HopHub(pub NodeId);

impl HopHub {
    /// Bytes for each node in a round, a long tie included.
    pub const NODE_BYTES: usize = 4 * size_of::<ByHops>();
}

impl Method<OpenPairs<'_>> for HopHub {
    const NAME: &'static str = "hub landmarks";
    const HONOURS: Needs = needs! {
        yes: HopLimit, OwnWindows;
        no: Zigzag, Ends, MinGap, MaxGap, AmountRange, Ratio, Path, ShortestSpan;
    };

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        costs::two_passes(task, size_of::<ByHops>())
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let (view, max_hops) = (task.view, task.view.rule.max_hops() as usize);
        let new_marker =
            |side| Ok(Marks { view, hub: self.0, side, marks: Pages::zeroed(view.nodes) });
        settle_by_marks(task, new_marker, |[arrivals, departures]| {
            (1..max_hops.min(MOST_HOPS + 1)).any(|first_hops| {
                let last_hops = (max_hops - first_hops).min(MOST_HOPS);
                !arrivals[first_hops - 1] < departures[last_hops - 1]
            })
        })
    }
}

struct Marks<'a> {
    view: &'a View<'a>,
    hub: NodeId,
    side: Side,
    marks: Pages<ByHops>,
}

impl Marker for Marks<'_> {
    type Mark = ByHops;

    fn steps(&self) -> Range<Rank> {
        self.view.window.clone()
    }

    fn cross(&mut self, ranks: Range<Rank>) -> Result<()> {
        let Self { view, hub, side, .. } = *self;
        let flow = Shift { avoided: view.rule.avoided(), hub, side, marks: &mut self.marks };
        pass(view, side.opposite(), TieMode::sound(view), ranks, flow);
        Ok(())
    }

    #[inline(always)]
    fn mark(&self, node: NodeId) -> ByHops {
        self.marks[node as usize]
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(&self.marks, node as usize);
    }
}

struct Shift<'a> {
    avoided: BitSlice<'a>,
    hub: NodeId,
    side: Side,
    marks: &'a mut [ByHops],
}

impl Flow for Shift<'_> {
    type Cargo = ByHops;

    #[inline(always)]
    fn load(&self, from: NodeId, rank: Rank) -> ByHops {
        if self.avoided.contains(from) {
            return [0; MOST_HOPS];
        }
        let own = std::hint::select_unpredictable(from == self.hub, mark_of(rank, self.side), 0);
        let marks = self.marks[clamped(self.marks, from)];
        std::array::from_fn(|hops| own.max(if hops == 0 { 0 } else { marks[hops - 1] }))
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, cargo: ByHops, _: Rank) {
        let marks = &mut self.marks[clamped(self.marks, to)];
        *marks = std::array::from_fn(|hops| marks[hops].max(cargo[hops]));
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(self.marks, node as usize);
    }
}
