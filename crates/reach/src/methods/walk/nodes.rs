//! Answers questions about all nodes by walks.

use uptrail_compile::{NO_NODE, NodeId};
use uptrail_io::Result;

use super::reacher::Reacher;
use super::state::{Sight, Then};
use super::walker::{Walk, Walker};
use crate::methods::costs;
use crate::methods::method::{Cost, Method};
use crate::methods::tasks::{PairCounts, Reached};
use crate::need::Needs;
use crate::support::Dispenser;
use crate::view::View;

/// The origins that tell what walks from all would cost.
const SAMPLE: usize = 64;

impl Walk {
    /// Whether walks from all nodes cost less than a `rival`, which a sample takes its share to
    /// tell.
    pub fn beats(&self, view: &View<'_>, rival: Cost) -> Result<bool> {
        let mut edges_left = rival * rayon::current_num_threads() as f64 / costs::walk_edge(view);
        let mut walker = Walker::new(view, self.origins)?;
        walker.sight = Sight::AllStates;
        // Nodes are numbered busiest first, so each sampled one stands for more than the last.
        let bound = |nth: usize| view.replicas.owners() * nth.pow(3) / SAMPLE.pow(3);
        for owners in (0..SAMPLE).rev().map(|nth| bound(nth)..bound(nth + 1)) {
            if owners.is_empty() || edges_left < 0.0 {
                continue;
            }
            let origin = owners.start.midpoint(owners.end) as NodeId;
            walker.walk(view.replicas.of(origin), &view.window, |_| {
                edges_left -= owners.len() as f64;
                if edges_left < 0.0 { Then::Stop } else { Then::Continue }
            })?;
        }
        Ok(edges_left >= 0.0)
    }
}

impl Method<PairCounts<'_>> for Walk {
    const NAME: &'static str = "walk";
    const HONOURS: Needs = Self::NEEDS;

    fn settle(&mut self, task: &mut PairCounts<'_>) -> Result<()> {
        let (view, replicas) = (task.view, task.view.replicas);
        let shares = Dispenser::share(replicas.owners(), usize::MAX, |dispenser| {
            let mut walker = Walker::new(view, self.origins)?;
            let mut counts = vec![0; replicas.owners()];
            let last_reached_by = &mut *view.context.table(replicas.owners())?;
            last_reached_by.fill(NO_NODE);
            while let Some(origin) = dispenser.take() {
                let node = origin as NodeId;
                last_reached_by[origin] = node;
                walker.walk(replicas.of(node), &view.window, |state| {
                    let last = &mut last_reached_by[replicas.owner(state.edge.node) as usize];
                    counts[origin] += u32::from(std::mem::replace(last, node) != node);
                    Then::Continue
                })?;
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
