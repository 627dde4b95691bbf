//! One best path for each pair, and the yes or no of questions with hop limits, gaps or zigzags.
//!
//! Pairs are grouped by origin. Where it applies, each is first given to the two-ended search by
//! hops; once a group has cost as much that way as a walk would, one walk serves the rest of it.

use std::ops::Range;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use crate::context::{Batch, Context, Method};
use crate::methods::two_ended::layers::Layers;
use crate::methods::walk::{State, Then, Walker};
use crate::path::{Best, Path};
use crate::plan::planner;
use crate::rule::{Need, Question};
use crate::support::Dispenser;
use crate::view::{Open, View};

/// A best path for each pair of `batch` that has one.
pub fn paths(context: &Context<'_>, batch: Batch<'_>, best: Best) -> Result<Vec<Option<Path>>> {
    best.check(context.rule.question().order)?;
    let mut paths = vec![None; batch.pairs.len()];
    for (index, path) in find(context, batch, Some(best))? {
        paths[index as usize] = Some(path);
    }
    Ok(paths)
}

/// The pairs that have a path, by their index. Without `best` the paths are left empty.
pub(crate) fn find(
    context: &Context<'_>,
    batch: Batch<'_>,
    best: Option<Best>,
) -> Result<Vec<(u32, Path)>> {
    let (view, question) = (&View::new(context, &context.rule), context.rule.question());
    let mut open = view.open(batch);
    // A no is the slowest answer here, and the planner proves most of them at once. Only a search
    // of a few hops is quicker than asking it.
    let is_short = question.needs().all(|need| need == Need::HopLimit)
        && question.max_hops.is_some_and(|hops| hops <= 4);
    if question.order.is_monotone() && !is_short {
        let possible = planner::without_limits(context, batch)?;
        open.retain(|pair| possible[pair.index as usize]);
    }
    open.iter_mut().for_each(|pair| pair.ends = view.orient(pair.ends));
    let distinct =
        |side: Side| open.iter().map(|pair| pair.ends[side]).collect::<HashSet<_>>().len();
    let side = match best {
        Some(Best::Earliest | Best::ShortestSpan) => Side::Source,
        Some(Best::LatestStart) => Side::Target,
        _ => Side::with_less(Side::BOTH.map(distinct)),
    };
    let origin = |pair: &Open| {
        let window = view.window_of(pair, batch.windows);
        (pair.ends[side], window.start, window.end)
    };
    open.par_sort_unstable_by_key(|pair| (origin(pair), pair.index));
    let groups: Vec<&[Open]> = open.chunk_by(|a, b| origin(a) == origin(b)).collect();

    let name =
        if question.needs().all(|need| need == Need::HopLimit) { "search by hops" } else { "walk" };
    context.progress.phase(name, Some(open.len() as u64));
    context.credit(name, open.len());
    let found = Dispenser::share(groups.len(), Walker::most_at_once(view), |dispenser| {
        let mut finder =
            Finder { view, question, best, side, search: Layers::default(), walk: None };
        let mut found = Vec::new();
        while let Some(group) = dispenser.take().map(|task| groups[task]) {
            finder.group(group, &view.window_of(&group[0], batch.windows), &mut found)?;
            context.progress.step(group.len() as u64)?;
        }
        Ok(found)
    })?;
    Ok(found.into_iter().flatten().collect())
}

struct Finder<'a> {
    view: &'a View<'a>,
    question: &'a Question,
    best: Option<Best>,
    /// The end that a group shares.
    side: Side,
    search: Layers,
    walk: Option<Walker<'a>>,
}

impl Finder<'_> {
    fn group(
        &mut self,
        mut pairs: &[Open],
        window: &Range<Rank>,
        found: &mut Vec<(u32, Path)>,
    ) -> Result<()> {
        let searchable = self.question.needs().all(|need| need == Need::HopLimit)
            && self.best != Some(Best::ShortestSpan);
        let budget = match self.view.context.method {
            _ if !searchable => 0,
            Method::Auto => window.len(),
            Method::Sweep => 0,
            _ => usize::MAX,
        };
        self.search.work = 0;
        while let Some((pair, rest)) = pairs.split_first().filter(|_| self.search.work < budget) {
            let path = self.by_search(pair.ends, window);
            found.extend(path.map(|path| {
                (pair.index, if self.best.is_some() { path } else { Path::default() })
            }));
            pairs = rest;
        }
        if pairs.is_empty() { Ok(()) } else { self.by_walk(pairs, window, found) }
    }

    fn by_search(&mut self, ends: [NodeId; 2], window: &Range<Rank>) -> Option<Path> {
        let (view, ends) = (self.view, self.view.orient(ends));
        let mut path = self.search.find(view, ends, window)?;
        if let Some(Best::Earliest | Best::LatestStart) = self.best {
            // Bisect among the edges at the end that is to be improved, in the view's orientation.
            let end = view.orient_side(if self.best == Some(Best::Earliest) {
                Side::Target
            } else {
                Side::Source
            });
            let outer = |path: &Path| {
                path.ranks[if end == Side::Target { path.ranks.len() - 1 } else { 0 }]
            };
            let mut untried = window.clone();
            loop {
                if end == Side::Target {
                    untried.end = untried.end.min(outer(&path))
                } else {
                    untried.start = untried.start.max(outer(&path) + 1)
                }
                let edges = &view.csr[end].edges[view.csr[end].between(ends[end], untried.clone())];
                let Some(rank) = edges
                    .get(edges.len() / 2)
                    .map(|edge| edge.rank)
                    .filter(|it| untried.contains(it))
                else {
                    break;
                };
                let narrowed =
                    if end == Side::Target { window.start..rank + 1 } else { rank..window.end };
                match self.search.find(view, ends, &narrowed) {
                    Some(better) if narrowed.contains(&outer(&better)) => path = better,
                    _ if end == Side::Target => untried.start = rank + 1,
                    _ => untried.end = rank,
                }
            }
        }
        if view.reversed {
            path.reverse();
        }
        Some(path)
    }

    fn by_walk(
        &mut self,
        pairs: &[Open],
        window: &Range<Rank>,
        found: &mut Vec<(u32, Path)>,
    ) -> Result<()> {
        let (side, best, falls) = (self.side, self.best, self.question.order.falls());

        let walk = self.walk.get_or_insert_with(|| Walker::new(self.view, side));
        let origin = pairs[0].ends[side];
        let starts = walk.csr.between(origin, window.clone());
        // For each far end, the best last state so far and the rank that its path started with.
        let mut ends: HashMap<NodeId, Option<(State, Rank)>> =
            pairs.iter().map(|it| (it.ends[side.opposite()], None)).collect();
        walk.reset(best == Some(Best::ShortestSpan));
        match best {
            Some(Best::ShortestSpan) => shortest_spans(self.view, walk, starts, window, &mut ends)?,
            Some(Best::Earliest | Best::LatestStart) => {
                walk.explore([starts], window, |state| {
                    let is_better = |old: &State| {
                        old.edge.rank != state.edge.rank
                            && (state.edge.rank < old.edge.rank)
                                == (falls == (side == Side::Target))
                    };
                    if let Some(end) = ends
                        .get_mut(&state.edge.node)
                        .filter(|it| it.is_none_or(|it| is_better(&it.0)))
                    {
                        *end = Some((state, 0));
                    }
                    Then::Continue
                })?
            }
            _ => {
                let mut missing = ends.len();
                walk.explore([starts], window, |state| {
                    if let Some(end @ None) = ends.get_mut(&state.edge.node) {
                        (*end, missing) = (Some((state, 0)), missing - 1);
                    }
                    if missing == 0 { Then::Stop } else { Then::Continue }
                })?;
            }
        }
        found.extend(pairs.iter().filter_map(|pair| {
            let (last, _) = ends[&pair.ends[side.opposite()]]?;
            Some((
                pair.index,
                if best.is_some() { walk.path(origin, last) } else { Path::default() },
            ))
        }));
        Ok(())
    }
}

/// Walks from each first edge in turn, the latest first. What a later start has reached needs no
/// second visit, so all starts together cost one walk.
fn shortest_spans(
    view: &View<'_>,
    walk: &mut Walker<'_>,
    starts: Range<usize>,
    window: &Range<Rank>,
    ends: &mut HashMap<NodeId, Option<(State, Rank)>>,
) -> Result<()> {
    let values = view.context.graph.values();
    // With one far end, a path that is already as long as its best need not go on.
    let (is_alone, mut bound) = (ends.len() == 1, None);
    for nth in 0..starts.len() {
        let start = if view.reversed { starts.start + nth } else { starts.end - 1 - nth };
        let first = walk.csr.edges[start].rank;
        walk.explore(std::iter::once(start..start + 1), window, |state| {
            let span = || values.distance(first, state.edge.rank);
            if let Some(end) = ends.get_mut(&state.edge.node)
                && end.is_none_or(|(old, from)| span() < values.distance(from, old.edge.rank))
            {
                (*end, bound) = (Some((state, first)), is_alone.then(span));
            }
            if bound.is_some_and(|bound| span() >= bound) { Then::Prune } else { Then::Continue }
        })?;
    }
    Ok(())
}
