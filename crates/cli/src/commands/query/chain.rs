//! A path for a person at a terminal.

use uptrail_api::escape_for_terminal;
use uptrail_api::{Path, Value};

/// A line for each hop.
pub fn chain(ends: [&str; 2], path: Option<&Path<Value>>) -> String {
    let [source, target] = ends.map(escape_for_terminal);
    let Some(path) = path else { return format!("{source} does not reach {target}\n") };
    let names: Vec<String> = path.nodes.iter().map(|name| escape_for_terminal(name)).collect();
    let values: Vec<String> = path.values.iter().map(Value::to_string).collect();
    let width = |texts: &[String]| texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
    let (from, to, value) = (width(&names[..path.rows.len()]), width(&names[1..]), width(&values));
    let hop = |at: usize| {
        let (row, amount) = (path.rows[at], &values[at]);
        format!("  {:from$} → {:to$}  {amount:>value$}  row {row}\n", names[at], names[at + 1])
    };
    let hops: String = (0..path.rows.len()).map(hop).collect();
    let count = path.rows.len();
    let noun = if count == 1 { "hop" } else { "hops" };
    format!("{source} reaches {target} in {count} {noun}\n{hops}")
}
