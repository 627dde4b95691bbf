//! What all methods have in common.

use uptrail_io::Result;

use crate::need::Needs;
use crate::view::View;

/// Rough nanoseconds, with the work spread over all threads.
pub(crate) type Cost = f64;

/// Something to find out.
pub(crate) trait Task {
    fn view(&self) -> &View<'_>;

    /// All that it asks of a method.
    fn needs(&self) -> Needs {
        self.view().rule.needs()
    }

    /// How many pairs are left, if it is about pairs.
    fn open_pairs(&self) -> Option<usize> {
        None
    }

    /// How many steps of progress a method reports, if they can be counted.
    fn steps(&self) -> Option<usize> {
        self.open_pairs()
    }
}

/// One way to do a task, or a part of it.
pub(crate) trait Method<T: Task> {
    /// What users see in progress and statistics.
    const NAME: &'static str;

    /// The needs under which its answers are right.
    const HONOURS: Needs;

    /// Whether it can do `task`, given that it honours each of its needs.
    fn suits(_task: &T) -> bool {
        true
    }

    /// What settling would cost. A method that cannot tell is never preferred to one that can.
    fn estimate(&self, _task: &T) -> Cost {
        Cost::INFINITY
    }

    /// Does what it can of a task that it supports. The planner calls [`Self::apply`] instead.
    fn settle(&mut self, task: &mut T) -> Result<()>;

    /// Whether it honours all that the task needs.
    fn supports(task: &T) -> bool {
        Self::HONOURS.cover(task.needs()) && Self::suits(task)
    }

    /// Settles, and reports on it. A task that the method would answer wrongly is an error.
    fn apply(&mut self, task: &mut T) -> Result<()> {
        Self::HONOURS.require(task.needs(), Self::NAME)?;
        debug_assert!(Self::suits(task));
        task.view().context.progress.phase(Self::NAME, task.steps().map(|steps| steps as u64));
        let before = task.open_pairs();
        self.settle(task)?;
        if let Some((before, after)) = before.zip(task.open_pairs()) {
            task.view().context.credit(Self::NAME, before - after);
        }
        Ok(())
    }
}
