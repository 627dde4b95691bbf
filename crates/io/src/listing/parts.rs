//! The files that a folder stands for.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::input::{Input, Kind};
use crate::report::{Error, IoContext, Result};

/// The inputs with each folder replaced by its files.
pub(crate) fn list_parts(inputs: Vec<Input>) -> Result<Vec<Input>> {
    let mut files = Vec::new();
    for input in inputs {
        match &input.kind {
            Kind::Path(path) => match expand(path)?.as_slice() {
                [] => return Err(Error::data(format!("{} holds no data files", input.name))),
                paths => files.extend(paths.iter().map(Input::path)),
            },
            _ => files.push(input),
        }
    }
    Ok(files)
}

/// The files under `path` in name order, without Spark's markers (`_SUCCESS`, `.crc`).
fn expand(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = fs::read_dir(path).and_then(|dir| dir.collect::<io::Result<Vec<_>>>());
    let mut entries = entries.about(path.display())?;
    entries.retain(|entry| !matches!(entry.file_name().as_encoded_bytes(), [b'.' | b'_', ..]));
    entries.sort_by_key(fs::DirEntry::file_name);
    let nested: Result<Vec<_>> = entries.iter().map(|entry| expand(&entry.path())).collect();
    Ok(nested?.concat())
}

/// Refuses an `output` that is one of `inputs`, under whatever name. `-` is standard input.
pub fn refuse_overwriting<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<()> {
    let identity = |path: &Path| {
        let path = if path == Path::new("-") { Path::new("/dev/stdin") } else { path };
        fs::metadata(path).ok().filter(|meta| meta.is_file()).map(|meta| (meta.dev(), meta.ino()))
    };
    let Some(target) = identity(output) else { return Ok(()) };
    for input in inputs {
        if expand(input)?.iter().any(|file| identity(file) == Some(target)) {
            let output = output.display();
            return Err(Error::usage(format!("{output} is also an input; write to another file")));
        }
    }
    Ok(())
}
