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

/// The far ends of a group's pairs.
struct FarEnds {
    /// The best path so far to each: the rank that it started with, and its last state.
    best: HashMap<NodeId, Option<(Rank, State)>>,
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
    fn get_mut(&mut self, node: NodeId) -> Option<&mut Option<(Rank, State)>> {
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
        let values = self.view.context.graph.values();
        let turn = self.view.rule.first_turns(self.origins)[0];
        match self.best {
            Some(Best::FewestHops) if self.view.rule.has_span() => {
                self.cheapest_arrivals(group, &mut ends, |_, last| last.hops)?
            }
            None | Some(Best::FewestHops | Best::Any) => self.first_arrivals(group, &mut ends)?,
            // The best value at the far end is the one that leaves most open.
            Some(Best::Earliest | Best::LatestStart) => {
                self.cheapest_arrivals(group, &mut ends, |_, last| !turn.width(last.edge.rank))?
            }
            Some(Best::ShortestSpan) => {
                self.cheapest_arrivals(group, &mut ends, |first, last| {
                    values.distance(first, last.edge.rank)
                })?
            }
        }
        for pair in group.pairs {
            if let Some((_, last)) = ends.best[&pair.ends[far]] {
                let path = self.best.map(|_| self.walker.path(group.origin, last));
                findings.joined.push((pair.index, path));
            }
        }
        Ok(())
    }

    /// Without a greatest span, the walk comes to a node by the fewest hops first.
    fn first_arrivals(&mut self, group: &Group<'_>, ends: &mut FarEnds) -> Result<()> {
        let mut missing = ends.best.len();
        self.walker.walk([group.origin], &group.window, |last| {
            if let Some(end @ None) = ends.get_mut(last.edge.node) {
                *end = Some((0, last));
                missing -= 1;
            }
            if missing == 0 { Then::Stop } else { Then::Continue }
        })
    }

    /// The paths of the least `cost`, which follows from a path's first rank and its last state.
    /// No edge may make a path cheaper.
    fn cheapest_arrivals<C: Ord + Copy>(
        &mut self,
        group: &Group<'_>,
        ends: &mut FarEnds,
        cost: impl Fn(Rank, State) -> C,
    ) -> Result<()> {
        let mut worst = Worst::new(ends.best.len());
        let cost_of = |&(first, last): &(Rank, State)| cost(first, last);
        let mut visit = |first: Rank, last: State| {
            let own = cost(first, last);
            if worst.known.is_some_and(|worst| own >= worst) {
                return Then::Prune;
            }
            if let Some(end) = ends.get_mut(last.edge.node)
                && end.as_ref().is_none_or(|old| own < cost_of(old))
            {
                let is_new = end.replace((first, last)).is_none();
                worst.update(is_new, || ends.best.values().flatten().map(cost_of).max());
            }
            Then::Continue
        };
        let (origins, window) = ([group.origin], &group.window);
        match self.best {
            Some(Best::FewestHops) => self.walker.walk_by_starts(origins, window, true, visit),
            Some(Best::ShortestSpan) => self.walker.walk_by_starts(origins, window, false, visit),
            _ => self.walker.walk(origins, window, |last| visit(0, last)),
        }
    }
}
