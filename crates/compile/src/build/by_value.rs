//! Sorts the edges by (value, source, label, target, end, amount, row), and writes the sections in
//! that order.

use std::ops::Range;

use rayon::prelude::*;
use uptrail_io::Result;
use uptrail_io::edges::{Block, Names, Payload};

use super::census::{Census, Sampled};
use super::columns::ColumnWriter;
use super::record::{Packing, with_words};
use super::sorter::{self, Sort};
use super::workshop::Workshop;
use crate::gallop::gallop;
use crate::index::Rank;
use crate::index::format::Section;

/// The sort of the edges, and all that it needs.
pub(super) struct ByValue<'a> {
    pub names: &'a Names,
    pub payload: &'a Payload,
    pub columns: &'a ColumnWriter<'a>,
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

    /// Writes some `columns` of sorted `records` to their cells from `start` on.
    pub fn write_columns<const W: usize>(
        &self,
        columns: impl IntoIterator<Item = usize>,
        start: usize,
        records: &[[u32; W]],
    ) -> Result<()> {
        let write =
            |column| self.columns.write(column, start, &self.packing.fields[column], records);
        columns.into_iter().try_for_each(write)
    }

    /// Looks up the value and the end of sorted `records` among all values, which are written.
    fn spans<const W: usize>(&self, records: &[[u32; W]]) -> Vec<[Rank; 2]> {
        let values = self.shop.output.values();
        let parts: Vec<_> = values.parts().collect();
        let rank = |from: Rank, columns: Range<usize>, record: &[u32; W]| {
            let keys = self.packing.fields[columns].iter().map(|field| field.key(record));
            let is_lower = |place| parts.iter().map(|part| part.key(place)).lt(keys.clone());
            from + gallop((values.count() - from) as usize, |nth| is_lower(from + nth as Rank))
                as Rank
        };
        let mut value = 0;
        let span = |record| {
            value = rank(value, self.payload.value_columns(), record);
            [value, rank(value, self.payload.end_columns(), record)]
        };
        records.iter().map(span).collect()
    }

    /// The record of an edge, but for its keys.
    #[inline(always)]
    fn bare_record<const W: usize>(&self, nodes: &[u32], slots: [u32; 2], row: u32) -> [u32; W] {
        let mut record = [0; W];
        record[self.packing.ends[0]] = nodes[slots[0] as usize];
        record[self.packing.ends[1]] = nodes[slots[1] as usize];
        record[self.packing.row] = row;
        record
    }

    #[inline(always)]
    fn ends<const W: usize>(&self, record: &[u32; W]) -> [u32; 2] {
        self.packing.ends.map(|word| record[word])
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
                record.swap(self.packing.ends[0], self.packing.ends[1]);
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
        self.write_columns(self.payload.amount_column(), start, records)?;
        self.write_columns(self.payload.label_column(), start, records)?;
        match self.payload.has_ends {
            true => output.write(Section::Spans, start, &self.spans(records)),
            false => self.write_columns(self.payload.value_columns(), start, records),
        }
    }
}

fn mark_ties(shop: &Workshop<'_>) -> Result<()> {
    const WORDS: usize = 1 << 12;
    let values = shop.output.values();
    let spans: &[[Rank; 2]] = shop.output.read(Section::Spans);
    let is_tied = |position: usize| match spans.get(position) {
        Some(&[value, _]) => value == spans[position - 1][0],
        None => values.compare(position as Rank - 1, position as Rank).is_eq(),
    };
    let word = |index: usize| {
        let positions = (64 * index).max(1)..shop.edges.min(64 * index + 64);
        positions.fold(0, |word, position| word | u64::from(is_tied(position)) << (position % 64))
    };
    let words = shop.edges.div_ceil(64);
    (0..words).into_par_iter().step_by(WORDS).try_for_each(|first| {
        let chunk: Vec<u64> = (first..words.min(first + WORDS)).map(word).collect();
        shop.output.write(Section::Ties, first, &chunk)
    })
}
