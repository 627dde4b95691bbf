//! One pass from all seeds at once, in which the first edge to reach a node is the best.

use uptrail_compile::{NodeId, Rank};
use uptrail_io::Result;
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;

use super::method::Method;
use super::tasks::Reached;
use crate::need::{Needs, needs};
use crate::scan::{Closures, Flow, TieMode, pass};
use crate::support::{BitSlice, clamped};

pub(crate) struct SeedPass;

impl Method<Reached<'_>> for SeedPass {
    const NAME: &'static str = "reach";
    const HONOURS: Needs = needs! {
        yes:;
        no: Zigzag, Ends, MinGap, MaxGap, AmountRange, Ratio, HopLimit, OwnWindows, Path, ShortestSpan;
    };

    fn settle(&mut self, task: &mut Reached<'_>) -> Result<()> {
        let view = task.view;
        let mut pages = Pages::<Label>::zeroed(view.nodes);
        let labels = &mut *pages;
        task.seeds.iter().for_each(|&seed| labels[seed as usize][PASSES] = 1);
        let closures = Closures::new(view);
        let flow = First { avoided: view.rule.avoided(), labels };
        pass(
            view,
            view.orient_side(task.side),
            TieMode::exact(view, &closures),
            view.window.clone(),
            flow,
        );
        let best = |(node, label): (NodeId, &Label)| Some((node, label[BEST].checked_sub(1)?));
        task.best = (0..).zip(&*pages).filter_map(best).collect();
        Ok(())
    }
}

/// Whether paths may leave the node, and one more than its best rank (0 for none).
type Label = [u32; 2];
const PASSES: usize = 0;
const BEST: usize = 1;

struct First<'a> {
    avoided: BitSlice<'a>,
    labels: &'a mut [Label],
}

impl Flow for First<'_> {
    type Cargo = bool;

    #[inline(always)]
    fn load(&self, from: NodeId, _: Rank) -> bool {
        self.labels[clamped(self.labels, from)][PASSES] != 0
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, reached: bool, rank: Rank) {
        let label = &mut self.labels[clamped(self.labels, to)];
        label[PASSES] |= u32::from(reached & !self.avoided.contains(to));
        label[BEST] |= (rank + 1) * u32::from(reached & (label[BEST] == 0));
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(self.labels, node as usize);
    }
}
