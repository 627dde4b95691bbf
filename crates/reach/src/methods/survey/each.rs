//! The distances from each of many origins to all that it reaches, on whichever thread asks.

use uptrail_compile::NodeId;
use uptrail_io::Result;

use super::distance::Distance;
use super::setup::Survey;
use super::surveyor::Surveyor;
use crate::support::Pool;

/// Finds the distances of a few origins after another. Threads may share it.
pub struct EachDistance<'a> {
    survey: &'a Survey<'a>,
    surveyors: Pool<Vec<Box<dyn Surveyor + 'a>>>,
}

impl<'a> EachDistance<'a> {
    pub(crate) fn new(survey: &'a Survey<'a>) -> Self {
        Self { survey, surveyors: Pool::default() }
    }

    /// Shows `found` each of the `origins` in turn, with each node that a path joins it to. Those
    /// come by their `place`, and are left out if they have none. It starts no work on other threads.
    pub fn of(
        &self,
        origins: &[NodeId],
        place: impl Fn(NodeId) -> Option<u32>,
        mut found: impl FnMut(NodeId, NodeId, Distance),
    ) -> Result<()> {
        let new = || self.survey.surveyors();
        self.surveyors.with(new, |surveyors| {
            for origins in origins.chunks(self.survey.lanes) {
                surveyors.iter_mut().try_for_each(|surveyor| surveyor.survey(origins, true))?;
                let reached = surveyors[0].reached().into_iter();
                let mut nodes: Vec<_> = reached.filter_map(|it| Some((place(it)?, it))).collect();
                nodes.sort_unstable();
                for (lane, &origin) in origins.iter().enumerate() {
                    let joined =
                        |&(_, node): &(u32, NodeId)| Some((node, read(surveyors, lane, node)?));
                    nodes.iter().filter_map(joined).for_each(|(node, it)| found(origin, node, it));
                }
                self.survey.demand.view.context.progress.step(0)?;
            }
            Ok(())
        })
    }
}

/// What all `surveyors` know of `node`, if `lane` has come there.
#[inline]
fn read(surveyors: &[Box<dyn Surveyor + '_>], lane: usize, node: NodeId) -> Option<Distance> {
    let mut distance = Distance::default();
    for surveyor in surveyors {
        surveyor.read(lane, node, &mut distance);
        if distance == Distance::default() {
            return None;
        }
    }
    Some(distance)
}
