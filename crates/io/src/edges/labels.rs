//! The labels of edges: from provisional numbers to their places among the distinct texts.

use rayon::prelude::*;

use super::block::Block;
use super::column::BlockColumn;
use super::dictionary::Names;
use super::list::EdgeList;
use crate::machine::memory::Pages;
use crate::report::Result;
use crate::value::{Column, Key, Texts};

impl EdgeList {
    /// Gives the labels that some edge has, in the order of their bytes, and replaces each edge's
    /// label by its place among them. So the numbers depend on the edges alone. It is called once.
    pub fn number_labels(&mut self) -> Result<Option<Texts>> {
        let Some((column, names)) = self.payload.label_column().zip(self.labels.take()) else {
            return Ok(None);
        };
        let mut places = used_slots(&self.blocks, column, &names)?;
        let slots: Vec<u32> = (0..).zip(&*places).filter(|it| *it.1 != 0).map(|it| it.0).collect();
        let mut unsorted = Texts::default();
        slots.iter().for_each(|&slot| unsorted.push_with(|out| names.get(slot).write(out)));

        let mut order: Vec<usize> = (0..slots.len()).collect();
        order.par_sort_unstable_by_key(|&nth| unsorted.get(nth));
        (0..).zip(&order).for_each(|(place, &nth)| places[slots[nth] as usize] = place);

        let renumber = |block: &mut Block| {
            let place = |number: Key| i64::from(places[names.slot(number as u32) as usize]);
            let keys = Column::Integers(block.keys(column)?.iter().map(place).collect());
            block.columns[column] = BlockColumn::new(keys, &self.spool)?.into();
            Result::Ok(())
        };
        self.blocks.par_iter_mut().try_for_each(renumber)?;
        Ok(Some(order.into_iter().map(|nth| unsorted.get(nth)).collect()))
    }
}

/// For each slot of `names`, 1 if an edge has it in this `column`, and else 0. Rows that were bad or
/// outside the window leave names that none has.
fn used_slots(blocks: &[Block], column: usize, names: &Names) -> Result<Pages<u32>> {
    let mut pages = Pages::zeroed(names.slots());
    let is_used = &mut *pages;
    for block in blocks {
        block
            .keys(column)?
            .iter()
            .for_each(|number| is_used[names.slot(number as u32) as usize] = 1);
    }
    Ok(pages)
}
