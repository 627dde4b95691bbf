//! What a user can say about an input file.

use clap::{Arg, ArgAction, Args};
use std::str::FromStr;

use crate::report::{Error, Result, quoted};
use crate::value::Hints;

/// How to read a file. Whatever is left unset is detected.
#[derive(Args, Clone, Debug, Default, PartialEq)]
#[command(about = None, long_about = None, next_help_heading = "Input options")]
#[command(arg = opposite("no-header", "header", "The file has no header"))]
#[command(arg = opposite("decimal-point", "decimal_comma", "Numbers are written as 1,234.5"))]
#[non_exhaustive]
pub struct ReadOptions {
    /// The source's column, by name or position from 1. Several make one id, joined by a colon.
    #[arg(long, value_name = "COL")]
    pub source: Vec<String>,
    /// The target's column, likewise.
    #[arg(long, value_name = "COL")]
    pub target: Vec<String>,
    /// The value's column, which comes before any in `values`.
    #[arg(skip)]
    pub value: Option<String>,
    /// The value's column. Repeat it to order ties by another, or for a date and a time of day.
    #[arg(long = "value", value_name = "COL")]
    pub values: Vec<String>,
    /// The edge lasts until the value in this column. It may be repeated as --value is.
    #[arg(long, value_name = "COL")]
    pub end_value: Vec<String>,
    /// The edge lasts as long as this column says: a number, or between times seconds or 1h30m.
    #[arg(long, value_name = "COL")]
    pub duration: Option<String>,
    /// A second number on each edge, which has no part in the order.
    #[arg(long, value_name = "COL")]
    pub amount: Option<String>,
    /// What kind of edge it is: a token, a currency, a line. Several columns are joined by a colon.
    #[arg(long, value_name = "COL")]
    pub label: Vec<String>,
    /// A bank statement: the source is the account, and the target its counterparty. A negative
    /// number or a word such as debit in this column is an edge as written, and others the reverse.
    #[arg(long, value_name = "COL")]
    pub direction: Option<String>,
    /// The same for a statement with two columns of amounts: this one holds what was paid out.
    #[arg(long, value_name = "COL")]
    pub debit: Option<String>,
    /// And this one what was paid in.
    #[arg(long, value_name = "COL")]
    pub credit: Option<String>,
    /// The file is packed little-endian records of source, target and value, as in u32,u32,i64.
    /// Further fields are named by position.
    #[arg(long, value_name = "TYPES")]
    pub binary: Option<RecordLayout>,
    /// The sheet of a workbook that has several with data.
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// What stands between fields: a character, tab or space.
    #[arg(long, value_name = "CHAR")]
    pub delimiter: Option<Delimiter>,
    /// The file has a header.
    #[arg(
        long,
        num_args = 0,
        default_missing_value = "true",
        default_value_if("no-header", "true", "false")
    )]
    pub header: Option<bool>,
    /// The text encoding, such as utf-8 or windows-1250.
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// Lines that start with one of these characters are comments; '' for none.
    #[arg(long, value_name = "CHARS")]
    pub comment: Option<String>,
    /// day-first, month-first, unix, unix-ms, unix-us, unix-ns, or a pattern such as '%d/%m/%Y
    /// %H:%M'.
    #[arg(long, value_name = "FORMAT")]
    pub date_format: Option<String>,
    /// Numbers are written as 1.234,5.
    #[arg(
        long,
        num_args = 0,
        default_missing_value = "true",
        default_value_if("decimal-point", "true", "false")
    )]
    pub decimal_comma: Option<bool>,
    /// Keep only rows with this text in this column. Several for one column mean any of them.
    /// COL!=TEXT drops such rows instead.
    #[arg(long = "where", value_name = "COL=TEXT", value_parser = parse_filter)]
    pub filters: Vec<(String, String)>,
    /// A cell with this text is empty, as in --missing NA. It may be repeated.
    #[arg(long, value_name = "TEXT", allow_negative_numbers = true)]
    pub missing: Vec<String>,
    /// Ids are folded to lower case, and the index remembers that for whatever is asked of it.
    #[arg(long)]
    pub ignore_case: bool,
    /// Each edge works both ways.
    #[arg(long)]
    pub undirected: bool,
    /// Count and report bad rows instead of stopping at the first.
    #[arg(long)]
    pub skip_bad_rows: bool,
}

/// The flag `name`, which sets the switch `field` to false. Of the two, the last one given counts.
fn opposite(name: &'static str, field: &'static str, help: &'static str) -> Arg {
    let flag = Arg::new(name).long(name).action(ArgAction::SetTrue);
    flag.overrides_with(field).help(help).help_heading("Input options")
}

fn parse_filter(text: &str) -> Result<(String, String), &'static str> {
    let (column, text) = text.split_once('=').ok_or("write it as COL=TEXT or COL!=TEXT")?;
    Ok((column.into(), text.into()))
}

impl ReadOptions {
    /// Refuses what has no meaning for any file.
    pub(crate) fn check(&self) -> Result<()> {
        let conflict = match (&self.debit, &self.credit) {
            _ if self.duration.is_some() && !self.end_value.is_empty() => {
                "--end-value and --duration both say when an edge ends; give one"
            }
            (None, None) => return self.hints().map(drop),
            (None, _) | (_, None) => "--debit and --credit go together; give both, or --direction",
            _ if self.direction.is_some() => {
                "--direction and --debit both say which way money went; give one"
            }
            _ if self.amount.is_some() => {
                "--debit and --credit hold the amount; leave out --amount"
            }
            _ => return self.hints().map(drop),
        };
        Err(Error::usage(conflict))
    }

    /// The first flag that was given of those for delimited text alone.
    pub(crate) fn layout_flag(&self) -> Option<&'static str> {
        let given = [
            ("--delimiter", self.delimiter.is_some()),
            ("--no-header", self.header == Some(false)),
            ("--comment", self.comment.is_some()),
        ];
        given.into_iter().find(|flag| flag.1).map(|flag| flag.0)
    }

    /// The columns that were named for what edges carry, each with its role.
    pub(crate) fn carried(&self) -> impl Iterator<Item = (Role, &String)> {
        let values = self.value.iter().chain(&self.values).map(|name| (Role::Value, name));
        values
            .chain(self.end_value.iter().map(|name| (Role::End, name)))
            .chain(self.duration.iter().map(|name| (Role::Duration, name)))
            .chain(self.amount.iter().map(|name| (Role::Amount, name)))
    }

    /// All columns that were named for a role.
    pub(crate) fn columns(&self) -> impl Iterator<Item = &String> {
        let others = self.carried().map(|it| it.1).chain(self.statement().map(|it| it.1));
        self.source.iter().chain(&self.target).chain(others).chain(&self.label)
    }

    /// The columns that say which way the money of a statement went, each after its flag.
    pub(crate) fn statement(&self) -> impl Iterator<Item = (&'static str, &String)> {
        let flags = [
            ("--direction", &self.direction),
            ("--debit", &self.debit),
            ("--credit", &self.credit),
        ];
        flags.into_iter().filter_map(|(flag, name)| Some((flag, name.as_ref()?)))
    }

    /// The first column that was named for the value.
    pub(crate) fn first_value(&self) -> Option<&String> {
        self.value.as_ref().or(self.values.first())
    }

    pub(crate) fn hints(&self) -> Result<Hints> {
        Hints::new(self.date_format.as_deref(), self.decimal_comma)
    }
}

/// What a column gives to an edge, besides its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Value,
    End,
    Duration,
    Amount,
}

impl Role {
    pub fn name(self) -> &'static str {
        self.flag().trim_start_matches("--").trim_end_matches("-value")
    }

    /// The flag that names such a column.
    pub fn flag(self) -> &'static str {
        match self {
            Self::Value => "--value",
            Self::End => "--end-value",
            Self::Duration => "--duration",
            Self::Amount => "--amount",
        }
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
pub struct RecordLayout([Option<Scalar>; MOST_FIELDS]);

const MOST_FIELDS: usize = 16;

impl RecordLayout {
    pub(crate) fn fields(self) -> impl Iterator<Item = Scalar> {
        self.0.into_iter().flatten()
    }
}

/// A cell of a binary file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    /// Of this many bytes.
    Unsigned(usize),
    Signed(usize),
    F32,
    F64,
    /// NumPy's `datetime64`, in units of this many nanoseconds.
    Time(i64),
    /// Its `timedelta64`, likewise.
    Duration(i64),
    Bool,
    /// Text padded with zeros to this many bytes, in UTF-8 or in UTF-32.
    Bytes(usize),
    Unicode(usize),
    /// This many bytes of anything else.
    Opaque(usize),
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
        let mut fields: Vec<_> = text.split(',').map(scalar).collect();
        let is_layout = matches!(fields[..], [Some(Unsigned(_)), Some(Unsigned(_)), _, ..])
            && !fields.contains(&None);
        fields.resize(fields.len().max(MOST_FIELDS), None);
        fields.try_into().ok().filter(|_| is_layout).map(Self).ok_or_else(|| {
            Error::usage(format!(
                "{} is no record layout; give source, target and value as in u32,u32,i64, and up \
                 to {MOST_FIELDS} fields in all (ids: u32, u64; others: u32, i32, u64, i64, f32, f64)",
                quoted(text)
            ))
        })
    }
}
