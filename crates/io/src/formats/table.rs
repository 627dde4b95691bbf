//! What every format gives: an outline of its columns, and chunks to decode.

use std::ops::Range;
use std::sync::Arc;

use arrow_schema::DataType;

use super::remarks::Remarks;
use super::rows::Rows;
use super::selection::Selection;
use crate::report::{Origin, Place, Result, quoted};
use crate::value::Column;

/// Rows in a chunk of a format that has no lines.
pub(super) const CHUNK_ROWS: usize = 1 << 16;

/// The rows of such a format that stand for all when roles are chosen.
pub(super) const SAMPLE_ROWS: usize = 100;

/// Stands in a sample for a text that has not been read.
pub(crate) const UNSEEN_TEXT: &str = "(text)";

/// The columns of a table, and enough of its rows to tell what they hold.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    pub origin: Arc<Origin>,
    /// Empty names where there is no header. No columns at all in an empty file.
    pub columns: Vec<String>,
    /// The types of the file's own columns, if they are Arrow's.
    pub(super) types: Vec<DataType>,
    /// Those of them that hold UUIDs, which their type does not say.
    pub(super) uuids: Vec<usize>,
    pub has_header: bool,
    pub sample: Vec<Vec<String>>,
    pub delimiter: Option<u8>,
    /// Whether the options for a text file's layout have a say in it.
    pub is_delimited: bool,
    /// The last column that the header names, if the rows go on after it.
    pub last_named: Option<usize>,
    /// How many of the last columns come from folders above the one that was given.
    pub outer_columns: usize,
    /// Whether the format says that each row is an edge both ways.
    pub undirected: bool,
    /// How many rows of data the format says there are.
    pub promised_rows: Option<u64>,
    /// What was detected that the user may want to check. Decoding may add to it.
    pub remarks: Arc<Remarks>,
}

impl Outline {
    pub(super) fn new(name: &str, unit: &'static str, columns: Vec<String>) -> Self {
        Self {
            origin: Arc::new(Origin { name: name.to_owned(), unit }),
            has_header: columns.iter().any(|name| !name.is_empty()),
            columns,
            types: Vec::new(),
            uuids: Vec::new(),
            sample: Vec::new(),
            delimiter: None,
            is_delimited: false,
            last_named: None,
            outer_columns: 0,
            undirected: false,
            promised_rows: None,
            remarks: Arc::default(),
        }
    }

    pub(super) fn place(&self, line: u64) -> Place {
        Place { origin: self.origin.clone(), line }
    }

    /// Takes the first rows of `columns` for the sample.
    pub(super) fn take_sample(&mut self, columns: &[Column]) {
        let cell = |column: &Column, row| {
            String::from_utf8_lossy(column.text(row, &mut Vec::new())).into_owned()
        };
        let rows = 0..columns.first().map_or(0, Column::len).min(SAMPLE_ROWS);
        self.sample =
            rows.map(|row| columns.iter().map(|column| cell(column, row)).collect()).collect();
    }

    /// How a message names a column.
    pub fn label(&self, column: usize) -> String {
        match self.columns.get(column).filter(|name| !name.is_empty()) {
            Some(name) => quoted(name),
            None => (column + 1).to_string(),
        }
    }
}

/// A piece of an input, which any thread may decode by calling it.
pub(crate) type Chunk = Box<dyn FnOnce() -> Result<Rows> + Send>;
pub(crate) type Chunks = Box<dyn Iterator<Item = Result<Chunk>> + Send>;

/// An open file.
pub(crate) struct Table {
    pub outline: Arc<Outline>,
    pub(super) start: Box<dyn FnOnce(Selection) -> Result<Chunks>>,
}

impl Table {
    /// A table of `len` rows that can be read anywhere: `read` gives some rows of a column. A row
    /// stands for `row_bytes` of input.
    pub(super) fn of_ranges(
        outline: Arc<Outline>,
        len: usize,
        row_bytes: usize,
        read: impl Fn(usize, Range<usize>) -> Column + Send + Sync + 'static,
    ) -> Self {
        let read = Arc::new(read);
        Self {
            outline: outline.clone(),
            start: Box::new(move |selection| {
                let wanted = selection.columns();
                Ok(Box::new((0..len).step_by(CHUNK_ROWS).map(move |first| {
                    let range = first..len.min(first + CHUNK_ROWS);
                    let start = outline.place(first as u64 + 1);
                    let (wanted, read) = (wanted.clone(), read.clone());
                    Ok(Box::new(move || {
                        let columns = wanted.iter().map(|&it| read(it, range.clone())).collect();
                        let weight = (range.len() * row_bytes) as u64;
                        Ok(Rows { weight, ..Rows::of(columns, range.len(), start) })
                    }) as Chunk)
                })))
            }),
        }
    }

    /// The chunks, each to be decoded into the selected columns.
    pub fn chunks(self, selection: &Selection) -> Result<Chunks> {
        (self.start)(selection.clone())
    }
}
