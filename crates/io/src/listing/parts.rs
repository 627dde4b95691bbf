//! The files that some inputs stand for.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::Arc;

use super::folder;
use super::input::{Input, Kind};
use crate::report::{Error, Result};

/// The inputs with each folder replaced by its files.
pub(crate) fn list_parts(inputs: Vec<Input>) -> Result<Vec<Input>> {
    let mut parts = Vec::new();
    for input in inputs {
        match &input.kind {
            Kind::Path(path) if path.is_dir() => {
                let files = folder::files(path)?;
                if files.is_empty() {
                    return Err(Error::data(format!("{} holds no data files", input.name)));
                }
                parts.extend(
                    files
                        .into_iter()
                        .map(|file| Input { context: file.context, ..Input::path(file.path) }),
                );
            }
            _ => parts.push(input),
        }
    }
    let shared = Arc::default();
    parts.iter_mut().for_each(|part| part.bytes_are_text = Arc::clone(&shared));
    Ok(parts)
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
        let files = if input.is_dir() { folder::files(input)? } else { Vec::new() };
        if files
            .iter()
            .map(|file| &*file.path)
            .chain([input])
            .any(|file| identity(file) == Some(target))
        {
            let output = output.display();
            return Err(Error::usage(format!("{output} is also an input; write to another file")));
        }
    }
    Ok(())
}
