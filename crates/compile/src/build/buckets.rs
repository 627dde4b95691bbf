//! The frame of an external sort that needs no heap of cursors to merge.
//!
//! The key space is cut into buckets small enough for one thread's cache or budget. Each stretch
//! of input becomes a *pile*: its records ordered by bucket, kept in memory or spilled. Merging
//! the piles is then a matter of collecting each bucket's piece from every pile, and buckets are
//! independent of each other.

use std::borrow::Cow;

use bytemuck::Pod;
use uptrail_io::Result;
use uptrail_io::machine::spool::{Spool, Stored};

use crate::gallop::gallop;
use crate::index::NodeId;

/// How a sort of `records` is cut up.
pub(super) struct Sizes {
    pub bucket: usize,
    pub pile: usize,
}

impl Sizes {
    pub fn new(records: usize, record_size: usize, thread_memory: usize) -> Self {
        // A thread holds a pile or a bucket twice over, and sampled buckets come out uneven.
        let affordable = thread_memory / 3 / record_size;
        let bucket = (records / 2048).max(1 << 15).min(affordable).max(records >> 14).max(1 << 11);
        // Pieces of a few hundred records are worth a read each.
        let pile =
            (records / bucket * 256).max(1 << 16).min(affordable).max(records >> 12).max(1 << 11);
        Self { bucket, pile }
    }
}

/// Cuts so many `nodes` into ranges of about `size` edges, or a single node of more.
pub(super) fn node_bounds(
    nodes: usize,
    size: usize,
    edges_before: impl Fn(usize) -> usize,
) -> Vec<NodeId> {
    let (mut first, mut bounds) = (0, vec![0]);
    while first < nodes {
        // Nodes with no edge still need a counter each.
        let candidates = (nodes - first).min(2 * size);
        let fits = |nth: usize| edges_before(first + nth + 1) - edges_before(first) <= size;
        first += gallop(candidates, fits).max(1);
        bounds.push(first as NodeId);
    }
    bounds
}

/// Finds a record's bucket, from its leading 64 bits if they are enough.
pub(super) struct Splitters<T> {
    /// The lowest record of each bucket but the first.
    splitters: Vec<T>,
    /// For each cell of the leading bits' range, how many splitters are in earlier cells.
    cells: Vec<u16>,
    lowest: u64,
    shift: u32,
}

impl<T: Ord> Splitters<T> {
    pub fn new(splitters: Vec<T>, leading: impl Fn(&T) -> u64) -> Self {
        let [lowest, highest] =
            [splitters.first(), splitters.last()].map(|it| it.map_or(0, &leading));
        let bits = (splitters.len() + 1).ilog2().min(10) + 6;
        let shift = (64 - (highest - lowest).leading_zeros()).saturating_sub(bits);
        let mut cells = vec![0; ((highest - lowest) >> shift) as usize + 2];
        splitters.iter().for_each(|it| cells[((leading(it) - lowest) >> shift) as usize + 1] += 1);
        (1..cells.len()).for_each(|cell| cells[cell] += cells[cell - 1]);
        Self { splitters, cells, lowest, shift }
    }

    pub fn buckets(&self) -> usize {
        self.splitters.len() + 1
    }

    #[inline(always)]
    pub fn bucket(&self, record: &T, leading: u64) -> u16 {
        let cell = ((leading.saturating_sub(self.lowest) >> self.shift) as usize)
            .min(self.cells.len() - 2);
        let (first, last) = (self.cells[cell], self.cells[cell + 1]);
        if first == last {
            return first;
        }
        first + self.splitters[first.into()..last.into()].partition_point(|it| it <= record) as u16
    }
}

/// Records ordered by bucket, and otherwise as they came.
pub(super) struct Pile<T> {
    records: Stored<T>,
    starts: Vec<u32>,
}

impl<T: Pod> Pile<T> {
    pub fn new(
        records: Vec<T>,
        buckets: usize,
        bucket_of: impl Fn(&T) -> u16,
        spool: &Spool,
    ) -> Result<Self> {
        let labels: Vec<u16> = records.iter().map(bucket_of).collect();
        // So they come from an index, and from many a log.
        if labels.is_sorted() {
            let start =
                |bucket| labels.partition_point(|&label| usize::from(label) < bucket) as u32;
            let starts = (0..=buckets).map(start).collect();
            return Ok(Self { records: spool.store(records)?, starts });
        }
        let mut starts = vec![0; buckets + 1];
        labels.iter().for_each(|&label| starts[usize::from(label) + 1] += 1);
        (1..=buckets).for_each(|bucket| starts[bucket] += starts[bucket - 1]);
        let (mut next, mut ordered) = (starts.clone(), bytemuck::zeroed_vec(records.len()));
        for (record, label) in records.iter().zip(labels) {
            let next = &mut next[usize::from(label)];
            ordered[*next as usize] = *record;
            *next += 1;
        }
        Ok(Self { records: spool.store(ordered)?, starts })
    }

    pub fn buckets(&self) -> usize {
        self.starts.len() - 1
    }

    /// How many of its records are in buckets before `bucket`.
    pub fn before(&self, bucket: usize) -> usize {
        self.starts[bucket] as usize
    }

    pub fn piece(&self, bucket: usize) -> Result<Cow<'_, [T]>> {
        self.records.read(self.before(bucket)..self.before(bucket + 1))
    }
}
