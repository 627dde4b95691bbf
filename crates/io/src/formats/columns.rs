//! Columns that are in memory already.

use std::sync::Arc;

use super::table::{Outline, Table};
use crate::report::{Error, Result, counted, quoted};
use crate::value::Column;

pub(super) fn open(name: &str, named: Vec<(String, Column)>) -> Result<Table> {
    let (names, columns): (Vec<String>, Vec<Column>) = named.into_iter().unzip();
    let len = columns.first().map_or(0, Column::len);
    if let Some(odd) = columns.iter().position(|column| column.len() != len) {
        return Err(Error::data(format!(
            "{name}: column {} has {}, and column {} has {len}; give all the same length",
            quoted(&names[odd]),
            counted(columns[odd].len() as u64, "cell"),
            quoted(&names[0]),
        )));
    }
    let mut outline = Outline::new(name, "row", names);
    outline.take_sample(&columns);
    // What a program prints has no decimal comma, any more than comma-separated text has.
    outline.delimiter = Some(b',');
    let outline = Arc::new(outline);
    Ok(Table::of_ranges(outline, len, 0, move |column, rows| columns[column].gather(rows)))
}
