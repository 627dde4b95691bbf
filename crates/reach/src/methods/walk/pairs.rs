//! Answers pairs by one walk from each origin.

use foldhash::HashMap;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use super::walker::{State, Then, Walk, Walker};
use crate::methods::groups::{Findings, Group, settle_by_origin};
use crate::methods::method::Method;
use crate::methods::tasks::OpenPairs;
use crate::path::Best;
use crate::question::Need;
use crate::view::View;

impl Method<OpenPairs<'_>> for Walk {
    const NAME: &'static str = "walk";

    fn honours(_: Need) -> bool {
        true
    }

    fn steps(&self, task: &OpenPairs<'_>) -> Option<u64> {
        Some(task.pairs.len() as u64)
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let OpenPairs { view, best, .. } = *task;
        let (walk, origins) = (&*self, self.origins);
        settle_by_origin(task, origins, || {
            let mut finder = Finder { view, walker: Walker::new(view, walk)?, origins, best };
            Ok(move |group: &Group<'_>, findings: &mut Findings| finder.settle(group, findings))
        })
    }
}

/// The best path so far to a far end: its last state, and the rank that it started with if the
/// span matters.
#[derive(Clone, Copy)]
struct Candidate {
    last: State,
    first: Rank,
}

type FarEnds = HashMap<NodeId, Option<Candidate>>;

struct Finder<'a> {
    view: &'a View<'a>,
    walker: Walker<'a>,
    origins: Side,
    best: Option<Best>,
}

impl Finder<'_> {
    fn settle(&mut self, group: &Group<'_>, findings: &mut Findings) -> Result<()> {
        let far = self.view.orient_side(self.origins).opposite();
        let mut ends: FarEnds = group.pairs.iter().map(|pair| (pair.ends[far], None)).collect();
        self.walker.reset(self.best == Some(Best::ShortestSpan))?;
        match self.best {
            None | Some(Best::FewestHops) => self.first_arrivals(group, &mut ends)?,
            Some(Best::Earliest | Best::LatestStart) => self.best_arrivals(group, &mut ends)?,
            Some(Best::ShortestSpan) => self.shortest_spans(group, &mut ends)?,
        }
        for pair in group.pairs {
            if let Some(Candidate { last, .. }) = ends[&pair.ends[far]] {
                let path = self.best.map(|_| self.walker.path(group.origin, last));
                findings.joined.push((pair.index, path));
            }
        }
        Ok(())
    }

    /// The walk comes to a node by the fewest hops first.
    fn first_arrivals(&mut self, group: &Group<'_>, ends: &mut FarEnds) -> Result<()> {
        let starts = self.walker.first_edges(group.origin, &group.window);
        let mut missing = ends.len();
        self.walker.explore([starts], &group.window, |last| {
            if let Some(end @ None) = ends.get_mut(&last.edge.node) {
                *end = Some(Candidate { last, first: 0 });
                missing -= 1;
            }
            if missing == 0 { Then::Stop } else { Then::Continue }
        })
    }

    /// The best value at the far end is the one nearest to the origin's side of the window.
    fn best_arrivals(&mut self, group: &Group<'_>, ends: &mut FarEnds) -> Result<()> {
        let starts = self.walker.first_edges(group.origin, &group.window);
        let better = self.view.better_rank(self.origins);
        self.walker.explore([starts], &group.window, |last| {
            if let Some(end) = ends.get_mut(&last.edge.node)
                && end.is_none_or(|old| last.edge.rank.cmp(&old.last.edge.rank) == better)
            {
                *end = Some(Candidate { last, first: 0 });
            }
            Then::Continue
        })
    }

    /// Walks from each first edge in turn, the latest first. What a later start has reached needs
    /// no second visit, so all starts together cost one walk.
    fn shortest_spans(&mut self, group: &Group<'_>, ends: &mut FarEnds) -> Result<()> {
        let values = self.view.context.graph.values();
        let span = |path: Candidate| values.distance(path.first, path.last.edge.rank);
        let starts = self.walker.first_edges(group.origin, &group.window);
        // With one far end, a path that is already as long as its best need not go on.
        let is_alone = ends.len() == 1;
        let mut bound = None;
        for nth in 0..starts.len() {
            let start = if self.view.reversed { starts.start + nth } else { starts.end - 1 - nth };
            let first = self.walker.csr.edges[start].rank;
            self.walker.explore(std::iter::once(start..start + 1), &group.window, |last| {
                let path = Candidate { last, first };
                if let Some(end) = ends.get_mut(&last.edge.node)
                    && end.is_none_or(|old| span(path) < span(old))
                {
                    *end = Some(path);
                    bound = is_alone.then(|| span(path));
                }
                if bound.is_some_and(|bound| span(path) >= bound) {
                    Then::Prune
                } else {
                    Then::Continue
                }
            })?;
        }
        Ok(())
    }
}
