//! The files that some inputs stand for.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use super::folder;
use super::input::Input;
use super::part::Part;
use crate::report::{Error, Result};

/// The files of a folder, or else the input itself.
pub(crate) fn list_parts(input: Input) -> Result<Vec<Input>> {
    let Some(path) = input.as_path().filter(|path| path.is_dir()) else { return Ok(vec![input]) };
    let files = folder::files(path)?;
    if files.is_empty() {
        return Err(Error::data(format!("{} holds no data files", input.name)));
    }
    let part = |file: Part| Input {
        context: file.context,
        bytes_are_text: input.bytes_are_text.clone(),
        ..Input::path(file.path)
    };
    Ok(files.into_iter().map(part).collect())
}

/// The same for edges, whose partitions may be given one by one and keep their columns.
pub(crate) fn list_edge_parts(input: Input) -> Result<Vec<Input>> {
    let outer = input.as_path().map(folder::outer_partitions).unwrap_or_default();
    let mut parts = list_parts(input)?;
    parts.iter_mut().for_each(|part| part.context.outer.clone_from(&outer));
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
