//! Two-ended search: forward from the source in rising value, backward from the target in falling
//! value, the end that has done less first. Yes when they meet at a node in order; no once the
//! two fronts have crossed.
//!
//! A node that is reached again, earlier, has only the edges scanned that this opens up. So no
//! edge is scanned twice in whatever order the work is done, and a priority queue is not needed:
//! each end works breadth first up to a *horizon*, and then moves the horizon on.
//!
//! The search is bound by latency, so a thread interleaves several. Each turn ends by prefetching
//! what the same search will read on its next.

use std::ops::Range;

use uptrail_compile::{HalfEdge, NodeId, Rank};
use uptrail_io::Result;
use uptrail_io::machine::sys::prefetch;

use super::labels::{Labels, NEVER, depth_of, ranks_of};
use crate::support::Dispenser;
use crate::view::{Open, View};

/// Searches in flight on a thread.
const INTERLEAVED: usize = 8;
/// After this much work a search has enough misses of its own to overlap, and needs the cache
/// to itself.
const ALONE: u64 = 400;
/// Edges taken from a node in one turn, so that a hub cannot hold up the rest.
const BURST: u32 = 6;
/// A horizon moves by this fraction of the gap between the fronts.
const STRIDES: u32 = 6;

/// How a search ended.
#[derive(Clone, Copy)]
pub(crate) struct Outcome {
    pub pair: Open,
    /// `None` if it ran out of budget.
    pub answer: Option<bool>,
    /// Nodes and edges visited.
    pub work: u64,
}

/// Searches for each pair, giving up on one after `budget` units of work.
pub(crate) fn search_all(
    view: &View<'_>,
    open: &[Open],
    windows: &[Range<Rank>],
    budget: u64,
) -> Result<Vec<Outcome>> {
    let chunk = (open.len() / (16 * rayon::current_num_threads())).clamp(1, 256);
    let outcomes = Dispenser::share(open.len().div_ceil(chunk), usize::MAX, |dispenser| {
        let chunks = std::iter::from_fn(|| open.chunks(chunk).nth(dispenser.take()?));
        let mut pairs = chunks.flatten().map(|pair| (*pair, view.window_of(pair, windows)));
        let start = |(pair, window)| {
            let mut search = Search::default();
            search.start(view, pair, window);
            (pair, search)
        };
        // A few slow searches are better spread over the threads than interleaved on one.
        let mut searches: Vec<_> = pairs.by_ref().take(INTERLEAVED.min(chunk)).map(start).collect();
        let (mut outcomes, mut reported, mut unreported_work) = (Vec::new(), 0, 0);
        while !searches.is_empty() {
            searches.retain_mut(|(pair, search)| {
                let mut answer = search.turn(view);
                while answer.is_none() && (ALONE..=budget).contains(&search.work()) {
                    answer = search.turn(view);
                }
                let work = search.work();
                if answer.is_none() && work <= budget {
                    return true;
                }
                outcomes.push(Outcome { pair: *pair, answer, work });
                unreported_work += work + 16;
                let Some((next, window)) = pairs.next() else { return false };
                *pair = next;
                search.start(view, next, window);
                true
            });
            if unreported_work > 1 << 18 {
                view.context.progress.step((outcomes.len() - reported) as u64)?;
                (reported, unreported_work) = (outcomes.len(), 0);
            }
        }
        Ok(outcomes)
    })?;
    Ok(outcomes.concat())
}

/// The edges of a node that an end has yet to scan.
#[derive(Clone, Copy)]
struct Cursor {
    /// Where they are in the CSR, perhaps along with some outside the depths `from..until`.
    start: u32,
    end: u32,
    from: u32,
    until: u32,
    /// Where to look for depth `from`, or [`SOUGHT`] once the edges before it are dropped.
    guess: u32,
}

const SOUGHT: u32 = u32::MAX;
/// How many edges around a guess are compared at once.
const PROBE: usize = 8;
/// How many cursors ahead their edges are prefetched.
const AHEAD: usize = 12;

#[derive(Default)]
struct End {
    /// Every edge that this end can take before this depth has been scanned.
    done: u32,
    horizon: u32,
    /// Cursors to scan on the next turn, and those whose next edge is past the horizon.
    due: Vec<Cursor>,
    waiting: Vec<Cursor>,
    first_waiting: u32,
    /// Nodes whose label improved on the last turn, with the depths that this opened.
    improved: Vec<(NodeId, Range<u32>)>,
    work: u64,
}

#[derive(Default)]
struct Search {
    window: Range<Rank>,
    labels: Labels,
    ends: [End; 2],
    scanning: Vec<Cursor>,
}

impl Search {
    fn start(&mut self, view: &View<'_>, pair: Open, window: Range<Rank>) {
        self.window = window;
        self.labels.reset(pair.ends);
        for ((end, node), csr) in self.ends.iter_mut().zip(pair.ends).zip(view.csr) {
            (end.done, end.horizon, end.first_waiting, end.work) = (0, 0, NEVER, 0);
            end.due.clear();
            end.waiting.clear();
            end.improved.clear();
            end.improved.push((node, 0..NEVER));
            prefetch(csr.offsets, node as usize);
        }
    }

    fn work(&self) -> u64 {
        self.ends[0].work + self.ends[1].work
    }

    #[inline]
    fn turn(&mut self, view: &View<'_>) -> Option<bool> {
        match self.ends.each_ref().map(|end| end.improved.is_empty()) {
            [false, _] => self.locate::<0>(view),
            [_, false] => self.locate::<1>(view),
            _ if self.ends[0].work <= self.ends[1].work => return self.scan::<0>(view),
            _ => return self.scan::<1>(view),
        }
        None
    }

    /// Finds the runs of the nodes that the last turn improved.
    fn locate<const SIDE: usize>(&mut self, view: &View<'_>) {
        let end = &mut self.ends[SIDE];
        let cursor = |(node, depths)| Cursor::new(view, SIDE, &self.window, node, depths);
        end.due.extend(end.improved.drain(..).map(cursor));
        end.due.iter().take(AHEAD).for_each(|cursor| cursor.prefetch::<SIDE>(view.csr[SIDE].edges));
    }

    /// Takes a burst of edges from each cursor that is due.
    fn scan<const SIDE: usize>(&mut self, view: &View<'_>) -> Option<bool> {
        let (window, edges) = (self.window.clone(), view.csr[SIDE].edges);
        let span = window.end - window.start;
        // The other end has taken care of all depths from here on.
        let limit = span - self.ends[1 - SIDE].done;
        let end = &mut self.ends[SIDE];
        std::mem::swap(&mut end.due, &mut self.scanning);
        end.due.clear();
        end.work += self.scanning.len() as u64;

        for (index, &(mut cursor)) in self.scanning.iter().enumerate() {
            if let Some(later) = self.scanning.get(index + AHEAD) {
                later.prefetch::<SIDE>(edges);
            }
            cursor.seek::<SIDE>(edges, &window);
            let mut burst = BURST;
            while cursor.start < cursor.end {
                let edge = edges[if SIDE == 0 { cursor.start } else { cursor.end - 1 } as usize];
                let depth = depth_of(SIDE, &window, edge.rank);
                if depth >= cursor.until.min(limit) {
                    break;
                }
                if depth >= end.horizon {
                    end.first_waiting = end.first_waiting.min(depth);
                    end.waiting.push(Cursor { from: depth, ..cursor });
                    break;
                }
                if burst == 0 {
                    end.due.push(Cursor { from: depth, ..cursor });
                    break;
                }
                if SIDE == 0 {
                    cursor.start += 1
                } else {
                    cursor.end -= 1
                }
                (burst, end.work) = (burst - 1, end.work + 1);
                let label = self.labels.entry(edge.node);
                if span - 1 - depth >= label[1 - SIDE] {
                    return Some(true);
                }
                let ready = depth + u32::from(view.strict);
                if ready < label[SIDE] && !view.avoids(edge.node) {
                    prefetch(view.csr[SIDE].offsets, edge.node as usize);
                    end.improved.push((edge.node, ready..label[SIDE]));
                    label[SIDE] = ready;
                }
            }
        }
        let firsts = end
            .due
            .iter()
            .map(|cursor| cursor.from)
            .chain(end.improved.iter().map(|it| it.1.start));
        end.done = firsts.fold(end.first_waiting, u32::min);
        if end.done >= limit {
            return Some(false);
        }
        if end.due.is_empty() && end.improved.is_empty() {
            let gap = limit - end.done;
            end.horizon = end.done + (gap / STRIDES).max(span / 64).clamp(1, gap);
            end.due.extend(end.waiting.extract_if(.., |cursor| cursor.from < end.horizon));
            end.first_waiting = end.waiting.iter().map(|cursor| cursor.from).fold(NEVER, u32::min);
            end.due.iter().take(AHEAD).for_each(|cursor| cursor.prefetch::<SIDE>(edges));
        }
        None
    }
}

impl Cursor {
    /// A cursor on the edges of `node`, with a guess at where depth `from` is among them.
    #[inline(always)]
    fn new(
        view: &View<'_>,
        side: usize,
        window: &Range<Rank>,
        node: NodeId,
        depths: Range<u32>,
    ) -> Self {
        let Range { start, end } = view.csr[side].range(node);
        let usable = ranks_of(side, window, depths.start..NEVER);
        // Ranks are spread evenly over the graph, and often over a run too.
        let share =
            (if side == 0 { usable.start } else { usable.end }) as f32 / view.edges.len() as f32;
        let middle = start + ((end - start) as f32 * share) as u32 as usize;
        let guess = middle.saturating_sub(PROBE / 2).min(end.saturating_sub(PROBE)).max(start);
        Self {
            start: start as u32,
            end: end as u32,
            from: depths.start,
            until: depths.end,
            guess: guess as u32,
        }
    }

    #[inline(always)]
    fn prefetch<const SIDE: usize>(&self, edges: &[HalfEdge]) {
        let next = if SIDE == 0 { self.start } else { self.end.wrapping_sub(1) };
        let is_sought = self.guess == SOUGHT;
        prefetch(edges, if is_sought { next } else { self.guess } as usize);
        prefetch(edges, if is_sought { next as usize } else { self.guess as usize + PROBE - 1 });
    }

    /// Drops the edges before depth `from`.
    #[inline(always)]
    fn seek<const SIDE: usize>(&mut self, edges: &[HalfEdge], window: &Range<Rank>) {
        let (guess, run) =
            (std::mem::replace(&mut self.guess, SOUGHT), self.start as usize..self.end as usize);
        if guess == SOUGHT {
            return;
        }
        let usable = ranks_of(SIDE, window, self.from..NEVER);
        let is_below =
            |edge: &HalfEdge| edge.rank < if SIDE == 0 { usable.start } else { usable.end };
        let probe = guess as usize..run.end.min(guess as usize + PROBE);
        let below = match edges[probe.start..].first_chunk::<PROBE>() {
            Some(edges) => {
                (0..PROBE).map(|at| usize::from((at < probe.len()) & is_below(&edges[at]))).sum()
            }
            None => edges[probe.clone()].partition_point(is_below),
        };
        let cut = if below == 0 && probe.start > run.start {
            let nth = |nth: usize| &edges[probe.start - 1 - nth];
            probe.start - gallop(probe.start - run.start, |at| !is_below(nth(at)))
        } else if below == PROBE {
            probe.end + gallop(run.end - probe.end, |at| is_below(&edges[probe.end + at]))
        } else {
            probe.start + below
        };
        if SIDE == 0 { self.start = cut as u32 } else { self.end = cut as u32 }
    }
}

/// How many of `0..len` satisfy `holds`, which the first ones do. Quick if they are few.
fn gallop(len: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut stride) = (0, 2);
    while low + stride <= len && holds(low + stride - 1) {
        (low, stride) = (low + stride, 4 * stride);
    }
    let mut high = len.min(low + stride - 1);
    while low < high {
        let middle = (low + high) / 2;
        if holds(middle) { low = middle + 1 } else { high = middle }
    }
    low
}
