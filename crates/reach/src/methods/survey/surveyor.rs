//! One thread's part in a survey.

use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::distance::{Distance, Terms};
use super::gauge::Gauge;
use crate::methods::sweep::Sweeper;
use crate::scan::Track;

/// No gauge has more lanes.
const MOST_LANES: usize = 64;

/// Measures from a few origins at a time, each in its lane. All nodes here are owners.
pub(super) trait Surveyor: Send {
    /// Forgets the origins before. Each can be read at itself if it `returns`.
    fn survey(&mut self, origins: &[NodeId], returns: bool) -> Result<()>;

    /// In rising order, the nodes that any lane has come to.
    fn reached(&self) -> Vec<NodeId>;

    /// Puts what it knows of `node` into `distance`.
    fn read(&self, lane: usize, node: NodeId, distance: &mut Distance);

    /// For each of the `origins`, the sum of the `terms` of all other nodes.
    fn closeness(&self, origins: &[NodeId], terms: &Terms<'_>) -> Vec<f64>;
}

/// Sweeps for one measure.
pub(super) struct Swept<'a, G: Gauge>(Sweeper<'a, G>);

impl<'a, G: Gauge + 'a> Swept<'a, G> {
    /// For origins at `side` of the view, as one of so many `workers`.
    pub fn boxed(
        track: &Track<'a>,
        side: Side,
        gauge: G,
        workers: usize,
    ) -> Result<Box<dyn Surveyor + 'a>> {
        Ok(Box::new(Self(Sweeper::new(track, side, gauge, workers)?)))
    }
}

impl<G: Gauge> Surveyor for Swept<'_, G> {
    fn survey(&mut self, origins: &[NodeId], returns: bool) -> Result<()> {
        let (view, side) = (self.0.scan.track.view, self.0.scan.from);
        self.0.begin(view.window.clone(), std::iter::empty());
        for (lane, &origin) in origins.iter().enumerate() {
            view.replicas.of(origin).for_each(|replica| self.0.seed(replica, lane, returns));
        }
        self.0.advance([view.window.end, view.window.start][side])?;
        self.0.sort_reached();
        Ok(())
    }

    fn reached(&self) -> Vec<NodeId> {
        let mut reached = Vec::new();
        self.0
            .for_each_owner(|owner, lanes| reached.extend((*lanes != G::NEUTRAL).then_some(owner)));
        reached
    }

    fn read(&self, lane: usize, node: NodeId, distance: &mut Distance) {
        self.0.scan.label.label.read(&self.0.lanes_of(node), lane, distance);
    }

    fn closeness(&self, origins: &[NodeId], terms: &Terms<'_>) -> Vec<f64> {
        let mut own_lanes: Vec<_> = origins.iter().copied().zip(0..).collect();
        own_lanes.sort_unstable();
        let mut own_lanes = own_lanes.into_iter().peekable();
        let (term, mut sums) = (self.0.scan.label.label.term(terms), [0.0; MOST_LANES]);
        self.0.for_each_owner(
            #[inline(always)]
            |owner, lanes| {
                // Only a damaged index could leave an origin out.
                while own_lanes.next_if(|&(origin, _)| origin < owner).is_some() {}
                let own = own_lanes.next_if(|&(origin, _)| origin == owner);
                let kept = own.map(|(_, lane): (_, usize)| (lane, sums[lane]));
                if *lanes != G::NEUTRAL {
                    // A copy, which the compiler knows not to be among the sums.
                    let lanes = *lanes;
                    for (lane, sum) in sums[..G::LANES].iter_mut().enumerate() {
                        *sum += term(&lanes, lane);
                    }
                }
                // A node adds nothing to its own closeness.
                kept.into_iter().for_each(|(lane, sum)| sums[lane] = sum);
            },
        );
        sums[..origins.len()].to_vec()
    }
}
