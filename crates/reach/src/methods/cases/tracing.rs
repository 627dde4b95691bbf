//! Every edge on some allowed path between two sets of nodes. It costs a scan or a walk from each.
//!
//! A path up to an edge and a path on from it make one path, provided that they agree on its kind,
//! and that together they stay within the limits on hops and span. All else that the rule says is
//! about neighbouring edges.

use rayon::prelude::*;
use uptrail_compile::{NodeId, PlacedEdge};
use uptrail_io::{Result, Side};

use super::cone::{Cone, Way};
use super::opening::OpenScan;
use crate::methods::method::Method;
use crate::methods::tasks::Traced;
use crate::methods::walk::{Walk, Walker};
use crate::need::Needs;
use crate::scan::Track;
use crate::support::{both, ones};
use crate::view::View;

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
            if make_a_path(view, &cones, places) {
                positions.push(edge.position);
            }
        })?;
        positions.par_sort_unstable();
        positions.dedup();
        Ok(())
    }
}

/// Whether a path in each of the `cones` can be joined at the edge that has these `places`.
#[inline]
fn make_a_path(view: &View<'_>, cones: &[Cone<'_>; 2], places: [usize; 2]) -> bool {
    let ([before, after], [outgoing, incoming]) = (cones, places);
    let are_few =
        |hops: [u32; 2]| u64::from(hops[0]) + u64::from(hops[1]) - 1 <= view.rule.max_hops().into();
    let Some(max_span) = view.rule.question().max_span else {
        let hops = |&turn| Some([before.hops(outgoing, turn)?, after.hops(incoming, turn)?]);
        return before.kinds().iter().filter_map(hops).any(are_few);
    };
    let values = view.context.graph.values();
    let fit =
        |a: Way, b: Way| are_few([a.hops, b.hops]) && values.distance(a.rank, b.rank) <= max_span;
    before.ways(outgoing).any(|first| after.ways(incoming).any(|second| fit(first, second)))
}
