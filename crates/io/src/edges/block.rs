//! A chunk's edges, put away until the whole input has been seen.

use std::borrow::Cow;
use std::ops::Deref;

use super::dictionary::Names;
use crate::formats::{Rows, nth};
use crate::machine::spool::{Spool, Stored};
use crate::machine::sys::prefetch;
use crate::report::{Faults, Place, Result};
use crate::value::{Big, Column, Hints, Key, Spelling, Survey, Texts, ValueType, retain};

/// Some tens of thousands of edges.
pub struct Block {
    ends: Stored<[u32; 2]>,
    values: Values,
    /// Each edge's row and line, counted from `first_row` and `start`.
    rows: Stored<u32>,
    lines: Stored<u32>,
    pub(super) first_row: u64,
    start: Place,
    undirected: bool,
    /// Edges, those that run backward included.
    len: usize,
}

enum Values {
    Narrow(ValueType, Stored<i64>),
    Wide(ValueType, Stored<Key>),
    /// Cells, each ended by a zero byte, that wait for the column's spelling to be settled.
    Written(Stored<u8>),
}

impl Values {
    fn of_keys(value_type: ValueType, keys: Vec<Key>, spool: &Spool) -> Result<Self> {
        if keys.iter().all(|&key| i64::try_from(key).is_ok()) {
            Ok(Self::Narrow(value_type, spool.store(keys.iter().map(|&key| key as i64).collect())?))
        } else {
            Ok(Self::Wide(value_type, spool.store(keys)?))
        }
    }

    fn texts(&self) -> Result<Texts> {
        let (value_type, keys) = match self {
            Self::Narrow(value_type, keys) => {
                (value_type, keys.load()?.iter().map(|&key| key.into()).collect())
            }
            Self::Wide(value_type, keys) => (value_type, keys.load()?.into_owned()),
            Self::Written(cells) => {
                let cells = cells.load()?;
                return Ok(cells
                    .split_inclusive(|&byte| byte == 0)
                    .map(|it| &it[..it.len() - 1])
                    .collect());
            }
        };
        Ok(Column::Values(*value_type, keys).to_texts())
    }
}

fn count(ends: &[[u32; 2]], undirected: bool) -> usize {
    ends.len() + if undirected { ends.iter().filter(|[a, b]| a != b).count() } else { 0 }
}

impl Block {
    /// `decoded` says where in the input the edges stand.
    pub(super) fn new(
        decoded: Rows,
        ends: Vec<[u32; 2]>,
        values: Column,
        undirected: bool,
        spool: &Spool,
    ) -> Result<Self> {
        let values = match values {
            Column::Integers(cells) => Values::Narrow(ValueType::Integer, spool.store(cells)?),
            Column::Values(value_type, keys) => Values::of_keys(value_type, keys, spool)?,
            column => {
                let mut cells = Vec::new();
                for row in 0..column.len() {
                    column.write(row, &mut cells);
                    cells.push(0);
                }
                Values::Written(spool.store(cells)?)
            }
        };
        Ok(Self {
            len: count(&ends, undirected),
            ends: spool.store(ends)?,
            values,
            rows: spool.store(decoded.rows.into_list())?,
            lines: spool.store(decoded.lines.into_list())?,
            first_row: 0,
            start: decoded.start,
            undirected,
        })
    }

    /// The number of edges.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no edges.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The type of the values, unless they are still text.
    pub(super) fn value_type(&self) -> Option<ValueType> {
        match self.values {
            Values::Narrow(value_type, _) | Values::Wide(value_type, _) => Some(value_type),
            Values::Written(_) => None,
        }
    }

    /// The evidence of values that came typed, for a column in which others did not.
    pub(super) fn survey(&self, hints: &Hints) -> Result<Survey> {
        let (mut survey, lines) = (Survey::default(), self.lines.load()?);
        for (index, text) in self.values.texts()?.iter().enumerate() {
            // A cell that is no value is reported by `respell`.
            let _ = survey.add_typed(text, hints, || self.start.below(nth(&lines, index)));
        }
        Ok(survey)
    }

    /// Its distinct values, in a column of big integers.
    pub(super) fn big_values(&self, spelling: &Spelling) -> Result<Vec<Big>> {
        let mut values: Vec<Big> =
            self.values.texts()?.iter().filter_map(|text| spelling.big(text)).collect();
        values.sort_unstable();
        values.dedup();
        Ok(values)
    }

    /// Reads the values by `spelling`, dropping the edges of those that do not fit it.
    pub(super) fn respell(
        &mut self,
        spelling: &Spelling,
        label: &str,
        spool: &Spool,
    ) -> Result<Faults> {
        let (texts, lines) = (self.values.texts()?, self.lines.load()?);
        let (mut keys, mut keep, mut faults) = (Vec::new(), Vec::new(), Faults::default());
        for (index, text) in texts.iter().enumerate() {
            let key = spelling.key(text);
            keep.push(key.is_ok());
            match key {
                Ok(key) => keys.push(key),
                Err(why) => faults.cell(&self.start.below(nth(&lines, index)), label, text, why),
            }
        }
        if keys.len() < keep.len() {
            let (mut ends, listed) = (self.ends.load()?.into_owned(), self.rows.load()?);
            let mut rows = (0..keep.len()).map(|index| nth(&listed, index)).collect();
            retain(&mut ends, &keep);
            retain(&mut rows, &keep);
            self.len = count(&ends, self.undirected);
            (self.ends, self.rows) = (spool.store(ends)?, spool.store(rows)?);
        }
        self.values = Values::of_keys(spelling.value_type, keys, spool)?;
        Ok(faults)
    }

    /// Calls `visit` with each edge's slots in `names`, its value, and its data row from 1.
    /// Meanwhile it prefetches the entries of later edges in a table `by_slot`, which `visit` gets.
    #[inline]
    pub fn for_each<T, Table: Deref<Target = [T]>>(
        &self,
        names: &Names,
        by_slot: &mut Table,
        mut visit: impl FnMut(&mut Table, [u32; 2], Key, u32),
    ) -> Result<()> {
        let (ends, rows) = (self.ends.load()?, self.rows.load()?);
        let (narrow, wide) = match &self.values {
            Values::Narrow(_, keys) => (keys.load()?, Cow::default()),
            Values::Wide(_, keys) => (Cow::default(), keys.load()?),
            Values::Written(_) => unreachable!("values are settled before blocks are handed out"),
        };
        let (narrow, wide, rows) = (&*narrow, &*wide, &*rows);
        for (index, &[source, target]) in ends.iter().enumerate() {
            if let Some(later) = ends.get(index + 24) {
                later.iter().for_each(|&end| prefetch(by_slot, names.slot(end) as usize));
            }
            let key = narrow.get(index).map_or_else(|| wide[index], |&key| key.into());
            let row = self.first_row as u32 + nth(rows, index) + 1;
            let mut slots = [names.slot(source), names.slot(target)];
            for _ in 0..1 + u8::from(self.undirected && source != target) {
                visit(by_slot, slots, key, row);
                slots.reverse();
            }
        }
        Ok(())
    }
}
