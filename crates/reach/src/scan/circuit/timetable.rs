//! The edges that a circuit is made of, and those of them that are under way.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::ops::Range;

use rayon::prelude::*;
use uptrail_compile::{Edge, NodeId, Rank};
use uptrail_io::{Result, Side};

use crate::gaps::Turn;
use crate::scan::closure::schedule;
use crate::scan::label::Cell;
use crate::support::{Pages, chunks, prefetch};
use crate::view::View;

/// The edges that are looked at together.
const CHUNK: usize = 1 << 12;
/// How many legs ahead their nodes are prefetched.
pub(super) const AHEAD: usize = 16;

/// An edge that may be used, as the view sees it.
#[derive(Clone)]
pub(super) struct Leg {
    pub from: NodeId,
    pub to: NodeId,
    pub position: u32,
    pub departs: Rank,
    /// The ranks of the edges that may follow it.
    pub next: Range<Rank>,
}

#[derive(Clone, Copy)]
pub(super) struct Timetable<'a>(pub &'a View<'a>);

impl Timetable<'_> {
    /// All positions in the window, in pieces.
    pub fn chunks(self) -> impl DoubleEndedIterator<Item = Range<usize>> {
        chunks(self.0.positions(), CHUNK)
    }

    #[inline(always)]
    fn is_usable(self, edge: &Edge) -> bool {
        // Only a damaged index has other nodes.
        self.0.admits(edge) && edge.ends.iter().all(|&end| (end as usize) < self.0.nodes)
    }

    /// Replaces `legs` by those at `positions`.
    pub fn read(self, positions: Range<usize>, legs: &mut Vec<Leg>) {
        let (view, graph) = (self.0, self.0.context.graph);
        let (spans, gaps) = (graph.spans(), &view.rule.gaps);
        let first = graph.edges_at(positions.clone()).next();
        let mut rank = first.map_or(0, |edge| edge.ranks[Side::Source]);
        legs.clear();
        for (position, &ends) in positions.clone().zip(&view.edges[positions]) {
            rank = if view.ties.get(position) { rank } else { position as Rank };
            let ranks = spans.get(position).copied().unwrap_or([rank; 2]);
            let edge = Edge { ends, ranks, position: position as u32 };
            if self.is_usable(&edge) {
                let [from, to] = view.orient(ends);
                let next = gaps.after(ranks[Side::Target], Turn::Up);
                let departs = ranks[Side::Source];
                legs.push(Leg { from, to, position: edge.position, departs, next });
            }
        }
    }

    /// A bit for each position. It is set for the legs whose target is left by a later one below
    /// the leg's `limit`, and for a few more.
    pub fn left_before(self, limit: impl Fn(&Leg) -> Rank + Sync) -> Result<Pages<u64>> {
        let (context, all) = (self.0.context, self.0.positions());
        let mut words = context.table::<u64>(all.end.div_ceil(64))?;
        let skipped = all.start / 64;
        let share =
            (all.end.div_ceil(64) - skipped).div_ceil(rayon::current_num_threads()).max(CHUNK);
        words[skipped..].par_chunks_mut(share).enumerate().try_for_each(|(nth, words)| {
            let first = 64 * (skipped + nth * share);
            let positions = first.max(all.start)..all.end.min(first + 64 * words.len());
            self.find_left(positions, &limit, |position, is_left| {
                words[(position - first) / 64] |= u64::from(is_left) << (position % 64);
            })
        })?;
        Ok(words)
    }

    /// Goes back through `positions`. For all that it knows, every node is left right after them.
    fn find_left(
        self,
        positions: Range<usize>,
        limit: impl Fn(&Leg) -> Rank,
        mut found: impl FnMut(usize, bool),
    ) -> Result<()> {
        let context = self.0.context;
        let later = context.graph.edges_at(positions.end..self.0.positions().end).next();
        let (next_departure, mut legs) = (&mut *context.table::<Rank>(self.0.nodes)?, Vec::new());
        next_departure.fill(later.map_or(Rank::MAX, |edge| edge.ranks[Side::Source]));
        for chunk in chunks(positions, CHUNK).rev() {
            self.read(chunk, &mut legs);
            for (index, leg) in legs.iter().enumerate().rev() {
                if let Some(earlier) = legs.get(index.wrapping_sub(AHEAD)) {
                    prefetch(next_departure, earlier.from as usize);
                    prefetch(next_departure, earlier.to as usize);
                }
                found(leg.position as usize, next_departure[leg.to as usize] < limit(leg));
                next_departure[leg.from as usize] = leg.departs;
            }
            context.progress.step(0)?;
        }
        Ok(())
    }

    /// Moves from node to node that, made in order, follow every path among the edges of no length
    /// in the tie that `first` is the first leg of. There are none if no such edge leads to
    /// another.
    pub fn closure(self, first: &Leg) -> Vec<[NodeId; 2]> {
        let (view, start) = (self.0, first.position as usize);
        if !view.rule.allows_ties() || !view.ties.get(start + 1) {
            return Vec::new();
        }
        let tie = view.context.graph.edges_at(start..view.ties.tie_end(start));
        let tie = tie.filter(|edge| self.is_usable(edge));
        let is_instant = |edge: &Edge| edge.ranks[Side::Source] == edge.ranks[Side::Target];
        let (instant, lasting): (Vec<_>, Vec<_>) = tie.partition(is_instant);
        let instant: Vec<_> = instant.iter().map(|edge| edge.ends).collect();
        let mut moves = match schedule(&instant, view) {
            Some(offsets) => {
                // A schedule may take a long way round. Each repeat adds a hop of the shortest.
                let repeats = view.rule.question().max_hops.unwrap_or(1) as usize;
                let offsets = offsets.repeat(repeats.min(instant.len()));
                offsets.iter().map(|&offset| instant[offset as usize]).collect()
            }
            // In any order, but before the edges that last, which they may lead to.
            None if !lasting.is_empty() => instant,
            None => Vec::new(),
        };
        if view.reversed {
            moves.reverse();
        }
        let moves = moves.into_iter().map(|ends| view.orient(ends));
        moves.filter(|ends| view.rule.may_pass(ends[Side::Target])).collect()
    }
}

/// A label's value that waits for its edge to be followed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Parcel {
    /// The first rank that may take it on, and the first that may no longer.
    pub ready: Rank,
    pub expiry: Rank,
    pub cell: Cell,
    pub to: NodeId,
    pub position: u32,
}

/// A priority queue of parcels, which is a plain queue as long as they come in order.
#[derive(Default)]
pub(super) struct UnderWay {
    in_order: VecDeque<Parcel>,
    overtaking: BinaryHeap<Reverse<Parcel>>,
}

impl UnderWay {
    #[inline(always)]
    pub fn send(&mut self, leg: &Leg, cell: Cell) {
        let Leg { to, position, .. } = *leg;
        let parcel = Parcel { ready: leg.next.start, expiry: leg.next.end, cell, to, position };
        match self.in_order.back() {
            Some(last) if (last.ready, last.expiry) > (parcel.ready, parcel.expiry) => {
                self.overtaking.push(Reverse(parcel))
            }
            _ => self.in_order.push_back(parcel),
        }
    }

    /// The next parcel, if it is ready at `rank`.
    #[inline(always)]
    pub fn take(&mut self, rank: Rank) -> Option<Parcel> {
        let queued = self.in_order.front().filter(|parcel| parcel.ready <= rank);
        let overtaker = self.overtaking.peek().filter(|Reverse(parcel)| parcel.ready <= rank);
        match (queued, overtaker) {
            (None, None) => None,
            (Some(queued), Some(Reverse(other))) if queued < other => self.in_order.pop_front(),
            (Some(_), None) => self.in_order.pop_front(),
            (_, Some(_)) => self.overtaking.pop().map(|Reverse(parcel)| parcel),
        }
    }
}
