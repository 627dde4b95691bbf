//! A zigzag, by breadth-first search among the edges, each as a valley and as a peak. Those that
//! have been taken are skipped as in a union-find.

use std::collections::VecDeque;
use std::ops::Range;

use super::question::{Edge, Found, Question};

/// For each edge, one at or after it that may still be free.
struct Free(Vec<u32>);

impl Free {
    fn next_from(&mut self, mut place: usize) -> usize {
        while self.0[place] as usize != place {
            self.0[place] = self.0[self.0[place] as usize];
            place = self.0[place] as usize;
        }
        place
    }
}

struct Search<'a> {
    edges: &'a [Edge],
    question: &'a Question,
    window: [u32; 2],
    found: &'a mut Found,
    /// The peaks, and the valleys.
    free: [Free; 2],
    /// Paths, each with whether its next value must be higher.
    queue: VecDeque<(usize, bool)>,
}

pub(super) fn run(
    edges: &[Edge],
    question: &Question,
    source: u32,
    window: [u32; 2],
    found: &mut Found,
) {
    let free = [(); 2].map(|()| Free((0..=edges.len() as u32).collect()));
    let mut search = Search { edges, question, window, found, free, queue: VecDeque::new() };
    for (rises, is_allowed) in [true, false].into_iter().zip(question.first_turns()) {
        if is_allowed {
            search.take(None, source, 0..i64::MAX, rises);
        }
    }
    let [least, most] = [question.least_gap(), question.max_gap.unwrap_or(u32::MAX)].map(i64::from);
    while let Some((number, rises)) = search.queue.pop_front() {
        let Edge { to, value, .. } = search.found.tails[number].edge;
        let value = i64::from(value);
        let next =
            if rises { value + least..value + most + 1 } else { value - most..value - least + 1 };
        search.take(Some(number), to, next, !rises);
    }
}

impl Search<'_> {
    /// Adds to the path `before` each free edge of `node` with one of these `values`.
    fn take(&mut self, before: Option<usize>, node: u32, values: Range<i64>, then_rises: bool) {
        let Self { edges, question, .. } = *self;
        let amount_before = before.map(|number| self.found.tails[number].edge.amount.into());
        let free = &mut self.free[usize::from(then_rises)];
        let mut place = free.next_from(
            edges.partition_point(|edge| (edge.from, edge.value.into()) < (node, values.start)),
        );
        while let Some(edge) =
            edges.get(place).filter(|edge| (edge.from, edge.value.into()) < (node, values.end))
        {
            let fits = amount_before.filter(|_| question.has_ratios()).is_none_or(|amount| {
                let [low, high] = question.amounts_before(edge.amount);
                (low..=high).contains(&amount)
            });
            free.0[place] += u32::from(fits);
            if fits && edge.is_within(self.window) {
                let number = self.found.extend(before, edge, question.best, false);
                let hops = self.found.tails[number].hops;
                if question.may_pass(edge.to) && question.max_hops.is_none_or(|most| hops < most) {
                    self.queue.push_back((number, then_rises));
                }
            }
            place = free.next_from(place + 1);
        }
    }
}
