//! Two-ended search by hops, for hop limits and for paths.
//!
//! It finds a path of the fewest edges within a window. The earliest path, or the latest to start,
//! is found by narrowing the window at that end for as long as there is still a path.

use std::ops::Range;

use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use super::labels::{NEVER, depth_of, ranks_of};
use super::layers::Layers;
use super::route::Route;
use crate::methods::groups::{Findings, Group, settle_by_origin};
use crate::methods::method::Method;
use crate::methods::tasks::OpenPairs;
use crate::path::Best;
use crate::question::Need;
use crate::view::View;

/// Searches for each pair on its own.
pub(crate) struct HopSearch {
    /// The side by which pairs are grouped, as the caller sees it.
    pub origins: Side,
    /// Whether to leave the rest of a group open once it has scanned as many edges as its window
    /// holds, which is the most that one walk from its origin would.
    pub gives_up: bool,
}

impl Method<OpenPairs<'_>> for HopSearch {
    const NAME: &'static str = "search by hops";

    fn honours(need: Need) -> bool {
        matches!(
            need,
            Need::HopLimit
                | Need::OwnWindows
                | Need::Path
                | Need::Ends
                | Need::MinGap
                | Need::AmountRange
        )
    }

    fn steps(&self, task: &OpenPairs<'_>) -> Option<u64> {
        Some(task.pairs.len() as u64)
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let OpenPairs { view, best, .. } = *task;
        let gives_up = self.gives_up;
        settle_by_origin(task, self.origins, || {
            let mut layers = Layers::default();
            Ok(move |group: &Group<'_>, findings: &mut Findings| {
                layers.work = 0;
                for pair in group.pairs {
                    if gives_up && layers.work >= group.window.len() {
                        findings.left_open.push(*pair);
                    } else if let Some(route) =
                        best_route(view, &mut layers, pair.ends, &group.window, best)
                    {
                        findings.joined.push((pair.index, best.map(|_| route.into_path(view))));
                    }
                }
                Ok(())
            })
        })
    }
}

fn best_route(
    view: &View<'_>,
    layers: &mut Layers,
    ends: [NodeId; 2],
    window: &Range<Rank>,
    best: Option<Best>,
) -> Option<Route> {
    let route = layers.find(view, ends, window)?;
    Some(match best.and_then(Best::deciding_side) {
        Some(side) => improve(view, layers, ends, window, view.orient_side(side), route),
        None => route,
    })
}

/// A route whose edge at `side` is as deep in the window as any, found by bisecting that end's
/// edges.
fn improve(
    view: &View<'_>,
    layers: &mut Layers,
    ends: [NodeId; 2],
    window: &Range<Rank>,
    side: Side,
    mut route: Route,
) -> Route {
    let csr = view.csr[side];
    let depth_at_end = |route: &Route| depth_of(side, window, route.rank_at(view, side));
    let mut untried = depth_at_end(&route).saturating_add(1)..NEVER;
    loop {
        let edges = &csr.edges[csr.between(ends[side], ranks_of(side, window, untried.clone()))];
        let middle = edges.get(edges.len() / 2).map(|edge| depth_of(side, window, edge.rank));
        let Some(depth) = middle.filter(|depth| untried.contains(depth)) else { return route };
        match layers.find(view, ends, &ranks_of(side, window, depth..NEVER)) {
            Some(better) if depth_at_end(&better) >= depth => {
                untried.start = depth_at_end(&better).saturating_add(1);
                route = better;
            }
            _ => untried.end = depth,
        }
    }
}
