//! The loop itself, and what it asks of its cargo.

use std::marker::PhantomData;
use std::ops::Range;

use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::sys::prefetch;

use super::closure::Closures;
use crate::support::{FixedSide, FromSource, FromTarget, clamped};
use crate::view::View;

/// How many edges ahead the nodes' state is prefetched.
const FAR: usize = 32;
const NEAR: usize = 10;

/// State on the nodes, and how an edge moves it.
pub(crate) trait Flow {
    type Cargo: Copy;

    /// What an edge of this rank takes from the node it leaves.
    fn load(&self, from: NodeId, rank: Rank) -> Self::Cargo;

    /// Adds that to the node it enters.
    fn deliver(&mut self, to: NodeId, cargo: Self::Cargo, rank: Rank);

    /// `node` is an end of an edge that comes soon.
    fn prefetch(&self, _node: NodeId) {}

    /// This edge comes very soon, and what `prefetch` asked for has arrived.
    fn prefetch_more(&self, _from: NodeId, _to: NodeId) {}
}

/// How edges of equal value may follow each other.
#[derive(Clone, Copy)]
pub(crate) enum TieMode<'a> {
    /// Never.
    Strict,
    /// In any order.
    Closed(&'a Closures),
}

impl<'a> TieMode<'a> {
    /// The mode that finds every path of the view that `closures` were made for.
    pub fn exact(view: &View<'_>, closures: &'a Closures) -> Self {
        if view.rule.allows_ties() { Self::Closed(closures) } else { Self::Strict }
    }
}

/// Runs flows over a view: up the values and along the edges from the source; from the target, down
/// and against.
pub(crate) struct Pass<'a, Cargo, S: FixedSide> {
    view: &'a View<'a>,
    mode: TieMode<'a>,
    edges: Edges<'a, S>,
    buffer: Vec<Cargo>,
}

impl<'a, Cargo: Copy, S: FixedSide> Pass<'a, Cargo, S> {
    pub fn new(view: &'a View<'a>, mode: TieMode<'a>) -> Self {
        let edges = Edges::new(view.edges, view.reversed == S::RISES);
        Self { view, mode, edges, buffer: Vec::new() }
    }

    /// The nodes that cargo leaves and enters along the edge at `position`.
    #[inline(always)]
    pub fn ends(&self, position: usize) -> (NodeId, NodeId) {
        self.edges.ends(self.edges.all[position])
    }

    /// Runs `flow` over the edges of these ranks.
    #[inline(always)]
    pub fn cross(&mut self, ranks: Range<Rank>, flow: &mut impl Flow<Cargo = Cargo>) {
        let ties = self.view.ties;
        let Range { mut start, mut end } = ranks.start as usize..ranks.end as usize;
        // Alternate between distinct values and a tie.
        while start < end {
            let (distinct, tie);
            if S::RISES {
                let tied = ties.next(start + 1..end, true);
                tie = if tied == end { end..end } else { tied - 1..ties.next(tied..end, false) };
                (distinct, start) = (start..tie.start, tie.end);
            } else {
                tie = ties.previous(start + 1..end, true).map_or(start..start, |last| {
                    ties.previous(start..last, false).unwrap_or(start)..last + 1
                });
                (distinct, end) = (tie.end..end, tie.start);
            }
            self.edges.distinct(distinct, flow);
            if !tie.is_empty() {
                self.tied(tie, flow);
            }
        }
    }

    /// Runs `flow` over one whole tie.
    #[inline(always)]
    pub fn tied(&mut self, tie: Range<usize>, flow: &mut impl Flow<Cargo = Cargo>) {
        let (edges, rank) = (self.edges, tie.start as Rank);
        let stored = &edges.all[tie.clone()];
        if let TieMode::Closed(closures) = self.mode {
            let scheduled: Option<Vec<_>> = closures
                .schedule(rank)
                .map(|offsets| offsets.iter().map(|&it| stored[it as usize]).collect());
            let all = scheduled.as_deref().unwrap_or(stored);
            return match edges.against {
                false => Edges::<FromSource>::new(all, false).carry(0..all.len(), |_| rank, flow),
                true => Edges::<FromTarget>::new(all, true).carry(0..all.len(), |_| rank, flow),
            };
        }
        // Read everything before writing anything: by edge, or by node if that takes less room.
        let (len, by_node) = (stored.len().min(self.view.nodes), stored.len() > self.view.nodes);
        if self.buffer.len() < len {
            self.buffer.reserve_exact(len - self.buffer.len());
            self.buffer.resize(len, flow.load(0, rank));
        }
        let buffer = &mut self.buffer[..len];
        let end_ahead = |at: usize| stored.get(at + FAR).map_or((0, 0), |&edge| edges.ends(edge));
        for (at, cargo) in buffer.iter_mut().enumerate() {
            if len > FAR {
                flow.prefetch(end_ahead(at).0);
            } else {
                edges.look_ahead(tie.start + at, flow);
            }
            *cargo = flow.load(if by_node { at as NodeId } else { edges.ends(stored[at]).0 }, rank);
        }
        for (at, &edge) in stored.iter().enumerate() {
            flow.prefetch(end_ahead(at).1);
            let (from, to) = edges.ends(edge);
            flow.deliver(to, buffer[if by_node { clamped(buffer, from) } else { at }], rank);
        }
    }
}

/// Edges to be taken first to last from the source, and last to first from the target.
#[derive(Clone, Copy)]
struct Edges<'a, S: FixedSide> {
    all: &'a [[NodeId; 2]],
    /// Whether cargo moves from an edge's stored target to its stored source.
    against: bool,
    side: PhantomData<S>,
}

impl<'a, S: FixedSide> Edges<'a, S> {
    #[inline(always)]
    fn new(all: &'a [[NodeId; 2]], against: bool) -> Self {
        Self { all, against, side: PhantomData }
    }

    #[inline(always)]
    fn ends(self, edge: [NodeId; 2]) -> (NodeId, NodeId) {
        let both = bytemuck::cast::<_, u64>(edge).rotate_left(32 * u32::from(self.against));
        (both as NodeId, (both >> 32) as NodeId)
    }

    #[inline(always)]
    fn look_ahead(self, position: usize, flow: &impl Flow) {
        let ahead = |by: usize| if S::RISES { position + by } else { position.wrapping_sub(by) };
        // The hardware's own prefetcher loses this stream among the random accesses.
        prefetch(self.all, ahead(8 * FAR));
        if let Some(&[a, b]) = self.all.get(ahead(FAR)) {
            flow.prefetch(a);
            flow.prefetch(b);
        }
        if let Some((from, to)) = self.all.get(ahead(NEAR)).map(|&edge| self.ends(edge)) {
            flow.prefetch_more(from, to);
        }
    }

    /// No edge shares its value, so its position is its rank.
    #[inline(always)]
    fn distinct(self, positions: Range<usize>, flow: &mut impl Flow) {
        self.carry(positions, |position| position as Rank, flow);
    }

    #[inline(always)]
    fn carry(self, positions: Range<usize>, rank: impl Fn(usize) -> Rank, flow: &mut impl Flow) {
        let edges = &self.all[positions.clone()];
        for step in 0..edges.len() {
            let index = if S::RISES { step } else { edges.len() - 1 - step };
            let position = positions.start + index;
            self.look_ahead(position, flow);
            let (from, to) = self.ends(edges[index]);
            flow.deliver(to, flow.load(from, rank(position)), rank(position));
        }
    }
}
