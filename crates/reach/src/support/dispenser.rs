//! Shares numbered pieces of work among threads.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;
use uptrail_io::Result;

/// Hands out the numbers of pieces of work to whichever worker is free.
pub(crate) struct Dispenser {
    next: AtomicUsize,
    len: usize,
}

impl Dispenser {
    /// Runs `work` on up to `workers` threads, each with state of its own, to do `len` pieces.
    pub fn share<T: Send>(
        len: usize,
        workers: usize,
        work: impl Fn(&Self) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let dispenser = Self { next: 0.into(), len };
        let workers = workers.min(len).min(rayon::current_num_threads());
        (0..workers).into_par_iter().with_max_len(1).map(|_| work(&dispenser)).collect()
    }

    pub fn take(&self) -> Option<usize> {
        Some(self.next.fetch_add(1, Relaxed)).filter(|&piece| piece < self.len)
    }
}
