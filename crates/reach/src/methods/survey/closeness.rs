//! The closeness of many origins. Each is summed in its own lane, so no sum depends on the threads.

use uptrail_compile::NodeId;
use uptrail_io::Result;

use super::distance::{Closeness, Terms};
use super::setup::Survey;
use crate::support::{Dispenser, scattered};

impl Survey<'_> {
    /// Puts that of each of the `origins` into `by_node`. It is no number where the hops were too
    /// many to count.
    pub fn closeness(
        &self,
        closeness: Closeness,
        origins: &[NodeId],
        by_node: &mut [f64],
    ) -> Result<()> {
        let (view, progress) = (self.demand.view, self.demand.view.context.progress);
        let terms = Terms::new(view, closeness)?;
        let groups: Vec<_> = origins.chunks(self.lanes).collect();
        let order: Vec<_> = scattered(groups.len()).collect();
        progress.phase("closeness", Some(origins.len() as u64));
        let shares = Dispenser::share(groups.len(), self.workers, |dispenser| {
            let (mut surveyor, mut found) = (self.surveyors()?.remove(0), Vec::new());
            while let Some(origins) = dispenser.take().map(|nth| groups[order[nth]]) {
                surveyor.survey(origins, false)?;
                found.extend(origins.iter().copied().zip(surveyor.closeness(origins, &terms)));
                progress.step(origins.len() as u64)?;
            }
            Ok(found)
        })?;
        shares.into_iter().flatten().for_each(|(origin, sum)| by_node[origin as usize] = sum);
        Ok(())
    }
}
