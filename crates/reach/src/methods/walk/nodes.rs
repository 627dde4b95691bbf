//! Answers questions about all nodes by walks.

use uptrail_compile::{NO_NODE, NodeId};
use uptrail_io::Result;

use super::reacher::Reacher;
use super::state::Then;
use super::walker::{Walk, Walker};
use crate::methods::method::Method;
use crate::methods::tasks::{PairCounts, Reached};
use crate::need::Needs;
use crate::support::{Dispenser, clamped};

impl Method<PairCounts<'_>> for Walk {
    const NAME: &'static str = "walk";
    const HONOURS: Needs = Self::NEEDS;

    fn steps(&self, task: &PairCounts<'_>) -> Option<u64> {
        Some(task.view.nodes as u64)
    }

    fn settle(&mut self, task: &mut PairCounts<'_>) -> Result<()> {
        let view = task.view;
        let shares = Dispenser::share(view.nodes, usize::MAX, |dispenser| {
            let mut walker = Walker::new(view, self.origins)?;
            let mut counts = vec![0; view.nodes];
            let last_reached_by = &mut *view.context.table(view.nodes)?;
            last_reached_by.fill(NO_NODE);
            while let Some(origin) = dispenser.take() {
                let node = origin as NodeId;
                last_reached_by[origin] = node;
                walker.reset(false)?;
                walker.explore(
                    [walker.first_edges(node, &view.window)],
                    &view.window,
                    |state| {
                        let at = clamped(last_reached_by, state.edge.node);
                        counts[origin] +=
                            u32::from(std::mem::replace(&mut last_reached_by[at], node) != node);
                        Then::Continue
                    },
                )?;
                view.context.progress.step(1)?;
            }
            Ok(counts)
        })?;
        task.add(shares);
        Ok(())
    }
}

impl Method<Reached<'_>> for Walk {
    const NAME: &'static str = "walk";
    const HONOURS: Needs = Self::NEEDS;

    fn settle(&mut self, task: &mut Reached<'_>) -> Result<()> {
        task.best = Reacher::new(task.view, self.origins)?.reach(&task.seeds, &task.view.window)?;
        Ok(())
    }
}
