//! One file of a folder.

use std::path::{Path, PathBuf};
use std::{fs, io};

use percent_encoding::percent_decode_str;

use crate::report::{IoContext, Result};

/// A data file, and the columns that it has besides its own, as (name, text).
pub(super) struct Part {
    pub path: PathBuf,
    pub partitions: Vec<(String, String)>,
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
