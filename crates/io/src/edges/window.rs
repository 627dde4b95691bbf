//! Drops the edges outside a window, for an index that rolls on as days are added.

use rayon::prelude::*;

use super::block::Block;
use super::join::{Share, share_scale};
use super::list::EdgeList;
use crate::report::Result;
use crate::value::{Key, ValueType};

impl EdgeList {
    /// Keeps the edges whose value and end, in their first part, are from `min` to `max`. Rows keep
    /// their numbers.
    pub fn keep_between(&mut self, [min, max]: [Key; 2]) -> Result<()> {
        let end_column = self.payload.end_columns().next().unwrap_or(0);
        let sift = |block: &mut Block| {
            let (values, ends) = (block.keys(0)?, block.keys(end_column)?);
            let is_inside = |(value, end)| min <= value && end <= max;
            let keep: Vec<bool> = values.iter().zip(ends.iter()).map(is_inside).collect();
            if keep.contains(&false) { block.retain(&keep, &self.spool) } else { Ok(()) }
        };
        self.blocks.par_iter_mut().try_for_each(sift)?;
        self.forget_unused_big_values()
    }

    fn forget_unused_big_values(&mut self) -> Result<()> {
        let mut all = [Share {
            name: String::new(),
            blocks: std::mem::take(&mut self.blocks),
            payload: std::mem::take(&mut self.payload),
        }];
        for measure in 0..all[0].payload.measures().count() {
            if all[0].payload.measure(measure).domain().is_big() {
                share_scale(&mut all, measure, ValueType::BigInteger, &self.spool)?;
            }
        }
        let [Share { blocks, payload, .. }] = all;
        (self.blocks, self.payload) = (blocks, payload);
        Ok(())
    }
}
