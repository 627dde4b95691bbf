//! What can be asked in numbers: how far nodes are from each other, and how central each is.

use uptrail_io::{Error, Result, Side};

use crate::ask::view_of;
use crate::context::{Batch, Context};
use crate::methods::{Closeness, Demand, Distance, EachDistance, Measure};
use crate::plan;

/// These `measures` of each pair of `batch`.
pub fn distances(
    context: &Context<'_>,
    batch: Batch<'_>,
    measures: &[Measure],
) -> Result<Vec<Distance>> {
    check(context, measures)?;
    let (view, mut distances) = (view_of(context)?, vec![Distance::default(); batch.pairs.len()]);
    for &measure in measures {
        plan::measure_pairs(&view, batch, measure, &mut distances)?;
    }
    Ok(distances)
}

/// Gives `consume` the means to find these `measures`, of which there must be one, between each of
/// many origins and all nodes. The origins are at this `side`, and will come so many `together`.
pub fn distances_each<T>(
    context: &Context<'_>,
    (side, together): (Side, usize),
    measures: &[Measure],
    consume: impl FnOnce(&EachDistance<'_>) -> Result<T>,
) -> Result<T> {
    check(context, measures)?;
    let demand =
        Demand { view: &view_of(context)?, side, measures, together, takes_few_hops: false };
    consume(&EachDistance::new(&demand.survey(rayon::current_num_threads())?))
}

/// For each node, the sum of 1/d over the others that it reaches as a source, or that reach it as a
/// target.
pub fn closeness(context: &Context<'_>, side: Side, closeness: Closeness) -> Result<Vec<f64>> {
    check(context, &[closeness.measure()])?;
    plan::closeness(&view_of(context)?, side, closeness)
}

fn check(context: &Context<'_>, measures: &[Measure]) -> Result<()> {
    let order = context.rule.question().order;
    if measures.is_empty() {
        return Err(Error::usage("a distance needs a measure"));
    }
    if !measures.iter().all(|measure| measure.best().applies_to(order)) {
        return Err(Error::usage("only hops measure a path under an order that goes both ways"));
    }
    Ok(())
}
