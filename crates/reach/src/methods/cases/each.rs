//! What each of many seeds reaches on its own: a walk for each, on whichever thread asks.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use crate::methods::walk::Reacher;
use crate::view::View;

/// Finds the reach of one seed after another. Threads may share it.
pub struct EachReach<'a> {
    view: &'a View<'a>,
    side: Side,
    /// Those that no thread is using.
    idle: Mutex<Vec<Reacher<'a>>>,
}

impl<'a> EachReach<'a> {
    pub(crate) fn new(view: &'a View<'a>, side: Side) -> Self {
        Self { view, side, idle: Mutex::default() }
    }

    /// As [`reach`](crate::reach) from `seed` alone, within a `window` that narrows the question's.
    /// It starts no work on other threads.
    pub fn of(&self, seed: NodeId, window: Range<Rank>) -> Result<Vec<(NodeId, Rank)>> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut reacher = spare.map_or_else(|| Reacher::new(self.view, self.side), Ok)?;
        let seeds = self.view.replicas_of(&[seed]);
        let reached = reacher.reach(&seeds, &self.view.within(window).window)?;
        idle().push(reacher);
        Ok(self.view.best_by_owner(reached, self.side))
    }
}
