//! Answers questions about all nodes by walks.

use uptrail_compile::{NO_NODE, NodeId, Rank};
use uptrail_io::Result;

use super::walker::{State, Then, Walk, Walker};
use crate::methods::method::Method;
use crate::methods::tasks::{PairCounts, Reached};
use crate::question::Need;
use crate::support::{Dispenser, clamped};

impl Method<PairCounts<'_>> for Walk {
    const NAME: &'static str = "walk";

    fn honours(_: Need) -> bool {
        true
    }

    fn steps(&self, task: &PairCounts<'_>) -> Option<u64> {
        Some(task.view.nodes as u64)
    }

    fn settle(&mut self, task: &mut PairCounts<'_>) -> Result<()> {
        let view = task.view;
        let shares = Dispenser::share(view.nodes, usize::MAX, |dispenser| {
            let mut walker = Walker::new(view, self)?;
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

    fn honours(_: Need) -> bool {
        true
    }

    fn settle(&mut self, task: &mut Reached<'_>) -> Result<()> {
        let view = task.view;
        let better = view.better_rank(self.origins);
        let mut walker = Walker::new(view, self)?;
        // The lowest peak is not the one that opens most.
        walker.shows_dominated = view.rule.is_zigzag();
        let starts: Vec<_> =
            task.seeds.iter().map(|&seed| walker.first_edges(seed, &view.window)).collect();
        let mut best: Vec<Option<Rank>> = vec![None; view.nodes];
        walker.explore(starts, &view.window, |State { edge, .. }| {
            let at = clamped(&best, edge.node);
            if best[at].is_none_or(|old| edge.rank.cmp(&old) == better) {
                best[at] = Some(edge.rank);
            }
            Then::Continue
        })?;
        task.best = (0..).zip(best).filter_map(|(node, rank)| Some((node, rank?))).collect();
        Ok(())
    }
}
