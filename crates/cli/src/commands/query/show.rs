//! Paths for people: a chain of hops, or a drawing.

use std::collections::{HashMap, HashSet};

use uptrail_api::Path;
use uptrail_io::counted;
use uptrail_io::write::dot_string;

/// A line for each hop.
pub fn chain(ends: [&str; 2], path: Option<&Path>) -> String {
    let safe = |name: &str| -> String {
        name.chars()
            .map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.into() })
            .collect()
    };
    let [source, target] = ends.map(safe);
    let Some(path) = path else { return format!("{source} does not reach {target}\n") };
    let names: Vec<String> = path.nodes.iter().map(|name| safe(name)).collect();
    let width = |texts: &[String]| texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
    let (from, to, value) =
        (width(&names[..path.rows.len()]), width(&names[1..]), width(&path.values));
    let hop = |at: usize| {
        let (row, amount) = (path.rows[at], &path.values[at]);
        format!("  {:from$} → {:to$}  {amount:>value$}  row {row}\n", names[at], names[at + 1])
    };
    let hops: String = (0..path.rows.len()).map(hop).collect();
    format!("{source} reaches {target} in {}\n{hops}", counted(path.rows.len() as u64, "hop"))
}

/// The union of `paths` for Graphviz, each edge once.
pub fn drawing(paths: &[Path]) -> String {
    let (mut text, mut ids, mut drawn) = (String::new(), HashMap::new(), HashSet::new());
    for path in paths {
        for name in &path.nodes {
            let id = ids.len();
            if *ids.entry(name).or_insert(id) == id {
                text += &format!("  {id} [label={}];\n", dot_string(name));
            }
        }
        for ((ends, value), row) in path.nodes.windows(2).zip(&path.values).zip(&path.rows) {
            let (from, to) = (ids[&ends[0]], ids[&ends[1]]);
            if drawn.insert((from, row)) {
                text += &format!(
                    "  {from} -> {to} [label={}];\n",
                    dot_string(&format!("{value}\nrow {row}"))
                );
            }
        }
    }
    format!("digraph paths {{\n  rankdir=LR;\n{text}}}\n")
}
