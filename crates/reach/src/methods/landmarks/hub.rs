//! Proves yes through one busy node: if s can be there before the last departure that still
//! reaches t, then s reaches t.
//!
//! Two numbers a node stand for a landmark at *every* value. Both halves have an edge, so the
//! proof holds for s = t too.

use std::ops::Range;

use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::marks::{Marker, settle_by_marks};
use crate::methods::costs;
use crate::methods::method::{Cost, Method};
use crate::methods::tasks::OpenPairs;
use crate::need::{Needs, needs};
use crate::scan::{Flow, Recycle, Track, Wiring};
use crate::support::{BitSlice, clamped};
use crate::view::View;

/// Nodes are numbered busiest first, so the best hubs are among the first so many.
const CANDIDATES: usize = 64;

/// A round with one node as the landmark.
pub(crate) struct Hub {
    pub node: NodeId,
}

impl Hub {
    /// Bytes for each cell in a round, a long tie included.
    pub const CELL_BYTES: usize = 16;

    /// The nodes that carry most edges both in and out, best first, each with the smaller of its
    /// two degrees.
    pub fn candidates(view: &View<'_>) -> Vec<(Self, usize)> {
        let usable = (0..view.nodes as NodeId).filter(|&node| view.rule.may_pass(node));
        let degree = |node| view.csr.iter().map(|csr| csr.run(node).len()).min().unwrap_or(0);
        let mut hubs: Vec<_> =
            usable.take(CANDIDATES).map(|node| (Self { node }, degree(node))).collect();
        hubs.sort_by_key(|&(_, degree)| std::cmp::Reverse(degree));
        hubs
    }
}

impl Method<OpenPairs<'_>> for Hub {
    const NAME: &'static str = "hub landmarks";
    const HONOURS: Needs = needs! {
        yes: Ends, MinGap, AmountRange, OwnWindows;
        no: Zigzag, MaxGap, Ratio, HopLimit, Path, ShortestSpan;
    };

    /// A circuit does not know where a window ends.
    fn suits(task: &OpenPairs<'_>) -> bool {
        task.windows.is_empty() || !Wiring(task.view).is_needed()
    }

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        costs::laying_track(task) + costs::two_passes(task, size_of::<u32>())
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let track = &task.track()?;
        if !task.track_has_room(Self::CELL_BYTES) {
            return Ok(());
        }
        let new_marker = |side| {
            Ok(BestEdges { track, hub: self.node, side, marks: Pages::zeroed(track.cells()) })
        };
        settle_by_marks(task, new_marker, |[arrival, departure]| !arrival < departure)
    }
}

/// A rank at the hub as a mark of this `side`, for which more is better and 0 is none.
#[inline(always)]
pub(super) fn mark_of(rank: Rank, side: Side) -> u32 {
    if side == Side::Source { !(rank + 1) } else { rank + 1 }
}

/// The marks of all nodes as the `side` of a path whose other end is the hub.
struct BestEdges<'a> {
    track: &'a Track<'a>,
    hub: NodeId,
    side: Side,
    marks: Pages<u32>,
}

impl Marker for BestEdges<'_> {
    type Mark = u32;

    fn steps(&self) -> Range<u32> {
        self.track.steps()
    }

    fn cross(&mut self, steps: Range<u32>) -> Result<()> {
        let Self { track, hub, side, .. } = *self;
        let flow = BestEdge { avoided: track.avoided(), hub, side, marks: &mut self.marks };
        track.run(side.opposite(), steps, flow)
    }

    #[inline(always)]
    fn mark(&self, node: NodeId) -> u32 {
        self.marks[self.track.cell(self.side, node)]
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(&self.marks, self.track.cell(self.side, node));
    }
}

/// For each node, the rank of the best edge at the hub on a path between the two.
struct BestEdge<'a> {
    avoided: BitSlice<'a>,
    hub: NodeId,
    side: Side,
    marks: &'a mut [u32],
}

impl Flow for BestEdge<'_> {
    type Cargo = u32;

    #[inline(always)]
    fn load(&self, from: NodeId, rank: Rank) -> u32 {
        let mark =
            if self.avoided.contains(from) { 0 } else { self.marks[clamped(self.marks, from)] };
        std::hint::select_unpredictable(from == self.hub, mark_of(rank, self.side), mark)
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, cargo: u32, _: Rank) {
        let mark = &mut self.marks[clamped(self.marks, to)];
        *mark = cargo.max(*mark);
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(self.marks, node as usize);
    }
}

impl Recycle for BestEdge<'_> {
    #[inline(always)]
    fn empty_if(&mut self, cell: u32, is_emptied: bool) {
        self.marks[clamped(self.marks, cell)] *= u32::from(!is_emptied);
    }
}
