//! A text file as one column, with a cell for each line that is not blank.

use std::sync::Arc;

use super::cutter::Cutter;
use super::fields::{line_end, next_line};
use crate::formats::rows::Rows;
use crate::formats::table::{Outline, Table};
use crate::value::trim;

pub(super) fn open(cutter: Cutter) -> Table {
    let outline = Arc::new(Outline::new(&cutter.name, "line", vec![String::new()]));
    let parse = |bytes: &[u8], rows: &mut Rows| {
        let (mut at, mut line) = (0, 0);
        while at < bytes.len() {
            let end = line_end(bytes, at);
            if let cell @ [_, ..] = trim(&bytes[at..end]) {
                rows.columns.iter_mut().for_each(|column| column.push_text(cell));
                rows.end_row(line);
            }
            (at, line) = (next_line(bytes, end), line + 1);
        }
        Ok(())
    };
    Table {
        outline: outline.clone(),
        start: Box::new(move |selection| {
            Ok(cutter.chunks(outline, None, selection.columns().len(), parse))
        }),
    }
}
