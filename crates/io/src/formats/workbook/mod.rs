//! A sheet of an Excel workbook. Its titles and its header are found as those of a text file are.

mod book;
mod cells;
mod limits;

use std::fs::File;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;
use std::sync::mpsc::{SyncSender, sync_channel};

use super::rows::Rows;
use super::selection::{Selection, Use};
use super::table::{Chunk, Chunks, Outline, SAMPLE_ROWS, Table};
use super::text::{Expectation, outline_of_rows};
use crate::options::ReadOptions;
use crate::report::{IoContext, Result, quoted};
use crate::value::{Column, trim};
use book::{Book, Row};

/// The text in a chunk, and in the sample. One text may stand in any number of cells.
const CHUNK_BYTES: usize = 1 << 20;

/// Where a table is in a workbook.
struct Sheet {
    book: Book,
    name: String,
    outline: Arc<Outline>,
    /// The blank columns to its left, and the rows that are not blank above its data.
    left: usize,
    above: usize,
}

pub(super) fn open(
    (name, file): (String, File),
    purpose: &dyn Expectation,
    options: &ReadOptions,
    memory: usize,
) -> Result<Table> {
    let mut book = Book::open(name, file, memory)?;
    let Some(name) = book.choose(options.sheet.as_deref())? else {
        let outline = Arc::new(Outline::new(&book.name, "row", Vec::new()));
        return Ok(Table::of_ranges(outline, 0, 0, |_, _| Column::default()));
    };
    let mut sample = sample(&mut book, &name)?;
    let left =
        sample.iter().filter_map(|row| row.iter().position(|it| !it.is_empty())).min().unwrap_or(0);
    let width = sample.iter().map(Vec::len).max().unwrap_or(0);
    for row in &mut sample {
        row.resize(width, String::new());
        row.drain(..left);
    }
    let (outline, above) = outline_of_rows(&book.name, &sample, purpose, options);
    outline.remarks.add(&format!("sheet {}", quoted(&name)));
    let sheet = Sheet { book, name, outline: Arc::new(outline), left, above };
    Ok(Table {
        outline: sheet.outline.clone(),
        start: Box::new(|selection| sheet.chunks(selection)),
    })
}

/// The first rows, each up to its last cell.
fn sample(book: &mut Book, sheet: &str) -> Result<Vec<Vec<String>>> {
    const CELL_BYTES: usize = 256;
    let (mut sample, mut bytes) = (Vec::new(), 0);
    let _ = book.for_each_row(sheet, |row| {
        let mut texts = Vec::new();
        for (column, cell) in &row.cells {
            let text = cells::spell(cell, Use::Text).unwrap_or_default();
            texts.resize(*column, String::new());
            texts.push(text[..text.floor_char_boundary(CELL_BYTES)].to_owned());
        }
        bytes += texts.iter().map(|text| text.len() + 1).sum::<usize>();
        sample.push(texts);
        if sample.len() < SAMPLE_ROWS && bytes < CHUNK_BYTES { Continue(()) } else { Break(()) }
    })?;
    Ok(sample)
}

impl Sheet {
    /// The reader of cells borrows its workbook, so both live on a thread of their own.
    fn chunks(self, selection: Selection) -> Result<Chunks> {
        let (sender, receiver) = sync_channel(2);
        let name = self.book.name.clone();
        let read = move || {
            self.send_rows(&selection, &sender).map_err(|error| sender.send(Err(error)).is_ok())
        };
        std::thread::Builder::new().spawn(read).about(format_args!("cannot read {name}"))?;
        Ok(Box::new(receiver.into_iter().map(|rows| Ok(Box::new(move || rows) as Chunk))))
    }

    /// Ends early if nobody listens.
    fn send_rows(mut self, selection: &Selection, sender: &SyncSender<Result<Rows>>) -> Result<()> {
        let empty =
            || Rows::of(vec![Column::default(); selection.picks.len()], 0, self.outline.place(1));
        let (mut rows, mut bytes, mut above) = (empty(), 0, self.above);
        let _ = self.book.for_each_row(&self.name, |row| {
            if above > 0 {
                above -= 1;
                return Continue(());
            }
            bytes += push_row(row, (&self.outline, self.left), selection, &mut rows);
            if bytes < CHUNK_BYTES {
                return Continue(());
            }
            bytes = 0;
            sender.send(Ok(std::mem::replace(&mut rows, empty()))).map_or(Break(()), Continue)
        })?;
        let _ = sender.send(Ok(rows));
        Ok(())
    }
}

/// Adds the selected cells of `row`, and says how many bytes they take.
fn push_row(
    row: &Row<'_>,
    (outline, left): (&Outline, usize),
    selection: &Selection,
    rows: &mut Rows,
) -> usize {
    let mut texts = Vec::new();
    for &(column, used_as) in &selection.picks {
        let place = row.cells.binary_search_by_key(&(left + column), |cell| cell.0);
        let cell = place.map_or(&calamine::DataRef::Empty, |place| &row.cells[place].1);
        match cells::spell(cell, used_as) {
            Ok(text) => texts.push(text),
            Err(why) => {
                let shown = cells::spell(cell, Use::Text).unwrap_or_default();
                rows.bad_row(
                    row.number,
                    shown.as_bytes(),
                    format_args!("in column {} {why}", outline.label(column)),
                );
                return 0;
            }
        }
    }
    for (column, text) in rows.columns.iter_mut().zip(&texts) {
        column.push_text(trim(text.as_bytes()));
    }
    rows.end_row(row.number);
    texts.iter().map(|text| text.len() + size_of::<usize>()).sum()
}
