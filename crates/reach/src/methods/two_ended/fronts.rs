//! The two fronts of one search by value.

use std::ops::Range;

use uptrail_compile::{Csr, NodeId, Rank};
use uptrail_io::Side;
use uptrail_io::machine::sys::prefetch;

use super::cursor::Cursor;
use super::labels::{Labels, NEVER, depth_of, ready_depth};
use crate::support::{FixedSide, FromSource, FromTarget};
use crate::view::{Open, View};

/// Edges taken from a node in one go, so that a hub cannot hold up the rest.
const BURST: u32 = 6;
/// A horizon moves by this fraction of the distance between the fronts, and by at least this one of
/// the window.
const STRIDES: u32 = 6;
const MOST_STRIDES: u32 = 64;

/// How many cursors ahead their edges are prefetched.
const AHEAD: usize = 12;

/// What one end has yet to do.
#[derive(Default)]
struct Front {
    /// Every edge that this end can take before this depth has been scanned.
    done: u32,
    horizon: u32,
    /// Cursors to scan on the next go, and those whose next edge is past the horizon.
    due: Vec<Cursor>,
    waiting: Vec<Cursor>,
    first_waiting: u32,
    /// Nodes whose label improved on the last go, with the depths that this opened.
    improved: Vec<(NodeId, Range<u32>)>,
    work: u64,
}

/// The state of one search, which can be used for pair after pair.
#[derive(Default)]
pub(super) struct Fronts {
    window: Range<Rank>,
    labels: Labels,
    fronts: [Front; 2],
    scanning: Vec<Cursor>,
}

impl Fronts {
    pub fn start(&mut self, view: &View<'_>, pair: Open, window: Range<Rank>) {
        self.window = window;
        self.labels.reset(pair.ends);
        for ((front, node), csr) in self.fronts.iter_mut().zip(pair.ends).zip(view.csr) {
            front.done = 0;
            front.horizon = 0;
            front.first_waiting = NEVER;
            front.work = 0;
            front.due.clear();
            front.waiting.clear();
            front.improved.clear();
            front.improved.push((node, 0..NEVER));
            prefetch(csr.offsets, node as usize);
        }
    }

    pub fn work(&self) -> u64 {
        self.fronts[Side::Source].work + self.fronts[Side::Target].work
    }

    /// Does a little work, and gives the answer once it is known.
    #[inline]
    pub fn advance(&mut self, view: &View<'_>) -> Option<bool> {
        match self.fronts.each_ref().map(|front| front.improved.is_empty()) {
            [false, _] => self.locate::<FromSource>(view),
            [_, false] => self.locate::<FromTarget>(view),
            _ if self.fronts[Side::Source].work <= self.fronts[Side::Target].work => {
                return self.scan::<FromSource>(view);
            }
            _ => return self.scan::<FromTarget>(view),
        }
        None
    }

    /// Finds the runs of the nodes that the last go improved.
    fn locate<S: FixedSide>(&mut self, view: &View<'_>) {
        let front = &mut self.fronts[S::SIDE];
        let cursor = |(node, depths)| Cursor::new(view, S::SIDE, &self.window, node, depths);
        front.due.extend(front.improved.drain(..).map(cursor));
        front.prefetch_due::<S>(view.csr[S::SIDE]);
    }

    /// Takes a burst of edges from each cursor that is due.
    fn scan<S: FixedSide>(&mut self, view: &View<'_>) -> Option<bool> {
        let csr = view.csr[S::SIDE];
        let span = self.window.end - self.window.start;
        // The other end has taken care of all depths from here on.
        let limit = span - self.fronts[S::SIDE.opposite()].done;
        let front = &mut self.fronts[S::SIDE];
        std::mem::swap(&mut front.due, &mut self.scanning);
        front.due.clear();
        front.work += self.scanning.len() as u64;

        let window = self.window.clone();
        for (index, &cursor) in self.scanning.iter().enumerate() {
            if let Some(later) = self.scanning.get(index + AHEAD) {
                later.prefetch::<S>(csr);
            }
            if front.burst::<S>(cursor, view, &window, limit, &mut self.labels) {
                return Some(true);
            }
        }
        front.update_done();
        if front.done >= limit {
            return Some(false);
        }
        if front.due.is_empty() && front.improved.is_empty() {
            front.move_horizon(limit, span);
            front.prefetch_due::<S>(csr);
        }
        None
    }
}

impl Front {
    /// Takes a few edges before depth `limit` from `cursor`, and says whether one meets the other
    /// end.
    #[inline(always)]
    fn burst<S: FixedSide>(
        &mut self,
        mut cursor: Cursor,
        view: &View<'_>,
        window: &Range<Rank>,
        limit: u32,
        labels: &mut Labels,
    ) -> bool {
        let csr = view.csr[S::SIDE];
        cursor.seek::<S>(csr.edges, window);
        let mut left = BURST;
        while let Some(edge) = cursor.peek::<S>(csr.edges) {
            let depth = depth_of(S::SIDE, window, edge.rank);
            if depth >= cursor.until.min(limit) {
                break;
            }
            if depth >= self.horizon {
                self.first_waiting = self.first_waiting.min(depth);
                self.waiting.push(cursor.resuming_at(depth));
                break;
            }
            if left == 0 {
                self.due.push(cursor.resuming_at(depth));
                break;
            }
            let place = cursor.advance::<S>();
            left -= 1;
            self.work += 1;

            let Some(edge) = view.rule.arrival(csr, place, window) else { continue };
            let label = labels.entry(edge.node);
            if depth_of(S::SIDE.opposite(), window, edge.rank) >= label[S::SIDE.opposite()] {
                return true;
            }
            let ready = ready_depth(view.rule, S::SIDE, window, edge.rank);
            if ready < label[S::SIDE] && view.rule.may_pass(edge.node) {
                prefetch(csr.offsets, edge.node as usize);
                self.improved.push((edge.node, ready..label[S::SIDE]));
                label[S::SIDE] = ready;
            }
        }
        false
    }

    #[inline(always)]
    fn update_done(&mut self) {
        let due = self.due.iter().map(|cursor| cursor.from);
        let opened = self.improved.iter().map(|(_, depths)| depths.start);
        self.done = due.chain(opened).fold(self.first_waiting, u32::min);
    }

    /// Moves the horizon towards `limit`, and makes the cursors before it due.
    #[inline(always)]
    fn move_horizon(&mut self, limit: u32, span: u32) {
        let apart = limit - self.done;
        self.horizon = self.done + (apart / STRIDES).max(span / MOST_STRIDES).clamp(1, apart);
        self.due.extend(self.waiting.extract_if(.., |cursor| cursor.from < self.horizon));
        self.first_waiting = self.waiting.iter().map(|cursor| cursor.from).fold(NEVER, u32::min);
    }

    #[inline(always)]
    fn prefetch_due<S: FixedSide>(&self, csr: Csr<'_>) {
        self.due.iter().take(AHEAD).for_each(|cursor| cursor.prefetch::<S>(csr));
    }
}
