//! Arrow record batches, from a data frame, a Parquet file or an Arrow file.

use std::sync::{Arc, OnceLock};

use arrow_array::cast::AsArray;
use arrow_array::types::Decimal128Type;
use arrow_array::{Array, RecordBatch, RecordBatchReader};
use arrow_schema::{DataType, FieldRef, Schema};

use super::lists::Members;
use super::rows::Rows;
use super::selection::{Selection, Use};
use super::table::{CHUNK_ROWS, Chunk, Chunks, Outline, Table, UNSEEN_TEXT};
use crate::report::{Error, Place, Result};
use crate::value::{
    Column, MISSING, ValueType, arrow_as_json, from_arrow, interval_lengths, is_text, push_hex,
    push_uuid, spell_bytes,
};

/// What an array's type does not say about its cells.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    AsTyped,
    Uuid,
    /// Parquet's INT96 times, as decimals that count nanoseconds.
    Int96 {
        zoned: bool,
    },
}

/// A selected column.
#[derive(Clone, Copy)]
struct Wanted {
    /// Its place in the outline, and in the batches.
    column: usize,
    position: usize,
    used_as: Use,
}

/// Record batches, or why the next cannot be read.
pub(super) type BatchStream = Box<dyn Iterator<Item = Result<RecordBatch, String>> + Send>;

/// Turns batches into chunks.
pub(super) struct Batches {
    outline: Arc<Outline>,
    /// One for each column.
    pub meanings: Vec<Meaning>,
    /// Whether ids held as bytes are text. The first that are read decide it for all.
    bytes_are_text: Arc<OnceLock<bool>>,
    /// The bytes of input that a row stands for.
    pub row_bytes: f64,
}

pub(super) fn open(
    name: &str,
    reader: Box<dyn RecordBatchReader + Send>,
    bytes_are_text: Arc<OnceLock<bool>>,
) -> Table {
    Batches::new(name, &reader.schema(), bytes_are_text).into_table(move |projection| {
        let projected = reader.map(move |batch| batch?.project(&projection));
        Ok(Box::new(projected.map(|batch| batch.map_err(|error| error.to_string()))))
    })
}

impl Outline {
    /// The types stand in for a sample of rows: they tell as well which columns could be values.
    pub fn of_schema(name: &str, schema: &Schema) -> Self {
        let fields = schema.fields().iter();
        let mut outline =
            Self::new(name, "row", fields.clone().map(|it| it.name().clone()).collect());
        let example = |data_type: &DataType| match data_type {
            DataType::Time32(_) | DataType::Time64(_) => "00:00",
            DataType::Duration(_) => "1h",
            DataType::Timestamp(..) => "1970-01-01 00:00",
            DataType::Interval(_) | DataType::Boolean => "no value",
            _ if data_type.is_nested() => "no value",
            _ if data_type.is_temporal() => "1970-01-01",
            _ if data_type.is_numeric() => "0",
            _ => UNSEEN_TEXT,
        };
        outline.types = fields.clone().map(|field| field.data_type().clone()).collect();
        outline.sample = vec![fields.map(|field| example(field.data_type()).to_owned()).collect()];
        outline
    }
}

impl Batches {
    pub fn new(name: &str, schema: &Schema, bytes_are_text: Arc<OnceLock<bool>>) -> Self {
        let meaning = |field: &FieldRef| match item_of(field).extension_type_name() {
            Some("arrow.uuid") => Meaning::Uuid,
            _ => Meaning::AsTyped,
        };
        Self {
            outline: Arc::new(Outline::of_schema(name, schema)),
            meanings: schema.fields().iter().map(meaning).collect(),
            bytes_are_text,
            row_bytes: 0.0,
        }
    }

    /// A table whose batches come from `read`, which is given their columns in rising order.
    pub fn into_table(
        mut self,
        read: impl FnOnce(Vec<usize>) -> Result<BatchStream> + 'static,
    ) -> Table {
        let uuids = (0..self.meanings.len()).filter(|&it| self.meanings[it] == Meaning::Uuid);
        Arc::make_mut(&mut self.outline).uuids = uuids.collect();
        let outline = self.outline.clone();
        let start = move |selection: Selection| {
            let mut projection = selection.columns().to_vec();
            projection.sort_unstable();
            projection.dedup();
            let wanted = |&(column, used_as): &(usize, Use)| Wanted {
                column,
                position: projection.partition_point(|&it| it < column),
                used_as,
            };
            let wanted = selection.picks.iter().map(wanted).collect();
            Ok(self.into_chunks(read(projection)?, wanted))
        };
        Table { outline, start: Box::new(start) }
    }

    fn into_chunks(self, batches: BatchStream, wanted: Vec<Wanted>) -> Chunks {
        let pieces = batches.flat_map(|batch| {
            let rows = batch.as_ref().map_or(1, RecordBatch::num_rows);
            (0..rows).step_by(CHUNK_ROWS).map(move |first| {
                batch.clone().map(|batch| batch.slice(first, CHUNK_ROWS.min(rows - first)))
            })
        });
        let shared = Arc::new((self, wanted));
        let mut row = 1;
        Box::new(pieces.map(move |piece| {
            let (this, wanted) = &*shared;
            let start = this.outline.place(row);
            let piece = piece.map_err(|error| Error::data(format!("{start}: {error}")))?;
            row += piece.num_rows() as u64;
            // Here, since chunks are cut in order but decoded in any.
            this.look_at_bytes(&piece, wanted);
            let shared = shared.clone();
            Ok(Box::new(move || {
                let (this, wanted) = &*shared;
                let columns = wanted
                    .iter()
                    .map(|it| this.decode(&piece, it, &start))
                    .collect::<Result<_>>()?;
                let weight = (piece.num_rows() as f64 * this.row_bytes) as u64;
                Ok(Rows { weight, ..Rows::of(columns, piece.num_rows(), start) })
            }) as Chunk)
        }))
    }

    fn look_at_bytes(&self, piece: &RecordBatch, wanted: &[Wanted]) {
        if self.bytes_are_text.get().is_some() {
            return;
        }
        let mut verdict = None;
        let ids = wanted.iter().filter(|it| it.used_as.names_nodes());
        for array in ids.filter_map(|id| piece.columns().get(id.position)) {
            let array = Members::of(array).map_or_else(|| array.clone(), |it| it.items);
            if may_be_text(array.data_type()) {
                spell_bytes(&array, |bytes, _| {
                    verdict = Some(verdict != Some(false) && is_text(bytes))
                });
            }
        }
        verdict.map(|verdict| self.bytes_are_text.set(verdict));
    }

    fn decode(&self, piece: &RecordBatch, wanted: &Wanted, start: &Place) -> Result<Column> {
        let fail = |why: String| {
            let label = self.outline.label(wanted.column);
            Error::data(format!("{}, column {label}: {why}", start.origin.name))
        };
        let array =
            piece.columns().get(wanted.position).ok_or_else(|| fail("it is missing".into()))?;
        let members = (wanted.used_as == Use::Ids).then(|| Members::of(array)).flatten();
        let array = members.as_ref().map_or(array, |members| &members.items);
        let column = match (self.meanings[wanted.column], wanted.used_as) {
            (Meaning::Int96 { zoned }, _) => int96_times(array, zoned),
            (Meaning::Uuid, _) if !array.data_type().is_nested() => spell_bytes(array, push_uuid),
            (_, Use::Id | Use::Ids) => self.ids(array).map_err(fail)?,
            (_, Use::Value) => from_arrow(array).or_else(|| interval_lengths(array)),
            (_, Use::Text) => {
                from_arrow(array).or_else(|| Some(Column::Texts(arrow_as_json(array))))
            }
        };
        let column = column.ok_or_else(|| {
            fail(format!(
                "its type, {}, is not read; cast it to text, a number or a timestamp",
                array.data_type()
            ))
        })?;
        Ok(match members {
            Some(members) => members.into_column(column),
            None => column,
        })
    }

    fn ids(&self, array: &dyn Array) -> Result<Option<Column>, String> {
        if let DataType::Decimal256(_, scale @ 1..) = *array.data_type() {
            return Ok(from_arrow(array).map(|ids| without_zero_fractions(&ids, scale as usize)));
        }
        if !may_be_text(array.data_type()) || self.bytes_are_text.get() == Some(&false) {
            return Ok(spell_bytes(array, push_hex).or_else(|| from_arrow(array)));
        }
        let mut all_text = true;
        spell_bytes(array, |bytes, _| all_text &= is_text(bytes));
        if all_text {
            return Ok(from_arrow(array));
        }
        Err("its first ids are bytes that spell text, and later ones do not; cast them to text or hex".into())
    }
}

/// The items of a list, or else the field itself.
fn item_of(field: &FieldRef) -> &FieldRef {
    match field.data_type() {
        DataType::List(item) | DataType::LargeList(item) | DataType::FixedSizeList(item, _) => item,
        _ => field,
    }
}

/// Whether a column is of bytes that an older writer may have meant as text.
fn may_be_text(data_type: &DataType) -> bool {
    match data_type {
        DataType::Dictionary(_, cells) => may_be_text(cells),
        DataType::RunEndEncoded(_, cells) => may_be_text(cells.data_type()),
        _ => matches!(data_type, DataType::Binary | DataType::LargeBinary | DataType::BinaryView),
    }
}

/// Wide decimals come as `7000e-3`, which as an id is `7`.
fn without_zero_fractions(ids: &Column, scale: usize) -> Column {
    let exponent = format!("e-{scale}");
    let zeros = "0".repeat(scale) + &exponent;
    let whole = |id: &'_ [u8]| match id.strip_suffix(exponent.as_bytes()) {
        Some(b"0") => 1,
        _ => id.strip_suffix(zeros.as_bytes()).unwrap_or(id).len(),
    };
    Column::Texts(ids.to_texts().iter().map(|id| &id[..whole(id)]).collect())
}

fn int96_times(array: &dyn Array, zoned: bool) -> Option<Column> {
    let nanos = array.as_primitive_opt::<Decimal128Type>()?;
    let fine = nanos.iter().flatten().any(|key| key % 1000 != 0);
    let keys = nanos.iter().map(|key| key.unwrap_or(MISSING)).collect();
    Some(Column::Values(ValueType::Time { zoned, fine, implied_utc: !zoned }, keys))
}
