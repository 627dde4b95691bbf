//! The sheets of a workbook, and the rows of one.

use std::fs::File;
use std::io::BufReader;
use std::ops::ControlFlow;

use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxError};

use super::limits;
use crate::machine::guarded;
use crate::report::{Error, Result, quoted};

/// How many sheets a message names.
const SHOWN: usize = 20;
/// Excel's own limit.
const MOST_COLUMNS: u32 = 1 << 14;

/// A row that is not blank.
#[derive(Default)]
pub(super) struct Row<'a> {
    /// From 0, as its columns are.
    pub number: u32,
    /// Those that are not empty, from left to right.
    pub cells: Vec<(usize, DataRef<'a>)>,
}

pub(super) struct Book {
    pub name: String,
    xlsx: Xlsx<BufReader<File>>,
}

fn guard<T, E: std::fmt::Display>(name: &str, read: impl FnOnce() -> Result<T, E>) -> Result<T> {
    guarded("workbook", read).map_err(|why| Error::data(format!("{name}: {why}")))
}

impl Book {
    pub fn open(name: String, file: File, memory: usize) -> Result<Self> {
        if let Some(excess) = guard(&name, || limits::excess(&file, memory))? {
            return Err(Error::data(format!("{name} is a workbook, and {excess}")));
        }
        Ok(Self { xlsx: guard(&name, || Xlsx::new(BufReader::new(file)))?, name })
    }

    /// The sheet that is `wanted`, or else the only one with data. A blank workbook has none.
    pub fn choose(&mut self, wanted: Option<&str>) -> Result<Option<String>> {
        let sheets = self.xlsx.sheets_metadata().iter().filter(|it| it.typ == SheetType::WorkSheet);
        let sheets: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
        let list = |sheets: &[String]| {
            sheets.iter().take(SHOWN).map(quoted).collect::<Vec<_>>().join(", ")
        };
        if let Some(wanted) = wanted {
            // Excel allows no two names that differ only in their letter case.
            let found = sheets.iter().find(|it| it.to_lowercase() == wanted.to_lowercase());
            return found.cloned().map(Some).ok_or_else(|| {
                Error::data(format!(
                    "{} has no sheet {}; give --sheet one of {}",
                    self.name,
                    quoted(wanted),
                    list(&sheets)
                ))
            });
        }
        let mut filled = Vec::new();
        for sheet in sheets {
            if self.for_each_row(&sheet, |_| ControlFlow::Break(()))?.is_break() {
                filled.push(sheet);
            }
        }
        match filled.len() {
            0 | 1 => Ok(filled.pop()),
            _ => Err(Error::data(format!(
                "{} has several sheets with data, {}; choose one with --sheet, or for pairs --pairs-sheet",
                self.name,
                list(&filled)
            ))),
        }
    }

    /// Shows `visit` the rows of a sheet until it breaks off.
    pub fn for_each_row(
        &mut self,
        sheet: &str,
        mut visit: impl FnMut(&Row<'_>) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>> {
        guard(&self.name, || {
            let (mut cells, mut row) = (self.xlsx.worksheet_cells_reader(sheet)?, Row::default());
            while let Some(cell) = cells.next_cell()? {
                let ((number, column), value) = (cell.get_position(), cell.get_value());
                if is_blank(value) {
                    continue;
                }
                if number != row.number && !row.cells.is_empty() {
                    if visit(&row).is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                    row.cells.clear();
                }
                let is_behind = row.cells.last().is_some_and(|last| last.0 >= column as usize);
                if number < row.number || is_behind || column >= MOST_COLUMNS {
                    return Err(XlsxError::Unexpected("a cell is out of place"));
                }
                row.number = number;
                row.cells.push((column as usize, value.clone()));
            }
            Ok(if row.cells.is_empty() { ControlFlow::Continue(()) } else { visit(&row) })
        })
    }
}

fn is_blank(cell: &DataRef<'_>) -> bool {
    match cell {
        DataRef::SharedString(text) => text.trim().is_empty(),
        DataRef::String(text) => text.trim().is_empty(),
        cell => *cell == DataRef::Empty,
    }
}
