//! Asks each of some graphs on its own, and unites the answers. That is right for any question, if one
//! of the *parts* holds each path whole.
//!
//! Under a greatest span the slices do, together with a bridge over each border. So does one merged
//! index. A part is an ordinary index, and has all the methods of one.

use std::ops::Range;

use rayon::prelude::*;
use roaring::RoaringBitmap;
use uptrail_compile::slices::{Id, Register};
use uptrail_compile::{NO_NODE, NodeId, Rank};
use uptrail_io::{Result, Side};

use super::course::{Course, Rounds};
use super::tasks::{Found, Seed, SlicedPairs};
use crate::ask;
use crate::context::{Batch, Context};

/// Settles all open pairs.
pub fn reachable(task: &mut SlicedPairs, parts: Course<'_>, register: &Register<'_>) -> Result<()> {
    for nth in 0..parts.len() {
        if task.open.is_empty() {
            break;
        }
        let ids: Vec<_> = task.open.iter().flat_map(|&index| task.pairs[index as usize]).collect();
        let bounds: Vec<_> =
            task.open.iter().filter_map(|&it| task.windows.get(it as usize).copied()).collect();
        let answers = parts.with(nth, |context| {
            let (nodes, windows) =
                (register.nodes_in(context.whole, &ids), context.whole.values().windows(&bounds));
            ask::reachable(context, Batch { pairs: nodes.as_chunks().0, windows: &windows })
        })?;
        task.settle(answers.into_iter().map(|answer| answer.then_some(true)));
    }
    task.open.clear();
    Ok(())
}

/// Each node that a path joins to one of `seeds`, which are at this `side` of the paths.
pub fn reach(
    seeds: &[Id],
    side: Side,
    parts: Course<'_>,
    register: &mut Register<'_>,
) -> Result<Vec<Found>> {
    let mut found = Vec::new();
    for nth in 0..parts.len() {
        parts.with(nth, |context| {
            let nodes =
                register.nodes_in(context.whole, seeds).into_iter().filter(|&it| it != NO_NODE);
            let reached = ask::reach(context, &nodes.collect(), side)?;
            let rows: Vec<_> = reached.into_iter().map(|(node, rank)| (0, node, rank)).collect();
            keep_best(&mut found, &rows, side, context, register)
        })?;
    }
    Ok(found)
}

/// The same for each seed on its own. `take` gets all that some seeds reach, and then the next.
pub fn reach_each(
    seeds: &[Seed],
    side: Side,
    parts: Course<'_>,
    register: &mut Register<'_>,
    take: &mut dyn FnMut(Vec<Found>, &Register<'_>) -> Result<()>,
) -> Result<()> {
    let of_a_part = parts.edges as usize / parts.len().max(1);
    let mut rounds = Rounds::new(seeds.len(), of_a_part * Found::BYTES, parts.memory());
    while let Some(round) = rounds.next() {
        let mut found = Vec::new();
        for nth in 0..parts.len() {
            parts.with(nth, |context| {
                let rows = walk_each(seeds, round.clone(), side, context, register)?;
                keep_best(&mut found, &rows, side, context, register)
            })?;
        }
        rounds.took(found.len() * Found::BYTES);
        take(found, register)?;
    }
    Ok(())
}

/// The place of a seed, a node of a part that it reaches, and the best rank there.
type Row = (u32, NodeId, Rank);

fn walk_each(
    seeds: &[Seed],
    places: Range<usize>,
    side: Side,
    context: &Context<'_>,
    register: &Register<'_>,
) -> Result<Vec<Row>> {
    let ids: Vec<_> = seeds[places.clone()].iter().map(|seed| seed.id).collect();
    let (nodes, values) = (register.nodes_in(context.whole, &ids), context.whole.values());
    ask::reach_each(context, side, |each| {
        let rows_of = |(place, node): (usize, NodeId)| {
            let reached = each.of(node, values.window(seeds[place].window))?;
            Ok(reached.into_iter().map(|(node, rank)| (place as u32, node, rank)).collect())
        };
        let own = places.into_par_iter().zip(nodes).filter(|&(_, node)| node != NO_NODE);
        Ok(own.map(rows_of).collect::<Result<Vec<Vec<_>>>>()?.concat())
    })
}

/// Adds the `rows` of one part to what has been `found` from seeds at this `side`.
fn keep_best(
    found: &mut Vec<Found>,
    rows: &[Row],
    side: Side,
    context: &Context<'_>,
    register: &mut Register<'_>,
) -> Result<()> {
    let (names, values) = (context.whole.names(), context.whole.values());
    let ids = register.enter_all(rows.len(), |nth| names.get(rows[nth].1))?;
    found.extend(
        rows.iter().zip(ids).map(|(&(seed, _, rank), id)| Found::new(seed, id, &values, rank)),
    );
    let is_lower_better = context.rule.question().rises_from(side);
    found.par_sort_by(|a, b| {
        let by_value = (a.key, &a.further).cmp(&(b.key, &b.further));
        let by_merit = if is_lower_better { by_value } else { by_value.reverse() };
        (a.seed, a.node).cmp(&(b.seed, b.node)).then(by_merit)
    });
    found.dedup_by_key(|it| (it.seed, it.node));
    Ok(())
}

/// For each id, how many others it reaches as a source, or is reached by as a target. The
/// `register` must have all nodes of the parts.
pub fn count_pairs(side: Side, parts: Course<'_>, register: &mut Register<'_>) -> Result<Vec<u32>> {
    let mut rounds = Rounds::new(register.len(), register.len() / 4, parts.memory());
    let mut counts = Vec::new();
    while let Some(round) = rounds.next() {
        let origins: Vec<_> = round.map(|id| id as Id).collect();
        let mut joined = vec![RoaringBitmap::new(); origins.len()];
        for nth in 0..parts.len() {
            parts
                .with(nth, |context| add_joined(&mut joined, &origins, side, context, register))?;
        }
        rounds.took(joined.iter().map(|set| 2 * set.serialized_size() + size_of_val(set)).sum());
        let others = |(set, &origin): (&RoaringBitmap, &Id)| {
            set.len() as u32 - u32::from(set.contains(origin))
        };
        counts.extend(joined.iter().zip(&origins).map(others));
    }
    Ok(counts)
}

/// Adds to the set of each of the `origins` the ids that a path within one part joins to it.
fn add_joined(
    joined: &mut [RoaringBitmap],
    origins: &[Id],
    side: Side,
    context: &Context<'_>,
    register: &mut Register<'_>,
) -> Result<()> {
    context.progress.phase("walk", None);
    let (nodes, ids) =
        (register.nodes_in(context.whole, origins), register.enter_nodes(context.whole)?);
    ask::reach_each(context, side, |each| {
        let own = joined.par_iter_mut().zip(nodes).filter(|&(_, node)| node != NO_NODE);
        own.try_for_each(|(set, origin)| {
            let reached = each.of(origin, 0..Rank::MAX)?;
            set.extend(reached.into_iter().filter_map(|(node, _)| ids.get(node as usize)));
            context.progress.step(0)
        })
    })
}
