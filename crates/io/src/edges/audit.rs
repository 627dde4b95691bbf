//! Signs that nodes are joined or split against the user's meaning. Each gets a warning with its
//! cure.

use std::hash::BuildHasher;
use std::sync::Arc;

use rayon::prelude::*;

use super::dictionary::Names;
use crate::formats::{Outline, Picked, Remarks, Rows, Selection, Use};
use crate::report::quoted;
use crate::roles::words;
use crate::value::{fold_case, marks_missing};

/// The fewest hex digits of an address, a hash or a UUID. Fewer may be a word.
const LEAST_HEX_DIGITS: usize = 16;

/// A column that may say whether an edge is directed, as Gephi's `Type` does.
pub(super) struct DirectionColumn {
    column: Picked,
    /// The cells that say that it is not.
    undirected: &'static [&'static str],
    remarks: Arc<Remarks>,
}

impl DirectionColumn {
    /// The first such column among those that are `free`.
    pub fn pick(
        outline: &Outline,
        free: impl Fn(&usize) -> bool,
        selection: &mut Selection,
    ) -> Option<Self> {
        let is_shown = |column: usize| {
            outline
                .sample
                .iter()
                .filter_map(|row| row.get(column))
                .any(|it| it.eq_ignore_ascii_case("undirected"))
        };
        let (column, undirected) = (0..outline.columns.len()).filter(free).find_map(|column| {
            let cells: &[&str] = match words(&outline.columns[column]).concat().as_str() {
                "directed" | "isdirected" => &["false", "0", "no"],
                "undirected" | "isundirected" => &["true", "1", "yes"],
                "type" | "edgetype" | "direction" => &["undirected"],
                _ if is_shown(column) => &["undirected"],
                _ => return None,
            };
            Some((column, cells))
        })?;
        let column = selection.pick(column, outline.label(column), Use::Text);
        Some(Self { column, undirected, remarks: outline.remarks.clone() })
    }

    pub fn watch(&self, rows: &Rows) {
        let mut scratch = Vec::new();
        let says_so = |row| {
            let text = rows[&self.column].text(row, &mut scratch);
            self.undirected.iter().any(|cell| text.eq_ignore_ascii_case(cell.as_bytes()))
        };
        if (0..rows.len()).any(says_so) {
            self.remarks.warn(&format!(
                "column {} says that edges are undirected, but each is read one way; pass --undirected",
                self.column.label
            ));
        }
    }
}

/// What is suspect about the names of the nodes.
pub(super) fn suspect_names(names: &Names) -> Vec<String> {
    let mut marks: Vec<&[u8]> =
        names.spelled().filter(|name| missing_part(name).is_some()).collect();
    marks.sort_unstable();
    let missing = marks.first().map(|name| {
        let mark = missing_part(name).unwrap_or(name);
        format!(
            "{} is read as a node, which joins all rows that have it; if it marks a missing id, pass --missing '{}'",
            quoted(name),
            String::from_utf8_lossy(mark)
        )
    });
    let cases = in_two_cases(names).map(|name| {
        format!("{} is also written in another letter case, and so is two nodes; if they are one, pass --ignore-case", quoted(name))
    });
    missing.into_iter().chain(cases).collect()
}

/// An id of several columns is joined by colons, and any part may be missing.
fn missing_part(name: &[u8]) -> Option<&[u8]> {
    match memchr::memchr(b':', name) {
        None => Some(name).filter(|name| marks_missing(name)),
        Some(_) => name.split(|&byte| byte == b':').find(|part| marks_missing(part)),
    }
}

fn is_hex(name: &[u8]) -> bool {
    match name {
        [b'0', b'x' | b'X', digits @ ..] => digits.iter().all(u8::is_ascii_hexdigit),
        _ => {
            name.len() >= LEAST_HEX_DIGITS
                && name.iter().all(|byte| byte.is_ascii_hexdigit() || b"-:{}".contains(byte))
        }
    }
}

/// The lowest hex name that equals another but for its letter case.
fn in_two_cases(names: &Names) -> Option<&[u8]> {
    // Without an early exit, the scan is done with vector instructions.
    let has_capitals = |name: &&[u8]| {
        name.iter().fold(false, |any, byte| any | byte.is_ascii_uppercase()) && is_hex(name)
    };
    names.spelled().find_any(has_capitals)?;
    let hasher = foldhash::quality::FixedState::default();
    let folded_hash = |name: &[u8]| {
        let mut folded = Vec::new();
        fold_case(name, &mut folded);
        hasher.hash_one(folded)
    };
    let mut hashes: Vec<u64> =
        names.spelled().filter(|name| is_hex(name)).map(folded_hash).collect();
    hashes.par_sort_unstable();
    let repeated: foldhash::HashSet<u64> =
        hashes.windows(2).filter(|it| it[0] == it[1]).map(|it| it[0]).collect();
    names.spelled().filter(has_capitals).filter(|name| repeated.contains(&folded_hash(name))).min()
}
