//! What a user can say about an input file.

use std::str::FromStr;

use crate::report::{Error, Result, quoted};
use crate::value::Hints;

/// How to read a file. Whatever is left unset is detected.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The source's columns, by header name or position from 1. Several are joined by `:`.
    pub source: Vec<String>,
    /// The target's columns, likewise.
    pub target: Vec<String>,
    /// The value's column.
    pub value: Option<String>,
    /// The file is packed records of this layout.
    pub binary: Option<RecordLayout>,
    /// What stands between fields.
    pub delimiter: Option<Delimiter>,
    /// Whether a row of column names comes first.
    pub header: Option<bool>,
    /// The text encoding, by its WHATWG label.
    pub encoding: Option<String>,
    /// The characters that start a comment line; empty for none.
    pub comment: Option<String>,
    /// `day-first`, `month-first` or a `strptime` pattern.
    pub date_format: Option<String>,
    /// Whether `1.234,5` (true) or `1,234.5` (false) is how numbers are written.
    pub decimal_comma: Option<bool>,
    /// Keep only rows with these (column, text). Several texts for one column mean any of them.
    pub filters: Vec<(String, String)>,
    /// Each edge works both ways.
    pub undirected: bool,
    /// Count and report bad rows instead of stopping at the first.
    pub skip_bad_rows: bool,
}

impl ReadOptions {
    pub(crate) fn hints(&self) -> Result<Hints> {
        Hints::new(self.date_format.as_deref(), self.decimal_comma)
    }
}

/// What separates the fields of a text file. Parsed from one character, `tab` or `space`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    /// One ASCII character.
    Byte(u8),
    /// Any run of spaces and tabs.
    Blanks,
}

impl std::fmt::Display for Delimiter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&match self {
            Self::Byte(byte) => quoted([*byte]),
            Self::Blanks => "blanks".to_owned(),
        })
    }
}

impl FromStr for Delimiter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.as_bytes() {
            b"tab" | b"\\t" => Ok(Self::Byte(b'\t')),
            b" " | b"space" | b"blanks" | b"whitespace" => Ok(Self::Blanks),
            b"comma" => Ok(Self::Byte(b',')),
            b"semicolon" => Ok(Self::Byte(b';')),
            b"pipe" => Ok(Self::Byte(b'|')),
            &[byte] if !byte.is_ascii_alphanumeric() && !b"\"\r\n".contains(&byte) => {
                Ok(Self::Byte(byte))
            }
            _ => Err(Error::usage(format!(
                "{} is no delimiter; give one punctuation character, tab or space",
                quoted(text)
            ))),
        }
    }
}

/// The fields of a packed record. Parsed from text such as `u32,u32,i64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecordLayout(pub(crate) [Scalar; 3]);

/// A number in a binary file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    /// Of this many bytes.
    Unsigned(usize),
    Signed(usize),
    F32,
    F64,
    /// NumPy's `datetime64`, in units of this many nanoseconds.
    Time(i64),
}

impl FromStr for RecordLayout {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        use Scalar::*;
        let scalar = |name: &str| match name.trim() {
            "u32" => Some(Unsigned(4)),
            "u64" => Some(Unsigned(8)),
            "i32" => Some(Signed(4)),
            "i64" => Some(Signed(8)),
            "f32" => Some(F32),
            "f64" => Some(F64),
            _ => None,
        };
        match text.split(',').map(scalar).collect::<Vec<_>>()[..] {
            [Some(source @ Unsigned(_)), Some(target @ Unsigned(_)), Some(value)] => {
                Ok(Self([source, target, value]))
            }
            _ => Err(Error::usage(format!(
                "{} is no record layout; give source, target and value as in u32,u32,i64 \
                 (ids: u32, u64; value: u32, i32, u64, i64, f32, f64)",
                quoted(text)
            ))),
        }
    }
}
