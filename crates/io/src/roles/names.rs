//! What a column's name says of its role.

use crate::value::Bound;

#[rustfmt::skip]
pub(super) const SOURCES: &[&str] = &[
    "source", "src", "from", "sender", "origin", "orig", "originator", "payer", "start", "tail",
    "u", "s", "i", "v1", "node1", "id1", "nameorig",
];
#[rustfmt::skip]
pub(super) const TARGETS: &[&str] = &[
    "target", "dst", "dest", "destination", "tgt", "trg", "to", "receiver", "recipient",
    "beneficiary", "payee", "end", "head", "v", "t", "j", "v2", "node2", "id2", "namedest",
];
/// Names that mean an endpoint only when no better name is there: `t` may be a time.
const WEAK: &[&str] = &["start", "end", "tail", "head", "u", "v", "s", "t", "i", "j"];
/// Words that may stand beside an endpoint's name: `FromNodeId`, `account_to`.
const FILLERS: &[&str] =
    &["id", "node", "vertex", "account", "acct", "address", "addr", "user", "name"];
/// Words that mark a column as a value, anywhere in its name.
#[rustfmt::skip]
pub(super) const VALUES: &[&str] = &[
    "value", "val", "amount", "amt", "weight", "time", "timestamp", "ts", "t", "date", "datetime",
    "day", "year", "step", "epoch", "unixtime", "unixts", "at", "when", "rating", "score", "price",
    "cost", "block",
];

/// Which end of a window a column called `min_value` or `max_value` holds.
pub(crate) fn window_end(name: &str) -> Option<Bound> {
    match words(name).concat().as_str() {
        "minvalue" => Some(Bound::Min),
        "maxvalue" => Some(Bound::Max),
        _ => None,
    }
}

/// The lower-case words of a name: `fromId`, `FROM_ID` and `From ID` are the same.
pub(super) fn words(name: &str) -> Vec<String> {
    // Neo4j writes `:START_ID(Account)` and `amount:double`.
    let name = match name.split_once(':') {
        Some((_, role)) if role.starts_with("START_ID") => "source",
        Some((_, role)) if role.starts_with("END_ID") => "target",
        Some((property, _)) if !property.is_empty() => property,
        _ => name,
    };
    let mut spaced = String::new();
    let mut after_lower = false;
    for c in name.chars() {
        if after_lower && c.is_uppercase() {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphanumeric() { c } else { ' ' });
        after_lower = c.is_lowercase();
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// The columns whose names best match one of `names`.
pub(super) fn endpoints(columns: &[String], names: &[&str]) -> Vec<usize> {
    let strength = |column: &String| {
        let whole = words(column).concat();
        let mut core = whole.as_str();
        while !names.contains(&core) {
            let stripped = |filler: &&str| core.strip_suffix(filler).or(core.strip_prefix(filler));
            core = FILLERS.iter().find_map(stripped)?;
        }
        match (WEAK.contains(&core), core == whole) {
            (true, false) if core.len() == 1 => None,
            (weak, exact) => Some((!weak, exact)),
        }
    };
    let strengths: Vec<_> = columns.iter().map(strength).collect();
    let best = strengths.iter().max().filter(|best| best.is_some());
    (0..columns.len()).filter(|&index| Some(&strengths[index]) == best).collect()
}

/// The columns called `name`: exactly, or else in another letter case or with a Neo4j type.
pub(super) fn matches(columns: &[String], name: &str) -> Vec<usize> {
    let find = |is: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..columns.len()).filter(|&index| is(&columns[index])).collect()
    };
    let lower = name.trim().to_lowercase();
    let loosely = |column: &str| {
        let column = column.trim().to_lowercase();
        column == lower || column.split(':').any(|part| part == lower && !part.is_empty())
    };
    Some(find(&|column| column == name))
        .filter(|it| !it.is_empty())
        .unwrap_or_else(|| find(&loosely))
}
