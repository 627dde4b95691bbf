//! A warning for an output whose name promises another format.

use std::path::Path;

use uptrail_api::Progress;

use crate::console::Console;

/// What is written, and the extensions that suit it.
#[derive(Clone, Copy)]
pub struct Kind(&'static str, &'static [&'static str]);

pub const CSV: Kind = Kind("CSV", &["csv"]);
pub const TSV: Kind = Kind("TSV", &["tsv", "tab", "csv"]);
pub const JSON_LINES: Kind = Kind("JSON Lines", &["jsonl", "ndjson", "json"]);
pub const PARQUET: Kind = Kind("Parquet", &["parquet", "pq"]);
pub const DOT: Kind = Kind("a drawing for Graphviz", &["dot", "gv"]);
pub const SVG: Kind = Kind("an SVG picture", &["svg"]);
pub const TEXT: Kind = Kind("plain text", &[]);
pub const INDEX: Kind = Kind("an index", &["upt"]);

/// Extensions that name a format. Others, such as `txt` and `out`, promise nothing.
const KNOWN: &str = "7z arrow avro bz2 csv db dot duckdb feather gexf gif gml graphml gv gz h5 htm html jpeg jpg json \
    jsonl md ndjson npy npz ods orc parquet pdf pickle pkl png pq sqlite svg tab tar tsv upt xls xlsx xml xz yaml yml zip zst";

pub fn warn_of_extension(path: Option<&Path>, Kind(what, suitable): Kind, console: &Console) {
    let Some((path, extension)) =
        path.and_then(|it| Some((it, it.extension()?.to_str()?.to_lowercase())))
    else {
        return;
    };
    if KNOWN.split(' ').any(|known| known == extension) && !suitable.contains(&extension.as_str()) {
        console.warn(&format!(
            "{} is written as {what}, not as .{extension}; give it another name, if that was not meant",
            path.display()
        ));
    }
}
