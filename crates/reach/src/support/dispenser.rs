//! Shares numbered pieces of work among threads.

use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use uptrail_io::{Result, Side};

/// Fewer items than this, of some nanoseconds each, are not worth another thread.
pub(crate) const LEAST_SHARE: usize = 1 << 15;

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
        let results: Vec<_> = (0..workers).map(|_| Mutex::new(None)).collect();
        for_each_worker(workers, &|worker| {
            let result = work(&dispenser);
            *results[worker].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
        });
        results
            .into_iter()
            .filter_map(|it| it.into_inner().unwrap_or_else(PoisonError::into_inner))
            .collect()
    }

    pub fn take(&self) -> Option<usize> {
        Some(self.next.fetch_add(1, Relaxed)).filter(|&piece| piece < self.len)
    }
}

/// Not generic, or rayon's machinery would be compiled again for each width of each sweep.
fn for_each_worker(workers: usize, work: &(dyn Fn(usize) + Sync)) {
    (0..workers).into_par_iter().with_max_len(1).for_each(work);
}

/// Does `work` for the two sides at once.
pub(crate) fn both<T: Send>(work: impl Fn(Side) -> T + Sync) -> [T; 2] {
    rayon::join(|| work(Side::Source), || work(Side::Target)).into()
}

/// The numbers below `len`, in an order of which each beginning is spread evenly over them. Work that
/// is done in this order soon shows how long all of it will take.
pub(crate) fn scattered(len: usize) -> impl Iterator<Item = usize> {
    let unused_bits = len.next_power_of_two().leading_zeros() + 1;
    let mirrored = move |nth: usize| nth.reverse_bits().unbounded_shr(unused_bits);
    (0..len.next_power_of_two()).map(mirrored).filter(move |&number| number < len)
}

/// `all`, in pieces of `len`.
pub(crate) fn chunks(
    all: Range<usize>,
    len: usize,
) -> impl DoubleEndedIterator<Item = Range<usize>> {
    all.clone().step_by(len).map(move |first| first..all.end.min(first + len))
}
