//! What can be asked. Where there is a choice of methods, a function makes a task, has the planner
//! do it, and unpacks the answer.

use rayon::prelude::*;
use roaring::RoaringBitmap;
use uptrail_compile::{LeveledGraph, NodeId, Rank};
use uptrail_io::{Error, Result, Side};

use crate::context::{Batch, Context};
use crate::methods::{
    Answers, Between, EachReach, Listing, OpenPairs, PairCounts, PathCount, PathTotal, Reached,
    Traced, Wanted,
};
use crate::path::{Best, Path};
use crate::plan;
use crate::view::View;

/// What a node takes while it is asked about as a pair, with the share that the methods need.
const RING_BYTES: usize = 256;
const MOST_RINGS_AT_ONCE: usize = 1 << 23;

/// For each pair of `batch`, whether some path answers the question.
pub fn reachable(context: &Context<'_>, batch: Batch<'_>) -> Result<Vec<bool>> {
    let view = view_of(context)?;
    let answers = Answers::new(batch.pairs.len());
    plan::settle_batch(&mut OpenPairs::of_batch(&view, batch, &answers))?;
    Ok(answers.into_vec())
}

/// A best path for each pair of `batch` that has one. `best` must [apply](Best::applies_to).
pub fn paths(context: &Context<'_>, batch: Batch<'_>, best: Best) -> Result<Vec<Option<Path>>> {
    if !best.applies_to(context.rule.question().order) {
        return Err(Error::usage("no path is early or late under an order that goes both ways"));
    }
    let view = view_of(context)?;
    let answers = Answers::new(batch.pairs.len());
    let mut task = OpenPairs::of_batch(&view, batch, &answers);
    task.best = Some(best);
    plan::settle_batch(&mut task)?;
    let mut paths = vec![None; batch.pairs.len()];
    for (index, mut path) in task.paths {
        view.lead_through_owners(&mut path);
        paths[index as usize] = Some(path);
    }
    Ok(paths)
}

/// Each node that a path joins to one of `seeds`, with the best value at that node's end of it.
/// The seeds are at this `side` of the paths.
///
/// From sources the best is the lowest, and from targets the highest; when values fall, the other
/// way round.
pub fn reach(
    context: &Context<'_>,
    seeds: &RoaringBitmap,
    side: Side,
) -> Result<Vec<(NodeId, Rank)>> {
    let view = &view_of(context)?;
    let seeds = seeds.iter().flat_map(|seed| view.replicas.of(seed)).collect();
    let mut task = Reached { view, side, seeds, best: Vec::new() };
    plan::reach(&mut task)?;
    Ok(view.best_by_owner(task.best, side))
}

/// For each node, how many others it reaches as a source, or is reached by as a target.
pub fn count_pairs(context: &Context<'_>, side: Side) -> Result<Vec<u32>> {
    let view = &view_of(context)?;
    let mut task = PairCounts { view, side, counts: vec![0; view.replicas.owners()] };
    plan::count_pairs(&mut task)?;
    Ok(task.counts)
}

/// How many paths the question allows, between any nodes. It must be
/// [countable](crate::Question::is_countable), and have no greatest span.
pub fn count_paths(context: &Context<'_>) -> Result<PathCount> {
    if !context.rule.question().is_countable() {
        return Err(Error::usage("the question lets a path go round a cycle for ever"));
    }
    if context.rule.has_span() {
        return Err(Error::usage("paths cannot be counted under a greatest span"));
    }
    let view = &view_of(context)?;
    let mut task = PathTotal { view, count: PathCount::Exact(0) };
    plan::count_paths(&mut task)?;
    Ok(task.count)
}

/// Those of `nodes` that reach themselves, in their order.
pub fn rings(context: &Context<'_>, nodes: impl Iterator<Item = NodeId>) -> Result<Vec<NodeId>> {
    let view = view_of(context)?;
    let csr = Side::BOTH.map(|side| view.owners_csr(side));
    let has_both_kinds = |&node: &NodeId| csr.iter().all(|csr| !csr.range(node).is_empty());
    let mut candidates = nodes.filter(has_both_kinds).peekable();
    let mut on_rings = Vec::new();
    while candidates.peek().is_some() {
        let most = (context.memory / RING_BYTES).clamp(1, MOST_RINGS_AT_ONCE);
        let pairs: Vec<_> = candidates.by_ref().take(most).map(|node| [node; 2]).collect();
        let answers = reachable(context, Batch { pairs: &pairs, windows: &[] })?;
        on_rings
            .extend(pairs.iter().zip(answers).filter(|pair| pair.1).map(|(&[node, _], _)| node));
    }
    Ok(on_rings)
}

/// The position of every edge that lies on some path `between` two sets of nodes, ordered by value
/// and then by row.
pub fn trace(context: &Context<'_>, between: Between<'_>) -> Result<Vec<u32>> {
    let view = view_of(context)?;
    let replicas = between.map(|nodes| nodes.map(|nodes| view.replicas_of(nodes)));
    let between = replicas.each_ref().map(Option::as_deref);
    let mut task = Traced { view: &view, between, positions: Vec::new() };
    plan::trace(&mut task)?;
    order_ties_by_row(context.graph, &mut task.positions);
    Ok(task.positions)
}

fn order_ties_by_row(graph: &LeveledGraph, positions: &mut [u32]) {
    let (spans, values, rows) = (graph.spans(), graph.values(), graph.rows());
    let is_tie = |&a: &u32, &b: &u32| match spans.get(a as usize).zip(spans.get(b as usize)) {
        Some((a, b)) => a[Side::Source] == b[Side::Source],
        None => values.compare(a, b).is_eq(),
    };
    positions.par_chunk_by_mut(is_tie).for_each(|tie| tie.sort_by_key(|&it| rows[it as usize]));
}

/// Gives `consume` the `wanted` paths, which are found as it takes them.
pub fn list<T>(
    context: &Context<'_>,
    wanted: Wanted<'_>,
    consume: impl FnOnce(&mut Listing<'_>) -> Result<T>,
) -> Result<T> {
    let view = view_of(context)?;
    context.progress.phase("list", None);
    let sources = &view.replicas_of(wanted.sources);
    let targets = wanted.targets.map(|nodes| view.replicas_of(nodes));
    consume(&mut Listing::new(&view, Wanted { sources, targets: targets.as_deref(), ..wanted })?)
}

/// Gives `consume` the means to find what each of many seeds reaches. They are at this `side`.
pub fn reach_each<T>(
    context: &Context<'_>,
    side: Side,
    consume: impl FnOnce(&EachReach<'_>) -> Result<T>,
) -> Result<T> {
    consume(&EachReach::new(&view_of(context)?, side))
}

pub(crate) fn view_of<'a>(context: &'a Context<'a>) -> Result<View<'a>> {
    context.rule.question().check(context.graph)?;
    Ok(View::new(context, &context.rule))
}
