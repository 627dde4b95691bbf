//! The closeness of many origins. Each is summed in its own lane, so no sum depends on the threads.

use uptrail_compile::NodeId;
use uptrail_io::Result;

use super::arrivals::Arrivals;
use super::distance::{Closeness, Measure, Terms};
use super::setup::Demand;
use crate::methods::costs;
use crate::scan::{Lanes, Track};
use crate::support::{Dispenser, scattered};

impl Demand<'_> {
    /// Puts that of each of the `origins` into `by_node`. It is no number where the hops were too
    /// many to count.
    pub fn closeness(
        self,
        closeness: Closeness,
        origins: &[NodeId],
        by_node: &mut [f64],
    ) -> Result<()> {
        let terms = &Terms::new(self.view, closeness)?;
        let takes_bits = closeness.measure() == Measure::Earliest
            && Arrivals::are_in_order(self.view, self.side);
        let found = if takes_bits
            && let Some(sweeps) = self.sweeps()
            && !self.is_better_walked(Arrivals::LANES, costs::ARRIVAL_SCANS * sweeps.scan_cost())?
        {
            let track = &Track::with_known_edges(self.view)?;
            let by_step = &Arrivals::terms_by_step(track, terms)?;
            let new = || Arrivals::sweeper(track, by_step, sweeps.workers);
            self.share_out(origins, [Arrivals::LANES, sweeps.workers], new, Arrivals::sums)?
        } else {
            let survey = self.survey(1)?;
            let new = || Ok(survey.surveyors()?.remove(0));
            self.share_out(origins, [survey.lanes, survey.workers], new, |surveyor, origins| {
                surveyor.survey(origins, false).map(|()| surveyor.closeness(origins, terms))
            })?
        };
        found.into_iter().flatten().for_each(|(origin, sum)| by_node[origin as usize] = sum);
        Ok(())
    }

    /// Has so many `workers` find the `sums` of the origins, as many at a time as they have `lanes`.
    fn share_out<W>(
        self,
        origins: &[NodeId],
        [lanes, workers]: [usize; 2],
        new_worker: impl Fn() -> Result<W> + Sync,
        sums: impl Fn(&mut W, &[NodeId]) -> Result<Vec<f64>> + Sync,
    ) -> Result<Vec<Vec<(NodeId, f64)>>> {
        let (progress, groups) =
            (self.view.context.progress, Vec::from_iter(origins.chunks(lanes)));
        let order: Vec<_> = scattered(groups.len()).collect();
        progress.phase("closeness", Some(origins.len() as u64));
        Dispenser::share(groups.len(), workers, |dispenser| {
            let (mut worker, mut found) = (new_worker()?, Vec::new());
            while let Some(origins) = dispenser.take().map(|nth| groups[order[nth]]) {
                found.extend(origins.iter().copied().zip(sums(&mut worker, origins)?));
                progress.step(origins.len() as u64)?;
            }
            Ok(found)
        })
    }
}
