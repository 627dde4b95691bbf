//! Changes to edges that have been read, for a graph that rolls on as days are added.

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
        self.retype(&self.payload.value_types())
    }

    /// Gives each [measure](super::Payload::value_types) the type at its place among `types`, which is its own or a
    /// wider one. A list of big integers keeps only those that some edge has.
    pub fn retype(&mut self, types: &[ValueType]) -> Result<()> {
        let mut all = [Share {
            name: "the edges".into(),
            blocks: std::mem::take(&mut self.blocks),
            payload: std::mem::take(&mut self.payload),
        }];
        for (measure, &value_type) in types.iter().enumerate() {
            share_scale(&mut all, measure, value_type, &self.spool)?;
        }
        let [Share { blocks, payload, .. }] = all;
        (self.blocks, self.payload) = (blocks, payload);
        Ok(())
    }

    /// Takes out the first so many `edges`, which are all of one input. It gives the keys of their
    /// values and of their ends, in their first part.
    pub fn remove_first(&mut self, edges: usize) -> Result<Vec<[Key; 2]>> {
        let (end_column, mut keys) = (self.payload.end_columns().next().unwrap_or(0), Vec::new());
        while keys.len() < edges && !self.blocks.is_empty() {
            let block = self.blocks.remove(0);
            let (values, ends) = (block.keys(0)?, block.keys(end_column)?);
            keys.extend(values.iter().zip(ends.iter()).map(<[Key; 2]>::from));
        }
        Ok(keys)
    }

    /// Gives the nth row of the input the nth of `numbers`, which count from 1.
    pub fn renumber(&mut self, numbers: &[u32]) -> Result<()> {
        self.blocks.par_iter_mut().try_for_each(|block| block.renumber(numbers, &self.spool))
    }
}
