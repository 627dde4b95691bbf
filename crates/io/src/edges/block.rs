//! A chunk's edges, put away until the whole input has been seen.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::Arc;

use super::column::{BlockColumn, Keys};
use super::dictionary::Names;
use super::held::Held;
use crate::formats::{Rows, nth};
use crate::machine::spool::Spool;
use crate::machine::sys::prefetch;
use crate::report::{Error, Faults, Place, Result};
use crate::value::{Big, Column, Hints, MISSING, Spelling, Survey, retain};

/// Some tens of thousands of rows, each of which is an edge, or if undirected, one each way.
pub struct Block {
    /// The dictionary's numbers; or the nodes of an index, whose aliases start at `first_alias`.
    ends: Held<[u32; 2]>,
    first_alias: Option<u32>,
    /// What the edges carry. Two places may share a column.
    pub(super) columns: Vec<Arc<BlockColumn>>,
    /// Each edge's row and line, counted from `first_row` and `start`.
    rows: Held<u32>,
    lines: Held<u32>,
    pub(super) first_row: u64,
    start: Place,
    undirected: bool,
    /// Edges, those that run backward included.
    len: usize,
}

/// A cell that makes its row bad.
pub(super) struct Flaw {
    /// The row's place in its block.
    pub index: usize,
    pub text: Vec<u8>,
    pub why: Cow<'static, str>,
}

fn count(ends: &[[u32; 2]], undirected: bool) -> usize {
    ends.len() + if undirected { ends.iter().filter(|[a, b]| a != b).count() } else { 0 }
}

impl Block {
    /// `decoded` says where in the input the edges stand.
    pub(super) fn new(
        decoded: Rows,
        ends: Vec<[u32; 2]>,
        columns: Vec<Column>,
        undirected: bool,
        spool: &Spool,
    ) -> Result<Self> {
        let columns = columns.into_iter().map(|it| BlockColumn::new(it, spool).map(Arc::new));
        Ok(Self {
            len: count(&ends, undirected),
            ends: spool.store(ends)?.into(),
            columns: columns.collect::<Result<_>>()?,
            rows: spool.store(decoded.rows.into_list())?.into(),
            lines: spool.store(decoded.lines.into_list())?.into(),
            first_alias: None,
            first_row: 0,
            start: decoded.start,
            undirected,
        })
    }

    /// Of `len` edges that are each one way, and whose `rows` count from 0.
    pub(super) fn lent(
        start: Place,
        len: usize,
        first_alias: u32,
        ends: Held<[u32; 2]>,
        rows: Held<u32>,
        columns: Vec<Arc<BlockColumn>>,
    ) -> Self {
        let lines = Held::lent(|| Ok(Vec::new()));
        Self {
            ends,
            first_alias: Some(first_alias),
            columns,
            rows,
            lines,
            first_row: 0,
            start,
            undirected: false,
            len,
        }
    }

    /// The number of edges.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no edges.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether a row between these `ends` is also an edge the other way.
    #[inline]
    pub fn runs_back(&self, [source, target]: [u32; 2]) -> bool {
        self.undirected && source != target
    }

    /// One of the columns that the list's [`Payload`](super::Payload) names.
    pub fn keys(&self, column: usize) -> Result<Keys<'_>> {
        self.columns[column].keys()
    }

    /// Calls `visit` with each row's slots or aliases in `names`, and its number from 1.
    /// Meanwhile it prefetches the entries of later rows in a table `by_slot`, which `visit` gets.
    #[inline]
    pub fn for_each<T, Table: Deref<Target = [T]>>(
        &self,
        names: &Names,
        by_slot: &mut Table,
        mut visit: impl FnMut(&mut Table, [u32; 2], u32),
    ) -> Result<()> {
        let (ends, rows) = (self.ends.load()?, self.rows.load()?);
        let (ends, rows) = (&*ends, &*rows);
        let first_alias = self.first_alias.map(|first| names.slots() as u32 + first);
        let slot = |end: u32| first_alias.map_or_else(|| names.slot(end), |first| first + end);
        for (index, &[source, target]) in ends.iter().enumerate() {
            if let Some(later) = ends.get(index + 24) {
                later.iter().for_each(|&end| prefetch(by_slot, slot(end) as usize));
            }
            let row = self.first_row as u32 + nth(rows, index) + 1;
            visit(by_slot, [slot(source), slot(target)], row);
        }
        Ok(())
    }

    /// The evidence of values that came typed, for a column in which others did not.
    pub(super) fn survey(&self, column: usize, hints: &Hints) -> Result<Survey> {
        let (mut survey, lines) = (Survey::default(), self.lines.load()?);
        for (index, text) in self.columns[column].texts()?.iter().enumerate() {
            // A cell that is no value is reported by `respell`.
            let _ = survey.add_typed(text, hints, || self.start.below(nth(&lines, index)));
        }
        Ok(survey)
    }

    /// The values of a column of big integers that is still to be respelled.
    pub(super) fn big_values(&self, column: usize, spelling: &Spelling) -> Result<Vec<Big>> {
        Ok(self.columns[column].texts()?.iter().filter_map(|text| spelling.big(text)).collect())
    }

    /// Reads a column by `spelling`, and returns the cells that do not fit it.
    pub(super) fn respell(
        &mut self,
        column: usize,
        spelling: &Spelling,
        spool: &Spool,
    ) -> Result<Vec<Flaw>> {
        let mut flaws = Vec::new();
        let key = |(index, text): (usize, &[u8])| {
            spelling.key(text).unwrap_or_else(|why| {
                flaws.push(Flaw { index, text: text.to_vec(), why: why.into() });
                MISSING
            })
        };
        let keys = self.columns[column].texts()?.iter().enumerate().map(key).collect();
        self.columns[column] = BlockColumn::of_keys(spelling.value_type, keys, spool)?.into();
        Ok(flaws)
    }

    /// Drops, as bad, the rows with `flaws` in the column that messages call `label`.
    pub(super) fn reject(&mut self, flaws: &[Flaw], label: &str, spool: &Spool) -> Result<Faults> {
        let mut faults = Faults::default();
        if flaws.is_empty() {
            return Ok(faults);
        }
        let mut keep = vec![true; self.ends.load()?.len()];
        let lines = self.lines.load()?;
        let mut last_line = None;
        for Flaw { index, text, why } in flaws {
            // A row with lists is here once for each of its edges.
            let line = nth(&lines, *index);
            if last_line.replace(line) != Some(line) {
                faults.cell(&self.start.below(line), label, text, why);
            }
            keep[*index] = false;
        }
        self.retain(&keep, spool)?;
        Ok(faults)
    }

    /// Gives the nth row of the input the nth of `numbers`, which count from 1.
    pub(super) fn renumber(&mut self, numbers: &[u32], spool: &Spool) -> Result<()> {
        let rows = self.rows.load()?;
        let number = |index| {
            let row = self.first_row as usize + nth(&rows, index) as usize;
            numbers.get(row)?.checked_sub(1)
        };
        let renumbered: Option<_> = (0..self.ends.load()?.len()).map(number).collect();
        let renumbered =
            renumbered.ok_or_else(|| Error::usage("each row needs a number from 1"))?;
        (self.rows, self.first_row) = (spool.store(renumbered)?.into(), 0);
        Ok(())
    }

    /// Drops the rows whose flag is false. The others keep their numbers.
    pub(super) fn retain(&mut self, keep: &[bool], spool: &Spool) -> Result<()> {
        let mut ends = self.ends.load()?.into_owned();
        retain(&mut ends, keep);
        self.len = count(&ends, self.undirected);
        self.ends = spool.store(ends)?.into();
        for numbers in [&mut self.rows, &mut self.lines] {
            let listed = numbers.load()?;
            let kept = (0..keep.len()).filter(|&index| keep[index]);
            *numbers = spool.store(kept.map(|index| nth(&listed, index)).collect())?.into();
        }
        for column in &mut self.columns {
            *column = column.retained(keep, spool)?.into();
        }
        Ok(())
    }
}
