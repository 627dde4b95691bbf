//! An external sort of records that are arrays of words, the most significant first.

use rayon::prelude::*;
use uptrail_io::Result;

use super::buckets::{Pile, Sizes, Splitters};
use super::radix::{self, leading};
use super::workshop::Workshop;

/// Something to sort. Records that are equal must be few, or they overfill a bucket.
pub(super) trait Sort<const W: usize>: Sync {
    /// A stretch of the input.
    type Lot: Send;

    /// How many records a lot gives.
    fn len(lot: &Self::Lot) -> usize;

    /// Some records, spread evenly over all.
    fn sample(&self) -> Vec<[u32; W]>;

    /// Adds the records of `lot`.
    fn gather(&self, lot: Self::Lot, records: &mut Vec<[u32; W]>) -> Result<()>;

    /// Takes a stretch of the sorted records, with `start` of them before it.
    fn write(&self, start: usize, records: &[[u32; W]]) -> Result<()>;
}

/// Sorts the records of `lots` in a phase of its own. Each lot is freed as it is used.
pub(super) fn sort<const W: usize, S: Sort<W>>(
    phase: &'static str,
    job: &S,
    lots: Vec<S::Lot>,
    shop: &Workshop<'_>,
) -> Result<()> {
    let len: usize = lots.iter().map(S::len).sum();
    shop.progress.phase(phase, Some(2 * len as u64));
    shop.spool.require_space(4 * W * len)?;
    let sizes = Sizes::new(len, 4 * W, shop.thread_memory);
    let splitters = splitters(job.sample(), len.div_ceil(sizes.bucket));

    let pile = |group: Vec<S::Lot>| {
        let mut records = Vec::with_capacity(group.iter().map(S::len).sum());
        group.into_iter().try_for_each(|lot| job.gather(lot, &mut records))?;
        shop.progress.step(records.len() as u64)?;
        let bucket = |record: &[u32; W]| splitters.bucket(record, leading(record, 0));
        Pile::new(records, splitters.buckets(), bucket, &shop.spool)
    };
    let groups = grouped(lots, S::len, sizes.pile);
    let piles = groups.into_par_iter().with_max_len(1).map(pile).collect::<Result<Vec<_>>>()?;

    let buckets = piles.first().map_or(0, Pile::buckets);
    (0..buckets).into_par_iter().with_max_len(1).try_for_each(|bucket| {
        let before = |bucket| piles.iter().map(|pile| pile.before(bucket)).sum::<usize>();
        let start = before(bucket);
        let mut records = Vec::with_capacity(before(bucket + 1) - start);
        for pile in &piles {
            records.extend_from_slice(&pile.piece(bucket)?);
        }
        let records = radix::sort(records);
        job.write(start, &records)?;
        shop.progress.step(records.len() as u64)
    })
}

/// Cuts the range of `sample` into up to so many even `buckets`.
fn splitters<const W: usize>(mut sample: Vec<[u32; W]>, buckets: usize) -> Splitters<[u32; W]> {
    sample.sort_unstable();
    let buckets = buckets.min(sample.len());
    let cuts = (1..buckets).map(|bucket| sample[bucket * sample.len() / buckets]).collect();
    Splitters::new(cuts, |record| leading(record, 0))
}

/// Joins neighbouring lots for as long as they have no more than `size` records.
fn grouped<Lot>(lots: Vec<Lot>, len_of: impl Fn(&Lot) -> usize, size: usize) -> Vec<Vec<Lot>> {
    let mut groups: Vec<Vec<Lot>> = Vec::new();
    let mut len = 0;
    for lot in lots {
        len += len_of(&lot);
        match groups.last_mut() {
            Some(group) if len <= size => group.push(lot),
            _ => {
                len = len_of(&lot);
                groups.push(vec![lot]);
            }
        }
    }
    groups
}
