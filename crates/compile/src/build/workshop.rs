//! What every phase needs.

use uptrail_io::Progress;
use uptrail_io::machine::spool::Spool;

use super::output::Output;

/// The index being written, and the means to write it.
pub(super) struct Workshop<'a> {
    pub output: &'a Output<'a>,
    pub spool: Spool,
    pub edges: usize,
    /// Bytes that one thread may use for buffers.
    pub thread_memory: usize,
    pub progress: &'a dyn Progress,
}
