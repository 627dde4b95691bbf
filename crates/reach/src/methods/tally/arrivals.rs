//! The paths that have arrived at each node, and which of them an edge may extend.

use uptrail_compile::{NodeId, Rank};

use super::number::{Halt, Number, add};
use crate::rule::Fit;
use crate::support::clamped;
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

pub(super) struct Arrivals<'a, N> {
    view: &'a View<'a>,
    queues: Vec<Queue<N>>,
    /// A cell for each edge, grouped by target. Where the order alone decides there are none, and
    /// `recent` is the sum of all arrivals.
    cells: Vec<(Rank, N)>,
}

impl<'a, N: Number> Arrivals<'a, N> {
    pub fn new(view: &'a View<'a>) -> Self {
        let cells = if view.rule.goes_by_order() { 0 } else { view.edges.len() };
        Self { view, queues: Vec::new(), cells: vec![(0, N::ZERO); cells] }
    }

    pub fn clear(&mut self) {
        let incoming = self.view.context.graph.incoming();
        let empty = |node: usize| {
            let start = incoming.range(node as NodeId).start as u32;
            Queue { head: start, middle: start, tail: start, end: start, recent: N::ZERO }
        };
        self.queues.clear();
        self.queues.extend((0..self.view.nodes).map(empty));
    }

    /// Records that `counts` paths end with each of `edges`, which have this `rank`.
    pub fn add(&mut self, edges: &[[NodeId; 2]], rank: Rank, counts: &[N]) -> Result<(), Halt> {
        let rule = self.view.rule;
        for (&[_, target], &count) in edges.iter().zip(counts) {
            if !rule.may_pass(target) {
                continue;
            }
            let at = clamped(&self.queues, target);
            let queue = &mut self.queues[at];
            if rule.goes_by_order() {
                queue.recent = add(queue.recent, count)?;
            } else if let Some(cell) = self.cells.get_mut(queue.end as usize) {
                *cell = (rank, count);
                queue.end += 1;
            }
        }
        Ok(())
    }

    /// The paths at `node` that an edge of `rank` may extend. Ranks must come in order.
    pub fn followed_by(&mut self, node: NodeId, rank: Rank) -> Result<N, Halt> {
        let at = clamped(&self.queues, node);
        let (queue, cells) = (&mut self.queues[at], &mut self.cells);
        let fit = |cell: u32| self.view.rule.fit(cells[cell as usize].0, rank);
        while queue.tail < queue.end && fit(queue.tail) != Fit::TooNear {
            queue.recent = add(queue.recent, cells[queue.tail as usize].1)?;
            queue.tail += 1;
        }
        while queue.head < queue.tail && fit(queue.head) == Fit::TooFar {
            queue.head += 1;
        }
        if queue.head > queue.middle {
            let mut sum = N::ZERO;
            for cell in cells[queue.head as usize..queue.tail as usize].iter_mut().rev() {
                sum = add(sum, cell.1)?;
                cell.1 = sum;
            }
            queue.middle = queue.tail;
            queue.recent = N::ZERO;
        }
        let older = if queue.head < queue.middle { cells[queue.head as usize].1 } else { N::ZERO };
        add(older, queue.recent)
    }
}
