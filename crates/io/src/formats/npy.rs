//! NumPy's `.npy`: a matrix, or a list of records with named fields.

use super::binary::{NPY_MAGIC, Strided, table};
use super::literal::Literal;
use super::source::Mapped;
use super::table::{SAMPLE_ROWS, Table};
use crate::options::Scalar;
use crate::report::{Error, Result, quoted};
use crate::value::{DAY, SECOND};

/// The most columns of a matrix. A wider one is an adjacency matrix or features, not edges.
const MOST_WIDTH: usize = 1024;
const DAMAGED: &str = "the NumPy header is damaged or cut off";

type Parsed<T> = Result<T, String>;

/// The columns of an array, the bytes of one of its rows, and how many rows it has.
struct Array {
    names: Vec<String>,
    columns: Vec<Strided>,
    row_size: usize,
    rows: usize,
}

pub(super) fn open(file: Mapped) -> Result<Table> {
    let array =
        describe(&file.bytes).map_err(|why| Error::data(format!("{}: {why}", file.name)))?;
    Ok(table(file, array.names, array.columns, array.rows, SAMPLE_ROWS))
}

fn describe(bytes: &[u8]) -> Parsed<Array> {
    let (text, start) = header(bytes).ok_or(DAMAGED)?;
    let header = Literal::parse(&text).ok_or(DAMAGED)?;
    let shape = header.get("shape").and_then(Literal::counts).ok_or(DAMAGED)?;
    let by_column = matches!(header.get("fortran_order"), Some(Literal::Word("True")));
    let mut array = match (header.get("descr").ok_or(DAMAGED)?, &shape[..]) {
        (Literal::Text(code), &[rows, width @ 2..=MOST_WIDTH]) => {
            matrix(code, rows, width, by_column)?
        }
        (Literal::Items(fields), &[rows]) => records(fields, rows)?,
        _ => {
            return Err(format!(
                "an array of shape {shape:?} is no table; save n×3 for edges, n×2 for pairs, or named fields"
            ));
        }
    };
    if array.row_size == 0 || array.rows.checked_mul(array.row_size) != Some(bytes.len() - start) {
        return Err("its size is not what its NumPy header says; is the file cut off?".into());
    }
    array.columns.iter_mut().for_each(|column| column.offset += start);
    Ok(array)
}

/// The header's text, and where the data starts.
fn header(bytes: &[u8]) -> Option<(String, usize)> {
    let (start, len) = match *bytes.get(NPY_MAGIC.len()..)? {
        [1, _, a, b, ..] => (10, u16::from_le_bytes([a, b]) as usize),
        [2 | 3, _, a, b, c, d, ..] => (12, u32::from_le_bytes([a, b, c, d]) as usize),
        _ => return None,
    };
    let header = bytes.get(start..start + len).filter(|header| header.len() < 1 << 20)?;
    // Before version 3 it is Latin-1.
    let latin = || header.iter().copied().map(char::from).collect();
    Some((String::from_utf8(header.to_vec()).unwrap_or_else(|_| latin()), start + len))
}

fn matrix(code: &str, rows: usize, width: usize, by_column: bool) -> Parsed<Array> {
    let scalar = scalar(code)?;
    if matches!(scalar, Scalar::Opaque(_)) {
        return Err(format!(
            "NumPy type {} is not read; use integers, floats, text or datetime64",
            quoted(code)
        ));
    }
    let size = scalar.size();
    let (apart, stride) =
        if by_column { (rows.saturating_mul(size), size) } else { (size, width * size) };
    let column = |index: usize| Strided {
        scalar,
        big_endian: code.starts_with('>'),
        offset: index.saturating_mul(apart),
        stride,
    };
    Ok(Array {
        names: vec![String::new(); width],
        columns: (0..width).map(column).collect(),
        row_size: width * size,
        rows,
    })
}

fn records(fields: &[Literal<'_>], rows: usize) -> Parsed<Array> {
    let mut array = Array { names: Vec::new(), columns: Vec::new(), row_size: 0, rows };
    for field in fields {
        let Literal::Items(parts) = field else { return Err(DAMAGED.into()) };
        let (name, scalar, big_endian) = match &parts[..] {
            [name, Literal::Text(code)] => (name, scalar(code)?, code.starts_with('>')),
            [name, kind] => (name, Scalar::Opaque(size_of_kind(kind)?), false),
            [name, kind, shape] => {
                let size = shape
                    .counts()
                    .ok_or(DAMAGED)?
                    .into_iter()
                    .try_fold(size_of_kind(kind)?, usize::checked_mul);
                (name, Scalar::Opaque(size.ok_or(DAMAGED)?), false)
            }
            _ => return Err(DAMAGED.into()),
        };
        // A field with a title is (title, name), and one without a name is padding.
        let name = if let Literal::Items(both) = name { both.last() } else { Some(name) };
        let Some(&Literal::Text(name)) = name else { return Err(DAMAGED.into()) };
        if !name.is_empty() {
            array.names.push(name.to_owned());
            array.columns.push(Strided { scalar, big_endian, offset: array.row_size, stride: 0 });
        }
        array.row_size = array.row_size.checked_add(scalar.size()).ok_or(DAMAGED)?;
    }
    array.columns.iter_mut().for_each(|column| column.stride = array.row_size);
    Ok(array)
}

/// The bytes of a type code, or of a list of fields.
fn size_of_kind(kind: &Literal<'_>) -> Parsed<usize> {
    match kind {
        Literal::Text(code) => Ok(scalar(code)?.size()),
        Literal::Items(fields) => Ok(records(fields, 0)?.row_size),
        Literal::Word(_) => Err(DAMAGED.into()),
    }
}

/// The scalar that a code such as `<i8` or `<M8[ms]` names.
fn scalar(code: &str) -> Parsed<Scalar> {
    let (kind, rest) =
        code.trim_start_matches(['<', '>', '|', '=']).split_at_checked(1).ok_or(DAMAGED)?;
    if kind == "O" {
        return Err(
            "it holds Python objects; convert them to numbers or text, as with astype(str)".into(),
        );
    }
    let (size, unit) = rest.split_once('[').unwrap_or((rest, ""));
    let size = size.parse::<u32>().map_err(|_| DAMAGED)? as usize;
    Ok(match (kind, size, nanos_in(unit.trim_end_matches(']'))) {
        ("u", 1 | 2 | 4 | 8, _) => Scalar::Unsigned(size),
        ("i", 1 | 2 | 4 | 8, _) => Scalar::Signed(size),
        ("f", 4, _) => Scalar::F32,
        ("f", 8, _) => Scalar::F64,
        ("M", 8, Some(nanos)) => Scalar::Time(nanos),
        ("m", 8, Some(nanos)) => Scalar::Duration(nanos),
        ("b", 1, _) => Scalar::Bool,
        ("S", ..) => Scalar::Bytes(size),
        ("U", ..) => Scalar::Unicode(4 * size),
        _ => Scalar::Opaque(size),
    })
}

fn nanos_in(unit: &str) -> Option<i64> {
    let nanos = match unit {
        "W" => 7 * DAY,
        "D" => DAY,
        "h" => 3600 * SECOND,
        "m" => 60 * SECOND,
        "s" => SECOND,
        "ms" => 1_000_000,
        "us" => 1000,
        "ns" => 1,
        _ => return None,
    };
    Some(nanos as i64)
}
