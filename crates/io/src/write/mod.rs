//! Tables out: CSV, TSV, JSON Lines, Parquet, and Arrow batches in memory.

mod arrow;
mod packed;
mod text;

use std::io::Write;
use std::path::Path;
use std::str::FromStr;

use parquet::arrow::ArrowWriter;
use parquet::basic::Compression;
use parquet::file::properties::WriterProperties;

pub use arrow::ArrowTable;
pub use packed::PackedWriter;
pub use text::{dot_string, json_string};

use crate::value::ValueType;
use crate::{Column, Error, IoContext, Progress, Result, in_order, quoted};

/// A format for tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// RFC 4180 with LF line ends. Ids are exact.
    Csv,
    /// The same with tabs.
    Tsv,
    /// An object on each line.
    Jsonl,
    /// Snappy-compressed Parquet.
    Parquet,
    /// CSV with a byte-order mark and CR LF, in which no cell is a formula.
    ExcelCsv,
}

impl Format {
    /// The format that a file name's extension asks for; CSV if none.
    pub fn of_path(path: &Path) -> Self {
        match path.extension().and_then(|it| it.to_str()).map(str::to_lowercase).as_deref() {
            Some("tsv" | "tab") => Self::Tsv,
            Some("jsonl" | "ndjson") => Self::Jsonl,
            Some("parquet" | "pq") => Self::Parquet,
            _ => Self::Csv,
        }
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "csv" => Ok(Self::Csv),
            "tsv" => Ok(Self::Tsv),
            "jsonl" => Ok(Self::Jsonl),
            "parquet" => Ok(Self::Parquet),
            "excel-csv" => Ok(Self::ExcelCsv),
            _ => Err(Error::usage(format!(
                "--format {} is not one of csv, tsv, jsonl, parquet, excel-csv",
                quoted(name)
            ))),
        }
    }
}

/// What a column of output holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldType {
    /// Text, also where it looks like a number.
    Text,
    /// Text that is JSON already, or empty.
    Json,
    /// `true` or `false`.
    Flag,
    /// Values or counts.
    Value(ValueType),
}

/// A column's name and type.
#[derive(Clone, Debug)]
pub struct Field(pub String, pub FieldType);

impl Field {
    /// A field of any type.
    pub fn new(name: &str, field_type: FieldType) -> Self {
        Self(name.to_owned(), field_type)
    }

    /// A field of text.
    pub fn text(name: &str) -> Self {
        Self::new(name, FieldType::Text)
    }

    /// A field of integers.
    pub fn integer(name: &str) -> Self {
        Self::new(name, FieldType::Value(ValueType::Integer))
    }
}

/// Makes the columns of one stretch of rows. It may run on any thread.
pub type Rows<'a> = Box<dyn FnOnce() -> Vec<Column> + Send + 'a>;

/// Takes a table: its fields once, then its rows.
pub trait TableSink {
    /// Starts the table.
    fn begin(&mut self, fields: Vec<Field>) -> Result<()>;

    /// Appends stretches of rows, in order. They are made and encoded on all threads.
    fn append<'a>(&mut self, stretches: &mut (dyn Iterator<Item = Rows<'a>> + Send)) -> Result<()>;
}

/// Writes a table to a file or stream.
pub struct TableWriter<'a, W: Write + Send> {
    name: String,
    format: Format,
    progress: &'a dyn Progress,
    fields: Vec<Field>,
    /// One of these holds the destination.
    out: Option<W>,
    parquet: Option<ArrowWriter<W>>,
    /// Held back until there are rows, so that an early failure writes nothing.
    header: Vec<u8>,
    warned: bool,
}

impl<'a, W: Write + Send> TableWriter<'a, W> {
    /// Writes to `out`, which messages call `name`.
    pub fn new(out: W, name: &str, format: Format, progress: &'a dyn Progress) -> Self {
        let name = format!("cannot write {name}");
        let (fields, header) = (Vec::new(), Vec::new());
        Self {
            name,
            format,
            progress,
            fields,
            out: Some(out),
            parquet: None,
            header,
            warned: false,
        }
    }

    /// Ends the table, and gives the destination back.
    pub fn finish(mut self) -> Result<W> {
        let mut out = match self.parquet {
            Some(writer) => writer.into_inner().map_err(io_error).about(&self.name)?,
            None => self.out.take().ok_or_else(|| Error::data(self.name.clone()))?,
        };
        out.write_all(&self.header).and_then(|()| out.flush()).about(&self.name)?;
        Ok(out)
    }
}

impl<W: Write + Send> TableSink for TableWriter<'_, W> {
    fn begin(&mut self, fields: Vec<Field>) -> Result<()> {
        if self.format != Format::Parquet {
            self.header = text::header(&fields, self.format);
        } else if let Some(out) = self.out.take() {
            let properties = WriterProperties::builder().set_compression(Compression::SNAPPY);
            let writer =
                ArrowWriter::try_new(out, arrow::schema(&fields), Some(properties.build()));
            self.parquet = Some(writer.map_err(io_error).about(&self.name)?);
        }
        self.fields = fields;
        Ok(())
    }

    fn append<'a>(&mut self, stretches: &mut (dyn Iterator<Item = Rows<'a>> + Send)) -> Result<()> {
        let Self { name, format, progress, fields, header, warned, .. } = self;
        if let Some(writer) = &mut self.parquet {
            return in_order(
                stretches.map(Ok),
                |rows| arrow::batch(fields, &rows()),
                |batch| {
                    writer.write(&batch).map_err(io_error).about(&*name)?;
                    progress.step(batch.num_rows() as u64)
                },
            );
        }
        let Some(out) = &mut self.out else { return Ok(()) };
        in_order(
            stretches.map(Ok),
            |rows| Ok(text::encode(fields, &rows(), *format)),
            |encoded| {
                if let Some(formula) = encoded.formula.filter(|_| !std::mem::replace(warned, true))
                {
                    progress.warn(&format!(
                        "a spreadsheet would run {} as a formula; answers are safe to open in one with --format excel-csv",
                        quoted(formula)
                    ));
                }
                out.write_all(&std::mem::take(header)).about(&*name)?;
                out.write_all(&encoded.bytes).about(&*name)?;
                progress.step(encoded.rows as u64)
            },
        )
    }
}

/// Keeps the kind of a failed write, so that a closed pipe is still seen as one.
fn io_error(error: parquet::errors::ParquetError) -> std::io::Error {
    match error {
        parquet::errors::ParquetError::External(inner) => {
            inner.downcast().map_or_else(std::io::Error::other, |inner| *inner)
        }
        other => std::io::Error::other(other),
    }
}
