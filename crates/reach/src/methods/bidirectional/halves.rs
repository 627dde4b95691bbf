//! Yes or no under a hop limit, by meeting in the middle (Horowitz and Sahni, 1974).
//!
//! Each end lists every path of its share of the hops, and one list is looked up in the other. No
//! visit is remembered, so the cost is the number of those paths, each a sequential copy. That
//! beats a search where paths seldom run together, and loses by far at a hub, so a list is kept
//! short.

use std::ops::Range;

use rayon::prelude::*;
use uptrail_compile::{HalfEdge, NO_NODE, NodeId, Rank};
use uptrail_io::{Result, Side};

use super::search::Outcome;
use crate::methods::method::Method;
use crate::methods::sift::sift;
use crate::methods::tasks::OpenPairs;
use crate::need::{Need, Needs, needs};
use crate::support::prefetch;
use crate::view::{Open, View};

/// The most paths that one end lists. With the table they stay in the second cache.
const MOST_PATHS: usize = 1 << 14;
const TABLE_BITS: u32 = 16;
/// The edges of a cache line, and the lines of a run that are prefetched.
const LINE: usize = 8;
const LINES_LOADED: usize = 4;
/// How many paths ahead their runs are prefetched.
const AHEAD: usize = 16;

pub(crate) struct Halves;

impl Halves {
    /// Tries `pairs`, and records nothing.
    pub fn try_out(task: &OpenPairs<'_>, pairs: &[Open]) -> Vec<Outcome> {
        let mut lists = Listed::new(task.view);
        let try_pair = |&pair: &Open| {
            let answer = lists.meet(pair.ends, &task.window_of(&pair));
            Outcome { pair, answer, work: lists.layers.iter().map(|it| it.end).sum() }
        };
        pairs.iter().map(try_pair).collect()
    }
}

impl Method<OpenPairs<'_>> for Halves {
    const NAME: &'static str = "halves";
    const HONOURS: Needs = needs! {
        yes: HopLimit, OwnWindows;
        no: Zigzag, Ends, MinGap, MaxGap, MaxSpan, Filter, Ratio, Path, FewestHops, ShortestSpan;
    };

    fn suits(task: &OpenPairs<'_>) -> bool {
        task.view.rule.needs().has(Need::HopLimit)
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let OpenPairs { view, windows, .. } = *task;
        task.pairs.par_sort_unstable_by_key(|pair| pair.ends[Side::Source]);
        sift(task, || {
            let mut lists = Listed::new(view);
            move |pairs: &[Open], at: usize| {
                lists.meet(pairs[at].ends, &view.window_of(&pairs[at], windows))
            }
        })
    }
}

/// The state of one meeting, which can be used for pair after pair.
struct Listed<'a> {
    view: &'a View<'a>,
    /// The last edge of each path from each end, after one entry for the end itself.
    paths: [Vec<HalfEdge>; 2],
    /// The longest of them, and their hops.
    layers: [Range<usize>; 2],
    hops: [u32; 2],
    window: Range<Rank>,
    /// Where the edges are that may follow each of those at one end.
    next: Vec<Range<usize>>,
    /// By the hash of a node, the lowest rank at which a path from the source has come there.
    lowest: Vec<Rank>,
}

fn slot(node: NodeId) -> usize {
    (node.wrapping_mul(0x9e37_79b9) >> (u32::BITS - TABLE_BITS)) as usize
}

impl<'a> Listed<'a> {
    fn new(view: &'a View<'a>) -> Self {
        let paths = [(); 2].map(|()| vec![HalfEdge { rank: 0, node: NO_NODE }; MOST_PATHS]);
        let (layers, hops, window, next) = Default::default();
        Self { view, paths, layers, hops, window, next, lowest: vec![Rank::MAX; 1 << TABLE_BITS] }
    }

    fn start(&mut self, side: Side, node: NodeId) {
        (self.paths[side][0].node, self.layers[side], self.hops[side]) = (node, 0..1, 0);
    }

    /// `None` if the paths are too many.
    fn meet(&mut self, ends: [NodeId; 2], window: &Range<Rank>) -> Option<bool> {
        // Pairs come by source, so that its paths are listed once.
        if self.paths[Side::Source][0].node != ends[Side::Source] || self.window != *window {
            self.start(Side::Source, ends[Side::Source]);
        }
        self.start(Side::Target, ends[Side::Target]);
        self.window = window.clone();
        while self.hops.iter().sum::<u32>() < self.view.rule.max_hops()
            && !self.layers.iter().any(Range::is_empty)
        {
            self.grow(Side::with_less(self.layers.each_ref().map(|layer| layer.end)))?;
        }
        let has_arrived = |side: Side| {
            let paths = self.paths[side][1..self.layers[side].end].iter();
            paths.fold(false, |any, last| any | (last.node == ends[side.opposite()]))
        };
        Some(has_arrived(Side::Source) || has_arrived(Side::Target) || self.join())
    }

    /// Finds the edges that may follow each of the longest paths from `side`.
    fn follow(&mut self, side: Side) {
        let (rule, csr, window) = (self.view.rule, self.view.csr[side], &self.window);
        let (layer, is_first) =
            (&self.paths[side][self.layers[side].clone()], self.layers[side].start == 0);
        let load = |path: &HalfEdge| {
            let Range { start, end } = csr.range(path.node);
            (0..LINES_LOADED).for_each(|line| prefetch(csr.edges, end.min(start + line * LINE)));
        };
        layer.iter().for_each(|path| prefetch(csr.offsets, path.node as usize));
        layer.iter().take(AHEAD).for_each(load);
        self.next.clear();
        self.next.extend(layer.iter().enumerate().map(|(index, &HalfEdge { rank, node })| {
            layer.get(index + AHEAD).into_iter().for_each(load);
            let ranks = match side {
                _ if is_first => window.clone(),
                _ if !rule.may_pass(node) => return 0..0,
                Side::Source => rank.saturating_add(rule.least_rise())..window.end,
                Side::Target => window.start..rank.saturating_add(1 - rule.least_rise()),
            };
            let Range { start, end } = csr.range(node);
            // As `Csr::between`, but without a bisection for a bound that is open.
            let below = |rank: Rank| match rank {
                0 => start,
                _ if rank as usize >= self.view.ranks => end,
                _ => start + csr.edges[start..end].partition_point(|edge| edge.rank < rank),
            };
            below(ranks.start)..below(ranks.end)
        }));
    }

    /// Lists the paths of one more hop from `side`, if there is room for them.
    fn grow(&mut self, side: Side) -> Option<()> {
        self.follow(side);
        let (edges, paths) = (self.view.csr[side].edges, &mut self.paths[side][..]);
        let mut len = self.layers[side].end;
        for places in &self.next {
            // A copy of a fixed length has no branch to mispredict.
            for at in (0..places.len()).step_by(LINE) {
                let room: &mut [HalfEdge; LINE] = paths.get_mut(len + at..)?.first_chunk_mut()?;
                let rest = &edges[places.start + at..];
                match rest.first_chunk() {
                    Some(line) => *room = *line,
                    None => room[..rest.len()].copy_from_slice(rest),
                }
            }
            len += places.len();
        }
        self.layers[side] = self.layers[side].end..len;
        self.hops[side] += 1;
        Some(())
    }

    /// Whether one of the longest paths from the source leads on to a path to the target.
    fn join(&mut self) -> bool {
        let (rule, Range { start, end }) = (self.view.rule, self.layers[Side::Source].clone());
        let firsts = &self.paths[Side::Source][start.max(1)..end];
        let seconds = &self.paths[Side::Target][1..self.layers[Side::Target].end];
        for first in firsts {
            self.lowest[slot(first.node)] = first.rank.min(self.lowest[slot(first.node)]);
        }
        let is_joined = seconds.iter().any(|second| {
            let is_early = |rank: Rank| rank < second.rank.saturating_add(1 - rule.least_rise());
            is_early(self.lowest[slot(second.node)])
                && rule.may_pass(second.node)
                && firsts
                    .iter()
                    .filter(|first| (first.node == second.node) & is_early(first.rank))
                    .count()
                    > 0
        });
        firsts.iter().for_each(|first| self.lowest[slot(first.node)] = Rank::MAX);
        is_joined
    }
}
