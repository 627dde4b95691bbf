//! Every edge on some allowed path between two sets of nodes. It costs a scan or a walk from each.
//!
//! The rule speaks only of neighbouring edges. So a path up to an edge and a path on from it make
//! one path, provided that they agree on its kind and their hops stay within the limit.

use rayon::prelude::*;
use uptrail_compile::{NodeId, PlacedEdge};
use uptrail_io::{Result, Side};

use super::cone::Cone;
use super::opening::OpenScan;
use crate::methods::method::Method;
use crate::methods::tasks::Traced;
use crate::methods::walk::{Walk, Walker};
use crate::need::Needs;
use crate::scan::Track;
use crate::support::{both, ones};

impl Method<Traced<'_>> for OpenScan {
    const NAME: &'static str = "trace";
    const HONOURS: Needs = Self::NEEDS;

    fn settle(&mut self, task: &mut Traced<'_>) -> Result<()> {
        let track = &Track::of_edges(task.view).exact();
        let [forward, backward] = both(|side| Self::cone(track, side, task.between[side]));
        let (forward, backward) = (forward?, backward?);
        for (word, (forward, backward)) in (0..).zip(forward.iter().zip(&*backward)) {
            task.positions.extend(ones(forward & backward).map(|bit| 64 * word + bit));
        }
        Ok(())
    }
}

/// A walk from each side, whichever it was made for.
impl Method<Traced<'_>> for Walk {
    const NAME: &'static str = "trace";
    const HONOURS: Needs = Self::NEEDS;

    fn settle(&mut self, task: &mut Traced<'_>) -> Result<()> {
        let Traced { view, between, ref mut positions } = *task;
        let [from_sources, from_targets] = both(|side| {
            let mut cone = Cone::new(view, side)?;
            let walker = &mut Walker::new(view, side)?;
            match between[side] {
                Some(nodes) => cone.grow(walker, nodes.iter().copied()),
                None => cone.grow(walker, 0..view.nodes as NodeId),
            }
            .map(|()| cone)
        });
        let cones = [from_sources?, from_targets?];
        let smaller = &cones[Side::with_less(cones.each_ref().map(Cone::len))];

        smaller.for_each(|PlacedEdge { edge, places }| {
            let hops_through = |&turn| {
                let before = cones[Side::Source].hops(places[Side::Source], turn)?;
                let after = cones[Side::Target].hops(places[Side::Target], turn)?;
                Some(u64::from(before) + u64::from(after) - 1)
            };
            let mut hops = smaller.kinds().iter().filter_map(hops_through);
            if hops.any(|hops| hops <= view.rule.max_hops().into()) {
                positions.push(edge.position);
            }
        })?;
        positions.par_sort_unstable();
        positions.dedup();
        Ok(())
    }
}
