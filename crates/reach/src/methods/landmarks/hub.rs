//! Proves yes through one busy node: if s can be there before the last departure that still
//! reaches t, then s reaches t. Both halves have an edge, so the proof holds for s = t too.
//!
//! It costs a scan from each side. The marks are the foremost arrival and the latest departure of
//! Wu and others (VLDB 2014). Under a hop limit there is one for each number of hops. In the split
//! graph all replicas of the node are hubs at once, since no path comes to two of them.

use std::hint::select_unpredictable as select;
use std::ops::Range;

use pulp::Simd;
use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::marks::settle_by_scans;
use super::relay::{Relayed, runners_on_track, share_of_a_scan};
use crate::methods::costs;
use crate::methods::method::{Cost, Method};
use crate::methods::tasks::OpenPairs;
use crate::need::{Need, Needs, needs};
use crate::scan::{Crossing, Label, Wiring};
use crate::view::View;

/// Nodes are numbered busiest first, so the best hubs are among the first so many.
const CANDIDATES: usize = 64;
/// Hardly a node that reaches a hub at all needs more hops than this to get there.
const MOST_HOPS: usize = 8;

/// A round with one node as the landmark.
pub(crate) struct Hub {
    /// As the whole graph has it.
    pub owner: NodeId,
}

impl Hub {
    /// The owners that carry most edges both in and out, best first, each with the smaller of its
    /// two degrees.
    pub fn candidates(view: &View<'_>) -> Vec<(NodeId, usize)> {
        let may_pass = |&owner: &NodeId| view.rule.may_pass(view.replicas.of(owner).start);
        let usable = (0..view.replicas.owners() as NodeId).filter(may_pass);
        let csr = Side::BOTH.map(|side| view.owners_csr(side));
        let degree = |owner| csr.iter().map(|csr| csr.run(owner).len()).min().unwrap_or(0);
        let mut hubs: Vec<_> = usable.take(CANDIDATES).map(|node| (node, degree(node))).collect();
        hubs.sort_by_key(|&(_, degree)| std::cmp::Reverse(degree));
        hubs
    }

    /// Whether there is room for the marks of both sides, and as much again for a long tie.
    pub fn fits(task: &OpenPairs<'_>) -> bool {
        task.track_has_room(4 * mark_bytes(task.view))
    }
}

fn mark_bytes(view: &View<'_>) -> usize {
    size_of::<u32>() * if view.rule.needs().has(Need::HopLimit) { MOST_HOPS } else { 1 }
}

impl Method<OpenPairs<'_>> for Hub {
    const NAME: &'static str = "hub landmarks";
    const HONOURS: Needs = needs! {
        yes: Ends, MinGap, Filter, HopLimit, OwnWindows;
        no: Zigzag, MaxGap, MaxSpan, Ratio, Path, FewestHops, ShortestSpan;
    };

    /// A circuit does not know where a window ends.
    fn suits(task: &OpenPairs<'_>) -> bool {
        task.windows.is_empty() || !Wiring(task.view).is_needed()
    }

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        let bytes = mark_bytes(task.view);
        let share = share_of_a_scan(runners_on_track(task, bytes));
        costs::laying_track(task) + share * costs::two_scans(task, bytes)
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let (track, hub) = (&task.track()?, task.view.replicas.of(self.owner));
        if !Self::fits(task) {
            return Ok(());
        }
        let meet = |arrival: u32, departure: u32| !arrival < departure;
        let Some(max_hops) = task.view.rule.question().max_hops.map(|hops| hops as usize) else {
            let prove = |[[arrival], [departure]]: [[u32; 1]; 2]| meet(arrival, departure);
            return settle_by_scans(task, track, |side| AtHub::new(&hub, side), prove);
        };
        let prove = |[arrivals, departures]: [[u32; MOST_HOPS]; 2]| {
            (1..max_hops.min(MOST_HOPS + 1)).any(|first_hops| {
                let last_hops = (max_hops - first_hops).min(MOST_HOPS);
                meet(arrivals[first_hops - 1], departures[last_hops - 1])
            })
        };
        settle_by_scans(task, track, |side| AtHub::new(&hub, side), prove)
    }
}

/// For each node as this `side` of a path whose other end is the hub, the best rank of the path's
/// edge at the hub. If `N` is not 1, there is one for at most one hop, for two, and so on.
///
/// A rank is kept as one more than itself, so that 0 is none. An arrival is better the lower it is,
/// so its bits are inverted too. Then the higher number is the better on both sides.
#[derive(Clone)]
struct AtHub<const N: usize> {
    first_replica: NodeId,
    replicas: u32,
    /// The bits that are inverted.
    inversion: u32,
}

impl<const N: usize> AtHub<N> {
    fn new(hub: &Range<NodeId>, side: Side) -> Self {
        Self { first_replica: hub.start, replicas: hub.len() as u32, inversion: [!0, 0][side] }
    }
}

impl<const N: usize> Label for AtHub<N> {
    type Value = [u32; N];

    const NEUTRAL: [u32; N] = [0; N];

    #[inline(always)]
    fn link(&self, _: impl Simd, held: [u32; N], edge: Crossing) -> [u32; N] {
        let leaves_hub = edge.from.wrapping_sub(self.first_replica) < self.replicas;
        let mark = (edge.rank + 1) ^ self.inversion;
        let shifted = std::array::from_fn(|hops| if hops == 0 { 0 } else { held[hops - 1] });
        let held = if N > 1 && edge.is_hop { shifted } else { held };
        // Marks rise as the scan goes on, so this one is no worse than any that is held.
        select(leaves_hub, [mark; N], held)
    }

    #[inline(always)]
    fn merge(&self, _: impl Simd, held: [u32; N], arriving: [u32; N], _: Crossing) -> [u32; N] {
        Self::handed_on(held, arriving)
    }
}

impl<const N: usize> Relayed for AtHub<N> {
    #[inline(always)]
    fn handed_on(earlier: [u32; N], later: [u32; N]) -> [u32; N] {
        std::array::from_fn(|hops| earlier[hops].max(later[hops]))
    }
}
