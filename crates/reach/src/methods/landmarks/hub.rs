//! Proves yes through one busy node: if s can be there before the last departure that still
//! reaches t, then s reaches t.
//!
//! Two numbers a node stand for a landmark at *every* value. Both halves have an edge, so the
//! proof holds for s = t too.

use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::sift::settle;
use crate::pass::{Flow, TieMode, pass};
use crate::support::{BitSlice, both, clamped};
use crate::view::{Answers, Open, View};

/// Bytes for each node in a round, a long tie included.
pub(crate) const NODE_BYTES: usize = 16;

/// The nodes that carry most edges both in and out, best first, with the smaller of their degrees.
pub(crate) fn candidates(view: &View<'_>) -> Vec<(NodeId, usize)> {
    // Nodes are numbered busiest first.
    let usable = (0..view.nodes as NodeId).filter(|&node| view.rule.may_pass(node)).take(64);
    let degree = |node| view.csr.iter().map(|csr| csr.run(node).len()).min().unwrap_or(0);
    let mut hubs: Vec<_> = usable.map(|node| (node, degree(node))).collect();
    hubs.sort_by_key(|hub| std::cmp::Reverse(hub.1));
    hubs
}

/// For each node, the rank of the best edge at the hub on a path between the two. It is stored so
/// that more is better and 0 is none.
struct Best<'a> {
    avoided: BitSlice<'a>,
    hub: NodeId,
    /// All ones to store `!(rank + 1)`, for which lower ranks are better; else zero.
    flip: u32,
    marks: &'a mut [u32],
}

impl Flow for Best<'_> {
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

pub(crate) fn round(
    view: &View<'_>,
    hub: NodeId,
    open: &mut Vec<Open>,
    answers: &Answers,
) -> Result<()> {
    let marks = both(|side| {
        let mut marks = Pages::zeroed(view.nodes);
        let flow = Best {
            avoided: view.rule.avoided(),
            hub,
            flip: if side == Side::Source { u32::MAX } else { 0 },
            marks: &mut marks,
        };
        pass(view, side.opposite(), TieMode::sound(view), view.window.clone(), flow);
        marks
    });
    let [arrivals, departures] = marks.each_ref().map(|marks| &**marks);
    settle(view, open, answers, || {
        |pairs: &[Open], at: usize| {
            if let Some(later) = pairs.get(at + 16) {
                prefetch(arrivals, later.ends[Side::Source] as usize);
                prefetch(departures, later.ends[Side::Target] as usize);
            }
            let [source, target] = pairs[at].ends;
            (!arrivals[source as usize] < departures[target as usize]).then_some(true)
        }
    })
}
