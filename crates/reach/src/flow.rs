//! One pass over the edges in value order, carrying something along each.
//!
//! Value order is a topological order of the leveled graph, so what a node holds is final for
//! every lower value by the time an edge reads it. The sweep, all landmarks and `reach` are this
//! loop with different cargo. Ties are dealt with here, once.

use std::ops::Range;

use uptrail_compile::{NodeId, Rank};

use crate::closure::Closures;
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
pub(crate) enum TieRule<'a> {
    /// Never.
    Strict,
    /// In any order.
    Closed(&'a Closures),
    /// As they happen to be stored. This misses some non-strict paths but invents none, which is
    /// enough for proving yes. Each edge's position is passed as its rank.
    Stored,
}

/// Runs flows over a view: up the values and along the edges if `FORWARD`, else down and against.
pub(crate) struct Pass<'a, Cargo, const FORWARD: bool> {
    view: &'a View<'a>,
    rule: TieRule<'a>,
    /// Whether cargo moves from an edge's stored target to its stored source.
    against: bool,
    buffer: Vec<Cargo>,
}

impl<'a, Cargo: Copy, const FORWARD: bool> Pass<'a, Cargo, FORWARD> {
    pub fn new(view: &'a View<'a>, rule: TieRule<'a>) -> Self {
        Self { view, rule, against: view.reversed == FORWARD, buffer: Vec::new() }
    }

    /// The nodes that cargo leaves and enters along `edge`.
    #[inline(always)]
    pub fn ends(&self, edge: &[NodeId; 2]) -> (NodeId, NodeId) {
        let from = usize::from(self.against);
        (edge[from], edge[1 - from])
    }

    /// Runs `flow` over the edges of these ranks.
    #[inline(always)]
    pub fn run(&mut self, ranks: Range<Rank>, flow: &mut impl Flow<Cargo = Cargo>) {
        let ties = self.view.ties;
        let Range { mut start, mut end } = ranks.start as usize..ranks.end as usize;
        if matches!(self.rule, TieRule::Stored) {
            return self.distinct(start..end, flow);
        }
        // Alternate between a stretch of distinct values and a run of equal ones.
        while start < end {
            let (distinct, run);
            if FORWARD {
                let tied = ties.next(start + 1..end, true);
                run = if tied == end { end..end } else { tied - 1..ties.next(tied..end, false) };
                (distinct, start) = (start..run.start, run.end);
            } else {
                run = ties.previous(start + 1..end, true).map_or(start..start, |last| {
                    ties.previous(start..last, false).unwrap_or(start)..last + 1
                });
                (distinct, end) = (run.end..end, run.start);
            }
            self.distinct(distinct, flow);
            self.tied(run, flow);
        }
    }

    #[inline(always)]
    fn look_ahead(&self, position: usize, flow: &impl Flow) {
        let ahead = |by: usize| {
            self.view.edges.get(if FORWARD { position + by } else { position.wrapping_sub(by) })
        };
        if let Some(&[a, b]) = ahead(FAR) {
            flow.prefetch(a);
            flow.prefetch(b);
        }
        if let Some((from, to)) = ahead(NEAR).map(|edge| self.ends(edge)) {
            flow.prefetch_more(from, to);
        }
    }

    #[inline(always)]
    fn distinct(&self, positions: Range<usize>, flow: &mut impl Flow) {
        let edges = &self.view.edges[positions.clone()];
        for step in 0..edges.len() {
            let index = if FORWARD { step } else { edges.len() - 1 - step };
            let position = positions.start + index;
            self.look_ahead(position, flow);
            let (from, to) = self.ends(&edges[index]);
            flow.deliver(to, flow.load(from, position as Rank), position as Rank);
        }
    }

    /// Runs `flow` over one whole run of equal values.
    #[inline(always)]
    pub fn tied(&mut self, run: Range<usize>, flow: &mut impl Flow<Cargo = Cargo>) {
        let (edges, rank) = (&self.view.edges[run.clone()], run.start as Rank);
        let nth = |step: usize| if FORWARD { step } else { edges.len() - 1 - step };
        if let TieRule::Closed(closures) = self.rule {
            let schedule = closures.schedule(rank).unwrap_or(edges);
            let nth = |step: usize| {
                if self.against { schedule.len().wrapping_sub(step + 1) } else { step }
            };
            for step in 0..schedule.len() {
                if let Some(edge) = schedule.get(nth(step + FAR)) {
                    edge.iter().for_each(|&node| flow.prefetch(node));
                }
                let (from, to) = self.ends(&schedule[nth(step)]);
                flow.deliver(to, flow.load(from, rank), rank);
            }
            return;
        }
        // Read everything before writing anything: by edge, or by node if that takes less room.
        self.buffer.clear();
        let by_node = edges.len() > self.view.nodes;
        self.buffer.reserve_exact(edges.len().min(self.view.nodes));
        for step in 0..edges.len().min(self.view.nodes) {
            let mut from = step as NodeId;
            if !by_node {
                self.look_ahead(run.start + nth(step), flow);
                from = self.ends(&edges[nth(step)]).0;
            }
            self.buffer.push(flow.load(from, rank));
        }
        for step in 0..edges.len() {
            if step + FAR < edges.len() {
                flow.prefetch(self.ends(&edges[nth(step + FAR)]).1);
            }
            let (from, to) = self.ends(&edges[nth(step)]);
            let slot = if by_node { crate::bits::slot(&self.buffer, from) } else { step };
            flow.deliver(to, self.buffer[slot], rank);
        }
    }
}
