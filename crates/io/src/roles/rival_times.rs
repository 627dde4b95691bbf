//! Signs that the edges' times are elsewhere, or mean something else, than they are taken to.

use super::assignment::Roles;
use super::names::{has_word, is_time_name, words};
use super::recipes::{INTERVALS, TIMESETS};
use crate::formats::Outline;
use crate::options::{ReadOptions, Role};
use crate::value::{Span, looks_like_date};

/// Words for the ends of a time in which an edge is open, rather than on its way.
const SPELLS: &[&str] = &["onset", "terminus", "valid", "active", "since", "until", "spell"];
const LENGTHS: &[&str] = &["duration", "dur", "length", "elapsed", "wait", "delay"];

impl Outline {
    /// What to tell the user if a column that was passed over could order the edges.
    pub fn rival_value(&self, roles: &Roles) -> Option<String> {
        let value = roles.carried[0].1;
        let (label, flag) = (self.label(value), format!("--value {}", self.argument(value)));
        let mut spare = roles.spare(self).into_iter();
        if self.holds_times(value) {
            let is_day = |cell: &[u8]| looks_like_date(cell) && !cell.contains(&b':');
            let clock = spare.find(|&it| self.holds_clocks(it) && self.mostly(value, is_day))?;
            return Some(format!(
                "{label} is taken for the value, without the times of day in {}; choose with \
                 {flag}, or {flag} --value {}",
                self.label(clock),
                self.argument(clock)
            ));
        }
        let time = spare.find(|&column| self.holds_times(column))?;
        let cure = match self.cells(time).any(|cell| cell.starts_with(['<', '[', '('])) {
            true => format!("make a row of each time in it ({TIMESETS})"),
            false => format!("--value {}", self.argument(time)),
        };
        Some(format!(
            "{label} is taken for the value, but {} looks like a time; choose with {flag}, or {cure}",
            self.label(time)
        ))
    }

    /// What to tell the user if the names say that edges are spells. Positions say that the user
    /// knows.
    pub fn spell_warning(&self, options: &ReadOptions) -> Option<String> {
        let times: Vec<_> = options.carried().filter(|it| it.0 != Role::Amount).collect();
        let (_, name) = times.iter().find(|it| has_word(it.1, SPELLS))?;
        times.iter().any(|it| matches!(it.0, Role::End | Role::Duration)).then(|| {
            format!(
                "{name:?} suggests spells, but a path enters an edge only at its value and leaves \
                 it at its end, never midway ({INTERVALS}); if that is meant, give the columns \
                 by position"
            )
        })
    }

    /// Why the numbers in a column of durations may count something else than seconds.
    pub fn doubt_about_seconds(&self, column: usize, options: &ReadOptions) -> Option<String> {
        const SECONDS: &[&str] = &["s", "sec", "secs", "second", "seconds"];
        let name = &self.columns[column];
        let is_unit = |word: &String| {
            Span::parse(format!("1{word}").as_bytes()).is_some()
                || ["millis", "micros", "nanos"].contains(&word.as_str())
        };
        let finer = options.date_format.as_ref().filter(|it| it.starts_with("unix-"));
        let named = words(name).into_iter().find(is_unit).map(|it| format!("its name says {it}"));
        let doubt = named.or(finer.map(|format| format!("the values are {format}")));
        doubt.filter(|_| !has_word(name, SECONDS))
    }

    fn holds_times(&self, column: usize) -> bool {
        let is_filled = self.sample.is_empty() || self.cells(column).any(|it| !it.is_empty());
        is_time_name(&self.columns[column]) && is_filled
            || self.mostly(column, looks_like_date)
            || self.holds_clocks(column)
    }

    fn holds_clocks(&self, column: usize) -> bool {
        !has_word(&self.columns[column], LENGTHS)
            && self.mostly(column, |cell| Span::parse(cell).is_some_and(|it| it.is_clock))
    }
}
