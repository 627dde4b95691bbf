//! Collects the blocks, and gives their values one type.

use rayon::prelude::*;

use super::block::Block;
use super::list::MAX_EDGES;
use super::schema::EdgeSchema;
use crate::machine::spool::Spool;
use crate::options::ReadOptions;
use crate::report::{Error, Faults, Progress, Result};
use crate::value::{Survey, ValueType};

/// What the chunks have given, in input order.
#[derive(Default)]
pub(super) struct Gathered {
    pub blocks: Vec<Block>,
    pub survey: Survey,
    pub faults: Faults,
    pub rows: u64,
    pub edges: u64,
}

impl Gathered {
    pub fn add(&mut self, block: Option<Block>, rows: u32) -> Result<()> {
        if let Some(mut block) = block {
            block.first_row = self.rows;
            self.edges += block.len() as u64;
            self.blocks.push(block);
        }
        self.rows += u64::from(rows);
        if self.rows.max(self.edges) > MAX_EDGES {
            return Err(Error::data(format!(
                "the input is past the limit of {MAX_EDGES} edges; split it"
            )));
        }
        Ok(())
    }

    /// Gives all blocks one value type. Unless they came with one, that goes by way of text.
    pub fn settle(
        &mut self,
        schema: &EdgeSchema,
        options: &ReadOptions,
        spool: &Spool,
        progress: &dyn Progress,
    ) -> Result<(ValueType, Option<&'static str>)> {
        let first = self.blocks.first().map_or(Some(ValueType::Integer), Block::value_type);
        if let Some(value_type) = first
            && self.blocks.iter().all(|block| block.value_type() == first)
        {
            return Ok((value_type, None));
        }
        progress.phase("read values", Some(self.edges));
        let hints = options.hints()?;
        let typed = self.blocks.par_iter().filter(|block| block.value_type().is_some());
        for survey in typed.map(|block| block.survey(&hints)).collect::<Vec<_>>() {
            self.survey.merge(survey?);
        }
        let spelling = self.survey.settle(&hints, &schema.value.label, schema.delimiter)?;
        let has_point = |block: &Block| {
            !matches!(
                block.value_type(),
                None | Some(ValueType::Integer | ValueType::Decimal { scale: 0 })
            )
        };
        if spelling.has_decimal_comma() && self.blocks.iter().any(has_point) {
            return Err(Error::data(format!(
                "{}: text with decimal commas cannot be joined with binary files of fractions; \
                 convert one to the other's format",
                schema.file
            )));
        }
        let respell = |block: &mut Block| {
            progress.step(block.len() as u64)?;
            block.respell(&spelling, &schema.value.label, spool)
        };
        for faults in self.blocks.par_iter_mut().map(respell).collect::<Result<Vec<_>>>()? {
            self.faults.absorb(faults, options.skip_bad_rows)?;
        }
        Ok((spelling.value_type, spelling.remark()))
    }
}
