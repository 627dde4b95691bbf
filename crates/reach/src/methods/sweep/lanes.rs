//! The lanes of every node, and how one pass fills them.
//!
//! While few nodes hold anything the pass is *sparse*: a node that gets its first bit puts the
//! ranks of its later edges on an agenda, and only those are visited. Once the agenda is a good
//! part of what is left, the pass turns *dense* and streams through every edge.

use std::ops::Range;

use bytemuck::Pod;
use foldhash::HashMap;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;

use super::agenda::Agenda;
use crate::scan::{Flow, Lanes, Pass, TieMode, merge};
use crate::support::{BitSlice, Bits, FixedSide, clamped};
use crate::view::View;

/// How many edges are taken off the agenda at a time.
const BLOCK: usize = 64;

/// One thread's state, used for pass after pass.
pub(crate) struct Sweeper<'a, const W: usize, S: FixedSide> {
    view: &'a View<'a>,
    pass: Pass<'a, Lanes<W>, S>,
    lanes: Pages<Lanes<W>>,
    watched: Watched<W>,
    agenda: Agenda<'a, S>,
    dense: bool,
}

/// Nodes whose lanes do not tell who reached them: an origin holds its own bit without a path,
/// and an avoided node must not hold what it receives.
#[derive(Default)]
struct Watched<const W: usize> {
    nodes: Bits,
    received: HashMap<NodeId, Lanes<W>>,
}

/// The dense flow.
struct Guarded<'a, const W: usize> {
    avoided: BitSlice<'a>,
    lanes: &'a mut [Lanes<W>],
    /// Absent when no node is watched or avoided.
    watched: Option<&'a mut Watched<W>>,
}

impl<const W: usize> Guarded<'_, W> {
    /// Notes what a watched node receives, and says whether `to` may pass it on.
    #[inline(always)]
    fn admit(&mut self, to: NodeId, cargo: Lanes<W>) -> bool {
        let Some(watched) = &mut self.watched else { return true };
        if watched.nodes.contains(to) {
            merge(watched.received.entry(to).or_insert([0; W]), cargo);
        }
        !self.avoided.contains(to)
    }
}

impl<const W: usize> Flow for Guarded<'_, W> {
    type Cargo = Lanes<W>;

    #[inline(always)]
    fn load(&self, from: NodeId, _: Rank) -> Lanes<W> {
        self.lanes[clamped(self.lanes, from)]
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, cargo: Lanes<W>, _: Rank) {
        if self.admit(to, cargo) {
            merge(&mut self.lanes[clamped(self.lanes, to)], cargo);
        }
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(self.lanes, node as usize);
    }
}

/// The sparse flow: the dense one, which also keeps the agenda.
struct Wake<'a, 'b, const W: usize, S: FixedSide> {
    spread: Guarded<'a, W>,
    agenda: &'a mut Agenda<'b, S>,
}

impl<const W: usize, S: FixedSide> Flow for Wake<'_, '_, W, S> {
    type Cargo = Lanes<W>;

    #[inline(always)]
    fn load(&self, from: NodeId, rank: Rank) -> Lanes<W> {
        if self.agenda.is_active(from) { self.spread.load(from, rank) } else { [0; W] }
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, cargo: Lanes<W>, _: Rank) {
        if cargo.iter().fold(0, |any, word| any | word) != 0 {
            self.agenda.visited();
            if self.spread.admit(to, cargo) {
                merge(&mut self.spread.lanes[clamped(self.spread.lanes, to)], cargo);
                self.agenda.activate(to);
            }
        }
    }
}

impl<'a, const W: usize, S: FixedSide> Sweeper<'a, W, S>
where
    Lanes<W>: Pod,
{
    pub fn new(view: &'a View<'a>, mode: TieMode<'a>) -> Self {
        Self {
            view,
            pass: Pass::new(view, mode),
            lanes: Pages::zeroed(view.nodes),
            watched: Watched { nodes: Bits::new(view.nodes), ..Watched::default() },
            agenda: Agenda::new(view),
            dense: false,
        }
    }

    /// Starts a pass over `ranks`, with empty lanes.
    pub fn begin(&mut self, ranks: Range<Rank>) {
        let lanes = &mut *self.lanes;
        if std::mem::take(&mut self.dense) {
            lanes.fill([0; W]);
        } else {
            self.agenda.active().iter().for_each(|&node| lanes[clamped(lanes, node)] = [0; W]);
        }
        self.agenda.reset(ranks);
        self.watched.received.drain().for_each(|(node, _)| self.watched.nodes.remove(node));
    }

    /// Keeps track of what `node` receives, as [`Self::has_reached`] needs for origins and avoided
    /// nodes.
    pub fn watch(&mut self, node: NodeId) {
        self.watched.nodes.insert(node);
        self.watched.received.insert(node, [0; W]);
    }

    /// Starts `lane` at `origin`, from where the pass stands.
    pub fn seed(&mut self, origin: NodeId, lane: usize) {
        self.lanes[origin as usize][lane / 64] |= 1 << (lane % 64);
        if !self.dense {
            self.agenda.activate(origin);
        }
    }

    /// Whether `lane` has reached `node`.
    #[inline(always)]
    pub fn has_reached(&self, lane: usize, node: NodeId) -> bool {
        let watched = self.watched.nodes.contains(node).then(|| self.watched.received.get(&node));
        let lanes = watched.flatten().unwrap_or_else(|| &self.lanes[node as usize]);
        lanes[lane / 64] >> (lane % 64) & 1 != 0
    }

    /// Calls `visit` with every node that a lane has reached, and perhaps with others.
    #[inline(always)]
    pub fn for_each_reached(&self, mut visit: impl FnMut(NodeId, &Lanes<W>)) {
        let lanes = &*self.lanes;
        let unwatched =
            |node: &NodeId| (*node as usize) < lanes.len() && !self.watched.nodes.contains(*node);
        for index in 0..if self.dense { lanes.len() } else { self.agenda.active().len() } {
            let node = if self.dense { index as NodeId } else { self.agenda.active()[index] };
            if unwatched(&node) {
                visit(node, &lanes[node as usize]);
            }
        }
        self.watched.received.iter().for_each(|(&node, lanes)| visit(node, lanes));
    }

    /// Crosses all ranks between where the pass stands and `boundary`.
    pub fn advance(&mut self, boundary: Rank) {
        self.view.context.isa.vectorize(
            #[inline(always)]
            || self.advance_inlined(boundary),
        );
    }

    #[inline(always)]
    fn advance_inlined(&mut self, boundary: Rank) {
        let (avoided, ties) = (self.view.rule.avoided(), self.view.ties);
        let guarded = self.view.rule.avoids_any() || !self.watched.received.is_empty();
        let spread = Guarded {
            avoided,
            lanes: &mut self.lanes,
            watched: guarded.then_some(&mut self.watched),
        };
        let mut wake = Wake { spread, agenda: &mut self.agenda };
        let (mut ranks, mut ends) = ([0; BLOCK + 64], [(0, 0); BLOCK + 64]);
        loop {
            self.dense |= wake.agenda.is_crowded();
            let len = if self.dense { 0 } else { wake.agenda.upcoming(boundary, &mut ranks) };
            if len == 0 {
                break;
            }
            // A block at a time, so that the cache misses of its nodes overlap.
            for (ends, &rank) in ends.iter_mut().zip(&ranks[..len]) {
                *ends = self.pass.ends(rank as usize);
                wake.spread.prefetch(ends.0);
                wake.spread.prefetch(ends.1);
            }
            for (&rank, &(from, to)) in ranks[..len].iter().zip(&ends) {
                let start = rank as usize;
                if ties.get(start + 1) {
                    wake.agenda.enter(rank..ties.tie_end(start) as Rank);
                    self.pass.tied(start..ties.tie_end(start), &mut wake);
                } else {
                    wake.agenda.enter(rank..rank + 1);
                    wake.deliver(to, wake.spread.load(from, rank), rank);
                }
                if wake.agenda.has_new_before(ranks[len - 1]) {
                    break;
                }
            }
        }
        let rest = self.agenda.skip_to(boundary);
        let lanes = &mut *self.lanes;
        match (self.dense, guarded) {
            (false, _) => {}
            // Apart, so that the usual case is compiled without the guard.
            (true, false) => self.pass.cross(rest, &mut Guarded { avoided, lanes, watched: None }),
            (true, true) => self
                .pass
                .cross(rest, &mut Guarded { avoided, lanes, watched: Some(&mut self.watched) }),
        }
    }
}
