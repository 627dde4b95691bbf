//! The sum over all origins. Sums of doubles depend on their order, so the groups of origins, their
//! order and the method are all chosen without regard to the threads.

use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::layered::Layered;
use super::shares::{Accumulator, GROUP, Passages, Sums};
use super::taped::{Course, Taped};
use crate::context::Strategy;
use crate::methods::costs;
use crate::methods::method::Method;
use crate::methods::walk::Walk;
use crate::need::{Needs, needs};
use crate::scan::Wiring;
use crate::support::{Dispenser, Pool, scattered};
use crate::view::View;

/// The most groups that a worker does before the findings of all are added up.
const MOST_GROUPS_HELD: usize = 64;

pub(crate) struct Accumulation;

impl Method<Passages<'_>> for Accumulation {
    const NAME: &'static str = "betweenness";
    const HONOURS: Needs = needs! {
        yes: Ends, MinGap, MaxGap, Filter, Ratio, HopLimit;
        no: Zigzag, MaxSpan, OwnWindows, Path, FewestHops, ShortestSpan;
    };

    fn settle(&mut self, task: &mut Passages<'_>) -> Result<()> {
        let view = task.view;
        view.sort_by_first_edge(&mut task.sources, view.orient_side(Side::Source));
        let mut totals = vec![Sums::default(); view.replicas.owners()];
        let (shared, workers) = (&*task, taped_workers(view)?);
        if workers > 0 {
            let course = &Course::new(view)?;
            add_up(shared, workers, || Ok(Taped::new(shared, course)), &mut totals)?;
        } else {
            add_up(shared, rayon::current_num_threads(), || Layered::new(shared), &mut totals)?;
        }
        task.by_node = totals;
        Ok(())
    }
}

/// How many tapes fit the memory, or 0 if layers are the better way or the only one.
fn taped_workers(view: &View<'_>) -> Result<usize> {
    let (wiring, strategy) = (Wiring(view), view.context.strategy);
    let is_exact = !wiring.is_needed() || wiring.is_possible() && !wiring.closes_ties();
    let extent = wiring.track_extent();
    let cells = extent.cells + view.nodes.max(Taped::banks(view, wiring.is_needed()));
    if !is_exact || strategy == Strategy::Walk || cells > u32::MAX as usize {
        return Ok(0);
    }
    let groups = view.replicas.owners().div_ceil(GROUP) as f64;
    let in_walks =
        costs::walk_edge(view) / costs::LAYERED_EDGE / rayon::current_num_threads() as f64;
    let walk = Walk { origins: Side::Source };
    if strategy != Strategy::Sweep && walk.beats(view, groups * costs::tape(extent) * in_walks)? {
        return Ok(0);
    }
    Ok((wiring.room() / (cells * Taped::CELL_BYTES).max(1)).min(rayon::current_num_threads()))
}

/// Has so many `workers` do all groups, and adds what they find to the `totals` in one order.
fn add_up<A: Accumulator>(
    task: &Passages<'_>,
    workers: usize,
    new: impl Fn() -> Result<A> + Sync,
    totals: &mut [Sums],
) -> Result<()> {
    let (context, pool) = (task.view.context, Pool::default());
    let groups: Vec<_> = task.sources.chunks(GROUP).collect();
    let groups: Vec<_> = scattered(groups.len()).map(|nth| groups[nth]).collect();
    let held = context.table_room() / (2 * size_of::<(NodeId, Sums)>() * totals.len()).max(1);
    for round in groups.chunks(workers * held.clamp(1, MOST_GROUPS_HELD)) {
        let found = Dispenser::share(round.len(), workers, |dispenser| {
            pool.with(&new, |accumulator| {
                let mut found = Vec::new();
                while let Some(nth) = dispenser.take() {
                    found.push((nth, accumulator.shares(round[nth])?));
                }
                Ok(found)
            })
        })?;
        let mut found: Vec<_> = found.into_iter().flatten().collect();
        found.sort_unstable_by_key(|&(nth, _)| nth);
        for (owner, sums) in found.into_iter().flat_map(|(_, shares)| shares) {
            // Only a damaged index has other nodes.
            let Some(total) = totals.get_mut(owner as usize) else { continue };
            total.shares += sums.shares;
            total.squares += sums.squares;
        }
    }
    Ok(())
}
