//! What a column's name says of its role.

use std::collections::HashSet;

use crate::side::Side;
use crate::value::Bound;

#[rustfmt::skip]
const SOURCES: &[&str] = &[
    "source", "src", "from", "sender", "origin", "orig", "originator", "payer", "start", "tail",
    "u", "s", "i", "v1", "node1", "id1", "nameorig", "caller",
];
#[rustfmt::skip]
const TARGETS: &[&str] = &[
    "target", "dst", "dest", "destination", "tgt", "trg", "to", "receiver", "recipient",
    "beneficiary", "payee", "end", "head", "v", "t", "j", "v2", "node2", "id2", "namedest", "callee", "called",
];
/// Names that mean an endpoint only when no better name is there: `t` may be a time.
const WEAK: &[&str] = &["start", "end", "tail", "head", "u", "v", "s", "t", "i", "j"];
/// Names that mean the two ends when they stand together, though one alone could be anything.
const COUPLES: [[&str; 2]; 7] = [
    ["u", "v"],
    ["i", "j"],
    ["s", "t"],
    ["u", "i"],
    ["user", "item"],
    ["userid", "itemid"],
    ["calling", "called"],
];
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

/// Words that mark a column as a time, in English and some other languages.
#[rustfmt::skip]
const TIMES: &[&str] = &[
    "time", "times", "ts", "t", "date", "dates", "datetime", "day", "week", "month", "quarter",
    "year", "step", "timestep", "epoch", "unixtime", "unixts", "at", "when", "block", "created",
    "timeset", "interval", "onset", "period", "datum", "zeit", "fecha", "hora", "heure",
];

/// Words that mark a column as what an amount is counted in, the clearest first.
const CURRENCIES: &[&str] =
    &["currency", "ccy", "symbol", "ticker", "coin", "denom", "asset", "token", "mint", "contract"];

/// How unclearly a column is named as one of currencies, if it is.
pub(crate) fn currency_fit(name: &str) -> Option<usize> {
    let is_other = has_word(name, VALUES) || has_word(name, &["decimal", "decimals", "rate"]);
    CURRENCIES.iter().position(|word| has_word(name, &[word])).filter(|_| !is_other)
}

pub(super) fn has_word(name: &str, any: &[&str]) -> bool {
    words(name).iter().any(|word| any.contains(&word.as_str()))
}

/// Whether a column is named as one that says when.
pub(crate) fn is_time_name(name: &str) -> bool {
    let is_time = has_word(name, TIMES) || name.to_lowercase().contains("timestamp");
    is_time && !has_word(name, &["zone", "format", "unit", "type", "hash"])
}

/// `seller`, of `SellerAccountID`.
pub(super) fn without_fillers(name: &str) -> String {
    let is_filler = |word: &String| FILLERS.contains(&word.as_str()) || word == "addresses";
    words(name).into_iter().filter(|word| !is_filler(word)).collect()
}

/// How clearly a name says that its column is an end, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    /// `from` or `from_account`.
    Plain,
    /// `tx_from` or `from_country`.
    Qualified,
    /// `u` or `start`.
    Weak,
}

/// A name that speaks of one end.
pub(super) struct EndName {
    pub fit: Fit,
    /// The word that does, and the rest of the name.
    pub word: &'static str,
    pub rest: String,
}

impl EndName {
    pub fn of(name: &str, side: Side) -> Option<Self> {
        let (words, core) = (words(name), without_fillers(name));
        let is_outer =
            |word: &str| [words.first(), words.last()].iter().flatten().any(|it| *it == word);
        let is_plain = |word: &str| core == word || words.concat() == word;
        let named = |&word: &&'static str| {
            let fit = match (WEAK.contains(&word), is_plain(word)) {
                (false, true) => Fit::Plain,
                (false, false) if is_outer(word) && !has_word(name, VALUES) => Fit::Qualified,
                (true, true) => Fit::Weak,
                _ => return None,
            };
            Some(Self { fit, word, rest: words.concat().replacen(word, "", 1) })
        };
        [SOURCES, TARGETS][side].iter().filter_map(named).min_by_key(|name| name.fit)
    }
}

/// Which end of a window a column called `min_value` or `max_value` holds.
pub(crate) fn window_end(name: &str) -> Option<Bound> {
    match words(name).concat().as_str() {
        "minvalue" => Some(Bound::Min),
        "maxvalue" => Some(Bound::Max),
        _ => None,
    }
}

/// The lower-case words of a name: `fromId`, `FROM_ID` and `From ID` are the same.
pub(crate) fn words(name: &str) -> Vec<String> {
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

/// The columns whose names say that they are the source, and the target. Several are a doubt.
pub(super) fn usual_ends(columns: &[String]) -> [Vec<usize>; 2] {
    let alone = [SOURCES, TARGETS].map(|names| endpoints(columns, names));
    if alone.iter().all(|found| found.len() == 1) {
        return alone;
    }
    let words: Vec<Vec<String>> = columns.iter().map(|column| words(column)).collect();
    let named =
        |name: &str| (0..words.len()).filter(|&at| words[at].concat() == name).collect::<Vec<_>>();
    let is_weak =
        |found: &Vec<usize>| found.iter().all(|&at| WEAK.contains(&words[at].concat().as_str()));
    if !alone.iter().all(is_weak) && alone.iter().all(|found| !found.is_empty()) {
        return alone;
    }
    let is_whole = |ends: &[Vec<usize>; 2]| ends.iter().all(|found| !found.is_empty());
    let couples = COUPLES.into_iter().map(|names| names.map(named));
    couples.chain([mirrored(&words)]).find(is_whole).unwrap_or(alone)
}

/// Columns whose names differ only in a first or last word for an end: `SOURCE_FORUM`,
/// `TARGET_FORUM`.
fn mirrored(columns: &[Vec<String>]) -> [Vec<usize>; 2] {
    // In `From Bank, Account, To Bank, Account` the banks are only a part of each id.
    let starting_with = |filler: &&str| {
        columns.iter().filter(|words| words.first().is_some_and(|it| it == filler)).count()
    };
    if FILLERS.iter().any(|filler| starting_with(filler) > 1) {
        return Default::default();
    }
    let rests = [SOURCES, TARGETS].map(|names| {
        let is_end =
            |word: &String| names.contains(&word.as_str()) && !WEAK.contains(&word.as_str());
        let rest = |words: &'_ [String]| match words {
            [first, rest @ ..] if is_end(first) => Some(rest.concat()),
            [rest @ .., last] if is_end(last) => Some(rest.concat()),
            _ => None,
        };
        // `from_date` and `to_date` are no nodes.
        let is_value = |words: &[String]| words.iter().any(|word| VALUES.contains(&word.as_str()));
        let each = columns.iter().enumerate().filter(|(_, words)| !is_value(words));
        each.filter_map(|(at, words)| Some((at, rest(words)?))).collect::<Vec<_>>()
    });
    Side::BOTH.map(|side| {
        let others: HashSet<&String> = rests[side.opposite()].iter().map(|it| &it.1).collect();
        rests[side].iter().filter(|it| others.contains(&it.1)).map(|it| it.0).collect()
    })
}

/// The columns whose names best match one of `names`.
fn endpoints(columns: &[String], names: &[&str]) -> Vec<usize> {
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
