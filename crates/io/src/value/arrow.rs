//! Arrow arrays as columns.

use std::fmt::Display;

use arrow_array::cast::AsArray;
use arrow_array::types::*;
use arrow_array::{Array, ArrowPrimitiveType, new_empty_array};
use arrow_schema::{DataType, TimeUnit};

use super::bound::Bound;
use super::column::Column;
use super::dictionary::{expanded, texts_of};
use super::hints::Hints;
use super::key::{DAY, Key, MISSING, SECOND, ValueType, float_key};
use super::number::infinity;
use super::texts::{Texts, trim};

/// `None` if its cells are neither text, numbers nor times.
pub(crate) fn from_arrow(array: &dyn Array) -> Option<Column> {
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
        DataType::Decimal32(_, scale) => decimals::<Decimal32Type>(array, *scale),
        DataType::Decimal64(_, scale) => decimals::<Decimal64Type>(array, *scale),
        DataType::Decimal128(_, scale) => decimals::<Decimal128Type>(array, *scale),
        // As text, since a cell may have more digits than a key.
        DataType::Decimal256(_, scale) => spelled_decimals::<Decimal256Type>(array, *scale),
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
        DataType::Time32(TimeUnit::Second) => {
            spans::<Time32SecondType>(array, ValueType::TimeOfDay, SECOND)
        }
        DataType::Time32(_) => {
            spans::<Time32MillisecondType>(array, ValueType::TimeOfDay, 1_000_000)
        }
        DataType::Time64(TimeUnit::Microsecond) => {
            spans::<Time64MicrosecondType>(array, ValueType::TimeOfDay, 1000)
        }
        DataType::Time64(_) => spans::<Time64NanosecondType>(array, ValueType::TimeOfDay, 1),
        DataType::Duration(unit) => match unit {
            TimeUnit::Second => spans::<DurationSecondType>(array, ValueType::Duration, SECOND),
            TimeUnit::Millisecond => {
                spans::<DurationMillisecondType>(array, ValueType::Duration, 1_000_000)
            }
            TimeUnit::Microsecond => {
                spans::<DurationMicrosecondType>(array, ValueType::Duration, 1000)
            }
            TimeUnit::Nanosecond => spans::<DurationNanosecondType>(array, ValueType::Duration, 1),
        },
        DataType::Boolean => texts(
            array.as_boolean().iter().map(|it| it.map(|it| if it { "true" } else { "false" })),
        ),
        DataType::Null => texts(std::iter::repeat_n(None, array.len())),
        DataType::Dictionary(..) => match texts_of(array) {
            Some(cells) => texts(cells.into_iter()),
            None => from_arrow(&expanded(array)?)?,
        },
        DataType::RunEndEncoded(..) => from_arrow(&expanded(array)?)?,
        _ => spell_bytes(array, |bytes, out| match is_text(bytes) {
            true => out.extend(trim(bytes)),
            false => push_hex(bytes, out),
        })?,
    })
}

/// A column of the one cell that `text` spells, if that is exactly a number or a time of this type.
pub(crate) fn typed_cell(text: &[u8], data_type: &DataType) -> Option<Column> {
    let Column::Values(value_type, _) = from_arrow(&new_empty_array(data_type))? else {
        return None;
    };
    let hints = Hints::new(None, Some(false)).ok()?;
    let bound = |end| value_type.bound(text, end, &hints).ok();
    let key = bound(Bound::Min).filter(|_| infinity(text).is_none())?;
    let is_exact = match value_type {
        ValueType::Date => key % DAY == 0,
        ValueType::Decimal { .. } => bound(Bound::Max) == Some(key),
        _ => true,
    };
    is_exact.then(|| Column::Values(value_type, vec![key]))
}

fn decimals<T: ArrowPrimitiveType<Native: Into<Key> + Display>>(
    array: &dyn Array,
    scale: i8,
) -> Column {
    match u8::try_from(scale) {
        Ok(scale @ ..=38) => values::<T>(array, ValueType::Decimal { scale }, Into::into),
        _ => spelled_decimals::<T>(array, scale),
    }
}

/// A fraction is written with an exponent, which no decimal mark can leave in doubt.
fn spelled_decimals<T: ArrowPrimitiveType<Native: Display>>(
    array: &dyn Array,
    scale: i8,
) -> Column {
    let spell = |cell: T::Native| match scale {
        1.. => format!("{cell}e-{scale}"),
        _ if cell == T::Native::default() => cell.to_string(),
        _ => format!("{cell}{}", "0".repeat(scale.unsigned_abs().into())),
    };
    let cells = array.as_primitive::<T>().iter();
    Column::Texts(cells.map(|cell| cell.map(spell).unwrap_or_default()).collect())
}

fn spans<T: ArrowPrimitiveType<Native: Into<Key>>>(
    array: &dyn Array,
    value_type: ValueType,
    unit: Key,
) -> Column {
    values::<T>(array, value_type, |count| count.into() * unit)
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

/// The cells of an array of bytes as `write` spells them. `None` for any other array.
pub(crate) fn spell_bytes(
    array: &dyn Array,
    mut write: impl FnMut(&[u8], &mut Vec<u8>),
) -> Option<Column> {
    let cell_type = match array.data_type() {
        DataType::Dictionary(_, cells) => cells,
        DataType::RunEndEncoded(_, cells) => cells.data_type(),
        other => other,
    };
    let array = &expanded(Some(array).filter(|_| cell_type.is_binary())?)?;
    let mut texts = Texts::default();
    let push = |cell: Option<&[u8]>| {
        texts.push_with(|out| cell.filter(|it| !it.is_empty()).map_or((), |it| write(it, out)))
    };
    match array.data_type() {
        DataType::Binary => array.as_binary::<i32>().iter().for_each(push),
        DataType::LargeBinary => array.as_binary::<i64>().iter().for_each(push),
        DataType::BinaryView => array.as_binary_view().iter().for_each(push),
        DataType::FixedSizeBinary(_) => array.as_fixed_size_binary().iter().for_each(push),
        _ => return None,
    }
    Some(Column::Texts(texts))
}

/// Older Parquet writers store text as bytes without saying so.
pub(crate) fn is_text(bytes: &[u8]) -> bool {
    let is_legible = |c: char| !c.is_control() || c.is_ascii_whitespace();
    str::from_utf8(bytes).is_ok_and(|text| text.chars().all(is_legible))
}

/// Appends `0x` and two digits for each byte.
pub(crate) fn push_hex(bytes: &[u8], out: &mut Vec<u8>) {
    out.extend(b"0x");
    out.extend(bytes.iter().flat_map(hex_digits));
}

/// Appends sixteen bytes as `123e4567-e89b-12d3-a456-426614174000`.
pub(crate) fn push_uuid(bytes: &[u8], out: &mut Vec<u8>) {
    for (index, byte) in bytes.iter().enumerate() {
        out.extend([4, 6, 8, 10].contains(&index).then_some(b'-'));
        out.extend(hex_digits(byte));
    }
}

fn hex_digits(byte: &u8) -> [u8; 2] {
    [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)])
}
