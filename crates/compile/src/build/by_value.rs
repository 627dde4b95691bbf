//! Sorts the edges by (value, source, target, row), and writes the sections in that order.

use rayon::prelude::*;
use uptrail_io::Result;
use uptrail_io::edges::{Block, Names};

use super::census::{Census, Sampled};
use super::record::{Packing, with_words};
use super::sorter::{self, Sort};
use super::workshop::Workshop;
use crate::index::Rank;
use crate::index::format::Section;

/// The sort of the edges, and all that it needs.
pub(super) struct ByValue<'a> {
    pub names: &'a Names,
    pub census: &'a Census,
    pub packing: &'a Packing,
    pub shop: &'a Workshop<'a>,
}

impl ByValue<'_> {
    pub fn sort(&self, blocks: Vec<Block>) -> Result<()> {
        fn sort<const W: usize>(job: &ByValue<'_>, blocks: Vec<Block>) -> Result<()> {
            sorter::sort::<W, _>("sort by value", job, blocks, job.shop)
        }
        with_words!(self.packing.words(), sort(self, blocks))?;
        mark_ties(self.shop)
    }

    /// The record of an edge, but for its keys.
    #[inline(always)]
    fn bare_record<const W: usize>(&self, nodes: &[u32], slots: [u32; 2], row: u32) -> [u32; W] {
        let mut record = [0; W];
        record[self.packing.source] = nodes[slots[0] as usize];
        record[self.packing.source + 1] = nodes[slots[1] as usize];
        record[self.packing.row] = row;
        record
    }

    #[inline(always)]
    fn ends<const W: usize>(&self, record: &[u32; W]) -> [u32; 2] {
        [record[self.packing.source], record[self.packing.source + 1]]
    }
}

impl<const W: usize> Sort<W> for ByValue<'_> {
    type Lot = Block;

    fn len(block: &Block) -> usize {
        block.len()
    }

    fn sample(&self) -> Vec<[u32; W]> {
        let record = |Sampled { slots, row, keys }: &Sampled| {
            let mut record = self.bare_record(&self.census.nodes, *slots, *row);
            for (field, &key) in self.packing.fields.iter().zip(keys) {
                field.put(key, &mut record);
            }
            record
        };
        self.census.sample.iter().map(record).collect()
    }

    fn gather(&self, block: Block, records: &mut Vec<[u32; W]>) -> Result<()> {
        let first = records.len();
        block.for_each(self.names, &mut &*self.census.nodes, |nodes, slots, row| {
            records.push(self.bare_record(nodes, slots, row));
        })?;
        for (column, field) in self.packing.fields.iter().enumerate() {
            let keys = block.keys(column)?;
            for (index, record) in records[first..].iter_mut().enumerate() {
                field.put(keys.get(index), record);
            }
        }
        for index in first..records.len() {
            let mut record = records[index];
            if block.runs_back(self.ends(&record)) {
                record.swap(self.packing.source, self.packing.source + 1);
                records.push(record);
            }
        }
        Ok(())
    }

    fn write(&self, start: usize, records: &[[u32; W]]) -> Result<()> {
        let output = self.shop.output;
        let ends: Vec<_> = records.iter().map(|record| self.ends(record)).collect();
        output.write(Section::Edges, start, &ends)?;
        let rows: Vec<_> = records.iter().map(|record| record[self.packing.row]).collect();
        output.write(Section::Rows, start, &rows)?;
        let value = &self.packing.fields[0];
        output.write(Section::Values, start * value.extent.width(), &value.cells(records))
    }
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
