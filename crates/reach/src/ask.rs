//! What can be asked. Each function makes a task, has the planner do it, and unpacks the answer.

use roaring::RoaringBitmap;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Error, Result, Side};

use crate::context::{Batch, Context};
use crate::methods::{Answers, OpenPairs, PairCounts, PathCount, PathTotal, Reached};
use crate::path::{Best, Path};
use crate::plan;
use crate::view::View;

/// For each pair of `batch`, whether some path answers the question.
pub fn reachable(context: &Context<'_>, batch: Batch<'_>) -> Result<Vec<bool>> {
    let view = view_of(context)?;
    let answers = Answers::new(batch.pairs.len());
    plan::settle_pairs(&mut OpenPairs::of_batch(&view, batch, &answers))?;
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
    plan::settle_pairs(&mut task)?;
    let mut paths = vec![None; batch.pairs.len()];
    for (index, path) in task.paths {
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
    let seeds = seeds.iter().filter(|&seed| (seed as usize) < view.nodes).collect();
    let mut task = Reached { view, side, seeds, best: Vec::new() };
    plan::reach(&mut task)?;
    Ok(task.best)
}

/// For each node, how many others it reaches as a source, or is reached by as a target.
pub fn count_pairs(context: &Context<'_>, side: Side) -> Result<Vec<u32>> {
    let view = &view_of(context)?;
    let mut task = PairCounts { view, side, counts: vec![0; view.nodes] };
    plan::count_pairs(&mut task)?;
    Ok(task.counts)
}

/// How many paths the question allows, between any nodes. It must be
/// [countable](crate::Question::is_countable).
pub fn count_paths(context: &Context<'_>) -> Result<PathCount> {
    if !context.rule.question().is_countable() {
        return Err(Error::usage("the question lets a path go round a cycle for ever"));
    }
    let view = &view_of(context)?;
    let mut task = PathTotal { view, count: PathCount::Exact(0) };
    plan::count_paths(&mut task)?;
    Ok(task.count)
}

fn view_of<'a>(context: &'a Context<'a>) -> Result<View<'a>> {
    context.rule.question().check(context.graph)?;
    Ok(View::new(context, &context.rule))
}
