//! Sorts the edges' values and their ends into one list, so that ranks can compare the two.

use std::ops::Range;

use uptrail_io::Result;
use uptrail_io::edges::Block;

use super::by_value::ByValue;
use super::census::Sampled;
use super::record::with_words;
use super::sorter::{self, Sort};

/// A record is a value, laid out as an edge's is, and then a row that keeps equal ones apart.
struct Moments<'a>(&'a ByValue<'a>);

pub(super) fn sort(edges: &ByValue<'_>, blocks: &[Block]) -> Result<()> {
    fn sort<'a, const W: usize>(job: &Moments<'a>, blocks: &'a [Block]) -> Result<()> {
        sorter::sort::<W, _>("sort ends", job, blocks.iter().collect(), job.0.shop)
    }
    with_words!(edges.packing.ends[0] + 1, sort(&Moments(edges), blocks))
}

impl Moments<'_> {
    /// The columns of an edge's value, and those of its end.
    fn both(&self) -> [Range<usize>; 2] {
        [self.0.payload.value_columns(), self.0.payload.end_columns()]
    }
}

impl<'a, const W: usize> Sort<W> for Moments<'a> {
    type Lot = &'a Block;

    fn len(block: &&Block) -> usize {
        2 * block.len()
    }

    fn sample(&self) -> Vec<[u32; W]> {
        let packing = self.0.packing;
        let records = |Sampled { row, keys, .. }: &Sampled| {
            self.both().map(|columns| {
                let mut record = [0; W];
                for (field, &key) in packing.fields.iter().zip(&keys[columns]) {
                    field.put(key, &mut record);
                }
                record[packing.ends[0]] = *row;
                record
            })
        };
        self.0.census.sample.iter().flat_map(records).collect()
    }

    fn gather(&self, block: &Block, records: &mut Vec<[u32; W]>) -> Result<()> {
        let packing = self.0.packing;
        for columns in self.both() {
            let parts = columns.map(|column| block.keys(column)).collect::<Result<Vec<_>>>()?;
            let mut index = 0;
            block.for_each(self.0.names, &mut &[0_u8; 0][..], |_, slots, row| {
                let mut record = [0; W];
                for (field, keys) in packing.fields.iter().zip(&parts) {
                    field.put(keys.get(index), &mut record);
                }
                record[packing.ends[0]] = row;
                records.push(record);
                records.extend(block.runs_back(slots).then_some(record));
                index += 1;
            })?;
        }
        Ok(())
    }

    fn write(&self, start: usize, records: &[[u32; W]]) -> Result<()> {
        self.0.write_columns(self.0.payload.value_columns(), start, records)
    }
}
