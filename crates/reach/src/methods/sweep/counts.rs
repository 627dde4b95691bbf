//! Counts pairs by sweeps.
//!
//! After a sweep from 512 targets, the bits set at a node are the targets among them that it
//! reaches. So sweeping from all targets, and adding up popcounts, counts by source.

use bytemuck::Pod;
use uptrail_compile::NodeId;
use uptrail_io::Result;

use super::lanes::Sweeper;
use super::lineup::all_origins;
use super::sizing::{Sweep, WithLanes};
use crate::methods::method::Method;
use crate::methods::tasks::PairCounts;
use crate::need::{Needs, needs};
use crate::scan::{Closures, Lanes, TieMode};
use crate::support::{Dispenser, FixedSide};
use crate::view::View;

impl Sweep {
    /// The sweep from every node that has an edge at the far side.
    pub fn for_counts(task: &PairCounts<'_>) -> Result<Self> {
        let side = task.view.orient_side(task.side).opposite();
        Self::new(task.view, side, all_origins(task.view, side).count())
    }
}

impl Method<PairCounts<'_>> for Sweep {
    const NAME: &'static str = "sweep";
    const HONOURS: Needs = needs! {
        yes:;
        no: Zigzag, Ends, MinGap, MaxGap, AmountRange, Ratio, HopLimit, OwnWindows, Path, ShortestSpan;
    };

    fn steps(&self, _: &PairCounts<'_>) -> Option<u64> {
        Some(self.passes as u64)
    }

    fn settle(&mut self, task: &mut PairCounts<'_>) -> Result<()> {
        let view = task.view;
        let origins = self.line_up_all(view);
        let closures = &Closures::new(view);
        task.add(self.with_lanes(Popcount { view, sweep: *self, origins: &origins, closures })?);
        Ok(())
    }
}

struct Popcount<'a> {
    view: &'a View<'a>,
    sweep: Sweep,
    origins: &'a [NodeId],
    closures: &'a Closures,
}

impl WithLanes for Popcount<'_> {
    type Output = Result<Vec<Vec<u32>>>;

    fn with<const W: usize, S: FixedSide>(self) -> Self::Output
    where
        Lanes<W>: Pod,
    {
        let view = self.view;
        Dispenser::share(self.sweep.passes, self.sweep.workers, |dispenser| {
            let mut sweeper = Sweeper::<W, S>::new(view, TieMode::exact(view, self.closures));
            let mut counts = vec![0; view.nodes];
            while let Some(origins) =
                dispenser.take().and_then(|pass| self.origins.chunks(64 * W).nth(pass))
            {
                count_pass(view, &mut sweeper, origins, &mut counts);
                view.context.progress.step(1)?;
            }
            Ok(counts)
        })
    }
}

/// Adds to each node's count the other `origins` that reach it.
fn count_pass<const W: usize, S: FixedSide>(
    view: &View<'_>,
    sweeper: &mut Sweeper<'_, W, S>,
    origins: &[NodeId],
    counts: &mut [u32],
) where
    Lanes<W>: Pod,
{
    sweeper.begin(view.window.clone());
    let avoided = view.rule.avoided_nodes().filter(|&node| (node as usize) < view.nodes);
    avoided.for_each(|node| sweeper.watch(node));
    origins.iter().enumerate().for_each(|(lane, &origin)| sweeper.seed(origin, lane));
    sweeper.advance(if S::RISES { view.window.end } else { view.window.start });
    view.context.isa.vectorize(
        #[inline(always)]
        || {
            sweeper.for_each_reached(
                #[inline(always)]
                |node, lanes| {
                    counts[node as usize] += lanes.iter().map(|it| it.count_ones()).sum::<u32>()
                },
            );
        },
    );
    for (lane, &origin) in origins.iter().enumerate() {
        counts[origin as usize] -= u32::from(sweeper.has_reached(lane, origin));
    }
}
