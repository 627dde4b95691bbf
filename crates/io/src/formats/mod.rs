//! Any supported file as named columns, decoded a chunk at a time.
//!
//! Opening a [`Table`] finds its format and its [`Outline`]. Asking for some of its columns gives a
//! stream of [`Chunk`]s: cutting them off the input is serial and cheap, and decoding them is not.

mod archive;
mod arrow;
mod binary;
mod columns;
mod compression;
mod int128;
mod ipc;
mod leaves;
mod lists;
mod literal;
mod npy;
mod parquet;
mod partitions;
mod remarks;
mod rows;
mod selection;
mod source;
mod table;
mod text;
mod workbook;

use crate::listing::{Input, Kind};
use crate::machine::memory::Resources;
use crate::options::ReadOptions;
use crate::report::Result;
use source::Source;

pub(crate) use remarks::Remarks;
pub(crate) use rows::{Rows, nth};
pub(crate) use selection::{Picked, Selection, Use};
pub(crate) use table::{Chunk, Chunks, Outline, Table, UNSEEN_TEXT};
pub(crate) use text::Expectation;

impl Table {
    /// Opens one part of an input, as whatever its first bytes show it to be.
    pub fn open(
        mut input: Input,
        purpose: &dyn Expectation,
        options: &ReadOptions,
        resources: &Resources,
    ) -> Result<Self> {
        let context = std::mem::take(&mut input.context);
        let bytes_are_text = input.bytes_are_text.clone();
        let source = match input.kind {
            Kind::Arrow(reader) => return Ok(arrow::open(&input.name, reader, bytes_are_text)),
            Kind::Columns(columns) => return columns::open(&input.name, columns),
            Kind::Path(_) | Kind::Stream(_) => {
                Source::open(input, options.binary.is_some(), resources)?
            }
        };
        let is_workbook = source.is_workbook;
        let table = if is_workbook {
            let name = source.name.clone();
            workbook::open((name, source.into_file(resources)?), purpose, options, resources.memory)
        } else if let Some(layout) = options.binary {
            binary::open_records(source.into_mapped(resources)?, layout)
        } else if source.starts_with(binary::NPY_MAGIC) {
            npy::open(source.into_mapped(resources)?)
        } else if source.is_parquet() {
            parquet::open(
                &source.name.clone(),
                source.into_file(resources)?,
                bytes_are_text.clone(),
            )
        } else if ipc::is_ipc(&source.head) {
            ipc::open(source.into_mapped(resources)?, bytes_are_text.clone(), resources.memory)
        } else {
            text::open(source, purpose, options)
        };
        let table = table?;
        if options.sheet.is_some() && !is_workbook {
            table.outline.remarks.warn("it is no workbook, so nothing came of --sheet");
        }
        Ok(table.within(&context, bytes_are_text))
    }
}
