//! The formats that are written.

use std::path::Path;

use clap::ValueEnum;

/// A format for tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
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
