//! The chain as a method.

use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::choice::{self, Mark};
use super::fading::{Fade, Fading};
use super::swinging::{self, Widest};
use super::walked;
use crate::methods::costs;
use crate::methods::landmarks::marks::{settle_by_scans, settle_by_tables};
use crate::methods::landmarks::relay::{runners, share_of_a_scan};
use crate::methods::method::{Cost, Method};
use crate::methods::sweep::is_local;
use crate::methods::tasks::OpenPairs;
use crate::need::{Need, Needs, needs};
use crate::scan::{Extent, Track};
use crate::support::both;
use crate::view::{Open, View};

/// A round with a path as the landmark.
#[derive(Clone, Copy)]
pub(crate) enum Chain {
    From(NodeId),
    /// From the source of a pair that is still open.
    FromOpenPair,
}

impl Chain {
    /// Bytes for each node in a round, a long tie included.
    pub const NODE_BYTES: usize = 4 * size_of::<Fading>();
}

fn can_fade(view: &View<'_>) -> bool {
    Needs::default().with(Need::MaxGap, true).cover(view.rule.needs())
}

/// On a local graph paths are too long for a few scans.
fn can_swing(view: &View<'_>) -> bool {
    view.rule.needs() == Needs::default().with(Need::Zigzag, true)
        && !is_local(view.csr[Side::Source])
}

impl Method<OpenPairs<'_>> for Chain {
    const NAME: &'static str = "chain landmarks";
    const HONOURS: Needs = needs! {
        yes: Zigzag, Ends, MinGap, MaxGap, Filter, OwnWindows;
        no: MaxSpan, Ratio, HopLimit, Path, FewestHops, ShortestSpan;
    };

    /// Only a scan can be read on its way.
    fn suits(task: &OpenPairs<'_>) -> bool {
        task.windows.is_empty() || can_fade(task.view)
    }

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        let extent = Extent::of_edges(task.view);
        let share = |bytes| share_of_a_scan(runners(task, bytes));
        let walk = extent.steps as f64 * costs::walk_edge(task.view);
        let side = if can_fade(task.view) {
            share(size_of::<Fading>()) * costs::scan(extent, size_of::<Fading>())
                + costs::closures(task)
        } else if can_swing(task.view) {
            share(size_of::<Widest>()) * walk
        } else {
            walk
        };
        2.0 * side * costs::share_by_side(task)
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let view = task.view;
        let start = match (*self, task.pairs.get(task.pairs.len() / 2)) {
            (Self::From(node), _) => node,
            (Self::FromOpenPair, Some(pair)) => view.orient(pair.ends)[Side::Source],
            (Self::FromOpenPair, None) => return Ok(()),
        };
        let chain = &choice::find(view, start);
        // Each side counts from the other's end of the chain, so marks that overlap add up to more.
        let prove = |marks: [Mark; 2]| marks.map(usize::from).iter().sum::<usize>() > chain.len();
        if can_fade(view) {
            let track = &Track::of_edges(view).exact();
            let prove = |arrivals: [Fading; 2]| prove(arrivals.map(|it| it.ever as Mark));
            return settle_by_scans(task, track, |side| Fade::new(view, chain, side), prove);
        }
        let runners = runners(task, size_of::<Widest>());
        let nodes = |pair: &Open| pair.ends.map(|node| node as usize);
        if let Some(root) = chain.get(chain.len() / 2).filter(|_| can_swing(view))
            && let [sources, targets] = both(|side| swinging::marks(view, root, side, runners))
            && let Some((sources, targets)) = sources?.zip(targets?)
        {
            return settle_by_tables(task, [&sources, &targets], nodes, |marks| marks == [1; 2]);
        }
        let [sources, targets] = both(|side| walked::marks(view, chain, side));
        settle_by_tables(task, [&sources?, &targets?], nodes, prove)
    }
}
