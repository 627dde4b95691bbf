//! Collects the blocks, and gives their values one type.

use rayon::prelude::*;

use super::block::Block;
use super::list::MAX_EDGES;
use super::schema::EdgeSchema;
use crate::machine::spool::Spool;
use crate::options::ReadOptions;
use crate::report::{Error, Faults, Progress, Result};
use crate::value::{Big, Spelling, Survey, ValueType};

/// What the chunks have given, in input order.
#[derive(Default)]
pub(super) struct Gathered {
    pub blocks: Vec<Block>,
    pub survey: Survey,
    pub faults: Faults,
    pub rows: u64,
    pub edges: u64,
}

/// What the values turned out to be.
#[derive(Default)]
pub(super) struct Settled {
    pub value_type: ValueType,
    pub big_values: Vec<Big>,
    /// How cells in doubt were read, where that is worth telling the user.
    pub reading: Option<&'static str>,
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
    ) -> Result<Settled> {
        if let Some(value_type) = self.common_type() {
            return Ok(Settled { value_type, ..Settled::default() });
        }
        progress.phase("read values", Some(self.edges));
        let hints = options.hints()?;
        let typed = self.blocks.par_iter().filter(|block| block.value_type().is_some());
        for survey in typed.map(|block| block.survey(&hints)).collect::<Vec<_>>() {
            self.survey.merge(survey?);
        }
        let mut spelling = self.survey.settle(&hints, &schema.value.label, schema.delimiter)?;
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
        if spelling.value_type == ValueType::BigInteger {
            spelling.big_values = self.big_values(&spelling)?;
        }
        let respell = |block: &mut Block| {
            progress.step(block.len() as u64)?;
            block.respell(&spelling, &schema.value.label, spool)
        };
        for faults in self.blocks.par_iter_mut().map(respell).collect::<Result<Vec<_>>>()? {
            self.faults.absorb(faults, options.skip_bad_rows)?;
        }
        Ok(Settled {
            value_type: spelling.value_type,
            reading: spelling.remark(),
            big_values: spelling.big_values,
        })
    }

    /// The type that the keys of all blocks have already, if there is one.
    fn common_type(&self) -> Option<ValueType> {
        let mut types = self.blocks.iter().map(Block::value_type);
        let first = types.next().unwrap_or(Some(ValueType::Integer))?;
        types.try_fold(first, |common, next| match (common, next?) {
            (common, next) if common == next => Some(common),
            (
                ValueType::Time { zoned, fine, implied_utc },
                ValueType::Time { zoned: also, fine: finer, implied_utc: too },
            ) if zoned == also => Some(ValueType::Time {
                zoned,
                fine: fine || finer,
                implied_utc: implied_utc && too,
            }),
            _ => None,
        })
    }

    fn big_values(&self, spelling: &Spelling) -> Result<Vec<Big>> {
        let by_block = self.blocks.par_iter().map(|block| block.big_values(spelling));
        let mut values = by_block.collect::<Result<Vec<_>>>()?.concat();
        values.par_sort_unstable();
        values.dedup();
        Ok(values)
    }
}
