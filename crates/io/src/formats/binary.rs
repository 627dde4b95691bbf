//! Memory-mapped numbers: packed records, and NumPy's `.npy`.

use std::ops::Range;
use std::sync::Arc;

use super::source::Mapped;
use super::table::{Outline, Table};
use crate::options::{RecordLayout, Scalar};
use crate::report::{Error, Result, quoted};
use crate::value::{Column, DAY, Key, MISSING, SECOND, ValueType, float_key};

pub(super) const NPY_MAGIC: &[u8] = b"\x93NUMPY";

/// Where a column's cells are in the file.
#[derive(Clone, Copy)]
struct Strided {
    scalar: Scalar,
    big_endian: bool,
    offset: usize,
    stride: usize,
}

impl Scalar {
    fn size(self) -> usize {
        match self {
            Self::Unsigned(size) | Self::Signed(size) => size,
            Self::F32 => 4,
            Self::F64 | Self::Time(_) => 8,
        }
    }
}

/// Columns that lie side by side in records from `start`, and the size of a record.
fn interleaved(scalars: &[(Scalar, bool)], start: usize) -> (Vec<Strided>, usize) {
    let stride = scalars.iter().map(|(scalar, _)| scalar.size()).sum();
    let mut next = start;
    let place = |&(scalar, big_endian): &(Scalar, bool)| {
        let offset = next;
        next += scalar.size();
        Strided { scalar, big_endian, offset, stride }
    };
    (scalars.iter().map(place).collect(), stride)
}

pub(super) fn open_records(file: Mapped, layout: RecordLayout) -> Result<Table> {
    if file.bytes.starts_with(NPY_MAGIC) {
        return Err(Error::usage(format!("{} is a NumPy file; leave out --binary", file.name)));
    }
    let (cells, size) = interleaved(&layout.0.map(|scalar| (scalar, false)), 0);
    let len = file.bytes.len();
    if !len.is_multiple_of(size) {
        return Err(Error::data(format!(
            "{}: its {len} bytes are not a whole number of {size}-byte records; check --binary, \
             or whether the file is cut off",
            file.name
        )));
    }
    Ok(table(file, vec![String::new(); 3], cells, len / size))
}

pub(super) fn open_npy(file: Mapped) -> Result<Table> {
    let fail = |why: &str| Error::data(format!("{}: {why}", file.name));
    let (header, start) =
        npy_header(&file.bytes).ok_or_else(|| fail("the NumPy header is damaged or cut off"))?;
    let after =
        |key: &str| header.split_once(key).map_or("", |it| it.1.trim_start_matches([':', ' ']));
    let shape = after("'shape'").trim_start_matches('(').split(')').next().unwrap_or("");
    let dimensions = shape.split(',').map(|it| it.trim().trim_end_matches('L'));
    let dimensions: Vec<_> =
        dimensions.filter(|it| !it.is_empty()).map(str::parse::<usize>).collect();
    let descr = after("'descr'");
    let scalar = |code: &str| {
        npy_scalar(code).ok_or_else(|| {
            fail(&format!(
                "NumPy type {} is not read; use integers, floats or datetime64",
                quoted(code)
            ))
        })
    };
    let (names, scalars, rows) = match (descr.strip_prefix('['), &dimensions[..]) {
        (None, &[Ok(rows), Ok(width @ 2..=1024)]) => {
            let scalar = scalar(descr.split('\'').nth(1).unwrap_or(""))?;
            (vec![String::new(); width], vec![scalar; width], rows)
        }
        (Some(list), &[Ok(rows)]) => {
            let words: Vec<&str> = list.split(")]").next().unwrap_or("").split('\'').collect();
            // A quoted name, a quoted type and the text after each. More would be a nested field.
            let fields = words.get(1..).unwrap_or_default().chunks_exact(4);
            if fields.clone().any(|it| it[1].trim() != "," || !matches!(it[3], "" | "), (")) {
                return Err(fail("nested NumPy fields are not read; give each its own column"));
            }
            let scalars = fields.clone().map(|field| scalar(field[2])).collect::<Result<_>>()?;
            (fields.map(|field| field[0].to_owned()).collect(), scalars, rows)
        }
        _ => {
            return Err(fail(&format!(
                "an array of shape {} is no table; save n×3 for edges, n×2 for pairs, or named \
                 fields",
                quoted(shape)
            )));
        }
    };
    let (mut cells, size) = interleaved(&scalars, start);
    if size == 0 || rows.checked_mul(size) != Some(file.bytes.len() - start) {
        return Err(fail("its size is not what its NumPy header says; is the file cut off?"));
    }
    if after("'fortran_order'").starts_with("True") && dimensions.len() == 2 {
        for (index, column) in cells.iter_mut().enumerate() {
            column.stride = column.scalar.size();
            column.offset = start + index * rows * column.stride;
        }
    }
    Ok(table(file, names, cells, rows))
}

/// The header's text, and where the data starts.
fn npy_header(bytes: &[u8]) -> Option<(String, usize)> {
    let (start, len) = match *bytes.get(NPY_MAGIC.len()..)? {
        [1, _, a, b, ..] => (10, u16::from_le_bytes([a, b]) as usize),
        [2 | 3, _, a, b, c, d, ..] => (12, u32::from_le_bytes([a, b, c, d]) as usize),
        _ => return None,
    };
    let header = bytes.get(start..start + len).filter(|header| header.len() < 1 << 20)?;
    Some((String::from_utf8_lossy(header).into_owned(), start + len))
}

/// The scalar that a code such as `<i8` names, and whether it is big-endian.
fn npy_scalar(code: &str) -> Option<(Scalar, bool)> {
    let scalar = match code.trim_start_matches(['<', '>', '|', '=']).as_bytes() {
        [b'u', size @ (b'1' | b'2' | b'4' | b'8')] => Scalar::Unsigned(usize::from(size - b'0')),
        [b'i', size @ (b'1' | b'2' | b'4' | b'8')] => Scalar::Signed(usize::from(size - b'0')),
        b"f4" => Scalar::F32,
        b"f8" => Scalar::F64,
        b"M8[D]" => Scalar::Time(DAY as i64),
        b"M8[h]" => Scalar::Time(3600 * SECOND as i64),
        b"M8[m]" => Scalar::Time(60 * SECOND as i64),
        b"M8[s]" => Scalar::Time(SECOND as i64),
        b"M8[ms]" => Scalar::Time(1_000_000),
        b"M8[us]" => Scalar::Time(1000),
        b"M8[ns]" => Scalar::Time(1),
        _ => return None,
    };
    Some((scalar, code.starts_with('>')))
}

fn table(file: Mapped, names: Vec<String>, cells: Vec<Strided>, rows: usize) -> Table {
    let outline = Arc::new(Outline::new(&file.name, "row", names));
    let row_bytes: usize = cells.iter().map(|column| column.scalar.size()).sum();
    Table::of_ranges(outline, rows, row_bytes, move |column, rows| {
        cells[column].read(&file.bytes, rows)
    })
}

impl Strided {
    fn read(self, bytes: &[u8], rows: Range<usize>) -> Column {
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
            Scalar::Time(unit) => {
                let time = ValueType::Time { zoned: false, fine: unit == 1, implied_utc: false };
                let value_type = if Key::from(unit) == DAY { ValueType::Date } else { time };
                // The lowest count is NumPy's "not a time".
                let key =
                    |it| if it == i64::MIN { MISSING } else { Key::from(it) * Key::from(unit) };
                values(value_type, &key)
            }
        }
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
