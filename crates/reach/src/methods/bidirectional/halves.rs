//! Yes or no under a hop limit, by meeting in the middle (Horowitz and Sahni, 1974).
//!
//! Each end lists every path of its share of the hops, and one list is looked up in the other. No
//! visit is remembered, so the cost is the number of those paths, each a sequential copy. That beats
//! a search where paths seldom run together, and loses by far at a hub, so a list is kept short.

use std::ops::Range;

use uptrail_compile::{HalfEdge, NodeId, Rank};
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::search::Outcome;
use crate::methods::method::Method;
use crate::methods::sift::sift;
use crate::methods::tasks::OpenPairs;
use crate::need::{Need, Needs, needs};
use crate::view::{Open, View};

/// The most paths that one end lists. With the table they stay in the second cache.
const MOST_PATHS: usize = 1 << 14;
const TABLE_BITS: u32 = 15;
/// The edges of a cache line, which are copied together whether they are wanted or not.
const LINE: usize = 8;
/// How many paths ahead their runs are prefetched.
const AHEAD: usize = 16;

pub(crate) struct Halves;

impl Halves {
    /// Tries `pairs`, and records nothing.
    pub fn try_out(task: &OpenPairs<'_>, pairs: &[Open]) -> Vec<Outcome> {
        let mut lists = Lists::new(task.view);
        let try_pair = |&pair: &Open| {
            let answer = lists.meet(pair.ends, &task.window_of(&pair));
            Outcome { pair, answer, work: lists.layers.iter().map(|it| it.end as u64).sum() }
        };
        pairs.iter().map(try_pair).collect()
    }
}

impl Method<OpenPairs<'_>> for Halves {
    const NAME: &'static str = "halves";
    const HONOURS: Needs = needs! {
        yes: HopLimit, OwnWindows;
        no: Zigzag, Ends, MinGap, MaxGap, AmountRange, Ratio, Path, FewestHops, ShortestSpan;
    };

    fn suits(task: &OpenPairs<'_>) -> bool {
        task.view.rule.needs().has(Need::HopLimit) && task.view.edges.len() >= LINE
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let OpenPairs { view, windows, .. } = *task;
        sift(task, || {
            let mut lists = Lists::new(view);
            move |pairs: &[Open], at: usize| {
                lists.meet(pairs[at].ends, &view.window_of(&pairs[at], windows))
            }
        })
    }
}

/// The state of one meeting, which can be used for pair after pair.
struct Lists<'a> {
    view: &'a View<'a>,
    /// The last edge of each path from each end, after one entry for the end itself.
    paths: [Vec<HalfEdge>; 2],
    /// Those of the most hops.
    layers: [Range<usize>; 2],
    /// By the hash of a node, the lowest rank at which a path from the source has come there.
    lowest: Box<[Rank; 1 << TABLE_BITS]>,
}

fn slot(node: NodeId) -> usize {
    (node.wrapping_mul(0x9e37_79b9) >> (u32::BITS - TABLE_BITS)) as usize
}

impl<'a> Lists<'a> {
    fn new(view: &'a View<'a>) -> Self {
        let paths = [(); 2].map(|()| vec![HalfEdge { rank: 0, node: 0 }; MOST_PATHS + LINE]);
        Self { view, paths, layers: [0..0, 0..0], lowest: Box::new([Rank::MAX; _]) }
    }

    /// `None` if the paths are too many.
    fn meet(&mut self, ends: [NodeId; 2], window: &Range<Rank>) -> Option<bool> {
        for side in Side::BOTH {
            (self.paths[side][0].node, self.layers[side]) = (ends[side], 0..1);
        }
        for _ in 0..self.view.rule.max_hops() {
            match Side::with_less(self.layers.each_ref().map(|layer| layer.end)) {
                _ if self.layers.iter().any(Range::is_empty) => break,
                Side::Source => self.grow::<true>(window)?,
                Side::Target => self.grow::<false>(window)?,
            }
        }
        let has_arrived = |side: Side| {
            let paths = self.paths[side][1..self.layers[side].end].iter();
            paths.fold(false, |any, last| any | (last.node == ends[side.opposite()]))
        };
        Some(has_arrived(Side::Source) || has_arrived(Side::Target) || self.join())
    }

    /// Lists the paths of one more hop, from the source if `FORWARD`.
    fn grow<const FORWARD: bool>(&mut self, window: &Range<Rank>) -> Option<()> {
        let side = if FORWARD { Side::Source } else { Side::Target };
        let (rule, csr, layer) = (self.view.rule, self.view.csr[side], self.layers[side].clone());
        let (paths, mut len) = (&mut self.paths[side][..], layer.end);
        let load = |path: &HalfEdge| {
            let run = csr.range(path.node);
            let far = if FORWARD { run.end.wrapping_sub(1) } else { run.start };
            prefetch(csr.edges, far);
            prefetch(csr.edges, if FORWARD { far.wrapping_sub(LINE) } else { far + LINE });
        };
        paths[layer.clone()].iter().for_each(|path| prefetch(csr.offsets, path.node as usize));
        paths[layer.clone()].iter().take(AHEAD).for_each(load);
        for index in layer.clone() {
            paths[..layer.end].get(index + AHEAD).into_iter().for_each(load);
            let HalfEdge { rank, node } = paths[index];
            let ranks = match index {
                0 => window.clone(),
                _ if !rule.may_pass(node) => continue,
                _ if FORWARD => rank.saturating_add(rule.least_rise())..window.end,
                _ => window.start..rank.saturating_add(1 - rule.least_rise()),
            };
            // A line at a time from the far end of the run, where the edges that may follow are.
            let mut run = csr.range(node);
            while !run.is_empty() {
                let first = if FORWARD {
                    run.end.saturating_sub(LINE)
                } else {
                    run.start.min(csr.edges.len() - LINE)
                };
                let line: &[HalfEdge; LINE] = csr.edges[first..].first_chunk()?;
                let room: &mut [HalfEdge; LINE] = paths[len..].first_chunk_mut()?;
                let mut kept = 0;
                for (place, edge) in (first..).zip(line) {
                    room[kept % LINE] = *edge;
                    kept += usize::from(is_within(&run, place) & is_within(&ranks, edge.rank));
                }
                len += kept;
                run = match FORWARD {
                    true if line[0].rank >= ranks.start => run.start..first,
                    false if line[LINE - 1].rank < ranks.end => first + LINE..run.end,
                    _ => break,
                };
            }
        }
        self.layers[side] = layer.end..len;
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
                && firsts.iter().any(|first| first.node == second.node && is_early(first.rank))
        });
        firsts.iter().for_each(|first| self.lowest[slot(first.node)] = Rank::MAX);
        is_joined
    }
}

/// As `contains`, without a branch.
#[inline(always)]
fn is_within<T: PartialOrd>(range: &Range<T>, item: T) -> bool {
    (range.start <= item) & (item < range.end)
}
