//! Collects the blocks, and numbers their rows.

use super::block::Block;
use super::list::MAX_EDGES;
use crate::report::{Error, Faults, Result};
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
    pub fn add_surveys(&mut self, later: Vec<Survey>) {
        self.surveys.resize_with(later.len(), Survey::default);
        self.surveys.iter_mut().zip(later).for_each(|(survey, later)| survey.merge(later));
    }

    pub fn add(&mut self, mut block: Option<Block>, rows: u32) -> Result<()> {
        self.number(block.as_mut_slice(), rows)?;
        self.blocks.extend(block);
        Ok(())
    }

    /// Numbers the rows of `blocks` on from those so far. They span so many `rows`.
    pub fn number(&mut self, blocks: &mut [Block], rows: u32) -> Result<()> {
        for block in blocks {
            block.first_row = self.rows;
            self.edges += block.len() as u64;
        }
        self.rows += u64::from(rows);
        if self.rows.max(self.edges) > MAX_EDGES {
            return Err(Error::data(format!(
                "the input is past the limit of {MAX_EDGES} edges; split it"
            )));
        }
        Ok(())
    }
}
