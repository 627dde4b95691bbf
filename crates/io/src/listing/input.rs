//! What a caller can hand over to be read.

use std::fs;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use arrow_array::RecordBatchReader;

use super::cells::Cells;
use super::part::Context;
use crate::value::Column;

/// Something to read edges or pairs from.
pub struct Input {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    pub(crate) context: Context,
    /// Whether ids held as bytes are text. Parts that are read together share the answer.
    pub(crate) bytes_are_text: Arc<OnceLock<bool>>,
}

pub(crate) enum Kind {
    Path(PathBuf),
    Stream(Stream),
    Arrow(Box<dyn RecordBatchReader + Send>),
    Columns(Vec<(String, Column)>),
}

pub(crate) type Stream = Box<dyn Read + Send>;

impl Input {
    fn new(name: &str, kind: Kind) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            context: Context::default(),
            bytes_are_text: Arc::default(),
        }
    }

    /// A file, a folder of part files, or `-` for standard input.
    pub fn path(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Self::reader("standard input", io::stdin());
        }
        let name = path.display().to_string().replace(char::is_control, "?");
        Self::new(&name, Kind::Path(path.to_owned()))
    }

    /// The contents of a file; messages call it `name`.
    pub fn bytes(name: &str, bytes: Vec<u8>) -> Self {
        Self::reader(name, Cursor::new(bytes))
    }

    /// A stream with the contents of a file; messages call it `name`.
    pub fn reader(name: &str, reader: impl Read + Send + 'static) -> Self {
        Self::new(name, Kind::Stream(Box::new(reader)))
    }

    /// An Arrow table; messages call it `name`.
    pub fn arrow(name: &str, batches: Box<dyn RecordBatchReader + Send>) -> Self {
        Self::new(name, Kind::Arrow(batches))
    }

    /// Named columns of one length, which are found by their names as a file's are. Messages call
    /// them `name`.
    pub fn columns<'a>(name: &str, columns: impl IntoIterator<Item = (&'a str, Cells)>) -> Self {
        let columns = columns.into_iter().map(|(name, cells)| (name.to_owned(), cells.0));
        Self::new(name, Kind::Columns(columns.collect()))
    }

    /// The file or folder that it stands for, if it is one.
    pub fn as_path(&self) -> Option<&Path> {
        if let Kind::Path(path) = &self.kind { Some(path) } else { None }
    }

    /// Whether it is a table in memory, which cannot be misread as a file can.
    pub(crate) fn is_in_memory(&self) -> bool {
        matches!(self.kind, Kind::Arrow(_) | Kind::Columns(_))
    }

    /// The size on disk, if it is known.
    pub(crate) fn size(&self) -> Option<u64> {
        fs::metadata(self.as_path()?).ok().filter(|meta| meta.is_file()).map(|meta| meta.len())
    }
}
