//! Counts degrees, and numbers the nodes: busy ones first, so that they share cache lines.

use rayon::prelude::*;
use uptrail_io::edges::{Block, EdgeList, Names};
use uptrail_io::machine::memory::Pages;
use uptrail_io::value::Key;
use uptrail_io::{Name, Progress, Result, Side};

use crate::index::NodeId;

/// One edge in this many is sampled, to cut the sort into even buckets.
const SAMPLE_RATE: usize = 1024;

pub(super) struct Census {
    /// The name slot of each node, and the node of each slot that is in an edge.
    pub slots: Vec<u32>,
    pub nodes: Pages<NodeId>,
    /// The CSR offsets by source and by target.
    pub offsets: [Vec<u32>; 2],
    pub lowest: Key,
    pub highest: Key,
    /// Edges as (slots, key, row).
    pub sample: Vec<([u32; 2], Key, u32)>,
}

/// What one thread saw of its share of the edges.
struct Tally {
    degrees: Pages<[u32; 2]>,
    lowest: Key,
    highest: Key,
    sample: Vec<([u32; 2], Key, u32)>,
}

impl Tally {
    fn of(blocks: &[Block], names: &Names, progress: &dyn Progress) -> Result<Self> {
        let mut pages = Pages::<[u32; 2]>::zeroed(names.slots());
        let mut degrees = &mut *pages;
        let (mut lowest, mut highest, mut sample) = (Key::MAX, Key::MIN, Vec::new());
        // Random strides, so that no period in the input can bias the sample.
        let (mut random, mut skip) = (fastrand::Rng::with_seed(0), 0);
        for block in blocks {
            block.for_each(names, &mut degrees, |degrees, slots, key, row| {
                for side in Side::BOTH {
                    degrees[slots[side] as usize][side] += 1;
                }
                (lowest, highest) = (lowest.min(key), highest.max(key));
                if skip == 0 {
                    sample.push((slots, key, row));
                    skip = random.usize(1..2 * SAMPLE_RATE);
                }
                skip -= 1;
            })?;
            progress.step(block.len() as u64)?;
        }
        Ok(Self { degrees: pages, lowest, highest, sample })
    }

    fn merge(mut self, other: Self) -> Self {
        let pairs = self.degrees.par_iter_mut().zip(&*other.degrees).with_min_len(1 << 16);
        pairs.for_each(|(a, b)| *a = [a[0] + b[0], a[1] + b[1]]);
        self.sample.extend(other.sample);
        Self {
            lowest: self.lowest.min(other.lowest),
            highest: self.highest.max(other.highest),
            ..self
        }
    }
}

impl Census {
    pub fn take(list: &EdgeList, memory: usize, progress: &dyn Progress) -> Result<Self> {
        progress.phase("number nodes", Some(list.len() as u64));
        let names = &list.names;
        // Each share has its own counters. The nodes' part of the budget has room for two sets.
        let shares = (memory / 64 / names.slots().max(1)).max(2).min(rayon::current_num_threads());
        let shares = list.blocks.par_chunks(list.blocks.len().div_ceil(shares).max(1));
        let tallies =
            shares.map(|blocks| Tally::of(blocks, names, progress)).collect::<Result<Vec<_>>>()?;
        let empty = || Tally {
            degrees: Pages::zeroed(names.slots()),
            lowest: 0,
            highest: 0,
            sample: Vec::new(),
        };
        let Tally { degrees, lowest, highest, sample } =
            tallies.into_iter().reduce(Tally::merge).unwrap_or_else(empty);

        let slots = order(names, &degrees);
        let offsets = |side: Side| {
            let degrees = &*degrees;
            let mut offsets = Vec::with_capacity(slots.len() + 1);
            let mut total = 0;
            offsets.push(0);
            offsets.extend(slots.iter().map(|&slot| {
                total += degrees[slot as usize][side];
                total
            }));
            offsets
        };
        let offsets = rayon::join(|| offsets(Side::Source), || offsets(Side::Target)).into();
        drop(degrees);
        let mut nodes = Pages::zeroed(names.slots());
        let by_slot = &mut *nodes;
        (0..).zip(&slots).for_each(|(node, &slot)| by_slot[slot as usize] = node);
        Ok(Self { slots, nodes, offsets, lowest, highest, sample })
    }

    /// The bytes needed for a value's distance from the lowest.
    pub fn value_width(&self) -> usize {
        (128 - self.highest.abs_diff(self.lowest).leading_zeros()).div_ceil(8) as usize
    }
}

/// The slots that are in an edge, by falling order of magnitude of their degree, then by name.
///
/// Going by magnitude alone keeps whatever locality the names had.
fn order(names: &Names, degrees: &[[u32; 2]]) -> Vec<u32> {
    let class = |slot: u32| {
        let [out, incoming] = degrees[slot as usize].map(u64::from);
        (out + incoming).leading_zeros() as usize
    };
    const UNUSED: usize = 64;
    // A prefix of the name settles most comparisons without a visit to the name itself.
    let prefix = |slot: u32| match names.get(slot) {
        Name::Number(number) => number,
        Name::Text(text) => {
            let bytes = text.iter().chain(&[0; 8]).take(8);
            1 << 63 | bytes.fold(0, |prefix, &byte| prefix << 8 | u64::from(byte)) >> 1
        }
    };
    let unsorted = names.sorted_slots() as u32..names.slots() as u32;
    let mut hashed: Vec<(u64, u32)> =
        unsorted.into_par_iter().map(|slot| (prefix(slot), slot)).collect();
    hashed.par_sort_unstable_by(|a, b| {
        a.0.cmp(&b.0).then_with(|| names.get(a.1).cmp(&names.get(b.1)))
    });
    let by_name = (0..names.sorted_slots() as u32).chain(hashed.iter().map(|entry| entry.1));

    let mut starts = [0; UNUSED + 2];
    (0..names.slots() as u32).for_each(|slot| starts[class(slot) + 1] += 1);
    (1..starts.len()).for_each(|class| starts[class] += starts[class - 1]);
    let mut slots = vec![0; starts[UNUSED]];
    by_name.filter(|&slot| class(slot) != UNUSED).for_each(|slot| {
        slots[starts[class(slot)]] = slot;
        starts[class(slot)] += 1;
    });
    slots
}
