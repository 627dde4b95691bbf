//! The search itself.

use std::ops::Range;

use uptrail_compile::{Csr, HalfEdge, NodeId, Order, Rank, Values};
use uptrail_io::Result;

use super::marks::{HopMarks, Marks};
use crate::context::Direction;
use crate::path::Path;
use crate::rule::Question;
use crate::support::slot;
use crate::view::View;

/// Where the next value lies.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Turn {
    Up,
    Down,
}

impl Turn {
    /// The turns that a path's first edge may ask for.
    pub fn first(order: Order) -> &'static [Turn] {
        match order {
            Order::Alternating => &[Turn::Up, Turn::Down],
            Order::DownUp => &[Turn::Down],
            _ if order.falls() => &[Turn::Down],
            _ => &[Turn::Up],
        }
    }

    /// The turn after this one.
    pub fn next(self, order: Order) -> Self {
        if order.is_monotone() == (self == Self::Up) { Self::Up } else { Self::Down }
    }
}

/// A state that the walk has reached.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub edge: HalfEdge,
    turn: Turn,
    /// The step before it, or none for the first edge of a path.
    parent: Option<u32>,
}

/// What a visitor wants done after a step.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Then {
    Continue,
    /// Do not go on from this step.
    Prune,
    Stop,
}

pub(crate) struct Walk<'a> {
    view: &'a View<'a>,
    question: &'a Question,
    forward: bool,
    pub csr: Csr<'a>,
    values: Values<'a>,
    marks: Marks,
    /// In place of `marks`, when walks from several starts add up under a hop limit.
    hop_marks: Option<HopMarks>,
    /// Without a gap limit, the step at each node and turn that opens most. It dominates all
    /// others, which saves their searches in the run. Stored so that more is better.
    widest: Vec<[u32; 2]>,
    steps: Vec<Step>,
    taken: Vec<usize>,
}

impl<'a> Walk<'a> {
    /// A walk in the graph's own orientation, whatever the view's.
    pub fn new(view: &'a View<'a>, direction: Direction) -> Self {
        let (graph, question) = (view.context.graph, view.context.question);
        let forward = direction == Direction::Forward;
        Self {
            view,
            question,
            forward,
            csr: if forward { graph.outgoing() } else { graph.incoming() },
            values: graph.values(),
            marks: Marks::new(2 * view.edges.len()),
            hop_marks: None,
            widest: vec![[0; 2]; if question.max_gap.is_none() { view.nodes } else { 0 }],
            steps: Vec::new(),
            taken: Vec::new(),
        }
    }

    /// How many walks fit the memory budget if each reaches everything; at least one.
    pub fn most_at_once(view: &View<'_>) -> usize {
        let bytes = 2 * size_of::<Step>() * view.edges.len() + 20 * view.nodes;
        (view.context.memory / bytes.max(1)).max(1)
    }

    /// Forgets all that was reached. With `several_starts`, the next calls of [`Self::run`] skip
    /// what an earlier one reached in no more hops.
    pub fn reset(&mut self, several_starts: bool) {
        self.marks.clear();
        self.hop_marks =
            (several_starts && self.question.max_hops.is_some()).then(HopMarks::default);
        for step in self.steps.drain(..) {
            if !self.widest.is_empty() {
                let at = slot(&self.widest, step.edge.node);
                self.widest[at] = [0; 2];
            }
        }
    }

    /// Walks from the edges at `starts` of the CSR, within `window`. `visit` sees the far end of
    /// each path that the question allows, shortest first.
    pub fn run(
        &mut self,
        starts: impl IntoIterator<Item = Range<usize>>,
        window: &Range<Rank>,
        mut visit: impl FnMut(Step) -> Then,
    ) -> Result<()> {
        let order = self.question.order;
        let max_hops = self.question.max_hops.unwrap_or(u32::MAX);
        // Read backward, a monotone path turns the other way, and a zigzag may start with either.
        let first_turns = match (self.forward, order.is_monotone()) {
            (true, _) => Turn::first(order),
            (false, true) => {
                Turn::first(if order.falls() { Order::Increasing } else { Order::Decreasing })
            }
            (false, false) => Turn::first(Order::Alternating),
        };
        let mut next = self.steps.len();
        for range in starts.into_iter().take_while(|_| max_hops > 0) {
            for &turn in first_turns {
                if self.take(range.clone(), turn, None, 1, &mut visit) == Then::Stop {
                    return Ok(());
                }
            }
        }
        for hops in 2..=max_hops {
            let layer = next..self.steps.len();
            if layer.is_empty() {
                break;
            }
            next = layer.end;
            for index in layer {
                if index % (1 << 16) == 0 {
                    self.view.context.progress.step(0)?;
                }
                let step = self.steps[index];
                let range = self.successors(step, window);
                if self.take(range, step.turn.next(order), Some(index as u32), hops, &mut visit)
                    == Then::Stop
                {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn successors(&self, Step { edge, turn, .. }: Step, window: &Range<Rank>) -> Range<usize> {
        let strict = Rank::from(self.question.order.is_strict());
        let ranks = match turn {
            Turn::Up => edge.rank.saturating_add(strict)..window.end,
            Turn::Down => window.start..edge.rank.saturating_add(1 - strict),
        };
        let range = self.csr.between(edge.node, ranks);
        let Some(gap) = self.question.max_gap else { return range };
        let is_near = |next: &HalfEdge| self.values.distance(edge.rank, next.rank) <= gap;
        let run = &self.csr.edges[range.clone()];
        match turn {
            Turn::Up => range.start..range.start + run.partition_point(is_near),
            Turn::Down => range.start + run.partition_point(|next| !is_near(next))..range.end,
        }
    }

    /// Takes the edges of `range` that have not been taken with this turn.
    #[inline]
    fn take(
        &mut self,
        range: Range<usize>,
        turn: Turn,
        parent: Option<u32>,
        hops: u32,
        visit: &mut impl FnMut(Step) -> Then,
    ) -> Then {
        let base = turn as usize * self.csr.edges.len();
        let range = base + range.start..base + range.end;
        self.taken.clear();
        match &mut self.hop_marks {
            Some(marks) => marks.take(range, hops, &mut self.taken),
            None => self.marks.take(range, &mut self.taken),
        }
        let order = self.question.order;
        let is_path = self.forward || order.is_monotone() || Turn::first(order).contains(&turn);
        for nth in 0..self.taken.len() {
            // Those that open most first, so that they dominate the rest.
            let nth = if turn == Turn::Up { nth } else { self.taken.len() - 1 - nth };
            let step = Step { edge: self.csr.edges[self.taken[nth] - base], turn, parent };
            match if is_path { visit(step) } else { Then::Continue } {
                Then::Stop => return Then::Stop,
                Then::Continue if !self.view.avoids(step.edge.node) && self.opens_more(step) => {
                    self.steps.push(step)
                }
                _ => {}
            }
        }
        Then::Continue
    }

    #[inline]
    fn opens_more(&mut self, Step { edge, turn, .. }: Step) -> bool {
        if self.widest.is_empty() || self.hop_marks.is_some() {
            return true;
        }
        let width = if turn == Turn::Up { !edge.rank } else { edge.rank.wrapping_add(1) };
        let at = slot(&self.widest, edge.node);
        let widest = &mut self.widest[at][turn as usize];
        std::mem::replace(widest, width.max(*widest)) < width
    }

    /// The path from `origin` that ends with `last`, in the graph's own orientation.
    pub fn path(&self, origin: NodeId, last: Step) -> Path {
        let mut path = Path::default();
        for step in
            std::iter::successors(Some(last), |step| Some(self.steps[step.parent? as usize]))
        {
            path.nodes.push(step.edge.node);
            path.ranks.push(step.edge.rank);
        }
        path.nodes.push(origin);
        if self.forward {
            path.reverse();
        }
        path
    }
}
