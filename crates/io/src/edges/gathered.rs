//! Collects the blocks, and numbers their rows.

use super::block::Block;
use super::decode::Decoded;
use super::list::require_room;
use crate::report::{Faults, Result};
use crate::value::Survey;

/// What the chunks have given, in input order.
#[derive(Default)]
pub(super) struct Gathered {
    pub blocks: Vec<Block>,
    /// One for each measure.
    pub surveys: Vec<Survey>,
    pub faults: Faults,
    pub rows: u64,
    edges: u64,
}

impl Gathered {
    /// Takes in the next chunk. A bad row stops the run unless it is to be skipped.
    pub fn add(&mut self, decoded: Decoded, skip_bad_rows: bool) -> Result<()> {
        let Decoded { mut blocks, surveys, faults, data_rows } = decoded;
        self.faults.absorb(faults, skip_bad_rows)?;
        self.surveys.resize_with(surveys.len(), Survey::default);
        self.surveys.iter_mut().zip(surveys).for_each(|(survey, later)| survey.merge(later));
        self.number(&mut blocks, data_rows)?;
        self.blocks.extend(blocks);
        Ok(())
    }

    /// Numbers the rows of `blocks` on from those so far. They span so many `rows`.
    pub fn number(&mut self, blocks: &mut [Block], rows: u32) -> Result<()> {
        for block in blocks {
            block.first_row = self.rows;
            self.edges += block.len() as u64;
        }
        self.rows += u64::from(rows);
        require_room(self.rows.max(self.edges))
    }
}
