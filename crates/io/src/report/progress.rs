//! How long-running work reports to its caller and learns that it should stop.

use super::error::{Error, ErrorKind, Result};

/// Receives progress and messages, from any thread. Every method does nothing by default.
pub trait Progress: Sync {
    /// A phase begins, ending the one before. It takes `total` steps, if that is known.
    fn phase(&self, _name: &'static str, _total: Option<u64>) {}

    /// The current phase has done `steps` more.
    fn advance(&self, _steps: u64) {}

    /// Something was detected or chosen that the user should be able to check.
    fn note(&self, _message: &str) {}

    /// Something is probably not what the user meant.
    fn warn(&self, _message: &str) {}

    /// Whether the work should end early, with [`ErrorKind::Interrupted`].
    fn interrupted(&self) -> bool {
        false
    }

    /// Advances, and fails if the work should end.
    fn step(&self, steps: u64) -> Result<()> {
        self.advance(steps);
        if self.interrupted() {
            return Err(Error::new(ErrorKind::Interrupted, "interrupted"));
        }
        Ok(())
    }
}

/// Ignores all progress.
#[derive(Clone, Copy, Debug)]
pub struct Silent;

impl Progress for Silent {}
