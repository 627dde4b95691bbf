//! What every layer says to its caller: errors, bad rows and progress.

mod error;
mod faults;
mod progress;

pub use error::{Error, ErrorKind, IoContext, Result, counted, quoted};
pub(crate) use faults::{Faults, Origin, Place};
pub use progress::{Progress, Silent};
