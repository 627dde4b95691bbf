//! Keeps the state of workers between pieces of work that others share out.

use std::sync::{Mutex, MutexGuard, PoisonError};

use uptrail_io::Result;

/// The workers that no thread is using.
pub(crate) struct Pool<W>(Mutex<Vec<W>>);

impl<W> Default for Pool<W> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<W> Pool<W> {
    /// Has an idle worker do `work`, or else a `new` one. One that fails is not used again.
    pub fn with<T>(
        &self,
        new: impl FnOnce() -> Result<W>,
        work: impl FnOnce(&mut W) -> Result<T>,
    ) -> Result<T> {
        let spare = self.idle().pop();
        let mut worker = spare.map_or_else(new, Ok)?;
        let result = work(&mut worker)?;
        self.idle().push(worker);
        Ok(result)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<W>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
