//! Counts pairs by sweeps.
//!
//! After a scan from some targets, the lanes that have come to a node are the targets among them
//! that it reaches. So sweeping from all targets, and adding up, counts by source.

use std::ops::Range;

use uptrail_io::Result;

use super::convoys::Convoys;
use super::sizing::{Kind, Sweep, with_label};
use super::sweeper::Sweeper;
use crate::methods::costs;
use crate::methods::method::{Cost, Method, Task};
use crate::methods::tasks::PairCounts;
use crate::need::{Needs, needs};
use crate::scan::{Extent, Lanes, Layout, Track, Wiring};
use crate::support::Bits;

impl Sweep {
    /// The sweep from every node that has an edge at the far side, if there can be one.
    pub fn for_counts(task: &PairCounts<'_>) -> Option<Result<Self>> {
        let (view, side) = (task.view, task.view.orient_side(task.side).opposite());
        let kind = Kind::serving(view, task.needs())?;
        Self::new(view, task.needs(), kind, (side, view.owners_with_edges(side).count()))
    }
}

impl Method<PairCounts<'_>> for Sweep {
    const NAME: &'static str = "sweep";
    const HONOURS: Needs = needs! {
        yes: Zigzag, Ends, MinGap, MaxGap, MaxSpan, Filter, Ratio, HopLimit;
        no: OwnWindows, Path, FewestHops, ShortestSpan;
    };

    fn estimate(&self, &PairCounts { view, .. }: &PairCounts<'_>) -> Cost {
        match self.is_wired {
            true => costs::wiring(view) + self.scans_cost(view, Wiring(view).extent(), usize::MAX),
            false => self.scans_cost(view, Extent::of_edges(view), usize::MAX),
        }
    }

    fn settle(&mut self, task: &mut PairCounts<'_>) -> Result<()> {
        let (view, side) = (task.view, self.side);
        let track = match self.is_wired {
            true => Track::of_circuit(view, Wiring(view).finish(std::iter::empty(), false)?.into()),
            false => Track::of_edges(view).exact(),
        };
        let size = self.size(view, track.extent());
        let origins = Bits::of(task.counts.len(), view.owners_with_edges(side));
        let origins = self.in_order(view, view.owners_csr(side), size, &origins);
        view.context.progress.step((task.counts.len() - origins.len()) as u64)?;
        let convoys = Convoys { track, side, size, origins, pairs: Vec::new() };
        task.add(with_label!(convoys, label => count(&convoys, label))?);
        Ok(())
    }
}

/// For each worker and owner, how many other origins reach that owner.
fn count<L: Lanes>(convoys: &Convoys<'_>, label: L) -> Result<Vec<Vec<u32>>> {
    let view = convoys.track.view;
    let scan = |sweeper: &mut Sweeper<'_, L>, lanes: Range<usize>, counts: &mut Vec<u32>| {
        let origins = convoys.origins[lanes].iter().copied().enumerate();
        let seeds = origins.clone().flat_map(|(_, origin)| view.replicas.of(origin));
        sweeper.begin(view.window.clone(), seeds);
        for (lane, origin) in origins.clone() {
            view.replicas.of(origin).for_each(|replica| sweeper.seed(replica, lane, false));
        }
        sweeper.advance([view.window.end, view.window.start][convoys.side])?;
        let counts = &mut counts[..];
        sweeper.for_each_owner(
            #[inline(always)]
            |owner, lanes| {
                counts[owner as usize] = counts[owner as usize].wrapping_add(lanes.count())
            },
        );
        for (lane, origin) in origins {
            let has_itself = view.replicas.of(origin).any(|it| sweeper.lane_at(it, lane) != 0);
            counts[origin as usize] = counts[origin as usize].wrapping_sub(has_itself.into());
        }
        Ok(())
    };
    convoys.run(label, || vec![0; view.replicas.owners()], scan)
}
