//! Text formats: CSV and its relatives, JSON Lines, and plain lists.

mod chunks;
mod delimited;
mod encoding;
mod fields;
mod jsonl;
mod lines;
mod sniff;

use super::source::Source;
use super::table::Table;
use crate::options::ReadOptions;
use crate::report::Result;
use chunks::Chunks;

pub use lines::read_lines;
pub(crate) use sniff::Expectation;

/// Opens `source` as whichever text format it starts like.
pub(super) fn open(
    source: Source,
    purpose: &dyn Expectation,
    options: &ReadOptions,
) -> Result<Table> {
    let chunks = Chunks::open(source, options)?;
    if jsonl::is_json(chunks.head()) {
        jsonl::open(chunks)
    } else {
        delimited::open(chunks, purpose, options)
    }
}
