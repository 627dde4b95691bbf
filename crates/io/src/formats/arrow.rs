//! Arrow record batches, from Parquet or from a data frame.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::types::*;
use arrow_array::{Array, ArrowPrimitiveType, RecordBatch, RecordBatchReader};
use arrow_schema::{DataType, Schema, TimeUnit};

use super::rows::Rows;
use super::table::{CHUNK_ROWS, Chunk, Chunks, Outline, Table};
use crate::report::{Error, Result};
use crate::value::{Column, DAY, Key, MISSING, SECOND, Texts, ValueType, float_key, trim};

pub(super) fn open(name: &str, reader: Box<dyn RecordBatchReader + Send>) -> Table {
    let outline = Arc::new(outline(name, &reader.schema()));
    Table {
        outline: outline.clone(),
        start: Box::new(move |wanted| {
            let batches = reader.map(|batch| batch.map_err(|error| error.to_string()));
            Ok(chunks(outline, batches, wanted.iter().map(|&index| (index, index)).collect(), 0.0))
        }),
    }
}

/// The types stand in for a sample of rows: they tell as well which columns could be values.
pub(super) fn outline(name: &str, schema: &Schema) -> Outline {
    let fields = schema.fields().iter();
    let mut outline =
        Outline::new(name, "row", fields.clone().map(|it| it.name().clone()).collect());
    let example = |data_type: &DataType| match data_type {
        _ if data_type.is_temporal() => "1970-01-01",
        _ if data_type.is_numeric() => "0",
        _ => "text",
    };
    outline.sample = vec![fields.map(|field| example(field.data_type()).to_owned()).collect()];
    outline
}

/// `wanted` holds each column's position in the outline and in the batches.
pub(super) fn chunks(
    outline: Arc<Outline>,
    batches: impl Iterator<Item = Result<RecordBatch, String>> + Send + 'static,
    wanted: Arc<[(usize, usize)]>,
    row_bytes: f64,
) -> Chunks {
    let pieces = batches.flat_map(|batch| match batch {
        Ok(batch) => {
            let rows = batch.num_rows();
            let piece = |first| Ok(batch.slice(first, CHUNK_ROWS.min(rows - first)));
            (0..rows).step_by(CHUNK_ROWS).map(piece).collect()
        }
        Err(error) => vec![Err(error)],
    });
    let mut row = 1;
    Box::new(pieces.map(move |piece| {
        let start = outline.place(row);
        let piece = piece.map_err(|error| Error::data(format!("{start}: {error}")))?;
        row += piece.num_rows() as u64;
        let (outline, wanted) = (outline.clone(), wanted.clone());
        Ok(Box::new(move || {
            let convert = |&(index, position): &(usize, usize)| {
                let array = piece.columns().get(position);
                array.and_then(|array| column(array)).ok_or_else(|| {
                    Error::data(format!(
                        "{}, column {}: its type, {}, is not read; cast it to text, a number or \
                         a timestamp",
                        outline.origin.name,
                        outline.label(index),
                        array.map_or(&DataType::Null, |array| array.data_type())
                    ))
                })
            };
            let columns = wanted.iter().map(convert).collect::<Result<_>>()?;
            let weight = (piece.num_rows() as f64 * row_bytes) as u64;
            Ok(Rows { weight, ..Rows::of(columns, piece.num_rows(), start) })
        }) as Chunk)
    }))
}

fn column(array: &dyn Array) -> Option<Column> {
    let decimal = |scale: i8| {
        Some(ValueType::Decimal { scale: scale.try_into().ok().filter(|&it| it <= 38)? })
    };
    Some(match array.data_type() {
        DataType::Int8 => integers::<Int8Type>(array),
        DataType::Int16 => integers::<Int16Type>(array),
        DataType::Int32 => integers::<Int32Type>(array),
        DataType::Int64 => integers::<Int64Type>(array),
        DataType::UInt8 => integers::<UInt8Type>(array),
        DataType::UInt16 => integers::<UInt16Type>(array),
        DataType::UInt32 => integers::<UInt32Type>(array),
        DataType::UInt64 => integers::<UInt64Type>(array),
        DataType::Float16 => {
            values::<Float16Type>(array, ValueType::Float32, |it| float_key(it.into()))
        }
        DataType::Float32 => {
            values::<Float32Type>(array, ValueType::Float32, |it| float_key(it.into()))
        }
        DataType::Float64 => values::<Float64Type>(array, ValueType::Float64, float_key),
        DataType::Decimal32(_, scale) => {
            values::<Decimal32Type>(array, decimal(*scale)?, Key::from)
        }
        DataType::Decimal64(_, scale) => {
            values::<Decimal64Type>(array, decimal(*scale)?, Key::from)
        }
        DataType::Decimal128(_, scale) => {
            values::<Decimal128Type>(array, decimal(*scale)?, Key::from)
        }
        // As text, so that a cell of more than 38 digits is a bad row like any other.
        DataType::Decimal256(_, scale) => {
            let cells = array.as_primitive::<Decimal256Type>();
            let spell = |row| match scale {
                _ if cells.is_null(row) => String::new(),
                0 => cells.value(row).to_string(),
                _ => format!("{}e{}", cells.value(row), -i32::from(*scale)),
            };
            Column::Texts((0..cells.len()).map(spell).collect())
        }
        DataType::Date32 => values::<Date32Type>(array, ValueType::Date, |it| Key::from(it) * DAY),
        DataType::Date64 => {
            values::<Date64Type>(array, ValueType::Date, |it| Key::from(it) * 1_000_000)
        }
        DataType::Timestamp(unit, zone) => {
            let time = ValueType::Time {
                zoned: zone.is_some(),
                fine: *unit == TimeUnit::Nanosecond,
                implied_utc: false,
            };
            let times = |nanos: Key| move |count: i64| Key::from(count) * nanos;
            match unit {
                TimeUnit::Second => values::<TimestampSecondType>(array, time, times(SECOND)),
                TimeUnit::Millisecond => {
                    values::<TimestampMillisecondType>(array, time, times(1_000_000))
                }
                TimeUnit::Microsecond => {
                    values::<TimestampMicrosecondType>(array, time, times(1000))
                }
                TimeUnit::Nanosecond => values::<TimestampNanosecondType>(array, time, times(1)),
            }
        }
        DataType::Utf8 => texts(array.as_string::<i32>().iter()),
        DataType::LargeUtf8 => texts(array.as_string::<i64>().iter()),
        DataType::Utf8View => texts(array.as_string_view().iter()),
        DataType::Binary => utf8(array.as_binary::<i32>().iter())?,
        DataType::LargeBinary => utf8(array.as_binary::<i64>().iter())?,
        DataType::BinaryView => utf8(array.as_binary_view().iter())?,
        DataType::Boolean => texts(
            array.as_boolean().iter().map(|it| it.map(|it| if it { "true" } else { "false" })),
        ),
        DataType::Null => texts(std::iter::repeat_n(None, array.len())),
        DataType::Dictionary(..) => {
            let dictionary = array.as_any_dictionary();
            let check = arrow_select::take::TakeOptions { check_bounds: true };
            column(
                &arrow_select::take::take(dictionary.values(), dictionary.keys(), Some(check))
                    .ok()?,
            )?
        }
        _ => return None,
    })
}

fn integers<T: ArrowPrimitiveType<Native: Into<Key>>>(array: &dyn Array) -> Column {
    let cells = array.as_primitive::<T>();
    if cells.values().iter().any(|&cell| cell.into() > Key::from(i64::MAX)) {
        values::<T>(array, ValueType::Decimal { scale: 0 }, Into::into)
    } else if cells.null_count() > 0 {
        values::<T>(array, ValueType::Integer, Into::into)
    } else {
        Column::Integers(cells.values().iter().map(|&cell| cell.into() as i64).collect())
    }
}

fn values<T: ArrowPrimitiveType>(
    array: &dyn Array,
    value_type: ValueType,
    key: impl Fn(T::Native) -> Key,
) -> Column {
    let cells = array.as_primitive::<T>().iter();
    Column::Values(value_type, cells.map(|cell| cell.map_or(MISSING, &key)).collect())
}

fn texts<'a>(cells: impl Iterator<Item = Option<&'a str>>) -> Column {
    Column::Texts(cells.map(|cell| trim(cell.unwrap_or("").as_bytes())).collect::<Texts>())
}

/// Older Parquet writers store text without saying so.
fn utf8<'a>(cells: impl Iterator<Item = Option<&'a [u8]>>) -> Option<Column> {
    let cells: Option<Vec<_>> =
        cells.map(|cell| str::from_utf8(cell.unwrap_or(b"")).ok()).collect();
    Some(texts(cells?.into_iter().map(Some)))
}
