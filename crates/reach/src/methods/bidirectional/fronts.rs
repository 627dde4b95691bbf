//! The two fronts of one search by value.

use std::ops::Range;

use uptrail_compile::{Csr, HalfEdge, NodeId, Rank};
use uptrail_io::Side;

use super::cursor::Cursor;
use super::depth::{NEVER, depth_of, depths_after, end};
use super::opened::Opened;
use super::table::Table;
use crate::gaps::Turn;
use crate::support::prefetch;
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
    /// Nodes whose entry improved on the last go, with the depths that this opened.
    improved: Vec<(NodeId, Range<u32>)>,
    /// In their place, the edges that the last go took, if it is costly to tell what they open.
    arrived: Vec<HalfEdge>,
    work: usize,
}

/// The state of one search, which can be used for pair after pair.
#[derive(Default)]
pub(super) struct Fronts<O: Opened> {
    window: Range<Rank>,
    table: Table<O>,
    fronts: [Front; 2],
    scanning: Vec<Cursor>,
}

impl<O: Opened> Fronts<O> {
    pub fn start(&mut self, view: &View<'_>, pair: Open, window: Range<Rank>) {
        self.window = window;
        self.table.reset();
        for (side, front) in Side::BOTH.into_iter().zip(&mut self.fronts) {
            let node = pair.ends[side];
            let entry = self.table.enter(node);
            self.table.open(entry, side, 0..NEVER);
            front.done = 0;
            front.horizon = 0;
            front.first_waiting = NEVER;
            front.work = 0;
            front.due.clear();
            front.waiting.clear();
            front.arrived.clear();
            front.improved.clear();
            front.improved.push((node, 0..NEVER));
            prefetch(view.csr[side].offsets, node as usize);
        }
    }

    pub fn work(&self) -> usize {
        self.fronts[Side::Source].work + self.fronts[Side::Target].work
    }

    /// Does a little work, and gives the answer once it is known.
    #[inline]
    pub fn advance(&mut self, view: &View<'_>) -> Option<bool> {
        match self.fronts.each_ref().map(Front::is_located) {
            [false, _] => self.locate::<true>(view),
            [_, false] => self.locate::<false>(view),
            _ if self.fronts[Side::Source].work <= self.fronts[Side::Target].work => {
                return self.scan::<true>(view);
            }
            _ => return self.scan::<false>(view),
        }
        None
    }

    /// Finds the runs of the nodes that the last go improved.
    fn locate<const RISES: bool>(&mut self, view: &View<'_>) {
        let (side, turn) = (end(RISES), Turn::away_from(end(RISES)));
        let front = &mut self.fronts[side];
        for HalfEdge { node, rank } in front.arrived.drain(..) {
            let depths = depths_after(&view.rule.gaps, side, &self.window, rank, turn);
            let entry = self.table.enter(node);
            let opened = self.table.open(entry, side, depths);
            front.improved.extend((!opened.is_empty()).then_some((node, opened)));
        }
        let cursor = |(node, depths)| Cursor::new(view, side, &self.window, node, depths);
        front.due.extend(front.improved.drain(..).map(cursor));
        front.prefetch_due::<RISES>(view.csr[side]);
    }

    /// Takes a burst of edges from each cursor that is due.
    fn scan<const RISES: bool>(&mut self, view: &View<'_>) -> Option<bool> {
        let csr = view.csr[end(RISES)];
        let span = self.window.end - self.window.start;
        // The other end has taken care of all depths from here on.
        let limit = span - self.fronts[end(RISES).opposite()].done;
        let front = &mut self.fronts[end(RISES)];
        std::mem::swap(&mut front.due, &mut self.scanning);
        front.due.clear();
        front.work += self.scanning.len();

        let window = self.window.clone();
        for (index, &cursor) in self.scanning.iter().enumerate() {
            if let Some(later) = self.scanning.get(index + AHEAD) {
                later.prefetch::<RISES>(csr);
            }
            if front.burst::<RISES, O>(cursor, view, &window, limit, &mut self.table) {
                return Some(true);
            }
        }
        front.update_done(end(RISES), &window);
        if front.done >= limit {
            return Some(false);
        }
        if front.due.is_empty() && front.is_located() {
            front.move_horizon(limit, span);
            front.prefetch_due::<RISES>(csr);
        }
        None
    }
}

impl Front {
    #[inline(always)]
    fn is_located(&self) -> bool {
        self.improved.is_empty() && self.arrived.is_empty()
    }

    /// Takes a few edges before depth `limit` from `cursor`, and says whether one meets the other
    /// end.
    #[inline(always)]
    fn burst<const RISES: bool, O: Opened>(
        &mut self,
        mut cursor: Cursor,
        view: &View<'_>,
        window: &Range<Rank>,
        limit: u32,
        table: &mut Table<O>,
    ) -> bool {
        let csr = view.csr[end(RISES)];
        cursor.seek::<RISES>(csr.edges, window);
        let mut left = BURST;
        while let Some(edge) = cursor.peek::<RISES>(csr.edges) {
            let depth = depth_of(end(RISES), window, edge.rank);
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
            let place = cursor.advance::<RISES>();
            left -= 1;
            self.work += 1;

            let Some(edge) = view.rule.arrival(csr, place, window) else { continue };
            if self.arrive::<RISES, O>(edge, view, window, table) {
                return true;
            }
        }
        false
    }

    /// Notes where `edge` has led, and says whether it meets the other end there.
    #[inline(always)]
    fn arrive<const RISES: bool, O: Opened>(
        &mut self,
        edge: HalfEdge,
        view: &View<'_>,
        window: &Range<Rank>,
        table: &mut Table<O>,
    ) -> bool {
        let (other, turn) = (end(RISES).opposite(), Turn::away_from(end(RISES)));
        let entry = table.enter(edge.node);
        if table.is_open(entry, other, depth_of(other, window, edge.rank)) {
            return true;
        }
        if !view.rule.may_pass(edge.node) {
            return false;
        }
        if O::IS_COSTLY {
            view.rule.gaps.prefetch(edge.rank, turn);
            self.arrived.push(edge);
        } else {
            let ready = depth_of(end(RISES), window, edge.rank)
                .saturating_add(view.rule.gaps.too_near(edge.rank, turn));
            let opened = table.open(entry, end(RISES), ready..NEVER);
            if opened.is_empty() {
                return false;
            }
            self.improved.push((edge.node, opened));
        }
        prefetch(view.csr[end(RISES)].offsets, edge.node as usize);
        false
    }

    #[inline(always)]
    fn update_done(&mut self, side: Side, window: &Range<Rank>) {
        let due = self.due.iter().map(|cursor| cursor.from);
        let opened = self.improved.iter().map(|(_, depths)| depths.start);
        let arrived = self.arrived.iter().map(|edge| depth_of(side, window, edge.rank));
        self.done = due.chain(opened).chain(arrived).fold(self.first_waiting, u32::min);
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
    fn prefetch_due<const RISES: bool>(&self, csr: Csr<'_>) {
        self.due.iter().take(AHEAD).for_each(|cursor| cursor.prefetch::<RISES>(csr));
    }
}
