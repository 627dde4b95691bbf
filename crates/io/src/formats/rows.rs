//! The decoded rows of one chunk, and where in the file each came from.

use std::ops::{Index, IndexMut};

use super::selection::Picked;
use crate::report::{Faults, Place};
use crate::value::{Column, retain};

/// Rising numbers, stored only once they stop being consecutive.
#[derive(Clone, Debug, Default)]
pub(crate) struct Numbering {
    len: u32,
    listed: Vec<u32>,
}

impl Numbering {
    fn consecutive(len: usize) -> Self {
        Self { len: len as u32, listed: Vec::new() }
    }

    #[inline]
    fn push(&mut self, number: u32) {
        if number != self.len || !self.listed.is_empty() {
            self.list().push(number);
        }
        self.len += 1;
    }

    fn list(&mut self) -> &mut Vec<u32> {
        if self.listed.is_empty() {
            self.listed.extend(0..self.len);
        }
        &mut self.listed
    }

    fn retain(&mut self, keep: &[bool]) {
        retain(self.list(), keep);
        self.len = self.listed.len() as u32;
    }

    pub fn get(&self, index: usize) -> u32 {
        nth(&self.listed, index)
    }

    /// The numbers, or nothing if they are 0, 1, 2 and so on. Read it with [`nth`].
    pub fn into_list(self) -> Vec<u32> {
        self.listed
    }
}

/// The number at `index` of a [`Numbering`]'s list.
#[inline]
pub(crate) fn nth(list: &[u32], index: usize) -> u32 {
    list.get(index).copied().unwrap_or(index as u32)
}

/// The good rows of a chunk, in the columns that were asked for.
#[derive(Debug)]
pub(crate) struct Rows {
    pub(super) columns: Vec<Column>,
    /// Where the chunk starts, and how far from there each row stands.
    pub start: Place,
    pub lines: Numbering,
    /// Each row's number among the chunk's data rows, and how many those were, bad ones included.
    pub rows: Numbering,
    pub rows_seen: u32,
    pub faults: Faults,
    /// The bytes of input that the chunk stands for.
    pub weight: u64,
}

impl Rows {
    /// `len` rows that stand one after another.
    pub fn of(columns: Vec<Column>, len: usize, start: Place) -> Self {
        let (lines, rows) = (Numbering::consecutive(len), Numbering::consecutive(len));
        let faults = Faults::default();
        Self { columns, start, lines, rows, rows_seen: len as u32, faults, weight: 0 }
    }

    /// Completes a row whose cells have been pushed.
    #[inline]
    pub fn end_row(&mut self, line: u32) {
        self.lines.push(line);
        self.rows.push(self.rows_seen);
        self.rows_seen += 1;
    }

    pub fn bad_row(&mut self, line: u32, text: &[u8], reason: impl std::fmt::Display) {
        self.faults.row(&self.start.below(line), text.trim_ascii_end(), reason);
        self.rows_seen += 1;
    }

    pub fn len(&self) -> usize {
        self.rows.len as usize
    }

    pub fn place(&self, row: usize) -> Place {
        self.start.below(nth(&self.lines.listed, row))
    }

    /// Drops the rows whose flag is false.
    pub fn retain(&mut self, keep: &[bool]) {
        if keep.contains(&false) {
            self.columns.iter_mut().for_each(|column| column.retain(keep));
            self.lines.retain(keep);
            self.rows.retain(keep);
        }
    }

    /// Drops, as bad, the rows for which `check` finds fault with the cell in `column`.
    pub fn reject<Why: AsRef<str>>(
        &mut self,
        column: &Picked,
        mut check: impl FnMut(&Self, usize) -> Result<(), Why>,
    ) {
        let mut keep = Vec::with_capacity(self.len());
        for row in 0..self.len() {
            let verdict = check(self, row);
            keep.push(verdict.is_ok());
            if let Err(reason) = verdict {
                let (place, scratch) = (self.place(row), &mut Vec::new());
                let text = self.columns[column.place].text(row, scratch);
                self.faults.cell(&place, &column.label, text, reason.as_ref());
            }
        }
        self.retain(&keep);
    }

    /// The places of the rows at these indexes, without their cells.
    pub fn places_of(&self, indexes: &[usize]) -> Self {
        let [lines, rows] = [&self.lines, &self.rows].map(|numbers| Numbering {
            len: indexes.len() as u32,
            listed: indexes.iter().map(|&index| numbers.get(index)).collect(),
        });
        Self { lines, rows, ..Self::of(Vec::new(), 0, self.start.clone()) }
    }

    /// Moves a column out, leaving it empty.
    pub fn take(&mut self, column: &Picked) -> Column {
        std::mem::take(&mut self[column])
    }
}

impl Index<&Picked> for Rows {
    type Output = Column;

    #[inline]
    fn index(&self, column: &Picked) -> &Column {
        &self.columns[column.place]
    }
}

impl IndexMut<&Picked> for Rows {
    #[inline]
    fn index_mut(&mut self, column: &Picked) -> &mut Column {
        &mut self.columns[column.place]
    }
}
