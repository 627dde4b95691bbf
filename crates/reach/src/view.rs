//! The graph as a monotone question sees it: with values that rise.
//!
//! A falling path from s to t is a rising path from t to s against the edges. So a falling order
//! swaps the two CSRs and the ends of each pair, and no method has to know of it.

use std::cmp::Ordering;
use std::ops::Range;

use rayon::prelude::*;
use uptrail_compile::{Csr, Edge, HalfEdge, NodeId, Rank, Replicas, Ties};
use uptrail_io::Side;

use crate::context::Context;
use crate::gaps::Turn;
use crate::need::Need;
use crate::rule::Rule;

/// There may be six tables of gaps, and together they get a quarter of the memory.
const TABLE_SHARES: usize = 24;

#[derive(Clone)]
pub(crate) struct View<'a> {
    pub context: &'a Context<'a>,
    pub rule: &'a Rule<'a>,
    pub nodes: usize,
    /// Which node of the whole graph each of those stands for.
    pub replicas: Replicas<'a>,
    /// The edges that lead on from a node, and those that lead to it.
    pub csr: [Csr<'a>; 2],
    pub edges: &'a [[NodeId; 2]],
    pub ties: Ties<'a>,
    /// Whether the view's edges run against the stored ones.
    pub reversed: bool,
    /// What every rank is below.
    pub ranks: usize,
    /// The usable ranks. Without ends, they are also the usable part of `edges`.
    pub window: Range<Rank>,
}

/// A pair that is not settled yet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Open {
    /// As the view sees them.
    pub ends: [NodeId; 2],
    /// Its place in the batch.
    pub index: u32,
}

impl Open {
    /// Whether it asks for a path from a node to itself.
    #[inline(always)]
    pub fn is_a_ring(&self) -> bool {
        self.ends[Side::Source] == self.ends[Side::Target]
    }
}

impl<'a> View<'a> {
    pub fn new(context: &'a Context<'a>, rule: &'a Rule<'a>) -> Self {
        let graph = context.graph;
        rule.gaps.keep_within(context.memory / TABLE_SHARES);
        let reversed = rule.question().order.falls();
        let ranks = graph.values().count();
        Self {
            context,
            rule,
            nodes: graph.nodes(),
            replicas: graph.replicas(),
            csr: Side::BOTH.map(|side| graph.csr(if reversed { side.opposite() } else { side })),
            edges: graph.edges(),
            ties: graph.ties(),
            reversed,
            window: intersect(&rule.question().window, &(0..ranks)),
            ranks: ranks as usize,
        }
    }

    /// Swaps `ends` between the caller's orientation and the view's.
    #[inline(always)]
    pub fn orient(&self, [source, target]: [NodeId; 2]) -> [NodeId; 2] {
        if self.reversed { [target, source] } else { [source, target] }
    }

    /// Swaps `side` between the caller's orientation and the view's.
    #[inline(always)]
    pub fn orient_side(&self, side: Side) -> Side {
        if self.reversed { side.opposite() } else { side }
    }

    /// The turns by which the first edge from `side` counts as taken: the same as all others, or
    /// under a zigzag, `Up` for a peak and `Down` for a valley.
    pub fn turns_to_first(&self, side: Side) -> impl Iterator<Item = Turn> + use<> {
        let zigzag = self.rule.is_zigzag().then(|| self.rule.first_turns(side));
        let monotone = zigzag.is_none().then_some(Turn::away_from(side));
        zigzag.into_iter().flatten().map(|next| next.opposite()).chain(monotone)
    }

    /// A number for `node`; or under a zigzag, for the node and the `turn` by which it is left.
    #[inline(always)]
    pub fn spot(&self, node: NodeId, turn: Turn) -> u32 {
        if self.rule.is_zigzag() { node << 1 | turn as u32 } else { node }
    }

    /// How a better rank compares with a worse at the far end of paths that start from `origins`,
    /// as the caller sees them.
    pub fn better_rank(&self, origins: Side) -> Ordering {
        [Ordering::Less, Ordering::Greater][self.orient_side(origins)]
    }

    /// The same graph and rule, narrowed to `window`.
    pub fn within(&self, window: Range<Rank>) -> Self {
        Self { window: intersect(&window, &self.window), ..self.clone() }
    }

    /// Where the edges whose values are in the window are in value order.
    pub fn positions(&self) -> Range<usize> {
        self.context.graph.positions_of(self.window.clone())
    }

    /// Where a window can start that leaves out `rank` and no higher value.
    #[inline]
    pub fn rank_after(&self, rank: Rank) -> Rank {
        match self.rule.needs().has(Need::Ends) {
            true => rank.saturating_add(1),
            false => self.ties.tie_end(rank as usize) as Rank,
        }
    }

    /// The positions of each value's edges within the window, going the way of `turn`.
    #[inline(always)]
    pub fn ties_in_order(&self, turn: Turn) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let (ties, Range { mut start, mut end }) = (self.ties, self.positions());
        std::iter::from_fn(move || {
            (start < end).then(|| match turn {
                Turn::Up => {
                    let tie = start..ties.next(start + 1..end, false);
                    start = tie.end;
                    tie
                }
                Turn::Down => {
                    let tie = ties.previous(start..end, false).unwrap_or(start)..end;
                    end = tie.start;
                    tie
                }
            })
        })
    }

    /// Orders `owners` by their first edge, as a scan from `side` comes to it. Those that share a
    /// scan then let it start late.
    pub fn sort_by_first_edge(&self, owners: &mut [NodeId], side: Side) {
        let csr = self.owners_csr(side);
        let first = |run: &[HalfEdge]| [run.first(), run.last()][side].map(|edge| edge.rank);
        owners.par_sort_by_cached_key(|&owner| first(csr.run(owner)));
    }

    /// Whether `edge`, whose value is in the window, may be used.
    #[inline(always)]
    pub fn admits(&self, edge: &Edge) -> bool {
        edge.ranks[Side::Target] < self.window.end && self.rule.admits(edge.position)
    }

    /// The ranks that a pair may use, given the batch's `windows`.
    #[inline]
    pub fn window_of(&self, pair: &Open, windows: &[Range<Rank>]) -> Range<Rank> {
        let own = windows.get(pair.index as usize);
        own.map_or(self.window.clone(), |own| intersect(own, &self.window))
    }
}

fn intersect(a: &Range<Rank>, b: &Range<Rank>) -> Range<Rank> {
    let end = a.end.min(b.end);
    a.start.max(b.start).min(end)..end
}
