//! Keeps a slip in naming the output from destroying another kind of file.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use uptrail_compile::LeveledGraph;
use uptrail_io::machine::is_descriptor;
use uptrail_io::{Error, Result, refuse_overwriting};

/// Whether the file at `path` starts as an index does; `None` if nothing would be lost there.
fn holds_index(path: &Path) -> Option<bool> {
    let is_replaced =
        path.metadata().is_ok_and(|meta| meta.is_file() && meta.len() > 0) && !is_descriptor(path);
    let mut start = Vec::new();
    let mut read = || File::open(path)?.take(8).read_to_end(&mut start);
    is_replaced
        .then(|| read().is_ok())
        .map(|is_read| is_read && LeveledGraph::starts_an_index(&start))
}

/// Refuses to put an index over a file that is not empty, is no index, and is not named `.upt`.
pub fn guard_data(path: &Path) -> Result<()> {
    if holds_index(path) != Some(false)
        || path.extension().is_some_and(|it| it.eq_ignore_ascii_case("upt"))
    {
        return Ok(());
    }
    Err(Error::usage(format!(
        "{} is not an index, and would be lost; name the index with -o, as in -o graph.upt, or pass --force",
        path.display()
    )))
}

/// Refuses to put anything but an index over an index.
pub fn guard_index(path: &Path) -> Result<()> {
    if holds_index(path) != Some(true) {
        return Ok(());
    }
    Err(Error::usage(format!(
        "{} is an index, and would be lost; write to another file, or pass --force",
        path.display()
    )))
}

/// Refuses to put an index over one of its `inputs`, unless that is an index, whose edges it keeps.
pub fn guard_inputs<'a>(index: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    refuse_overwriting(index, inputs.into_iter().filter(|input| holds_index(input) != Some(true)))
}
