//! The passes that count.

use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Error, Result};

use super::number::{Huge, Number, PathCount};
use crate::context::Context;
use crate::methods::walk::Turn;
use crate::rule::Question;
use crate::support::clamped;
use crate::view::View;

/// How many paths the question allows, between any nodes.
pub fn count_paths(context: &Context<'_>) -> Result<PathCount> {
    context.question.check_countable()?;
    let view = &View::new(context);
    match total::<u128>(view) {
        Ok(count) => Ok(PathCount::Exact(count)),
        Err(Halt::Failed(error)) => Err(error),
        Err(Halt::Overflow) => match total::<Huge>(view) {
            Ok(count) => Ok(count.into()),
            Err(Halt::Failed(error)) => Err(error),
            Err(Halt::Overflow) => unreachable!("huge numbers do not overflow"),
        },
    }
}

impl Question {
    /// Refuses a question that may allow endless paths.
    pub fn check_countable(&self) -> Result<()> {
        if self.max_hops.is_some() || self.order.is_monotone() && self.order.is_strict() {
            return Ok(());
        }
        Err(Error::usage(format!(
            "count paths has no meaning under --order {}, which lets a path go round a cycle for \
             ever; add --max-hops",
            self.order
        )))
    }
}

enum Halt {
    Overflow,
    Failed(Error),
}

fn add<N: Number>(a: N, b: N) -> Result<N, Halt> {
    a.plus(b).ok_or(Halt::Overflow)
}

fn total<N: Number>(view: &View<'_>) -> Result<N, Halt> {
    let question = view.context.question;
    let (order, edges) = (question.order, view.window.len());
    view.context.progress.phase("count paths", None);
    let mut counter = Counter::new(view);
    // A strictly monotone path has no more hops than there are edges.
    let is_bounded = order.is_monotone() && order.is_strict();
    let Some(max_hops) = question.max_hops.filter(|&hops| !is_bounded || (hops as usize) < edges)
    else {
        return counter.pass(Turn::first(order)[0], None);
    };
    let mut total =
        (0..if max_hops > 0 { edges } else { 0 }).try_fold(N::ZERO, |sum, _| add(sum, N::ONE))?;
    for &first in Turn::first(order) {
        let (mut counts, mut turn) = (vec![N::ONE; edges], first);
        for _ in 1..max_hops {
            let longer = counter.pass(turn, Some(&mut counts))?;
            if longer == N::ZERO {
                break;
            }
            (total, turn) = (add(total, longer)?, turn.next(order));
        }
    }
    Ok(total)
}

/// The arrivals at one node that are still within the gap, as two stacks so that nothing is ever
/// subtracted: cells `head..middle` hold sums up to `middle`, and `middle..tail` add up to `recent`.
#[derive(Clone, Copy)]
struct Queue<N> {
    head: u32,
    middle: u32,
    tail: u32,
    recent: N,
}

struct Counter<'a, N> {
    view: &'a View<'a>,
    queues: Vec<Queue<N>>,
    /// A cell for each edge, grouped by target. Empty without a gap limit.
    cells: Vec<(Rank, N)>,
}

impl<'a, N: Number> Counter<'a, N> {
    fn new(view: &'a View<'a>) -> Self {
        let cells = if view.context.question.max_gap.is_some() { view.edges.len() } else { 0 };
        Self { view, queues: Vec::new(), cells: vec![(0, N::ZERO); cells] }
    }

    /// Extends paths by an edge that takes `turn`, and returns how many that gives.
    ///
    /// `layer` holds, for each edge, the paths of some length that end with it; it is updated to
    /// one hop more. Without it, paths of all lengths are counted at once.
    fn pass(&mut self, turn: Turn, mut layer: Option<&mut [N]>) -> Result<N, Halt> {
        let view = self.view;
        let incoming = view.context.graph.incoming();
        let empty = |node: usize| {
            let start = incoming.range(node as NodeId).start as u32;
            Queue { head: start, middle: start, tail: start, recent: N::ZERO }
        };
        self.queues.clear();
        self.queues.extend((0..view.nodes).map(empty));

        let first = view.window.start as usize;
        let (mut left, mut total, mut extended) =
            (first..view.window.end as usize, N::ZERO, Vec::new());
        while !left.is_empty() {
            let tie = match turn {
                Turn::Up => left.start..view.ties.next(left.start + 1..left.end, false),
                Turn::Down => {
                    view.ties.previous(left.clone(), false).unwrap_or(left.start)..left.end
                }
            };
            left = if turn == Turn::Up { tie.end..left.end } else { left.start..tie.start };
            let (rank, edges) = (tie.start as Rank, &view.edges[tie.clone()]);
            let counts = layer.as_mut().map(|layer| &mut layer[tie.start - first..tie.end - first]);
            if let Some(counts) = counts.as_deref().filter(|_| !view.strict) {
                self.arrive(edges, rank, counts)?;
            }
            extended.clear();
            for &[source, _] in edges {
                let count =
                    add(self.sum(source, rank)?, if counts.is_none() { N::ONE } else { N::ZERO })?;
                total = add(total, count)?;
                extended.push(count);
            }
            if view.strict {
                self.arrive(edges, rank, counts.as_deref().unwrap_or(&extended))?;
            }
            counts.into_iter().for_each(|counts| counts.copy_from_slice(&extended));
            if tie.start == first || tie.start >> 16 != tie.end >> 16 {
                view.context.progress.step(0).map_err(Halt::Failed)?;
            }
        }
        Ok(total)
    }

    fn arrive(&mut self, edges: &[[NodeId; 2]], rank: Rank, counts: &[N]) -> Result<(), Halt> {
        for (&[_, target], &count) in
            edges.iter().zip(counts).filter(|it| !self.view.avoids(it.0[1]))
        {
            let at = clamped(&self.queues, target);
            let queue = &mut self.queues[at];
            queue.recent = add(queue.recent, count)?;
            if let Some(cell) = self.cells.get_mut(queue.tail as usize) {
                (*cell, queue.tail) = ((rank, count), queue.tail + 1);
            }
        }
        Ok(())
    }

    /// The paths at `node` that an edge of `rank` may extend.
    fn sum(&mut self, node: NodeId, rank: Rank) -> Result<N, Halt> {
        let at = clamped(&self.queues, node);
        let queue = &mut self.queues[at];
        let Some(gap) = self.view.context.question.max_gap else { return Ok(queue.recent) };
        let values = self.view.context.graph.values();
        while queue.head < queue.tail
            && values.distance(self.cells[queue.head as usize].0, rank) > gap
        {
            queue.head += 1;
        }
        if queue.head > queue.middle {
            let mut sum = N::ZERO;
            for cell in self.cells[queue.head as usize..queue.tail as usize].iter_mut().rev() {
                sum = add(sum, cell.1)?;
                cell.1 = sum;
            }
            (queue.middle, queue.recent) = (queue.tail, N::ZERO);
        }
        let older =
            if queue.head < queue.middle { self.cells[queue.head as usize].1 } else { N::ZERO };
        add(older, queue.recent)
    }
}
