//! Tables of small integers as binary files.

use std::io::Write;

use super::sink::{Field, Stretch, Stretches, TableSink};
use crate::machine::in_order;
use crate::report::{IoContext, Result};
use crate::value::Column;

/// Writes [`Column::Integers`] whose cells fit `u32`.
pub struct PackedWriter<W> {
    out: W,
    name: String,
    /// The row count for a NumPy header.
    npy_rows: Option<u64>,
}

impl<W: Write + Send> PackedWriter<W> {
    /// Writes a NumPy array of `u32` with `rows` rows to `out`, which messages call `name`.
    pub fn npy(out: W, name: &str, rows: u64) -> Self {
        Self { npy_rows: Some(rows), ..Self::records(out, name) }
    }

    /// Writes headerless `u32,u32,i64` records, with an `i64` for each further column; or `u32,u32`
    /// for two columns.
    pub fn records(out: W, name: &str) -> Self {
        Self { out, name: format!("cannot write {name}"), npy_rows: None }
    }
}

impl<W: Write + Send> TableSink for PackedWriter<W> {
    fn begin(&mut self, fields: Vec<Field>) -> Result<()> {
        let Some(rows) = self.npy_rows else { return Ok(()) };
        let width = fields.len();
        let header =
            format!("{{'descr': '<u4', 'fortran_order': False, 'shape': ({rows}, {width}), }}");
        // Version 1.0, with a header of 118 bytes so that the data starts at 128.
        let bytes = [b"\x93NUMPY\x01\x00\x76\x00", format!("{header:117}\n").as_bytes()].concat();
        self.out.write_all(&bytes).about(&self.name)
    }

    fn append(&mut self, stretches: Stretches<'_, '_>) -> Result<()> {
        let wide_values = self.npy_rows.is_none();
        let encode = |stretch: Stretch<'_>| {
            let (columns, mut bytes) = (stretch(), Vec::new());
            for row in 0..columns.first().map_or(0, Column::len) {
                for (index, column) in columns.iter().enumerate() {
                    let Column::Integers(cells) = column else { continue };
                    let size = if wide_values && index >= 2 { 8 } else { 4 };
                    bytes.extend_from_slice(&cells[row].to_le_bytes()[..size]);
                }
            }
            Ok(bytes)
        };
        in_order(stretches.map(Ok), encode, |bytes| self.out.write_all(&bytes).about(&self.name))
    }
}
