//! Shares the scans of a sweep among the threads.
//!
//! The origins of some scans in a row often use a small part of a circuit. So such a *convoy* first
//! selects the wires that it needs, which costs less than one scan. If its origins lie close
//! together, its *squads* select again.

use std::ops::Range;

use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::sizing::{FEW_ENDS, Size};
use super::sweeper::Sweeper;
use crate::scan::{Lanes, Track};
use crate::support::{Dispenser, chunks};
use crate::view::Open;

/// All scans of a sweep.
pub(super) struct Convoys<'a> {
    pub track: Track<'a>,
    pub side: Side,
    pub size: Size,
    /// The origin of each lane.
    pub origins: Vec<NodeId>,
    /// The pairs that each lane serves. If there are none, it starts at all replicas of its origin,
    /// and is read at every owner.
    pub pairs: Vec<&'a [Open]>,
}

impl<'a> Convoys<'a> {
    /// Has `scan` do the lanes of each scan. Each worker has findings of its own, which it
    /// `starts`.
    pub fn run<L: Lanes, T: Send>(
        &self,
        label: L,
        start: impl Fn() -> T + Sync,
        scan: impl Fn(&mut Sweeper<'a, L>, Range<usize>, &mut T) -> Result<()> + Sync,
    ) -> Result<Vec<T>> {
        let Size { workers, convoy, squad, .. } = self.size;
        let convoys: Vec<_> = chunks(0..self.origins.len(), L::LANES * convoy).collect();
        Dispenser::share(convoys.len(), workers, |dispenser| {
            let mut sweeper = Sweeper::new(&self.track, self.side, label.clone(), workers)?;
            let mut findings = start();
            while let Some(lanes) = dispenser.take().map(|nth| convoys[nth].clone()) {
                let track = self.select_for_convoy(lanes.clone())?;
                for lanes in chunks(lanes, L::LANES * squad) {
                    sweeper.scan.track = match squad < convoy {
                        true => track.select(self.side, &self.seeds(lanes.clone()), &[])?,
                        false => track.clone(),
                    };
                    for lanes in chunks(lanes, L::LANES) {
                        scan(&mut sweeper, lanes.clone(), &mut findings)?;
                        let pairs = self
                            .pairs
                            .get(lanes.clone())
                            .map(|it| it.iter().copied().flatten().count());
                        track.view.context.progress.step(pairs.unwrap_or(lanes.len()) as u64)?;
                    }
                }
                // Or it would hold two convoys' wires at once.
                sweeper.scan.track = self.track.clone();
            }
            Ok(findings)
        })
    }

    /// The nodes at which `lanes` start.
    fn seeds(&self, lanes: Range<usize>) -> Vec<NodeId> {
        let origins = &self.origins[lanes];
        if self.pairs.is_empty() { self.track.view.replicas_of(origins) } else { origins.to_vec() }
    }

    /// The wires that leave the origins of `lanes`, and lead to their far ends if those are few.
    fn select_for_convoy(&self, lanes: Range<usize>) -> Result<Track<'a>> {
        if self.size.convoy == 1 {
            return Ok(self.track.clone());
        }
        let (origins, far) = (&self.seeds(lanes.clone()), self.side.opposite());
        let leaving = self.track.select(self.side, origins, &[])?;
        let Some(pairs) = self.pairs.get(lanes) else { return Ok(leaving) };
        let far_ends = pairs.iter().copied().flatten().map(|pair| pair.ends[far]);
        if far_ends.clone().count() > leaving.view.nodes / FEW_ENDS {
            return Ok(leaving);
        }
        leaving.select(far, &far_ends.collect::<Vec<_>>(), origins)
    }
}
