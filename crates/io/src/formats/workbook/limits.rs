//! Refuses a workbook that would take too much time or memory, before any of it is parsed.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};

use bytesize::ByteSize;
use memchr::memmem;
use zip::ZipArchive;

/// The most XML in all. A million rows of thirty columns have about half of it.
const MOST_XML: u64 = 2 << 30;
/// The most of it that is held in memory, which is nearly all the workbook's texts.
const MOST_HELD: u64 = 512 << 20;
/// The most in one row, as in a record of text.
const MOST_IN_ROW: usize = 16 << 20;

/// What is wrong with the size of the workbook in `file`, under a budget of so much `memory`.
pub(super) fn excess(file: &File, memory: usize) -> io::Result<Option<String>> {
    let mut archive = ZipArchive::new(file)?;
    let (mut sheets, mut held) = (Vec::new(), Vec::new());
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index)?;
        let name = entry.name()?.to_lowercase();
        if is_held(&name) {
            held.push((index, entry.size()));
        } else if name.ends_with(".xml") && name.contains("sheet") {
            sheets.push((index, entry.size()));
        }
    }
    let [in_sheets, in_memory] =
        [&sheets, &held].map(|parts| parts.iter().fold(0_u64, |sum, it| sum.saturating_add(it.1)));
    let past = |what: &str, limit: u64| {
        format!("{what} past the limit of {}; save the sheet as CSV", ByteSize(limit))
    };
    if in_sheets.saturating_add(in_memory) > MOST_XML {
        return Ok(Some(past("unpacked, it is", MOST_XML)));
    }
    let most_held = MOST_HELD.min(memory as u64 / 4);
    if in_memory > most_held {
        let or_else = if in_memory > MOST_HELD { "" } else { ", or raise --memory" };
        return Ok(Some(past("unpacked, its texts and styles are", most_held) + or_else));
    }
    for (index, size) in held {
        longest_row(archive.by_index(index)?, size, usize::MAX)?;
    }
    for (index, size) in sheets {
        if longest_row(archive.by_index(index)?, size, MOST_IN_ROW)? > MOST_IN_ROW {
            return Ok(Some(past("one of its rows is", MOST_IN_ROW as u64)));
        }
    }
    Ok(None)
}

fn is_held(name: &str) -> bool {
    ["sharedstrings.xml", "styles.xml", "workbook.xml", ".rels"]
        .iter()
        .any(|end| name.ends_with(end))
        || name.contains("/theme")
}

/// About the most bytes between the tags of rows, unless that is past `enough`. Fails if the part
/// is longer than the `size` that the archive states.
fn longest_row(part: impl Read, size: u64, enough: usize) -> io::Result<usize> {
    let mut part = BufReader::with_capacity(1 << 16, part.take(size + 1));
    let (mut longest, mut current) = (0, 0);
    while longest <= enough
        && let piece @ [_, ..] = part.fill_buf()?
    {
        let len = piece.len();
        let has_tag =
            memmem::find(piece, b"row>").or_else(|| memmem::find(piece, b"<row")).is_some();
        current = if has_tag { 0 } else { current + len };
        longest = longest.max(current);
        part.consume(len);
    }
    match part.get_ref().limit() {
        0 => Err(io::Error::other("a part is longer than it says")),
        _ => Ok(longest),
    }
}
