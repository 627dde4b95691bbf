//! A path for a person at a terminal.

use uptrail_api::escape_for_terminal;
use uptrail_api::{Path, Value};

/// A line for each hop.
pub fn chain(ends: [&str; 2], path: Option<&Path<Value>>) -> String {
    let [source, target] = ends.map(escape_for_terminal);
    let Some(path) = path else { return format!("{source} does not reach {target}\n") };
    let names: Vec<String> = path.nodes.iter().map(|name| escape_for_terminal(name)).collect();
    let lasting = |(hop, value): (usize, &Value)| match path.ends.get(hop) {
        Some(end) => format!("{value} to {end}"),
        None => value.to_string(),
    };
    let values: Vec<String> = path.values.iter().enumerate().map(lasting).collect();
    let amounts: Vec<String> = path.amounts.iter().map(Value::to_string).collect();
    let labels: Vec<String> = path.labels.iter().map(|label| escape_for_terminal(label)).collect();
    let width = |texts: &[String]| texts.iter().map(|text| text.chars().count()).max().unwrap_or(0);
    let (from, to) = (width(&names[..path.rows.len()]), width(&names[1..]));
    let (value, amount, label) = (width(&values), width(&amounts), width(&labels));
    let hop = |at: usize| {
        let ends = format!("{:from$} → {:to$}", names[at], names[at + 1]);
        let amount = amounts.get(at).map(|it| format!("  {it:>amount$}")).unwrap_or_default();
        let label = labels.get(at).map(|it| format!("  {it:label$}")).unwrap_or_default();
        format!("  {ends}  {:>value$}{amount}{label}  row {}\n", values[at], path.rows[at])
    };
    let hops: String = (0..path.rows.len()).map(hop).collect();
    let count = path.rows.len();
    let noun = if count == 1 { "hop" } else { "hops" };
    format!("{source} reaches {target} in {count} {noun}\n{hops}")
}
