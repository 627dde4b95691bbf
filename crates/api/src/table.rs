//! An answer as a table, with the columns that the command gives.

use std::io::Write;

use arrow_array::RecordBatch;
use arrow_schema::SchemaRef;
use uptrail_io::write::{
    ArrowTable, Escaping, Field, FieldType, Format, Stretch, Stretches, TableSink, TableWriter,
};
use uptrail_io::{Column, Progress, Result};

/// The rows that one thread spells at a time.
pub(crate) const STRETCH_ROWS: usize = 1 << 15;

type Fill<'a> = Box<dyn FnOnce(&mut dyn TableSink) -> Result<()> + 'a>;

/// A table that is worked out while it is written, so it need not fit in memory.
#[must_use = "nothing is answered until the table is written"]
pub struct Table<'a>(Fill<'a>);

impl<'a> Table<'a> {
    pub(crate) fn new(fill: impl FnOnce(&mut dyn TableSink) -> Result<()> + 'a) -> Self {
        Self(Box::new(fill))
    }

    pub(crate) fn fill(self, sink: &mut dyn TableSink) -> Result<()> {
        (self.0)(sink)
    }

    /// The same with control characters and direction marks escaped.
    pub fn for_terminal(self) -> Self {
        Self::new(|sink| self.fill(&mut Escaping(sink)))
    }

    /// Writes it to `out`, which messages call `name`.
    pub fn write(
        self,
        out: impl Write + Send,
        name: &str,
        format: Format,
        progress: &dyn Progress,
    ) -> Result<()> {
        let mut writer = TableWriter::new(out, name, format, progress);
        self.fill(&mut writer)?;
        writer.finish()
    }

    /// The whole of it in memory. Values have their own types, and a path's parts are lists.
    pub fn into_arrow(self) -> Result<(SchemaRef, Vec<RecordBatch>)> {
        let mut table = ArrowTable::default();
        self.fill(&mut table)?;
        Ok(table.into_parts())
    }

    /// A line `name: cell` for each cell, which suits a table of one row.
    pub fn into_listing(self) -> Result<String> {
        let mut listing = Listing::default();
        self.fill(&mut listing)?;
        Ok(String::from_utf8_lossy(&listing.text).into_owned())
    }
}

#[derive(Default)]
struct Listing {
    fields: Vec<Field>,
    text: Vec<u8>,
}

impl TableSink for Listing {
    fn begin(&mut self, fields: Vec<Field>) -> Result<()> {
        self.fields = fields;
        Ok(())
    }

    fn append(&mut self, stretches: Stretches<'_, '_>) -> Result<()> {
        for columns in stretches.map(|stretch| stretch()) {
            for row in 0..columns.first().map_or(0, Column::len) {
                for (Field(name, _), column) in self.fields.iter().zip(&columns) {
                    self.text.extend(format!("{name}: ").bytes());
                    column.write(row, &mut self.text);
                    self.text.push(b'\n');
                }
            }
        }
        Ok(())
    }
}

pub(crate) fn one_row(cells: Vec<(Field, Column)>, sink: &mut dyn TableSink) -> Result<()> {
    let (fields, columns): (_, Vec<_>) = cells.into_iter().unzip();
    sink.begin(fields)?;
    sink.append(&mut std::iter::once(Box::new(|| columns) as Stretch<'_>))
}

pub(crate) fn count_cell(name: &str, count: u64) -> (Field, Column) {
    (Field::integer(name), Column::Integers(vec![count as i64]))
}

pub(crate) fn text_cell(name: &str, text: &str) -> (Field, Column) {
    (Field::text(name), Column::Texts([text].into_iter().collect()))
}

pub(crate) fn flag_cell(name: &str, flag: bool) -> (Field, Column) {
    (Field::new(name, FieldType::Flag), Column::Flags(vec![flag]))
}
