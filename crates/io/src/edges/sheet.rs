//! Works on one column of all blocks at a time.

use rayon::prelude::*;

use super::block::{Block, Flaw};
use super::column::BlockColumn;
use crate::machine::spool::Spool;
use crate::report::{Error, Faults, Progress, Result};
use crate::value::{Big, Column, Guise, Hints, Key, Notation, Scale, Survey, Unit, ValueType};

/// The blocks of all files, in input order.
pub(super) struct Sheet<'a> {
    pub blocks: Vec<Block>,
    pub faults: Faults,
    pub skips_bad_rows: bool,
    pub spool: &'a Spool,
    pub progress: &'a dyn Progress,
}

/// How the cells of a column are to be read, as far as that is known before they are.
pub(super) struct Cues<'a> {
    pub file: &'a str,
    pub label: &'a str,
    pub hints: &'a Hints,
}

/// What a column turned out to be.
pub(super) struct Settled {
    pub scale: Scale,
    pub guise: Guise,
    /// How cells in doubt were read, where that is worth telling the user.
    pub remark: Option<&'static str>,
    pub notation: Notation,
    pub unit: Option<Unit>,
}

impl Sheet<'_> {
    pub fn has_edges(&self) -> bool {
        self.blocks.iter().any(|block| !block.is_empty())
    }

    /// Gives a column one type in all blocks. Unless it came with one, that goes by way of text,
    /// of which `survey` has the evidence.
    pub fn settle(&mut self, column: usize, survey: Survey, cues: &Cues<'_>) -> Result<Settled> {
        match self.common_type(column) {
            Some(value_type) => Ok(Settled {
                scale: value_type.into(),
                guise: Guise::Plain,
                remark: None,
                notation: Notation::default(),
                unit: None,
            }),
            None => self.respell(column, survey, cues),
        }
    }

    /// Settles a column by way of text, also where it came typed.
    pub fn respell(
        &mut self,
        column: usize,
        mut survey: Survey,
        cues: &Cues<'_>,
    ) -> Result<Settled> {
        let (spool, progress) = (self.spool, self.progress);
        progress
            .phase("read values", Some(self.blocks.iter().map(Block::len).sum::<usize>() as u64));
        let type_of = |block: &Block| block.columns[column].value_type();
        let typed = self.blocks.par_iter().filter(|block| type_of(block).is_some());
        for more in typed.map(|block| block.survey(column, cues.hints)).collect::<Vec<_>>() {
            survey.merge(more?);
        }
        let mut spelling = survey.settle(cues.hints, cues.label)?;
        spelling.warning.iter().for_each(|warning| progress.warn(warning));
        let has_point = |block: &Block| {
            !matches!(
                type_of(block),
                None | Some(ValueType::Integer | ValueType::Decimal { scale: 0 })
            )
        };
        if spelling.has_decimal_comma() && self.blocks.iter().any(has_point) {
            return Err(Error::data(format!(
                "{}: text with decimal commas cannot be joined with binary files of fractions; \
                 convert one to the other's format",
                cues.file
            )));
        }
        if spelling.value_type == ValueType::BigInteger {
            spelling.big_values =
                distinct_big_values(&self.blocks, |block| block.big_values(column, &spelling))?;
        }
        self.reject(cues.label, |block| {
            progress.step(block.len() as u64)?;
            block.respell(column, &spelling, spool)
        })?;
        let (remark, notation) = (spelling.remark(), spelling.notation());
        let scale = Scale { value_type: spelling.value_type, big_values: spelling.big_values };
        Ok(Settled { scale, guise: spelling.guise, remark, notation, unit: spelling.unit })
    }

    /// Drops, as bad, the rows in which `inspect` finds flaws in the column called `label`.
    pub fn reject(
        &mut self,
        label: &str,
        inspect: impl Fn(&mut Block) -> Result<Vec<Flaw>> + Sync,
    ) -> Result<()> {
        let sift = |block: &mut Block| {
            let flaws = inspect(block)?;
            block.reject(&flaws, label, self.spool)
        };
        for faults in self.blocks.par_iter_mut().map(sift).collect::<Result<Vec<_>>>()? {
            self.faults.absorb(faults, self.skips_bad_rows)?;
        }
        Ok(())
    }

    /// Whether any key of a column passes `test`.
    pub fn any(&self, column: usize, test: impl Fn(Key) -> bool + Sync) -> Result<bool> {
        let in_block = |block: &Block| Ok(block.keys(column)?.iter().any(&test));
        self.blocks.par_iter().map(in_block).try_reduce(|| false, |a, b| Ok(a || b))
    }

    /// Replaces the column `into` by what `combine` makes of each row's keys in `from`.
    pub fn derive<T>(
        &mut self,
        into: usize,
        from: [usize; 2],
        combine: impl Fn(Key, Key) -> Result<T> + Sync,
        column: impl Fn(Vec<T>) -> Column + Sync,
    ) -> Result<()> {
        let derive_block = |block: &mut Block| {
            let (left, right) = (block.keys(from[0])?, block.keys(from[1])?);
            let cells = left.iter().zip(right.iter()).map(|(a, b)| combine(a, b));
            let cells = column(cells.collect::<Result<_>>()?);
            block.columns[into] = BlockColumn::new(cells, self.spool)?.into();
            Ok(())
        };
        self.blocks.par_iter_mut().try_for_each(derive_block)
    }

    /// The type that the column's keys have in all blocks already, if there is one.
    fn common_type(&self, column: usize) -> Option<ValueType> {
        let mut types = self.blocks.iter().map(|block| block.columns[column].value_type());
        let first = types.next().unwrap_or(Some(ValueType::Integer))?;
        types.try_fold(first, |common, next| match (common, next?) {
            (common, next) if common == next => Some(common),
            (ValueType::Time { .. }, next @ ValueType::Time { .. }) => common.join(next),
            _ => None,
        })
    }
}

/// The values that `of_block` finds in any of `blocks`, each once, in rising order.
pub(super) fn distinct_big_values(
    blocks: &[Block],
    of_block: impl Fn(&Block) -> Result<Vec<Big>> + Sync,
) -> Result<Vec<Big>> {
    let distinct = |mut values: Vec<Big>| {
        values.par_sort_unstable();
        values.dedup();
        values.shrink_to_fit();
        values
    };
    let by_block = blocks.par_iter().map(|block| of_block(block).map(distinct));
    Ok(distinct(by_block.collect::<Result<Vec<_>>>()?.concat()))
}
