//! Two-ended search: forward from the source in rising value, backward from the target in falling
//! value, the end that has done less first. Yes when they meet at a node in order; no once the
//! two fronts have crossed.
//!
//! A node that is reached again, earlier, has only the edges scanned that this opens up. So no
//! edge is scanned twice in whatever order the work is done, and a priority queue is not needed:
//! each end works breadth first up to a *horizon*, and then moves the horizon on.
//!
//! The search is bound by latency, so a thread interleaves several. Each turn ends by prefetching
//! the runs that the same search will scan on its next.

use std::ops::Range;

use uptrail_compile::{HalfEdge, NodeId, Rank};
use uptrail_io::Result;
use uptrail_io::sys::prefetch;

use crate::labels::{Labels, NEVER, ranks_of, step_of};
use crate::question::Tasks;
use crate::view::{Open, View};

/// Searches in flight on a thread.
const INTERLEAVED: usize = 4;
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
pub(crate) fn run(
    view: &View<'_>,
    open: &[Open],
    windows: &[Range<Rank>],
    budget: u64,
) -> Result<Vec<Outcome>> {
    let chunk = (open.len() / (16 * rayon::current_num_threads())).clamp(1, 256);
    let outcomes = Tasks::share(open.len().div_ceil(chunk), usize::MAX, |tasks| {
        let chunks = std::iter::from_fn(|| open.chunks(chunk).nth(tasks.take()?));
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
                let answer = search.turn(view);
                let work = search.ends[0].work + search.ends[1].work;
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
    /// Where they are in the CSR, perhaps along with some outside the steps `from..until`.
    start: u32,
    end: u32,
    from: u32,
    until: u32,
}

#[derive(Default)]
struct End {
    /// Every edge that this end can take before this step has been scanned.
    done: u32,
    horizon: u32,
    /// Cursors to scan on the next turn, and those whose next edge is past the horizon.
    due: Vec<Cursor>,
    waiting: Vec<Cursor>,
    work: u64,
}

#[derive(Default)]
struct Search {
    window: Range<Rank>,
    labels: Labels,
    ends: [End; 2],
    scanning: Vec<Cursor>,
    /// Nodes whose label improved on this turn, with the steps that this opened.
    improved: Vec<(NodeId, u32, u32)>,
}

impl Search {
    fn start(&mut self, view: &View<'_>, pair: Open, window: Range<Rank>) {
        self.labels.reset(pair.ends);
        for (side, end) in self.ends.iter_mut().enumerate() {
            (end.done, end.horizon, end.work) = (0, 0, 0);
            end.due.clear();
            end.waiting.clear();
            end.due.push(cursor(view, side, pair.ends[side], 0, window.end - window.start));
        }
        self.window = window;
    }

    #[inline]
    fn turn(&mut self, view: &View<'_>) -> Option<bool> {
        if self.ends[0].work <= self.ends[1].work {
            self.advance::<0>(view)
        } else {
            self.advance::<1>(view)
        }
    }

    fn advance<const SIDE: usize>(&mut self, view: &View<'_>) -> Option<bool> {
        let (window, edges) = (self.window.clone(), view.csr[SIDE].edges);
        let span = window.end - window.start;
        // The other end has taken care of all steps from here on.
        let limit = span - self.ends[1 - SIDE].done;
        let end = &mut self.ends[SIDE];
        std::mem::swap(&mut end.due, &mut self.scanning);
        end.due.clear();
        end.work += self.scanning.len() as u64;
        self.improved.clear();

        for &(mut cursor) in &self.scanning {
            cursor.seek::<SIDE>(edges, &window);
            let mut burst = BURST;
            while cursor.start < cursor.end {
                let edge = edges[if SIDE == 0 { cursor.start } else { cursor.end - 1 } as usize];
                let step = step_of(SIDE, &window, edge.rank);
                if step >= cursor.until.min(limit) {
                    break;
                }
                if step >= end.horizon || burst == 0 {
                    let queue = if step >= end.horizon { &mut end.waiting } else { &mut end.due };
                    queue.push(Cursor { from: step, ..cursor });
                    break;
                }
                if SIDE == 0 {
                    cursor.start += 1
                } else {
                    cursor.end -= 1
                }
                (burst, end.work) = (burst - 1, end.work + 1);
                let label = self.labels.entry(edge.node);
                if span - 1 - step >= label[1 - SIDE] {
                    return Some(true);
                }
                let ready = step + u32::from(view.strict);
                if ready < label[SIDE] && !view.avoids(edge.node) {
                    prefetch(view.csr[SIDE].offsets, edge.node as usize);
                    self.improved.push((edge.node, ready, label[SIDE]));
                    label[SIDE] = ready;
                }
            }
        }
        let cursors =
            self.improved.iter().map(|&(node, from, until)| cursor(view, SIDE, node, from, until));
        end.due.extend(cursors);
        if !end.due.is_empty() {
            return None;
        }

        end.done = end.waiting.iter().map(|cursor| cursor.from).min().unwrap_or(NEVER);
        if end.done >= limit {
            return Some(false);
        }
        end.horizon =
            end.done + ((limit - end.done) / STRIDES).max(span / 64).clamp(1, limit - end.done);
        end.waiting.retain(|cursor| {
            if cursor.from < end.horizon {
                end.due.push(*cursor);
            }
            cursor.from >= end.horizon
        });
        None
    }
}

/// A cursor on all the edges of `node`, which start on their way into the cache.
#[inline(always)]
fn cursor(view: &View<'_>, side: usize, node: NodeId, from: u32, until: u32) -> Cursor {
    let (edges, Range { start, end }) = (view.csr[side].edges, view.csr[side].range(node));
    for at in [start, (start + end) / 2, end.wrapping_sub(1)] {
        prefetch(edges, at);
    }
    Cursor { start: start as u32, end: end as u32, from, until }
}

impl Cursor {
    /// Drops the edges before step `from`.
    #[inline(always)]
    fn seek<const SIDE: usize>(&mut self, edges: &[HalfEdge], window: &Range<Rank>) {
        let run = &edges[self.start as usize..self.end as usize];
        let usable = ranks_of(SIDE, window, self.from..NEVER);
        if SIDE == 0 && run.first().is_some_and(|edge| edge.rank < usable.start) {
            self.start += run.partition_point(|edge| edge.rank < usable.start) as u32;
        } else if SIDE == 1 && run.last().is_some_and(|edge| edge.rank >= usable.end) {
            self.end = self.start + run.partition_point(|edge| edge.rank < usable.end) as u32;
        }
    }
}
