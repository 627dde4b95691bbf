//! The formats that are written.

use std::path::Path;
use std::str::FromStr;

use crate::report::{Error, Result, quoted};

/// A format for tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// RFC 4180 with LF line ends. Ids are exact.
    Csv,
    /// The same with tabs.
    Tsv,
    /// An object on each line.
    Jsonl,
    /// Snappy-compressed Parquet.
    Parquet,
    /// CSV with a byte-order mark and CR LF, in which no cell is a formula.
    ExcelCsv,
}

impl Format {
    /// The format that a file name's extension asks for; CSV if none.
    pub fn of_path(path: &Path) -> Self {
        match path.extension().and_then(|it| it.to_str()).map(str::to_lowercase).as_deref() {
            Some("tsv" | "tab") => Self::Tsv,
            Some("jsonl" | "ndjson") => Self::Jsonl,
            Some("parquet" | "pq") => Self::Parquet,
            _ => Self::Csv,
        }
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "csv" => Ok(Self::Csv),
            "tsv" => Ok(Self::Tsv),
            "jsonl" => Ok(Self::Jsonl),
            "parquet" => Ok(Self::Parquet),
            "excel-csv" => Ok(Self::ExcelCsv),
            _ => Err(Error::usage(format!(
                "--format {} is not one of csv, tsv, jsonl, parquet, excel-csv",
                quoted(name)
            ))),
        }
    }
}
