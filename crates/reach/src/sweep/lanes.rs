//! The lanes of every node, and how one pass fills them.
//!
//! While few nodes hold anything the pass is *sparse*: a node that gets its first bit puts the
//! ranks of its later edges on an agenda, and only those are visited. Once the agenda is a good
//! part of what is left, the pass turns *dense* and streams through every edge.

use std::ops::Range;

use bytemuck::Pod;
use foldhash::HashMap;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::memory::Pages;
use uptrail_io::sys::prefetch;

use crate::bits::{Bits, slot};
use crate::flow::{Flow, Pass, TieRule};
use crate::view::View;

/// What an edge costs on the agenda, relative to one in the stream.
const SPARSE_COST: usize = 4;

/// A bit for each of 64·W origins.
pub(crate) type Lanes<const W: usize> = [u64; W];

#[inline(always)]
pub(crate) fn merge<const W: usize>(into: &mut Lanes<W>, from: Lanes<W>) {
    *into = std::array::from_fn(|word| into[word] | from[word]);
}

/// One thread's state, used for pass after pass.
pub(crate) struct Sweeper<'a, const W: usize, const FORWARD: bool> {
    view: &'a View<'a>,
    pass: Pass<'a, Lanes<W>, FORWARD>,
    lanes: Pages<Lanes<W>>,
    watched: Watched<W>,
    agenda: Agenda,
    /// The ranks that the pass has yet to cross.
    ahead: Range<Rank>,
    dense: bool,
}

/// Nodes whose lanes do not tell who reached them: an origin holds its own bit without a path,
/// and an avoided node must not hold what it receives.
#[derive(Default)]
struct Watched<const W: usize> {
    nodes: Bits,
    received: HashMap<NodeId, Lanes<W>>,
}

struct Agenda {
    ranks: Bits,
    /// Edges put on the agenda, less those visited.
    pending: usize,
    /// The nodes that hold something, as a set and as a list.
    active: Bits,
    activated: Vec<NodeId>,
}

impl Agenda {
    /// Makes `node` active, and schedules its edges of the ranks `ahead`.
    fn activate<const FORWARD: bool>(
        &mut self,
        view: &View<'_>,
        node: NodeId,
        ahead: &Range<Rank>,
    ) {
        self.active.insert(node);
        self.activated.push(node);
        let csr = view.csr[usize::from(!FORWARD)];
        let run = csr.run(node);
        // Search and scan then wait for memory once, not for each line in turn.
        (0..run.len().min(256)).step_by(8).for_each(|at| prefetch(run, at));
        let edges = &csr.edges[csr.between(node, ahead.clone())];
        self.pending += edges.len();
        for edge in edges {
            self.ranks.insert(edge.rank);
        }
    }

    /// Takes the nearest of `ranks` off the agenda.
    #[inline(always)]
    fn take<const FORWARD: bool>(&mut self, ranks: &Range<Rank>) -> Option<Rank> {
        let words = &mut self.ranks.0;
        let (mut index, last) =
            (ranks.start as usize / 64, (ranks.end as usize).checked_sub(1)? / 64);
        let rank = if FORWARD {
            index += words.get(index..=last)?.iter().position(|&word| word != 0)?;
            index as Rank * 64 + words[index].trailing_zeros()
        } else {
            index += words.get(index..=last)?.iter().rposition(|&word| word != 0)?;
            index as Rank * 64 + words[index].ilog2()
        };
        ranks.contains(&rank).then(|| {
            words[index] ^= 1 << (rank % 64);
            rank
        })
    }
}

/// The dense flow.
struct Spread<'a, const W: usize> {
    view: &'a View<'a>,
    lanes: &'a mut [Lanes<W>],
    /// Absent when no node is watched or avoided.
    watched: Option<&'a mut Watched<W>>,
}

impl<const W: usize> Spread<'_, W> {
    /// Notes what a watched node receives, and says whether `to` may pass it on.
    #[inline(always)]
    fn admit(&mut self, to: NodeId, cargo: Lanes<W>) -> bool {
        let Some(watched) = &mut self.watched else { return true };
        if watched.nodes.contains(to) {
            merge(watched.received.entry(to).or_insert([0; W]), cargo);
        }
        !self.view.avoids(to)
    }
}

impl<const W: usize> Flow for Spread<'_, W> {
    type Cargo = Lanes<W>;

    #[inline(always)]
    fn load(&self, from: NodeId, _: Rank) -> Lanes<W> {
        self.lanes[slot(self.lanes, from)]
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, cargo: Lanes<W>, _: Rank) {
        if self.admit(to, cargo) {
            merge(&mut self.lanes[slot(self.lanes, to)], cargo);
        }
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(self.lanes, node as usize);
    }
}

/// The sparse flow: the dense one, which also keeps the agenda.
struct Wake<'a, const W: usize, const FORWARD: bool> {
    spread: Spread<'a, W>,
    agenda: &'a mut Agenda,
    ahead: Range<Rank>,
}

impl<const W: usize, const FORWARD: bool> Flow for Wake<'_, W, FORWARD> {
    type Cargo = Lanes<W>;

    #[inline(always)]
    fn load(&self, from: NodeId, rank: Rank) -> Lanes<W> {
        if self.agenda.active.contains(from) { self.spread.load(from, rank) } else { [0; W] }
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, cargo: Lanes<W>, _: Rank) {
        if cargo.iter().fold(0, |any, word| any | word) == 0 {
            return;
        }
        self.agenda.pending = self.agenda.pending.saturating_sub(1);
        if self.spread.admit(to, cargo) {
            merge(&mut self.spread.lanes[slot(self.spread.lanes, to)], cargo);
            if !self.agenda.active.contains(to) {
                self.agenda.activate::<FORWARD>(self.spread.view, to, &self.ahead);
            }
        }
    }
}

impl<'a, const W: usize, const FORWARD: bool> Sweeper<'a, W, FORWARD>
where
    Lanes<W>: Pod,
{
    pub fn new(view: &'a View<'a>, rule: TieRule<'a>) -> Self {
        let (ranks, active) = (Bits::new(view.edges.len()), Bits::new(view.nodes));
        Self {
            view,
            pass: Pass::new(view, rule),
            lanes: Pages::zeroed(view.nodes),
            watched: Watched { nodes: Bits::new(view.nodes), ..Watched::default() },
            agenda: Agenda { ranks, pending: 0, active, activated: Vec::new() },
            ahead: 0..0,
            dense: false,
        }
    }

    /// Starts a pass over `ranks`, with empty lanes.
    pub fn begin(&mut self, ranks: Range<Rank>) {
        let (lanes, agenda) = (&mut *self.lanes, &mut self.agenda);
        if self.dense {
            lanes.fill([0; W]);
            agenda.ranks.0.fill(0);
        }
        for node in agenda.activated.drain(..) {
            lanes[slot(lanes, node)] = [0; W];
            agenda.active.remove(node);
        }
        self.watched.received.drain().for_each(|(node, _)| self.watched.nodes.remove(node));
        (self.ahead, self.dense, agenda.pending) = (ranks, false, 0);
    }

    /// Keeps track of what `node` receives, as [`Self::received`] needs for origins and avoided nodes.
    pub fn watch(&mut self, node: NodeId) {
        self.watched.nodes.insert(node);
        self.watched.received.insert(node, [0; W]);
    }

    /// Starts `lane` at `origin`, from where the pass stands.
    pub fn seed(&mut self, origin: NodeId, lane: usize) {
        self.lanes[origin as usize][lane / 64] |= 1 << (lane % 64);
        if !self.dense && !self.agenda.active.contains(origin) {
            self.agenda.activate::<FORWARD>(self.view, origin, &self.ahead);
        }
    }

    /// The lanes that have reached `node`.
    #[inline(always)]
    pub fn received(&self, node: NodeId) -> &Lanes<W> {
        let watched = self.watched.nodes.contains(node).then(|| self.watched.received.get(&node));
        watched.flatten().unwrap_or_else(|| &self.lanes[node as usize])
    }

    /// Calls `visit` with every node that a lane has reached, and perhaps with others.
    #[inline(always)]
    pub fn for_each_reached(&self, mut visit: impl FnMut(NodeId, &Lanes<W>)) {
        let lanes = &*self.lanes;
        let unwatched =
            |node: &NodeId| (*node as usize) < lanes.len() && !self.watched.nodes.contains(*node);
        for index in 0..if self.dense { lanes.len() } else { self.agenda.activated.len() } {
            let node = if self.dense { index as NodeId } else { self.agenda.activated[index] };
            if unwatched(&node) {
                visit(node, &lanes[node as usize]);
            }
        }
        self.watched.received.iter().for_each(|(&node, lanes)| visit(node, lanes));
    }

    /// Crosses all ranks between where the pass stands and `boundary`.
    pub fn advance(&mut self, boundary: Rank) {
        self.view.context.arch.dispatch(
            #[inline(always)]
            || self.cross(boundary),
        );
    }

    #[inline(always)]
    fn cross(&mut self, boundary: Rank) {
        let view = self.view;
        let guarded = view.avoids_any() || !self.watched.received.is_empty();
        let spread =
            Spread { view, lanes: &mut self.lanes, watched: guarded.then_some(&mut self.watched) };
        let mut wake =
            Wake::<W, FORWARD> { spread, agenda: &mut self.agenda, ahead: self.ahead.clone() };
        let up_to =
            |ahead: &Range<Rank>| if FORWARD { ahead.start..boundary } else { boundary..ahead.end };
        loop {
            self.dense |= wake.agenda.pending * SPARSE_COST > wake.ahead.len();
            if self.dense {
                self.pass.run(up_to(&wake.ahead), &mut wake.spread);
                break;
            }
            let Some(rank) = wake.agenda.take::<FORWARD>(&up_to(&wake.ahead)) else { break };
            let start = rank as usize;
            let end = if view.ties.get(start + 1) { view.ties.run_end(start) } else { start + 1 };
            if FORWARD {
                wake.ahead.start = end as Rank
            } else {
                wake.ahead.end = rank
            }
            if end == start + 1 {
                prefetch(view.edges, if FORWARD { start + 256 } else { start.wrapping_sub(256) });
                let (from, to) = self.pass.ends(&view.edges[start]);
                wake.deliver(to, wake.spread.load(from, rank), rank);
            } else {
                self.pass.tied(start..end, &mut wake);
            }
        }
        if FORWARD { self.ahead.start = boundary } else { self.ahead.end = boundary }
    }
}
