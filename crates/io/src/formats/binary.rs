//! Columns at fixed strides in a mapped file, and packed records as the simplest case.

use std::ops::Range;
use std::sync::Arc;

use super::source::Mapped;
use super::table::{Outline, Table};
use crate::options::{RecordLayout, Scalar};
use crate::report::{Error, Result};
use crate::value::{Column, DAY, Key, MISSING, ValueType, float_key, is_text, push_hex, trim};

pub(super) const NPY_MAGIC: &[u8] = b"\x93NUMPY";

/// Where a column's cells are in the file.
#[derive(Clone, Copy)]
pub(super) struct Strided {
    pub scalar: Scalar,
    pub big_endian: bool,
    pub offset: usize,
    pub stride: usize,
}

impl Scalar {
    fn is_text(self) -> bool {
        matches!(self, Self::Bool | Self::Bytes(_) | Self::Unicode(_) | Self::Opaque(_))
    }

    pub(super) fn size(self) -> usize {
        match self {
            Self::Unsigned(size)
            | Self::Signed(size)
            | Self::Bytes(size)
            | Self::Unicode(size)
            | Self::Opaque(size) => size,
            Self::Bool => 1,
            Self::F32 => 4,
            Self::F64 | Self::Time(_) | Self::Duration(_) => 8,
        }
    }
}

pub(super) fn open_records(file: Mapped, layout: RecordLayout) -> Result<Table> {
    if file.bytes.starts_with(NPY_MAGIC) {
        return Err(Error::usage(format!("{} is a NumPy file; leave out --binary", file.name)));
    }
    let size = layout.fields().map(Scalar::size).sum();
    let mut next = 0;
    let cells = layout.fields().map(|scalar| {
        let offset = next;
        next += scalar.size();
        Strided { scalar, big_endian: false, offset, stride: size }
    });
    let cells: Vec<Strided> = cells.collect();
    let len = file.bytes.len();
    if !len.is_multiple_of(size) {
        return Err(Error::data(format!(
            "{}: its {len} bytes are not a whole number of {size}-byte records; check --binary, \
             or whether the file is cut off",
            file.name
        )));
    }
    Ok(table(file, vec![String::new(); cells.len()], cells, len / size, 0))
}

/// A table of `rows` rows, all of whose `cells` are within the file. Roles are chosen by the first
/// `sample_rows`.
pub(super) fn table(
    file: Mapped,
    names: Vec<String>,
    cells: Vec<Strided>,
    rows: usize,
    sample_rows: usize,
) -> Table {
    let mut outline = Outline::new(&file.name, "row", names);
    let row_bytes = cells.iter().map(|column| column.scalar.size()).sum();
    let sampled: Vec<Column> =
        cells.iter().map(|column| column.read(&file.bytes, 0..rows.min(sample_rows))).collect();
    outline.take_sample(&sampled);
    Table::of_ranges(Arc::new(outline), rows, row_bytes, move |column, rows| {
        cells[column].read(&file.bytes, rows)
    })
}

impl Strided {
    fn read(self, bytes: &[u8], rows: Range<usize>) -> Column {
        if self.scalar.is_text() {
            return self.texts(bytes, rows);
        }
        let mut words = match self.scalar.size() {
            1 => self.words::<1>(bytes, rows),
            2 => self.words::<2>(bytes, rows),
            4 => self.words::<4>(bytes, rows),
            _ => self.words::<8>(bytes, rows),
        };
        let values = |value_type, key: &dyn Fn(i64) -> Key| {
            Column::Values(value_type, words.iter().map(|&word| key(word)).collect())
        };
        match self.scalar {
            Scalar::Unsigned(_) if words.iter().any(|&word| word < 0) => {
                values(ValueType::Decimal { scale: 0 }, &|word| (word as u64).into())
            }
            Scalar::Unsigned(_) => Column::Integers(words),
            Scalar::Signed(size) => {
                let unused = 64 - 8 * size;
                words.iter_mut().for_each(|word| *word = *word << unused >> unused);
                Column::Integers(words)
            }
            Scalar::F32 => {
                values(ValueType::Float32, &|it| float_key(f32::from_bits(it as u32).into()))
            }
            Scalar::F64 => values(ValueType::Float64, &|it| float_key(f64::from_bits(it as u64))),
            Scalar::Duration(unit) => values(ValueType::Duration, &|it| nanos(it, unit)),
            Scalar::Bool | Scalar::Bytes(_) | Scalar::Unicode(_) | Scalar::Opaque(_) => {
                unreachable!("read as text")
            }
            Scalar::Time(unit) => {
                let time = ValueType::Time { zoned: false, fine: unit == 1, implied_utc: false };
                let value_type = if Key::from(unit) == DAY { ValueType::Date } else { time };
                values(value_type, &|it| nanos(it, unit))
            }
        }
    }

    fn texts(self, bytes: &[u8], rows: Range<usize>) -> Column {
        let mut column = Column::default();
        let mut text = Vec::new();
        for row in rows {
            let cell = &bytes[self.offset + row * self.stride..][..self.scalar.size()];
            let unpadded =
                &cell[..cell.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
            text.clear();
            match self.scalar {
                Scalar::Bool => text.extend(if cell == [0] { &b"false"[..] } else { b"true" }),
                Scalar::Unicode(_) => text.extend(self.characters(cell).bytes()),
                Scalar::Bytes(_) if is_text(unpadded) => text.extend(unpadded),
                _ => push_hex(cell, &mut text),
            }
            column.push_text(trim(&text));
        }
        column
    }

    /// UTF-32 padded with zeros. A code that is no character is spelled out, to stay distinct.
    fn characters(self, cell: &[u8]) -> String {
        let code = |bytes: &[u8; 4]| {
            if self.big_endian { u32::from_be_bytes(*bytes) } else { u32::from_le_bytes(*bytes) }
        };
        let mut text = String::new();
        for code in cell.as_chunks().0.iter().map(code) {
            match char::from_u32(code) {
                Some(character) => text.push(character),
                None => text += &format!("\\u{{{code:x}}}"),
            }
        }
        text.truncate(text.trim_end_matches('\0').len());
        text
    }

    /// The cells' bits, padded with zeros.
    fn words<const SIZE: usize>(self, bytes: &[u8], rows: Range<usize>) -> Vec<i64> {
        let word = |row: usize| {
            let mut word = [0; 8];
            word[..SIZE].copy_from_slice(&bytes[self.offset + row * self.stride..][..SIZE]);
            if self.big_endian {
                word[..SIZE].reverse();
            }
            i64::from_le_bytes(word)
        };
        rows.map(word).collect()
    }
}

/// The lowest count is NumPy's "not a time".
fn nanos(count: i64, unit: i64) -> Key {
    if count == i64::MIN { MISSING } else { Key::from(count) * Key::from(unit) }
}
