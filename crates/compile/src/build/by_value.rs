//! Sorts the edges by (value, source, target, row), and writes the sections in that order.

use rayon::prelude::*;
use uptrail_io::Result;
use uptrail_io::edges::{Block, Names};
use uptrail_io::value::Key;

use super::buckets::{Pile, Sizes, Splitters};
use super::census::Census;
use super::radix::{self, leading};
use super::workshop::Workshop;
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
    shop: &Workshop<'_>,
) -> Result<()> {
    match record_size(census) {
        16 => sort_records::<4>(blocks, names, census, shop)?,
        20 => sort_records::<5>(blocks, names, census, shop)?,
        _ => sort_records::<7>(blocks, names, census, shop)?,
    }
    mark_ties(shop)
}

fn sort_records<const W: usize>(
    blocks: Vec<Block>,
    names: &Names,
    census: &Census,
    shop: &Workshop<'_>,
) -> Result<()> {
    shop.progress.phase("sort by value", Some(2 * shop.edges as u64));
    let sizes = Sizes::new(shop.edges, 4 * W, shop.thread_memory);
    let width = census.value_width();
    let piles = distribute::<W>(blocks, names, census, &sizes, shop)?;
    let buckets = piles.first().map_or(0, Pile::buckets);
    (0..buckets).into_par_iter().with_max_len(1).try_for_each(|bucket| {
        let before = |bucket| piles.iter().map(|pile| pile.before(bucket)).sum::<usize>();
        let start = before(bucket);
        let mut records = Vec::with_capacity(before(bucket + 1) - start);
        for pile in &piles {
            records.extend_from_slice(&pile.piece(bucket)?);
        }
        let records = radix::sort(records);
        let ends: Vec<_> = records.iter().map(|record| [record[W - 3], record[W - 2]]).collect();
        shop.output.write(Section::Edges, start, &ends)?;
        let rows: Vec<_> = records.iter().map(|record| record[W - 1]).collect();
        shop.output.write(Section::Rows, start, &rows)?;
        // Each value is stored whole, and its unused high bytes are overwritten by the next.
        let mut values = vec![0; width * records.len() + 16];
        for (index, record) in records.iter().enumerate() {
            let key = record[..W - 3].iter().fold(0, |key, &word| key << 32 | u128::from(word));
            values[index * width..][..16].copy_from_slice(&key.to_le_bytes());
        }
        shop.output.write(Section::Values, start * width, &values[..width * records.len()])?;
        shop.progress.step(records.len() as u64)
    })
}

/// Makes the piles. The input is freed as it is used.
fn distribute<const W: usize>(
    blocks: Vec<Block>,
    names: &Names,
    census: &Census,
    sizes: &Sizes,
    shop: &Workshop<'_>,
) -> Result<Vec<Pile<[u32; W]>>> {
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
    let buckets = shop.edges.div_ceil(sizes.bucket).min(sample.len());
    let cuts = (1..buckets).map(|bucket| sample[bucket * sample.len() / buckets]).collect();
    let splitters = Splitters::new(cuts, |record| leading(record, 0));
    drop(sample);

    let (mut groups, mut len): (Vec<Vec<Block>>, usize) = (Vec::new(), sizes.pile);
    for block in blocks {
        match groups.last_mut() {
            Some(group) if len + block.len() <= sizes.pile => {
                len += block.len();
                group.push(block);
            }
            _ => {
                len = block.len();
                groups.push(vec![block]);
            }
        }
    }
    let pile = |group: Vec<Block>| {
        let mut records = Vec::with_capacity(group.iter().map(Block::len).sum());
        for block in group {
            block.for_each(names, &mut { nodes }, |_, slots, key, row| {
                records.push(record(slots, key, row))
            })?;
        }
        shop.progress.step(records.len() as u64)?;
        let bucket = |record: &[u32; W]| splitters.bucket(record, leading(record, 0));
        Pile::new(&records, splitters.buckets(), bucket, &shop.spool)
    };
    groups.into_par_iter().with_max_len(1).map(pile).collect()
}

fn mark_ties(shop: &Workshop<'_>) -> Result<()> {
    const WORDS: usize = 1 << 12;
    let values = shop.output.values();
    let word = |index: usize| {
        let positions = (64 * index).max(1)..shop.edges.min(64 * index + 64);
        let mut previous = values.key(positions.start as Rank - 1);
        positions.fold(0, |word, position| {
            let key = values.key(position as Rank);
            word | u64::from(std::mem::replace(&mut previous, key) == key) << (position % 64)
        })
    };
    let words = shop.edges.div_ceil(64);
    (0..words).into_par_iter().step_by(WORDS).try_for_each(|first| {
        let chunk: Vec<u64> = (first..words.min(first + WORDS)).map(word).collect();
        shop.output.write(Section::Ties, first, &chunk)
    })
}
