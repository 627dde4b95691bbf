//! Which column is the source, the target and the value.

use super::names::{SOURCES, TARGETS, VALUES, endpoints, matches, words};
use super::purpose::Purpose;
use crate::formats::{Expectation, Outline};
use crate::options::ReadOptions;
use crate::report::{Error, Result, counted, quoted};
use crate::side::Side;
use crate::value::{looks_like_date, looks_like_value};

impl Outline {
    fn fail(&self, problem: &str) -> Error {
        let all: Vec<usize> = (0..self.columns.len().min(40)).collect();
        let columns = match self.has_header {
            true => format!("the columns are {}", self.labels(&all).join(", ")),
            false => format!("it has no header and {}", counted(all.len() as u64, "column")),
        };
        Error::data(format!("{}: {problem} ({columns})", self.origin.name))
    }

    fn labels(&self, columns: &[usize]) -> Vec<String> {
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

    /// The source's columns and the target's.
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
                && !usual[Side::Source].contains(&1)
                && !usual[Side::Target].contains(&0)
                && usual.iter().flatten().all(|&column| column < 2);
        let end = |side: Side| match (&given[side][..], &usual[side][..]) {
            ([_, ..], _) => given[side].iter().map(|name| self.find(flags[side], name)).collect(),
            (_, &[column]) => Ok(vec![column]),
            (_, []) if by_position => Ok(vec![side as usize]),
            (_, found) => Err(self.fail(&format!(
                "{} is the {}; name it with {}",
                match found {
                    [] => "no header name says which column".to_owned(),
                    _ => format!("it is unclear whether {}", self.labels(found).join(" or ")),
                },
                side.name(),
                if usual.iter().all(Vec::is_empty) {
                    flags.join(", and the other with ")
                } else {
                    flags[side].to_owned()
                }
            ))),
        };
        let ends = [end(Side::Source)?, end(Side::Target)?];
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
