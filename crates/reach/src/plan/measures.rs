//! The plans for distances and for closeness.

use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::outlook::Outlook;
use super::planner::settle_batch;
use super::thresholds;
use crate::context::{Batch, Strategy};
use crate::methods::{Answers, Closeness, Demand, Distance, Measure, OpenPairs, Survey};
use crate::view::View;

/// Adds one `measure` to the `distances` of a batch: by a survey of its origins if that is clearly
/// cheaper, and else from its best paths.
pub(crate) fn measure_pairs(
    view: &View<'_>,
    batch: Batch<'_>,
    measure: Measure,
    distances: &mut [Distance],
) -> Result<()> {
    let (answers, measures) = (Answers::new(batch.pairs.len()), [measure]);
    let mut task = OpenPairs::of_batch(view, batch, &answers);
    task.best = Some(measure.best());
    for takes_few_hops in [true, false] {
        let demand = Demand {
            view,
            side: Side::Source,
            measures: &measures,
            together: usize::MAX,
            takes_few_hops,
        };
        let Some(survey) = cheaper_survey(&task, demand)? else { break };
        survey.measure_pairs(&mut task.pairs, distances)?;
        let has_too_many_hops = |index| distances[index as usize].hops == Some(u32::MAX);
        task.pairs.retain(|pair| measure == Measure::Hops && has_too_many_hops(pair.index));
    }
    if measure == Measure::Hops {
        task.pairs.iter().for_each(|pair| distances[pair.index as usize].hops = None);
    }
    if !task.pairs.is_empty() {
        settle_batch(&mut task)?;
    }
    let values = view.context.graph.values();
    for (index, path) in task.paths {
        distances[index as usize].take(measure, &path, &values);
    }
    Ok(())
}

/// One for the `demand`, from the side that has fewer origins.
fn cheaper_survey<'a>(task: &OpenPairs<'_>, demand: Demand<'a>) -> Result<Option<Survey<'a>>> {
    let strategy = task.view.context.strategy;
    // A sample would take the owners for replicas.
    let may_pay = strategy == Strategy::Auto && !task.view.replicas.are_split();
    if task.pairs.is_empty() || !task.windows.is_empty() || !may_pay && strategy != Strategy::Sweep
    {
        return Ok(None);
    }
    let origins = Side::BOTH.map(|side| task.groups(side));
    let side = Side::with_less(origins);
    let Some(sweeps) = (Demand { side, ..demand }).sweeps() else { return Ok(None) };
    let least_rival = thresholds::LEAST_RETURN * sweeps.cost(origins[side]);
    // A sweep for paths would do as much as a survey, and more.
    let beats =
        |outlook: Outlook| outlook.cheaper_sweep().is_some() || outlook.cost() > least_rival;
    let pays = !may_pay || beats(Outlook::sampled_against(task, least_rival)?);
    pays.then(|| sweeps.survey()).transpose()
}

/// That of each owner, as this `side` of paths. Those whose hops bytes cannot count are surveyed again.
pub(crate) fn closeness(view: &View<'_>, side: Side, closeness: Closeness) -> Result<Vec<f64>> {
    let mut by_node = vec![0.0; view.replicas.owners()];
    let mut origins: Vec<NodeId> = view.owners_with_edges(view.orient_side(side)).collect();
    view.sort_by_first_edge(&mut origins, view.orient_side(side));
    let measures = &[closeness.measure()];
    for takes_few_hops in [true, false] {
        if !origins.is_empty() {
            view.context.progress.phase("plan", None);
            let demand = Demand { view, side, measures, together: origins.len(), takes_few_hops };
            demand.closeness(closeness, &origins, &mut by_node)?;
            origins.retain(|&origin| by_node[origin as usize].is_nan());
        }
    }
    Ok(by_node)
}
