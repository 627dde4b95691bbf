//! Which of the two sweeps serves some pairs.

use uptrail_io::Result;

use crate::methods::{CircuitSweep, Cost, Method, OpenPairs, Sweep};

#[derive(Clone, Copy)]
pub(super) enum AnySweep {
    OfEdges(Sweep),
    OfCircuit(CircuitSweep),
}

impl AnySweep {
    /// `None` if neither supports the task, and an error if its lanes do not fit in memory.
    pub fn for_pairs(task: &OpenPairs<'_>) -> Option<Result<Self>> {
        let wired = CircuitSweep::supports(task).then(|| CircuitSweep::for_pairs(task));
        if Sweep::supports(task) && !wired.is_some_and(|wired| wired.beats_edges(task.view)) {
            return Some(Sweep::for_pairs(task).map(Self::OfEdges));
        }
        wired.map(|wired| Ok(Self::OfCircuit(wired)))
    }

    pub fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        match self {
            Self::OfEdges(sweep) => sweep.estimate(task),
            Self::OfCircuit(sweep) => sweep.estimate(task),
        }
    }

    pub fn apply(self, task: &mut OpenPairs<'_>) -> Result<()> {
        match self {
            Self::OfEdges(mut sweep) => sweep.apply(task),
            Self::OfCircuit(mut sweep) => sweep.apply(task),
        }
    }
}
