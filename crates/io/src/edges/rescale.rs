//! Brings columns whose values are compared with each other to one scale.

use rayon::prelude::*;

use super::block::Block;
use super::column::BlockColumn;
use super::sheet::distinct_big_values;
use crate::machine::spool::Spool;
use crate::report::{Error, Result};
use crate::value::{Scale, ValueType};

/// One column of some blocks, and what its keys stand for.
#[derive(Clone, Copy)]
pub(super) struct Scaled<'a> {
    pub blocks: &'a [Block],
    pub column: usize,
    pub scale: &'a Scale,
}

/// The scale of `value_type`, a join of the types of `columns`, that holds just their values.
pub(super) fn common_scale(value_type: ValueType, columns: &[Scaled<'_>]) -> Result<Scale> {
    let mut common = Scale::from(value_type);
    if value_type != ValueType::BigInteger {
        return Ok(common);
    }
    for &Scaled { blocks, column, scale } in columns {
        common.big_values.extend(distinct_big_values(blocks, |block| {
            Ok(block.keys(column)?.iter().map(|key| scale.domain().big(key)).collect())
        })?);
    }
    common.big_values.par_sort_unstable();
    common.big_values.dedup();
    Ok(common)
}

/// Moves a column of `blocks` from its scale to a `common` one. Messages call it `what`.
pub(super) fn rescale(
    blocks: &mut [Block],
    column: usize,
    [scale, common]: [&Scale; 2],
    what: &str,
    spool: &Spool,
) -> Result<()> {
    let (from, to) = (scale.domain(), common.domain());
    if from.has_keys_of(to) {
        return Ok(());
    }
    let recode = |key| {
        from.recode(key, to).ok_or_else(|| {
            Error::data(format!(
                "{what}: {} has too many digits to be compared exactly with the other {} values; \
                 round them to the same precision",
                from.show(key),
                to.value_type
            ))
        })
    };
    let recode_block = |block: &mut Block| {
        let keys = block.keys(column)?.iter().map(recode).collect::<Result<_>>()?;
        block.columns[column] = BlockColumn::of_keys(to.value_type, keys, spool)?.into();
        Ok(())
    };
    // Collected, so that the error is the first in input order.
    blocks.par_iter_mut().map(recode_block).collect::<Vec<_>>().into_iter().collect()
}
