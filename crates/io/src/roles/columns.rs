//! Which columns are the source and the target.

use super::names::{matches, usual_ends};
use super::purpose::Purpose;
use super::recipes::{JOINS, TIMETABLES};
use crate::formats::{Expectation, Outline};
use crate::options::{ReadOptions, Role};
use crate::report::{Error, Result, counted, quoted};
use crate::side::Side;

impl Outline {
    pub(super) fn fail(&self, problem: &str) -> Error {
        let all: Vec<usize> = (0..self.columns.len().min(40)).collect();
        let columns = match self.has_header {
            true => format!("the columns are {}", self.labels(&all).join(", ")),
            false => format!("it has no header and {}", counted(all.len() as u64, "column")),
        };
        Error::data(format!("{}: {problem} ({columns})", self.origin.name))
    }

    pub(super) fn labels(&self, columns: &[usize]) -> Vec<String> {
        columns.iter().map(|&column| self.label(column)).collect()
    }

    /// What finds a column: its name if no other has it, or else its position.
    pub fn key(&self, column: usize) -> String {
        let name = &self.columns[column];
        let is_unique = !name.is_empty() && matches(&self.columns, name) == [column];
        if is_unique { name.clone() } else { (column + 1).to_string() }
    }

    /// The same as it would be typed after a flag.
    pub(super) fn argument(&self, column: usize) -> String {
        let key = self.key(column);
        if key == self.columns[column] { quoted(key) } else { key }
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

    /// The columns that `options` name for what edges carry, each with its role.
    pub(super) fn named_columns(&self, options: &ReadOptions) -> Result<Vec<(Role, usize)>> {
        options.carried().map(|(role, name)| Ok((role, self.find(role.flag(), name)?))).collect()
    }

    pub(super) fn statement_columns(&self, options: &ReadOptions) -> Result<Vec<usize>> {
        options.statement().map(|(flag, name)| self.find(flag, name)).collect()
    }

    pub(super) fn label_columns(&self, options: &ReadOptions) -> Result<Vec<usize>> {
        options.label.iter().map(|name| self.find("--label", name)).collect()
    }

    /// The source's columns and the target's.
    pub fn ends(&self, purpose: &Purpose<'_>, options: &ReadOptions) -> Result<[Vec<usize>; 2]> {
        let flags = purpose.end_flags();
        if self.columns.len() < purpose.width() {
            return Err(self.too_narrow(purpose));
        }
        // The columns that have another role are no candidates, so their names are hidden.
        let mut taken = self.statement_columns(options)?;
        taken.extend(self.named_columns(options)?.iter().map(|it| it.1));
        taken.extend(self.label_columns(options)?);
        let mut names = self.columns.clone();
        taken.iter().for_each(|&column| names[column].clear());
        let usual = usual_ends(&names);
        // A pairs file falls back on its first two columns, unless their names say otherwise.
        let by_position = !self.has_header
            || !purpose.needs_values()
                && !usual[Side::Source].contains(&1)
                && !usual[Side::Target].contains(&0)
                && usual.iter().flatten().all(|&column| column < 2);
        let given = [&options.source, &options.target];
        let end = |side: Side| match (&given[side][..], &usual[side][..]) {
            ([_, ..], _) => given[side].iter().map(|name| self.find(flags[side], name)).collect(),
            (_, &[column]) => Ok(vec![column]),
            (_, []) if by_position => {
                let is_free = |column: &usize| !taken.contains(column);
                let free = (0..self.columns.len()).filter(is_free).nth(side as usize);
                free.map(|column| vec![column]).ok_or_else(|| self.unclear_end(side, &usual, flags))
            }
            _ => Err(self.unclear_end(side, &usual, flags)),
        };
        let ends = [end(Side::Source)?, end(Side::Target)?];
        let overlap = ends[Side::Source].iter().any(|column| ends[Side::Target].contains(column));
        if overlap && given.iter().any(|names| names.is_empty()) {
            let [source, target] = flags;
            return Err(self.fail(&format!(
                "source and target are one column; give both {source} and {target}"
            )));
        }
        for side in Side::BOTH {
            self.refuse_spill(&ends[side], given[side], flags[side])?;
        }
        Ok(ends)
    }

    fn too_narrow(&self, purpose: &Purpose<'_>) -> Error {
        self.fail(&match (purpose.needs_values(), self.columns.len()) {
            (true, 2) => format!(
                "each row needs a source, target and value; check --delimiter, or if the values \
                 are elsewhere, {JOINS}"
            ),
            (true, _) => "each row needs a source, target and value; check --delimiter".into(),
            (false, _) => "each row needs a source and target; check --delimiter".into(),
        })
    }

    fn unclear_end(&self, side: Side, usual: &[Vec<usize>; 2], flags: [&str; 2]) -> Error {
        if ["trip_id", "stop_id"].iter().all(|name| !matches(&self.columns, name).is_empty()) {
            return self.fail(&format!(
                "each row is one stop, and an edge needs a source and a target, which is the \
                 trip's next stop; {TIMETABLES}"
            ));
        }
        let doubt = match &usual[side][..] {
            [] => "no header name says which column".to_owned(),
            found => format!("it is unclear whether {}", self.labels(found).join(" or ")),
        };
        let cure = if usual.iter().all(Vec::is_empty) {
            flags.join(", and the other with ")
        } else {
            flags[side].to_owned()
        };
        self.fail(&format!("{doubt} is the {}; name it with {cure}", side.name()))
    }

    /// Under a short header, the last name may stand for a cell that the delimiter has split, as
    /// in `1,5` or `2024-03-01 9:15`. Only a position says that the user has seen the fields.
    pub(super) fn refuse_spill(
        &self,
        columns: &[usize],
        given: &[String],
        flag: &str,
    ) -> Result<()> {
        let Some(last) = self.last_named.filter(|last| columns.contains(last)) else {
            return Ok(());
        };
        let mut next_cells = self.sample.iter().filter_map(|row| row.get(last + 1));
        let may_go_on = self.delimiter.is_none()
            || next_cells.any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
        if !may_go_on || given.iter().any(|name| name.parse::<usize>().is_ok()) {
            return Ok(());
        }
        Err(self.fail(&format!(
            "the rows have {} fields and the header {}, so the cells of {} may be split; quote them, check --delimiter, or give {flag} a position",
            self.columns.len(),
            last + 1,
            self.label(last)
        )))
    }

    /// The column of a list of nodes.
    pub fn node_column(&self) -> Result<usize> {
        match matches(&self.columns, "node")[..] {
            _ if !self.has_header || self.columns.len() == 1 => Ok(0),
            [column] => Ok(column),
            _ => Err(self.fail("a list of nodes needs one column, or one that is called node")),
        }
    }
}
