//! What each of many seeds reaches on its own: a walk for each, on whichever thread asks.

use std::ops::Range;

use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use crate::methods::walk::Reacher;
use crate::support::Pool;
use crate::view::View;

/// Finds the reach of one seed after another. Threads may share it.
pub struct EachReach<'a> {
    view: &'a View<'a>,
    side: Side,
    reachers: Pool<Reacher<'a>>,
}

impl<'a> EachReach<'a> {
    pub(crate) fn new(view: &'a View<'a>, side: Side) -> Self {
        Self { view, side, reachers: Pool::default() }
    }

    /// As [`reach`](crate::reach) from `seed` alone, within a `window` that narrows the question's.
    /// It starts no work on other threads.
    pub fn of(&self, seed: NodeId, window: Range<Rank>) -> Result<Vec<(NodeId, Rank)>> {
        let (seeds, window) = (self.view.replicas_of(&[seed]), self.view.within(window).window);
        let new = || Reacher::new(self.view, self.side);
        let reached = self.reachers.with(new, |reacher| reacher.reach(&seeds, &window))?;
        Ok(self.view.best_by_owner(reached, self.side))
    }
}
