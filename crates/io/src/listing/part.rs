//! One file of a folder.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use arrow_schema::DataType;
use percent_encoding::percent_decode_str;

use crate::report::{IoContext, Result};

/// A data file, and what its folder says about its columns.
pub(super) struct Part {
    pub path: PathBuf,
    pub context: Context,
}

/// What a file's place in a folder or a table says about its columns.
#[derive(Clone, Default)]
pub(crate) struct Context {
    /// The columns of its table in their order, if a log declares them.
    pub declared: Arc<[String]>,
    /// The columns that it has besides its own.
    pub partitions: Vec<Partition>,
    /// Those of the folders above the one that was given, where they count.
    pub outer: Vec<Partition>,
}

/// A column that has one cell for a whole file.
#[derive(Clone)]
pub(crate) struct Partition {
    pub name: String,
    pub text: String,
    /// A log declares it, and the name of a folder does not.
    pub data_type: Option<DataType>,
}

/// Undoes the `%3A` with which names of folders and paths in logs are escaped. Text that this would
/// garble is left as it is.
pub(super) fn unescape(text: &str) -> String {
    percent_decode_str(text).decode_utf8().unwrap_or(text.into()).into_owned()
}

/// The entries of `folder` with their names, in order.
pub(super) fn entries(folder: &Path) -> Result<Vec<(String, PathBuf)>> {
    let entries = fs::read_dir(folder).and_then(|dir| dir.collect::<io::Result<Vec<_>>>());
    let mut entries = entries.about(folder.display())?;
    entries.sort_by_key(fs::DirEntry::file_name);
    Ok(entries
        .iter()
        .map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path()))
        .collect())
}
