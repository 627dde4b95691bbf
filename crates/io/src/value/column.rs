//! The cells that readers produce and writers consume, a column at a time.

use std::ops::Range;

use super::key::{Key, MISSING, ValueType};
use super::name::{NUMBER_LIMIT, Name};
use super::show::{json_string, push_integer};
use super::texts::{Texts, fold_case};

/// One column of some rows.
#[derive(Clone, Debug)]
pub enum Column {
    /// Cells that all spell an integer in the plain way, so that no text is lost.
    Integers(Vec<i64>),
    /// Cells as written. An empty one is missing.
    Texts(Texts),
    /// Cells of a known type, or [`MISSING`].
    Values(ValueType, Vec<Key>),
    /// `true` or `false`.
    Flags(Vec<bool>),
    /// Cells that are lists. They are spelled as JSON arrays.
    Lists(Box<Lists>),
}

/// Many lists of texts or values. An empty one is missing.
#[derive(Clone, Debug)]
pub struct Lists {
    /// The items of all lists, one after another.
    pub items: Column,
    /// Whether items that are held as text are text, and not long numbers.
    pub quoted: bool,
    /// Where each list starts, and where the last one ends.
    pub offsets: Vec<usize>,
}

impl Lists {
    /// Lists of the `items` in these ranges.
    pub(crate) fn of(items: &Column, ranges: impl Iterator<Item = Range<usize>> + Clone) -> Self {
        let ends = ranges.clone().scan(0, |end, range| {
            *end += range.len();
            Some(*end)
        });
        let offsets = [0].into_iter().chain(ends).collect();
        Self { items: items.gather(ranges.flatten()), quoted: true, offsets }
    }

    pub(crate) fn range(&self, row: usize) -> Range<usize> {
        self.offsets[row]..self.offsets[row + 1]
    }

    fn write_json(&self, row: usize, out: &mut Vec<u8>) {
        let items = self.range(row);
        for item in items.clone() {
            out.push(if item == items.start { b'[' } else { b',' });
            match &self.items {
                Column::Texts(texts) if self.quoted => json_string(texts.get(item), out),
                Column::Values(value_type, keys) => value_type.write_json(keys[item], out),
                other => other.write(item, out),
            }
        }
        out.extend((!items.is_empty()).then_some(b']'));
    }
}

impl Default for Column {
    fn default() -> Self {
        Self::Integers(Vec::new())
    }
}

impl Column {
    /// The number of cells.
    pub fn len(&self) -> usize {
        match self {
            Self::Integers(cells) => cells.len(),
            Self::Texts(cells) => cells.ends.len(),
            Self::Values(_, cells) => cells.len(),
            Self::Flags(cells) => cells.len(),
            Self::Lists(lists) => lists.offsets.len() - 1,
        }
    }

    /// Whether there are no cells.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Appends a cell, leaving the integer form if the cell needs that.
    #[inline]
    pub fn push_text(&mut self, text: &[u8]) {
        match self {
            Self::Texts(cells) => cells.push(text),
            _ => self.push_name(Name::new(text)),
        }
    }

    /// Appends a node id.
    #[inline]
    pub fn push_name(&mut self, name: Name<'_>) {
        match (&mut *self, name) {
            (Self::Integers(cells), Name::Number(number)) => cells.push(number as i64),
            (Self::Texts(cells), _) => cells.push_with(|out| name.write(out)),
            _ => {
                let mut cells = self.to_texts();
                cells.push_with(|out| name.write(out));
                *self = Self::Texts(cells);
            }
        }
    }

    /// Appends an empty cell.
    pub(crate) fn push_missing(&mut self) {
        match self {
            Self::Values(_, keys) => keys.push(MISSING),
            _ => self.push_text(b""),
        }
    }

    /// Appends a list of ids. The cells before it become lists of one.
    pub(crate) fn push_list<'a>(&mut self, ids: impl Iterator<Item = &'a [u8]>) {
        if !matches!(self, Self::Lists(_)) {
            let (offsets, items) = ((0..=self.len()).collect(), std::mem::take(self));
            *self = Self::Lists(Box::new(Lists { items, quoted: true, offsets }));
        }
        if let Self::Lists(lists) = self {
            ids.for_each(|id| lists.items.push_text(id));
            lists.offsets.push(lists.items.len());
        }
    }

    /// Appends the spelling of the cell at `row`.
    #[inline]
    pub fn write(&self, row: usize, out: &mut Vec<u8>) {
        match self {
            Self::Integers(cells) => push_integer(cells[row], out),
            Self::Texts(cells) => out.extend_from_slice(cells.get(row)),
            Self::Values(_, cells) if cells[row] == MISSING => {}
            Self::Values(value_type, cells) => value_type.write(cells[row], out),
            Self::Flags(cells) if cells[row] => out.extend_from_slice(b"true"),
            Self::Flags(_) => out.extend_from_slice(b"false"),
            Self::Lists(lists) => lists.write_json(row, out),
        }
    }

    /// The spelling of the cell at `row`; `scratch` holds it if the column does not.
    #[inline]
    pub fn text<'a>(&'a self, row: usize, scratch: &'a mut Vec<u8>) -> &'a [u8] {
        if let Self::Texts(cells) = self {
            return cells.get(row);
        }
        scratch.clear();
        self.write(row, scratch);
        scratch
    }

    /// The cell at `row` as a node id.
    #[inline]
    pub fn name<'a>(&'a self, row: usize, scratch: &'a mut Vec<u8>) -> Name<'a> {
        match self {
            Self::Integers(cells) if (0..NUMBER_LIMIT).contains(&cells[row]) => {
                Name::Number(cells[row] as u64)
            }
            _ => Name::new(self.text(row, scratch)),
        }
    }

    /// Every cell, spelled out.
    pub fn to_texts(&self) -> Texts {
        let mut texts = Texts::default();
        (0..self.len()).for_each(|row| texts.push_with(|out| self.write(row, out)));
        texts
    }

    /// Its cells in lower case.
    pub fn folded(&self) -> Self {
        match self {
            Self::Integers(_) => return self.clone(),
            Self::Lists(lists) => {
                let (items, offsets) = (lists.items.folded(), lists.offsets.clone());
                return Self::Lists(Box::new(Lists { items, offsets, ..**lists }));
            }
            _ => {}
        }
        let (mut folded, mut scratch) = (Texts::default(), Vec::new());
        (0..self.len())
            .for_each(|row| folded.push_with(|out| fold_case(self.text(row, &mut scratch), out)));
        Self::Texts(folded)
    }

    /// Empties the cells that are spelled as one of `marks`.
    pub(crate) fn blank(&mut self, marks: &[String]) {
        let mut scratch = Vec::new();
        let mut is_marked = |row| {
            let text = self.text(row, &mut scratch);
            marks.iter().any(|mark| mark.trim().as_bytes() == text)
        };
        let marked: Vec<bool> =
            (0..if marks.is_empty() { 0 } else { self.len() }).map(&mut is_marked).collect();
        match self {
            _ if !marked.contains(&true) => {}
            Self::Values(_, keys) => {
                keys.iter_mut().zip(marked).filter(|it| it.1).for_each(|it| *it.0 = MISSING)
            }
            _ => {
                let texts = self.to_texts();
                *self = Self::Texts(
                    texts
                        .iter()
                        .zip(marked)
                        .map(|(text, marked)| if marked { &[] } else { text })
                        .collect(),
                );
            }
        }
    }

    /// A copy of the cells at these `rows`.
    pub fn gather(&self, rows: impl Iterator<Item = usize>) -> Self {
        match self {
            Self::Integers(cells) => Self::Integers(rows.map(|row| cells[row]).collect()),
            Self::Values(value_type, cells) => {
                Self::Values(*value_type, rows.map(|row| cells[row]).collect())
            }
            Self::Flags(cells) => Self::Flags(rows.map(|row| cells[row]).collect()),
            Self::Texts(cells) => Self::Texts(rows.map(|row| cells.get(row)).collect()),
            Self::Lists(_) => Self::Texts(self.to_texts()).gather(rows),
        }
    }

    /// A copy with the cells of `other` in the rows whose flag is true.
    pub(crate) fn with_cells_of(&self, other: &Self, flags: &[bool]) -> Self {
        let rows = flags.iter().map(|&flag| usize::from(flag)).enumerate();
        if let (Self::Values(value_type, own), Self::Values(other_type, others)) = (self, other)
            && value_type == other_type
        {
            return Self::Values(
                *value_type,
                rows.map(|(row, which)| [own, others][which][row]).collect(),
            );
        }
        let mut cells = Self::default();
        rows.for_each(|(row, which)| {
            cells.push_text([self, other][which].text(row, &mut Vec::new()))
        });
        cells
    }

    /// Drops the cells whose flag is false.
    pub(crate) fn retain(&mut self, keep: &[bool]) {
        match self {
            Self::Integers(cells) => retain(cells, keep),
            Self::Values(_, cells) => retain(cells, keep),
            Self::Flags(cells) => retain(cells, keep),
            Self::Lists(lists) => {
                let kept = (0..keep.len()).filter(|&row| keep[row]).map(|row| lists.range(row));
                **lists = Lists { quoted: lists.quoted, ..Lists::of(&lists.items, kept) };
            }
            Self::Texts(cells) => {
                *cells = cells.iter().zip(keep).filter(|cell| *cell.1).map(|cell| cell.0).collect();
            }
        }
    }
}

pub(crate) fn retain<T>(items: &mut Vec<T>, keep: &[bool]) {
    let mut keep = keep.iter();
    items.retain(|_| keep.next() == Some(&true));
}
