//! Sorts the edges by (value, source, target, row), and writes the sections in that order.

use rayon::prelude::*;
use uptrail_io::Result;
use uptrail_io::edges::{Block, Names};
use uptrail_io::value::Key;

use super::buckets::{Run, Sizes, Splitters};
use super::census::Census;
use super::job::Job;
use super::radix::{self, leading};
use crate::index::Rank;
use crate::index::format::Section;

/// A record is the value's distance from the lowest in 1, 2 or 4 words, then source, target, row.
pub(super) fn record_size(census: &Census) -> usize {
    census.value_width().max(4).next_power_of_two() + 12
}

pub(super) fn sort(
    blocks: Vec<Block>,
    names: &Names,
    census: &Census,
    job: &Job<'_>,
) -> Result<()> {
    match record_size(census) {
        16 => sort_records::<4>(blocks, names, census, job)?,
        20 => sort_records::<5>(blocks, names, census, job)?,
        _ => sort_records::<7>(blocks, names, census, job)?,
    }
    mark_ties(job)
}

fn sort_records<const W: usize>(
    blocks: Vec<Block>,
    names: &Names,
    census: &Census,
    job: &Job<'_>,
) -> Result<()> {
    job.progress.phase("sort by value", Some(2 * job.edges as u64));
    let sizes = Sizes::new(job.edges, 4 * W, job.thread_memory);
    let width = census.value_width();
    let runs = distribute::<W>(blocks, names, census, &sizes, job)?;
    let buckets = runs.first().map_or(0, Run::buckets);
    (0..buckets).into_par_iter().with_max_len(1).try_for_each(|bucket| {
        let before = |bucket| runs.iter().map(|run| run.before(bucket)).sum::<usize>();
        let start = before(bucket);
        let mut records = Vec::with_capacity(before(bucket + 1) - start);
        for run in &runs {
            records.extend_from_slice(&run.piece(bucket)?);
        }
        let records = radix::sort(records);
        let ends: Vec<_> = records.iter().map(|record| [record[W - 3], record[W - 2]]).collect();
        job.output.write(Section::Edges, start, &ends)?;
        let rows: Vec<_> = records.iter().map(|record| record[W - 1]).collect();
        job.output.write(Section::Rows, start, &rows)?;
        // Each value is stored whole, and its unused high bytes are overwritten by the next.
        let mut values = vec![0; width * records.len() + 16];
        for (index, record) in records.iter().enumerate() {
            let key = record[..W - 3].iter().fold(0, |key, &word| key << 32 | u128::from(word));
            values[index * width..][..16].copy_from_slice(&key.to_le_bytes());
        }
        job.output.write(Section::Values, start * width, &values[..width * records.len()])?;
        job.progress.step(records.len() as u64)
    })
}

/// Makes the runs. The input is freed as it is used.
fn distribute<const W: usize>(
    blocks: Vec<Block>,
    names: &Names,
    census: &Census,
    sizes: &Sizes,
    job: &Job<'_>,
) -> Result<Vec<Run<[u32; W]>>> {
    let (nodes, lowest) = (&*census.nodes, census.lowest);
    let record = |slots: [u32; 2], key: Key, row: u32| -> [u32; W] {
        let distance = key.wrapping_sub(lowest) as u128;
        std::array::from_fn(|word| match W - word {
            1 => row,
            2 => nodes[slots[1] as usize],
            3 => nodes[slots[0] as usize],
            from_end => (distance >> (32 * (from_end - 4))) as u32,
        })
    };
    let mut sample: Vec<_> =
        census.sample.iter().map(|&(slots, key, row)| record(slots, key, row)).collect();
    sample.par_sort_unstable();
    let buckets = job.edges.div_ceil(sizes.bucket).min(sample.len());
    let cuts = (1..buckets).map(|bucket| sample[bucket * sample.len() / buckets]).collect();
    let splitters = Splitters::new(cuts, |record| leading(record, 0));
    drop(sample);

    let (mut groups, mut len): (Vec<Vec<Block>>, usize) = (Vec::new(), sizes.run);
    for block in blocks {
        match groups.last_mut() {
            Some(group) if len + block.len() <= sizes.run => {
                len += block.len();
                group.push(block);
            }
            _ => {
                len = block.len();
                groups.push(vec![block]);
            }
        }
    }
    let run = |group: Vec<Block>| {
        let mut records = Vec::with_capacity(group.iter().map(Block::len).sum());
        for block in group {
            block.for_each(names, &mut { nodes }, |_, slots, key, row| {
                records.push(record(slots, key, row))
            })?;
        }
        job.progress.step(records.len() as u64)?;
        let bucket = |record: &[u32; W]| splitters.bucket(record, leading(record, 0));
        Run::new(&records, splitters.buckets(), bucket, &job.spool)
    };
    groups.into_par_iter().with_max_len(1).map(run).collect()
}

fn mark_ties(job: &Job<'_>) -> Result<()> {
    const WORDS: usize = 1 << 12;
    let values = job.output.values();
    let word = |index: usize| {
        let positions = (64 * index).max(1)..job.edges.min(64 * index + 64);
        let mut previous = values.key(positions.start as Rank - 1);
        positions.fold(0, |word, position| {
            let key = values.key(position as Rank);
            word | u64::from(std::mem::replace(&mut previous, key) == key) << (position % 64)
        })
    };
    let words = job.edges.div_ceil(64);
    (0..words).into_par_iter().step_by(WORDS).try_for_each(|first| {
        let chunk: Vec<u64> = (first..words.min(first + WORDS)).map(word).collect();
        job.output.write(Section::Ties, first, &chunk)
    })
}
