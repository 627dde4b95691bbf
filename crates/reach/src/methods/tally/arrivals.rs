//! The paths that have arrived at each node, and which of them an edge may extend.

use std::collections::BTreeMap;

use uptrail_compile::{Edge, NodeId, Rank};
use uptrail_io::Side;

use super::amounts::AmountSums;
use super::number::{Halt, Number, add};
use crate::gaps::Fit;
use crate::support::{clamped, prefetch};
use crate::view::View;

/// The arrivals at one node, oldest first. Those that the present edge may follow are `head..tail`,
/// kept as two stacks so that nothing is ever subtracted: cells `head..middle` hold sums up to
/// `middle`, and `middle..tail` add up to `recent`. Cells `tail..end` are still too near.
#[derive(Clone, Copy)]
struct Queue<N> {
    head: u32,
    middle: u32,
    tail: u32,
    end: u32,
    recent: N,
}

/// The paths that end with one edge.
#[derive(Clone, Copy)]
struct Arrival<N> {
    rank: Rank,
    position: u32,
    count: N,
}

pub(super) struct Arrivals<'a, N> {
    view: &'a View<'a>,
    queues: Vec<Queue<N>>,
    /// A cell for each edge, grouped by target. Without gaps and ratios there are none, and
    /// `recent` is the sum of all arrivals.
    cells: Vec<Arrival<N>>,
    /// Under ratios, the cells `head..tail` are summed here and not in the stacks.
    by_amount: Option<AmountSums<'a, N>>,
    /// The edges that have not ended yet, as (end, position, target), and their counts.
    under_way: BTreeMap<(Rank, u32, NodeId), N>,
}

impl<'a, N: Number> Arrivals<'a, N> {
    pub fn new(view: &'a View<'a>) -> Self {
        let rule = view.rule;
        let cells = if rule.gaps.has_limits() || rule.has_ratios() { view.edges.len() } else { 0 };
        Self {
            view,
            queues: Vec::new(),
            cells: vec![Arrival { rank: 0, position: 0, count: N::ZERO }; cells],
            by_amount: rule.has_ratios().then(|| AmountSums::new(view)),
            under_way: BTreeMap::new(),
        }
    }

    pub fn clear(&mut self) {
        let incoming = self.view.context.graph.incoming();
        let empty = |node: usize| {
            let start = incoming.range(node as NodeId).start as u32;
            Queue { head: start, middle: start, tail: start, end: start, recent: N::ZERO }
        };
        self.queues.clear();
        self.queues.extend((0..self.view.nodes).map(empty));
        self.by_amount.iter_mut().for_each(AmountSums::clear);
        self.under_way.clear();
    }

    /// Starts loading the queues of the edge at `position`, if there is one.
    #[inline(always)]
    pub fn prefetch(&self, position: usize) {
        for &node in self.view.edges.get(position).into_iter().flatten() {
            prefetch(&self.queues, node as usize);
        }
    }

    /// Records that `counts` paths end with each of `edges`, which have one value.
    pub fn add(&mut self, edges: &[Edge], counts: &[N]) -> Result<(), Halt> {
        for (&Edge { ends, ranks: [value, end], position }, &count) in edges.iter().zip(counts) {
            let target = ends[Side::Target];
            if count == N::ZERO || !self.view.rule.may_pass(target) {
                continue;
            }
            if end == value {
                self.arrive(target, Arrival { rank: end, position, count })?;
            } else {
                self.under_way.insert((end, position, target), count);
            }
        }
        Ok(())
    }

    /// Lets the edges arrive that end below `rank`.
    pub fn end_below(&mut self, rank: Rank) -> Result<(), Halt> {
        while let Some(first) = self.under_way.first_entry().filter(|first| first.key().0 < rank) {
            let ((rank, position, target), count) = first.remove_entry();
            self.arrive(target, Arrival { rank, position, count })?;
        }
        Ok(())
    }

    fn arrive(&mut self, node: NodeId, arrival: Arrival<N>) -> Result<(), Halt> {
        let at = clamped(&self.queues, node);
        let queue = &mut self.queues[at];
        if self.cells.is_empty() {
            queue.recent = add(queue.recent, arrival.count)?;
        } else if let Some(cell) = self.cells.get_mut(queue.end as usize) {
            *cell = arrival;
            queue.end += 1;
        }
        Ok(())
    }

    /// The paths that `edge` may extend. Values must come in order.
    pub fn followed_by(&mut self, edge: &Edge) -> Result<N, Halt> {
        let source = edge.ends[Side::Source];
        let at = clamped(&self.queues, source);
        let (queue, cells) = (&mut self.queues[at], &mut self.cells);
        let fit = |cell: u32| {
            self.view.rule.gaps.fit(cells[cell as usize].rank, edge.ranks[Side::Source])
        };
        let (old_head, old_tail) = (queue.head as usize, queue.tail as usize);
        while queue.tail < queue.end && fit(queue.tail) != Fit::TooNear {
            queue.tail += 1;
        }
        while queue.head < queue.tail && fit(queue.head) == Fit::TooFar {
            queue.head += 1;
        }
        let Some(sums) = &mut self.by_amount else { return queue.sum(cells, old_tail) };
        let run = self.view.context.graph.incoming().range(source);
        for joined in &cells[old_tail..queue.tail as usize] {
            sums.set(run.clone(), joined.position, joined.count)?;
        }
        for left in &cells[old_head..queue.head as usize] {
            sums.set(run.clone(), left.position, N::ZERO)?;
        }
        sums.before(run, edge)
    }
}

impl<N: Number> Queue<N> {
    /// The sum of `head..tail`, when the last sum was of cells up to `old_tail`.
    fn sum(&mut self, cells: &mut [Arrival<N>], old_tail: usize) -> Result<N, Halt> {
        let (head, tail) = (self.head as usize, self.tail as usize);
        for joined in cells.get(old_tail..tail).unwrap_or_default() {
            self.recent = add(self.recent, joined.count)?;
        }
        if self.head > self.middle {
            let mut sum = N::ZERO;
            for cell in cells[head..tail].iter_mut().rev() {
                sum = add(sum, cell.count)?;
                cell.count = sum;
            }
            self.middle = self.tail;
            self.recent = N::ZERO;
        }
        let older = if self.head < self.middle { cells[head].count } else { N::ZERO };
        add(older, self.recent)
    }
}
