//! The distances of given pairs, where they have few enough origins to survey all.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use uptrail_io::Result;

use super::distance::Distance;
use super::setup::Survey;
use crate::support::Dispenser;
use crate::view::Open;

impl Survey<'_> {
    /// Adds the measures of `pairs` to their places among the `distances`. They are pairs of owners.
    pub fn measure_pairs(&self, pairs: &mut [Open], distances: &mut [Distance]) -> Result<()> {
        let (view, context) = (self.demand.view, self.demand.view.context);
        let side = view.orient_side(self.demand.side);
        pairs.par_sort_unstable_by_key(|pair| pair.ends[side]);
        let pairs_of = |origin| {
            let first = pairs.partition_point(|pair| pair.ends[side] < origin);
            pairs[first..].iter().take_while(move |pair| pair.ends[side] == origin)
        };
        let by_origin = pairs.chunk_by(|a, b| a.ends[side] == b.ends[side]);
        let mut origins: Vec<_> = by_origin.map(|pairs| pairs[0].ends[side]).collect();
        view.sort_by_first_edge(&mut origins, side);
        let groups: Vec<_> = origins.chunks(self.lanes).collect();
        context.progress.phase("survey", Some(origins.len() as u64));
        let shared = Mutex::new(distances);
        Dispenser::share(groups.len(), self.workers, |dispenser| {
            let mut surveyors = self.surveyors()?;
            while let Some(origins) = dispenser.take().map(|nth| groups[nth]) {
                let returns = origins.iter().flat_map(|&it| pairs_of(it)).any(Open::is_a_ring);
                surveyors.iter_mut().try_for_each(|surveyor| surveyor.survey(origins, returns))?;
                let mut distances = shared.lock().unwrap_or_else(PoisonError::into_inner);
                for (lane, &origin) in origins.iter().enumerate() {
                    for &Open { ends, index } in pairs_of(origin) {
                        let (far, distance) =
                            (ends[side.opposite()], &mut distances[index as usize]);
                        surveyors.iter().for_each(|surveyor| surveyor.read(lane, far, distance));
                    }
                }
                context.progress.step(origins.len() as u64)?;
            }
            Ok(())
        })?;
        context.credit("survey", pairs.len());
        Ok(())
    }
}
