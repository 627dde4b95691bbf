//! Which column is the source, the target and the value, and which row is a header.

use crate::table::Shape;
use crate::value::{looks_like_date, looks_like_value};
use crate::{Error, ReadOptions, Result, quoted};

#[rustfmt::skip]
const SOURCES: &[&str] = &[
    "source", "src", "from", "sender", "origin", "orig", "originator", "payer", "start", "tail",
    "u", "s", "i", "v1", "node1", "id1", "nameorig",
];
#[rustfmt::skip]
const TARGETS: &[&str] = &[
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
const VALUES: &[&str] = &[
    "value", "val", "amount", "amt", "weight", "time", "timestamp", "ts", "t", "date", "datetime",
    "day", "year", "step", "epoch", "unixtime", "unixts", "at", "when", "rating", "score", "price",
    "cost", "block",
];

/// What a table is read for.
pub(crate) enum Purpose<'a> {
    Edges,
    /// With a test for the graph's nodes, which tells a pair from a header.
    Pairs(&'a dyn Fn(&str) -> bool),
}

impl Purpose<'_> {
    /// The fewest columns that will do.
    pub fn width(&self) -> usize {
        if self.needs_values() { 3 } else { 2 }
    }

    pub fn needs_values(&self) -> bool {
        matches!(self, Self::Edges)
    }

    /// Whether a row could be one of data.
    pub fn is_data(&self, cells: &[String]) -> bool {
        !self.needs_values() || cells.iter().any(|cell| is_value(cell))
    }

    /// Whether a row is surely one of data.
    pub fn has_data(&self, cells: &[String]) -> bool {
        cells
            .iter()
            .any(|cell| is_value(cell) || matches!(self, Self::Pairs(is_node) if is_node(cell)))
    }

    /// Whether a row holds the names that the user gave, or the usual ones.
    pub fn is_named_header(&self, cells: &[String], options: &ReadOptions) -> bool {
        let given = options.source.iter().chain(&options.target).chain(&options.value);
        let mut given = given.filter(|name| name.parse::<usize>().is_err()).peekable();
        if given.peek().is_some() && given.all(|name| !matches(cells, name).is_empty()) {
            return true;
        }
        let (sources, targets) = (endpoints(cells, SOURCES), endpoints(cells, TARGETS));
        let (Some(&source), Some(&target)) = (sources.first(), targets.first()) else {
            return false;
        };
        // Nodes can be called s and t, too.
        match self {
            Self::Edges => !cells.iter().any(|cell| is_value(cell)),
            Self::Pairs(_) if cells[source] == "source" && cells[target] == "target" => true,
            Self::Pairs(is_node) => !is_node(&cells[source]) && !is_node(&cells[target]),
        }
    }

    /// Whether a first row with none of the known names is a header all the same.
    pub fn is_unnamed_header(
        &self,
        first: &[String],
        rest: &[&[String]],
        options: &ReadOptions,
    ) -> bool {
        let digitless = |cell: &String| !cell.starts_with(|c: char| c.is_ascii_digit());
        if first.iter().any(|cell| is_value(cell)) {
            return false;
        }
        match self {
            // `a,b,NaN` and `a,b,1x` are bad rows, not names.
            Self::Edges => {
                let is_gap = |cell: &String| {
                    let gaps =
                        ["", "nan", "na", "n/a", "null", "none", "-", "inf", "-inf", "infinity"];
                    gaps.iter().any(|gap| cell.eq_ignore_ascii_case(gap))
                };
                let value = options.value.as_ref().and_then(|it| it.parse::<usize>().ok());
                let value = first.get(value.unwrap_or(first.len().min(3)).wrapping_sub(1));
                value.is_some_and(|cell| digitless(cell) && !is_gap(cell))
            }
            // Unknown words above numbers or nodes are names. Otherwise they may be a pair of
            // unknown nodes, which gets its row and a warning.
            Self::Pairs(is_node) => {
                let all_rest = |is: &dyn Fn(&str) -> bool| {
                    let cells = rest.iter().flat_map(|row| row.iter().take(2));
                    cells.filter(|cell| is(cell)).count() * 10 > rest.len() * 18
                };
                let ends = &first[..first.len().min(2)];
                let are_words = !ends.concat().contains(|c: char| c.is_ascii_digit());
                let has_window = first.iter().any(|cell| window_end(cell).is_some());
                ends.iter().all(|cell| digitless(cell) && !is_node(cell))
                    && (has_window || all_rest(&is_value) || are_words && all_rest(is_node))
            }
        }
    }
}

fn is_value(cell: &str) -> bool {
    looks_like_value(cell.as_bytes())
}

/// 0 for `min_value`, 1 for `max_value`.
pub(crate) fn window_end(name: &str) -> Option<usize> {
    ["minvalue", "maxvalue"].iter().position(|end| words(name).concat() == *end)
}

/// The lower-case words of a name: `fromId`, `FROM_ID` and `From ID` are the same.
fn words(name: &str) -> Vec<String> {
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
fn matches(columns: &[String], name: &str) -> Vec<usize> {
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

impl Shape {
    fn fail(&self, problem: &str) -> Error {
        let all: Vec<usize> = (0..self.columns.len().min(40)).collect();
        let columns = match self.has_header {
            true => format!("the columns are {}", self.labels(&all).join(", ")),
            false => format!("it has no header and {}", crate::counted(all.len() as u64, "column")),
        };
        Error::data(format!("{}: {problem} ({columns})", self.origin.name))
    }

    pub fn labels(&self, columns: &[usize]) -> Vec<String> {
        columns.iter().map(|&column| self.label(column)).collect()
    }

    /// The column that the user calls `name`, after `flag`.
    pub fn find(&self, flag: &str, name: &str) -> Result<usize> {
        let position = name.parse().ok().filter(|it| (1..=self.columns.len()).contains(it));
        match (&matches(&self.columns, name)[..], position) {
            (&[column], _) => Ok(column),
            ([], Some(position)) => Ok(position - 1),
            ([], None) => Err(self.fail(&format!(
                "there is no column {} for {flag}; give a header name or a position from 1",
                quoted(name)
            ))),
            (several, _) => Err(self.fail(&format!(
                "{} columns are called {}; give {flag} a position: {}",
                several.len(),
                quoted(name),
                several.iter().map(|it| (it + 1).to_string()).collect::<Vec<_>>().join(" or ")
            ))),
        }
    }

    /// The source's columns and the target's. `flags` are those that name them.
    pub fn ends(&self, purpose: &Purpose<'_>, options: &ReadOptions) -> Result<[Vec<usize>; 2]> {
        let flags = match purpose {
            Purpose::Edges => ["--source", "--target"],
            Purpose::Pairs(_) => ["--pairs-source", "--pairs-target"],
        };
        if self.columns.len() < purpose.width() {
            let needed = if purpose.needs_values() {
                "source, target and value"
            } else {
                "source and target"
            };
            return Err(self.fail(&format!("each row needs a {needed}; check --delimiter")));
        }
        let usual = [SOURCES, TARGETS].map(|names| endpoints(&self.columns, names));
        let given = [&options.source, &options.target];
        // A pairs file falls back on its first two columns, unless their names say otherwise.
        let by_position = !self.has_header
            || !purpose.needs_values()
                && !usual[0].contains(&1)
                && !usual[1].contains(&0)
                && usual.iter().flatten().all(|&column| column < 2);
        let end = |side: usize| match (&given[side][..], &usual[side][..]) {
            ([_, ..], _) => given[side].iter().map(|name| self.find(flags[side], name)).collect(),
            (_, &[column]) => Ok(vec![column]),
            (_, []) if by_position => Ok(vec![side]),
            (_, found) => Err(self.fail(&format!(
                "{} is the {}; name it with {}",
                match found {
                    [] => "no header name says which column".to_owned(),
                    _ => format!("it is unclear whether {}", self.labels(found).join(" or ")),
                },
                ["source", "target"][side],
                if usual.iter().all(Vec::is_empty) {
                    flags.join(", and the other with ")
                } else {
                    flags[side].to_owned()
                }
            ))),
        };
        let ends = [end(0)?, end(1)?];
        if ends[0] == ends[1] && given.iter().any(|names| names.is_empty()) {
            let [source, target] = flags;
            return Err(self.fail(&format!(
                "source and target are one column; give both {source} and {target}"
            )));
        }
        Ok(ends)
    }

    /// The value's column, given the columns that are `taken`.
    pub fn value(&self, taken: &[usize], options: &ReadOptions) -> Result<usize> {
        if let Some(name) = &options.value {
            return self.find("--value", name);
        }
        let free: Vec<usize> = (0..self.columns.len()).filter(|it| !taken.contains(it)).collect();
        let mostly = |column: usize, is: fn(&[u8]) -> bool| {
            let cells = self.sample.iter().filter_map(|row| row.get(column));
            cells.filter(|cell| is(cell.as_bytes())).count() * 2 > self.sample.len()
        };
        let has_word = |column: usize, any: &[&str]| {
            words(&self.columns[column]).iter().any(|word| any.contains(&word.as_str()))
        };
        let those = |is: &dyn Fn(usize) -> bool| -> Vec<usize> {
            free.iter().copied().filter(|&column| is(column)).collect()
        };
        let is_serial = |column: usize| {
            self.columns[column].is_empty() || has_word(column, &["id", "index", "row", "unnamed"])
        };
        let named =
            those(&|it| has_word(it, VALUES) && !is_serial(it) || mostly(it, looks_like_date));
        let numeric =
            those(&|it| !is_serial(it) && (self.sample.is_empty() || mostly(it, looks_like_value)));
        // A lone column of dates is no surer than a column of numbers beside it.
        let is_sure = named.iter().any(|&column| has_word(column, VALUES));
        // Without names there is no telling: a date and a time in two columns look like one value.
        let candidates = if free.len() == 1 || !self.has_header {
            free
        } else if is_sure {
            named
        } else {
            numeric
        };
        match candidates[..] {
            [column] => Ok(column),
            [] => Err(self.fail("no column looks like the value; name it with --value")),
            _ => Err(self.fail(&format!(
                "the value could be column {}; choose with --value",
                self.labels(&candidates).join(" or ")
            ))),
        }
    }
}
