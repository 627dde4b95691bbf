//! Counts degrees, and numbers the nodes: busy ones first, so that they share cache lines.

use rayon::prelude::*;
use uptrail_io::edges::{Block, EdgeList, Names};
use uptrail_io::machine::memory::Pages;
use uptrail_io::value::Key;
use uptrail_io::{Name, Progress, Result, Side};

use crate::index::NodeId;

/// One row in this many is sampled, to cut the sorts into even buckets.
const SAMPLE_RATE: usize = 1024;

pub(super) struct Census {
    /// The name slot of each node, and the node of each slot or alias that is in an edge.
    pub slots: Vec<u32>,
    pub nodes: Pages<NodeId>,
    /// The CSR offsets by source and by target.
    pub offsets: [Vec<u32>; 2],
    /// One for each column. A part of the value has the same as that part of the end.
    pub extents: Vec<Extent>,
    pub sample: Vec<Sampled>,
}

/// An edge of the sample.
pub(super) struct Sampled {
    pub slots: [u32; 2],
    pub row: u32,
    /// One for each column.
    pub keys: Vec<Key>,
}

/// The range of some keys.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub lowest: Key,
    highest: Key,
}

impl Extent {
    const EMPTY: Self = Self { lowest: Key::MAX, highest: Key::MIN };

    fn of(key: Key) -> Self {
        Self { lowest: key, highest: key }
    }

    fn join(self, other: Self) -> Self {
        Self { lowest: self.lowest.min(other.lowest), highest: self.highest.max(other.highest) }
    }

    /// The bytes needed for a key's distance from the lowest.
    pub fn width(self) -> usize {
        (128 - self.highest.abs_diff(self.lowest).leading_zeros()).div_ceil(8) as usize
    }
}

/// What one thread saw of its share of the edges.
struct Tally {
    degrees: Pages<[u32; 2]>,
    extents: Vec<Extent>,
    sample: Vec<Sampled>,
    /// The sample takes random strides, so that no period in the input can bias it.
    random: fastrand::Rng,
    rows_to_skip: usize,
}

impl Tally {
    fn new(list: &EdgeList) -> Self {
        Self {
            degrees: Pages::zeroed(list.names.slots_and_aliases()),
            extents: list.payload.scales().map(|_| Extent::EMPTY).collect(),
            sample: Vec::new(),
            random: fastrand::Rng::with_seed(0),
            rows_to_skip: 0,
        }
    }

    fn add(&mut self, block: &Block, names: &Names) -> Result<()> {
        let columns = (0..self.extents.len()).map(|column| block.keys(column));
        let columns = columns.collect::<Result<Vec<_>>>()?;
        for (extent, keys) in self.extents.iter_mut().zip(&columns) {
            *extent = keys.iter().map(Extent::of).fold(*extent, Extent::join);
        }
        let (mut index, mut next_sampled) = (0, self.rows_to_skip);
        block.for_each(names, &mut &mut *self.degrees, |degrees, slots, row| {
            let runs_back = block.runs_back(slots);
            for side in Side::BOTH {
                degrees[slots[side] as usize][side] += 1;
                if runs_back {
                    degrees[slots[side] as usize][side.opposite()] += 1;
                }
            }
            if index == next_sampled {
                let keys = columns.iter().map(|keys| keys.get(index)).collect();
                let is_turned = runs_back && self.random.bool();
                let slots = if is_turned { [slots[1], slots[0]] } else { slots };
                self.sample.push(Sampled { slots, row, keys });
                next_sampled += self.random.usize(1..2 * SAMPLE_RATE);
            }
            index += 1;
        })?;
        self.rows_to_skip = next_sampled - index;
        Ok(())
    }

    fn merge(mut self, other: Self) -> Self {
        let pairs = self.degrees.par_iter_mut().zip(&*other.degrees).with_min_len(1 << 16);
        pairs.for_each(|(a, b)| *a = [a[0] + b[0], a[1] + b[1]]);
        for (extent, more) in self.extents.iter_mut().zip(other.extents) {
            *extent = extent.join(more);
        }
        self.sample.extend(other.sample);
        self
    }
}

impl Census {
    pub fn take(list: &EdgeList, memory: usize, progress: &dyn Progress) -> Result<Self> {
        progress.phase("number nodes", Some(list.len() as u64));
        let names = &list.names;
        // Each share has its own counters. The nodes' part of the budget has room for two sets.
        let shares = (memory / 64 / names.slots_and_aliases().max(1))
            .max(2)
            .min(rayon::current_num_threads());
        let shares = list.blocks.par_chunks(list.blocks.len().div_ceil(shares).max(1));
        let tally = |blocks: &[Block]| {
            let mut tally = Tally::new(list);
            for block in blocks {
                tally.add(block, names)?;
                progress.step(block.len() as u64)?;
            }
            Ok(tally)
        };
        let tallies = shares.map(tally).collect::<Result<Vec<_>>>()?;
        let Tally { mut degrees, mut extents, sample, .. } =
            tallies.into_iter().reduce(Tally::merge).unwrap_or_else(|| Tally::new(list));
        if list.is_empty() {
            extents.fill(Extent::of(0));
        }
        for (value, end) in list.payload.value_columns().zip(list.payload.end_columns()) {
            extents[value] = extents[value].join(extents[end]);
            extents[end] = extents[value];
        }

        let by_slot = &mut *degrees;
        for (alias, slot) in names.aliases() {
            by_slot[slot] = Side::BOTH.map(|side| by_slot[slot][side] + by_slot[alias][side]);
        }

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
        let mut nodes = Pages::zeroed(names.slots_and_aliases());
        let by_slot = &mut *nodes;
        (0..).zip(&slots).for_each(|(node, &slot)| by_slot[slot as usize] = node);
        names.aliases().for_each(|(alias, slot)| by_slot[alias] = by_slot[slot]);
        Ok(Self { slots, nodes, offsets, extents, sample })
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
