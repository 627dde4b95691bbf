//! Text formats: CSV and its relatives, JSON, and plain lists.

mod array;
mod cutter;
mod delimited;
mod encoding;
mod expectation;
mod fields;
mod foreign;
mod jsonl;
mod lines;
mod market;
mod sample;
mod sniff;

use super::source::Source;
use super::table::Table;
use crate::options::{Delimiter, ReadOptions};
use crate::report::Result;
use cutter::Cutter;

pub(super) use delimited::outline_of_rows;
pub(crate) use expectation::Expectation;

/// Opens `source` as whichever text format it starts like.
pub(super) fn open(
    source: Source,
    purpose: &dyn Expectation,
    options: &ReadOptions,
) -> Result<Table> {
    let mut cutter = Cutter::open(source, options, |head| jsonl::is_array(head, purpose, options))?;
    if cutter.is_array {
        return jsonl::open(cutter);
    }
    if purpose.is_list(cutter.head()) {
        return Ok(lines::open(cutter));
    }
    if market::is_market(cutter.head()) {
        return market::open(cutter, purpose.needs_values());
    }
    cutter.shorten_preamble(|line| is_idle(line, options))?;
    if jsonl::is_json(cutter.head()) {
        jsonl::open(cutter)
    } else {
        delimited::open(cutter, purpose, options)
    }
}

/// Whether a line is empty or a comment, whatever the delimiter turns out to be.
fn is_idle(line: &[u8], options: &ReadOptions) -> bool {
    let is_delimiter =
        |byte: &u8| b" \t,;|".contains(byte) || options.delimiter == Some(Delimiter::Byte(*byte));
    let markers = options.comment.as_deref().unwrap_or("#%").as_bytes();
    match line.trim_ascii_start() {
        [first, rest @ ..] if markers.contains(first) => {
            let is_spaced = rest.first().is_some_and(|next| b" \t#%".contains(next));
            options.comment.is_some() || is_spaced || !rest.iter().any(is_delimiter)
        }
        _ => line.iter().all(is_delimiter),
    }
}
