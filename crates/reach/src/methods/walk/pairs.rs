//! Answers pairs by one walk from each origin.

use foldhash::HashMap;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use super::state::{State, Then};
use super::walker::{Walk, Walker};
use crate::methods::costs;
use crate::methods::groups::{Findings, Group, settle_by_origin};
use crate::methods::method::{Cost, Method};
use crate::methods::tasks::OpenPairs;
use crate::need::Needs;
use crate::path::Best;
use crate::view::View;

impl Method<OpenPairs<'_>> for Walk {
    const NAME: &'static str = "walk";
    const HONOURS: Needs = Self::NEEDS;

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        let edges = task.groups(self.origins) * task.view.window.len();
        edges as f64 * costs::walk_edge(task.view) / task.threads() as f64
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let OpenPairs { view, best, .. } = *task;
        let origins = self.origins;
        settle_by_origin(task, origins, || {
            let mut group_walk =
                GroupWalk { view, walker: Walker::new(view, origins)?, origins, best };
            Ok(move |group: &Group<'_>, findings: &mut Findings| group_walk.settle(group, findings))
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

/// The far ends of a group's pairs.
struct FarEnds {
    best: HashMap<NodeId, Option<Candidate>>,
    /// Set for their last bits, which spares most other nodes the look-up.
    filter: [bool; 256],
}

impl FarEnds {
    fn new(nodes: impl Iterator<Item = NodeId>) -> Self {
        let mut filter = [false; 256];
        let nodes = nodes.inspect(|&node| filter[node as u8 as usize] = true);
        Self { best: nodes.map(|node| (node, None)).collect(), filter }
    }

    #[inline(always)]
    fn get_mut(&mut self, node: NodeId) -> Option<&mut Option<Candidate>> {
        self.filter[node as u8 as usize].then(|| self.best.get_mut(&node)).flatten()
    }
}

/// The worst of the best paths to all far ends, once each has one. A path that is already as bad
/// need not go on.
struct Worst<T> {
    known: Option<T>,
    /// The far ends, and those that have no path yet.
    ends: usize,
    missing: usize,
    /// It is worked out once in as many improvements as there are far ends.
    improvements_to_wait: usize,
}

impl<T> Worst<T> {
    fn new(ends: usize) -> Self {
        Self { known: None, ends, missing: ends, improvements_to_wait: 0 }
    }

    /// Notes a better path to a far end, which `is_new` if it had none.
    fn update(&mut self, is_new: bool, work_out: impl FnOnce() -> Option<T>) {
        self.missing -= usize::from(is_new);
        self.improvements_to_wait = self.improvements_to_wait.saturating_sub(1);
        if self.missing == 0 && self.improvements_to_wait == 0 {
            self.known = work_out();
            self.improvements_to_wait = self.ends;
        }
    }
}

struct GroupWalk<'a> {
    view: &'a View<'a>,
    walker: Walker<'a>,
    origins: Side,
    best: Option<Best>,
}

impl GroupWalk<'_> {
    fn settle(&mut self, group: &Group<'_>, findings: &mut Findings) -> Result<()> {
        let far = self.view.orient_side(self.origins).opposite();
        let mut ends = FarEnds::new(group.pairs.iter().map(|pair| pair.ends[far]));
        match self.best {
            None | Some(Best::FewestHops | Best::Any) => self.first_arrivals(group, &mut ends)?,
            Some(Best::Earliest | Best::LatestStart) => self.best_arrivals(group, &mut ends)?,
            Some(Best::ShortestSpan) => self.shortest_spans(group, &mut ends)?,
        }
        for pair in group.pairs {
            if let Some(Candidate { last, .. }) = ends.best[&pair.ends[far]] {
                let path = self.best.map(|_| self.walker.path(group.origin, last));
                findings.joined.push((pair.index, path));
            }
        }
        Ok(())
    }

    /// The walk comes to a node by the fewest hops first.
    fn first_arrivals(&mut self, group: &Group<'_>, ends: &mut FarEnds) -> Result<()> {
        let mut missing = ends.best.len();
        self.walker.walk([group.origin], &group.window, |last| {
            if let Some(end @ None) = ends.get_mut(last.edge.node) {
                *end = Some(Candidate { last, first: 0 });
                missing -= 1;
            }
            if missing == 0 { Then::Stop } else { Then::Continue }
        })
    }

    /// The best value at the far end is the one nearest to the origin's side of the window.
    fn best_arrivals(&mut self, group: &Group<'_>, ends: &mut FarEnds) -> Result<()> {
        let better = self.view.better_rank(self.origins);
        let mut worst = Worst::new(ends.best.len());
        self.walker.walk([group.origin], &group.window, |last| {
            if worst.known.is_some_and(|worst: Rank| last.edge.rank.cmp(&worst) != better) {
                return Then::Prune;
            }
            if let Some(end) = ends.get_mut(last.edge.node)
                && end.is_none_or(|old| last.edge.rank.cmp(&old.last.edge.rank) == better)
            {
                let is_new = end.replace(Candidate { last, first: 0 }).is_none();
                worst.update(is_new, || {
                    let ranks = ends.best.values().flatten().map(|path| path.last.edge.rank);
                    if better.is_lt() { ranks.max() } else { ranks.min() }
                });
            }
            Then::Continue
        })
    }

    /// Walks from each first edge in turn, the latest first. What a later start has reached needs
    /// no second visit, so all starts together cost one walk.
    fn shortest_spans(&mut self, group: &Group<'_>, ends: &mut FarEnds) -> Result<()> {
        let values = self.view.context.graph.values();
        let span = |path: Candidate| values.distance(path.first, path.last.edge.rank);
        let starts = self.walker.csr.between(group.origin, group.window.clone());
        let turns = self.view.rule.first_turns(self.origins);
        self.walker.reset(&group.window, true)?;
        let mut worst = Worst::new(ends.best.len());
        for nth in 0..starts.len() {
            let start = if self.view.reversed { starts.start + nth } else { starts.end - 1 - nth };
            let first = self.walker.csr.edges[start].rank;
            self.walker.explore(turns, std::iter::once(start..start + 1), |last| {
                let path = Candidate { last, first };
                if worst.known.is_some_and(|worst| span(path) >= worst) {
                    return Then::Prune;
                }
                if let Some(end) = ends.get_mut(last.edge.node)
                    && end.is_none_or(|old| span(path) < span(old))
                {
                    let is_new = end.replace(path).is_none();
                    worst.update(is_new, || ends.best.values().flatten().copied().map(span).max());
                }
                Then::Continue
            })?;
        }
        Ok(())
    }
}
