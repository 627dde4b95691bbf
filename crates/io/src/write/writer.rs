//! Writes a table to a file or stream, in any format.

use std::io::Write;

use parquet::arrow::ArrowWriter;
use parquet::basic::Compression;
use parquet::file::properties::WriterProperties;

use super::format::Format;
use super::sink::{Field, FieldType, Stretches, TableSink};
use super::{arrow, text};
use crate::machine::in_order;
use crate::report::{Error, IoContext, Progress, Result, quoted};

/// Boxed, or Parquet's writer would be compiled again for each kind.
type Destination<'a> = Box<dyn Write + Send + 'a>;

/// Writes a table to a file or stream.
pub struct TableWriter<'a> {
    name: String,
    format: Format,
    progress: &'a dyn Progress,
    fields: Vec<Field>,
    /// One of these holds the destination.
    out: Option<Destination<'a>>,
    parquet: Option<ArrowWriter<Destination<'a>>>,
    /// Held back until there are rows, so that an early failure writes nothing.
    header: Vec<u8>,
    warned: bool,
}

impl<'a> TableWriter<'a> {
    /// Writes to `out`, which messages call `name`.
    pub fn new(
        out: impl Write + Send + 'a,
        name: &str,
        format: Format,
        progress: &'a dyn Progress,
    ) -> Self {
        let name = format!("cannot write {name}");
        let (fields, header) = (Vec::new(), Vec::new());
        Self {
            name,
            format,
            progress,
            fields,
            out: Some(Box::new(out)),
            parquet: None,
            header,
            warned: false,
        }
    }

    /// Ends the table.
    pub fn finish(mut self) -> Result<()> {
        let mut out = match self.parquet {
            Some(writer) => writer.into_inner().map_err(io_error).about(&self.name)?,
            None => self.out.take().ok_or_else(|| Error::data(self.name.clone()))?,
        };
        out.write_all(&self.header).and_then(|()| out.flush()).about(&self.name)
    }
}

impl TableSink for TableWriter<'_> {
    fn begin(&mut self, mut fields: Vec<Field>) -> Result<()> {
        for Field(_, field_type) in &mut fields {
            if matches!(field_type, FieldType::TextList | FieldType::ValueList(_)) {
                *field_type = FieldType::Json;
            }
        }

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

    fn append(&mut self, stretches: Stretches<'_, '_>) -> Result<()> {
        let Self { name, format, progress, fields, header, warned, .. } = self;
        if let Some(writer) = &mut self.parquet {
            return in_order(
                stretches.map(Ok),
                |stretch| arrow::batch(fields, &stretch()),
                |batch| {
                    writer.write(&batch).map_err(io_error).about(&*name)?;
                    progress.step(batch.num_rows() as u64)
                },
            );
        }
        let Some(out) = &mut self.out else { return Ok(()) };
        in_order(
            stretches.map(Ok),
            |stretch| Ok(text::encode(fields, &stretch(), *format)),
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
