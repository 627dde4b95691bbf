//! Proves yes through one busy node: if s can be there before the last departure that still
//! reaches t, then s reaches t.
//!
//! Two numbers a node stand for a landmark at *every* value. Both halves have an edge, so the
//! proof holds for s = t too.

use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::sift::sift;
use crate::methods::costs;
use crate::methods::method::{Cost, Method};
use crate::methods::tasks::OpenPairs;
use crate::pass::{Flow, Recycle, Track};
use crate::question::Need;
use crate::support::{BitSlice, both, clamped};
use crate::view::{Open, View};

/// Nodes are numbered busiest first, so the best hubs are among the first so many.
const CANDIDATES: usize = 64;

/// A round with one node as the landmark.
pub(crate) struct Hub {
    node: NodeId,
    /// The smaller of its two degrees.
    pub degree: usize,
}

impl Hub {
    /// Bytes for each cell in a round, a long tie included.
    pub const CELL_BYTES: usize = 16;

    /// The nodes that carry most edges both in and out, best first.
    pub fn candidates(view: &View<'_>) -> Vec<Self> {
        let usable = (0..view.nodes as NodeId).filter(|&node| view.rule.may_pass(node));
        let degree = |node| view.csr.iter().map(|csr| csr.run(node).len()).min().unwrap_or(0);
        let mut hubs: Vec<_> =
            usable.take(CANDIDATES).map(|node| Self { node, degree: degree(node) }).collect();
        hubs.sort_by_key(|hub| std::cmp::Reverse(hub.degree));
        hubs
    }
}

impl Method<OpenPairs<'_>> for Hub {
    const NAME: &'static str = "hub landmarks";

    fn honours(need: Need) -> bool {
        matches!(need, Need::Ends | Need::MinGap | Need::AmountRange)
    }

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        costs::laying_track(task) + costs::two_passes(task, size_of::<u32>())
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let track = &task.track()?;
        if !task.track_has_room(Self::CELL_BYTES) {
            return Ok(());
        }
        let [arrivals, departures] = both(|side| best_edges(track, self.node, side));
        let (arrivals, departures) = (&*arrivals?, &*departures?);
        sift(task, || {
            |pairs: &[Open], at: usize| {
                if let Some(later) = pairs.get(at + 16) {
                    prefetch(arrivals, later.ends[Side::Source] as usize);
                    prefetch(departures, later.ends[Side::Target] as usize);
                }
                let [source, target] = track.cells_of(&pairs[at]);
                (!arrivals[source] < departures[target]).then_some(true)
            }
        })
    }
}

/// The marks of all nodes as the `side` of a path whose other end is the hub.
fn best_edges(track: &Track<'_>, hub: NodeId, side: Side) -> Result<Pages<u32>> {
    let mut marks = Pages::zeroed(track.cells());
    let flip = if side == Side::Source { u32::MAX } else { 0 };
    let flow = BestEdge { avoided: track.avoided(), hub, flip, marks: &mut marks };
    track.run(side.opposite(), track.steps(), flow)?;
    Ok(marks)
}

/// For each node, the rank of the best edge at the hub on a path between the two. It is stored so
/// that more is better and 0 is none.
struct BestEdge<'a> {
    avoided: BitSlice<'a>,
    hub: NodeId,
    /// All ones to store `!(rank + 1)`, for which lower ranks are better; else zero.
    flip: u32,
    marks: &'a mut [u32],
}

impl Flow for BestEdge<'_> {
    type Cargo = u32;

    #[inline(always)]
    fn load(&self, from: NodeId, rank: Rank) -> u32 {
        let mark =
            if self.avoided.contains(from) { 0 } else { self.marks[clamped(self.marks, from)] };
        std::hint::select_unpredictable(from == self.hub, (rank + 1) ^ self.flip, mark)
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
