//! Matrix Market's coordinate format: a banner, comments, a line of sizes, then an entry a line.

use super::cutter::Cutter;
use super::delimited;
use super::fields::{Dialect, line_end, next_line, text};
use crate::formats::table::{Outline, Table};
use crate::options::Delimiter;
use crate::report::{Error, Result};

pub(super) fn is_market(head: &[u8]) -> bool {
    let marks = head.iter().take_while(|&&byte| byte == b'%').count();
    marks > 0
        && head[marks..].get(..12).is_some_and(|word| word.eq_ignore_ascii_case(b"MatrixMarket"))
}

pub(super) fn open(mut cutter: Cutter, needs_values: bool) -> Result<Table> {
    let name = cutter.name.clone();
    let fail = |why: &str| Error::data(format!("{name}: this Matrix Market file {why}"));
    let banner = text(&cutter.head()[..line_end(cutter.head(), 0)]).to_lowercase();
    let (width, undirected) = match banner.split_whitespace().skip(2).collect::<Vec<_>>()[..] {
        ["coordinate", "pattern", _] if needs_values => {
            return Err(fail("is a pattern, so its edges have no values"));
        }
        [
            "coordinate",
            field @ ("pattern" | "integer" | "real" | "double"),
            symmetry @ ("general" | "symmetric"),
        ] => (if field == "pattern" { 2 } else { 3 }, symmetry == "symmetric"),
        _ => {
            return Err(fail(
                "is not of real or integer coordinates, general or symmetric; save its entries as CSV",
            ));
        }
    };
    let is_idle = |line: &[u8]| matches!(line.trim_ascii_start(), [] | [b'%', ..]);
    cutter.shorten_preamble(is_idle)?;
    let head = cutter.head();
    let (mut at, mut lines) = (0, 1);
    while at < head.len() && is_idle(&head[at..line_end(head, at)]) {
        at = next_line(head, line_end(head, at));
        lines += 1;
    }
    let sizes: Vec<_> =
        text(&head[at..line_end(head, at)]).split_whitespace().map(str::parse::<u64>).collect();
    let [Ok(rows), Ok(columns), Ok(entries)] = sizes[..] else {
        return Err(fail("lacks its line of three sizes"));
    };
    cutter.skip_lines(lines);

    let mut outline = Outline::new(
        &name,
        "line",
        ["source", "target", "value"].map(String::from)[..width].into(),
    );
    // Its numbers have no decimal comma, any more than those of comma-separated text have.
    outline.delimiter = Some(b',');
    outline.undirected = undirected;
    outline.promised_rows = Some(entries);
    if undirected {
        outline.remarks.add("symmetric, so undirected");
    }
    if rows != columns {
        outline
            .remarks
            .warn("the matrix is not square, but its row 1 and its column 1 are read as one node");
    }
    let dialect =
        Dialect { delimiter: Delimiter::Blanks, markers: b"%".into(), markers_certain: true };
    Ok(delimited::table(cutter, outline, dialect, needs_values))
}
