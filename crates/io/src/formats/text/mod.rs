//! Text formats: CSV and its relatives, JSON Lines, and plain lists.

mod cutter;
mod delimited;
mod encoding;
mod fields;
mod foreign;
mod jsonl;
mod lines;
mod sniff;

use super::source::Source;
use super::table::Table;
use crate::options::ReadOptions;
use crate::report::Result;
use cutter::Cutter;

pub use lines::read_lines;
pub(crate) use sniff::Expectation;

/// Opens `source` as whichever text format it starts like.
pub(super) fn open(
    source: Source,
    purpose: &dyn Expectation,
    options: &ReadOptions,
) -> Result<Table> {
    let cutter = Cutter::open(source, options)?;
    if jsonl::is_json(cutter.head()) {
        jsonl::open(cutter)
    } else {
        delimited::open(cutter, purpose, options)
    }
}
