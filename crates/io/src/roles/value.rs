//! Which column is the value.

use super::names::{VALUES, has_word};
use crate::formats::{Outline, UNSEEN_TEXT};
use crate::options::{ReadOptions, Role};
use crate::report::Result;
use crate::value::{
    Hints, Span, can_be_value, looks_like_date, looks_like_number_or_date, looks_like_value,
    marks_missing,
};

/// Unix times from 1973 on have nine digits or more, which few ids do.
const LEAST_UNIX_TIME: f64 = 1e8;
/// A clock that ticks by this many units or more, as contact sensors do every 20 seconds.
const LEAST_TICK: u64 = 10;

/// So many rows do not look like contacts by chance.
const TELLING_ROWS: usize = 20;

impl Outline {
    /// The columns that edges carry, given those that are `taken`. The value's come first, and
    /// only they are ever detected.
    pub fn carried(
        &self,
        mut taken: Vec<usize>,
        options: &ReadOptions,
    ) -> Result<Vec<(Role, usize)>> {
        let mut carried = self.named_columns(options)?;
        for (&(role, column), (_, name)) in carried.iter().zip(options.carried()) {
            self.refuse_spill(&[column], std::slice::from_ref(name), role.flag())?;
        }
        if options.first_value().is_none() {
            taken.extend(carried.iter().map(|it| it.1));
            let value = self.detect_value(&taken, options)?;
            self.refuse_spill(&[value], &[], Role::Value.flag())?;
            carried.insert(0, (Role::Value, value));
        }
        Ok(carried)
    }

    fn detect_value(&self, taken: &[usize], options: &ReadOptions) -> Result<usize> {
        let hints = options.hints()?;
        let free: Vec<usize> = (0..self.columns.len()).filter(|it| !taken.contains(it)).collect();
        let possible: Vec<usize> =
            free.iter().copied().filter(|&it| self.could_be_value(it, &hints)).collect();
        if !self.has_header && options.source.is_empty() && options.target.is_empty() {
            self.notice_time_first(possible.is_empty(), &hints)?;
        }
        if let [only] = free[..] {
            return Ok(only);
        }
        let candidates = if self.has_header { self.likeliest(&possible) } else { possible };
        match candidates[..] {
            // Without names there is no telling: `10:30 PM` in two columns looks like a time and a
            // word.
            [column] if self.has_header => Ok(column),
            [] => Err(self.fail("no column looks like the value; name it with --value")),
            _ => Err(self.fail(&format!(
                "the value could be column {}; choose with --value",
                self.labels(&candidates[..candidates.len().min(10)]).join(" or ")
            ))),
        }
    }

    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.sample.iter().filter_map(move |row| row.get(column)).map(String::as_str)
    }

    pub(super) fn mostly(&self, column: usize, is: impl Fn(&[u8]) -> bool) -> bool {
        self.cells(column).filter(|cell| is(cell.as_bytes())).count() * 2 > self.sample.len()
    }

    /// Cells that are mostly digits count too: they may be dates that wait for `--date-format`.
    fn could_be_value(&self, column: usize, hints: &Hints) -> bool {
        let is_numeric =
            |cell: &str| cell.bytes().filter(u8::is_ascii_digit).count() >= (cell.len() / 3).max(4);
        let could_be = |cell: &str| {
            cell == UNSEEN_TEXT || can_be_value(cell.as_bytes(), hints) || is_numeric(cell)
        };
        let mut filled = self
            .cells(column)
            .filter(|cell| !cell.is_empty() && !marks_missing(cell.as_bytes()))
            .peekable();
        filled.peek().is_none() || filled.any(could_be)
    }

    /// Those that are named like a value; or else those of numbers; or else those of clock times.
    fn likeliest(&self, columns: &[usize]) -> Vec<usize> {
        let has_word = |column: usize, any: &[&str]| has_word(&self.columns[column], any);
        let is_serial = |column: usize| {
            self.columns[column].is_empty() || has_word(column, &["id", "index", "row", "unnamed"])
        };
        let those = |is: &dyn Fn(usize) -> bool| -> Vec<usize> {
            columns.iter().copied().filter(|&it| is(it)).collect()
        };
        let named =
            those(&|it| has_word(it, VALUES) && !is_serial(it) || self.mostly(it, looks_like_date));
        // A lone column of dates is no surer than a column of numbers beside it.
        if named.iter().any(|&column| has_word(column, VALUES)) {
            return named;
        }
        let numeric = those(&|it| {
            !is_serial(it) && (self.sample.is_empty() || self.mostly(it, looks_like_number_or_date))
        });
        if !numeric.is_empty() {
            return numeric;
        }
        those(&|it| !is_serial(it) && self.mostly(it, |cell| Span::parse(cell).is_some()))
    }

    /// Contact data often comes as `time source target`. Stops where that is plain, and warns
    /// where it may be.
    fn notice_time_first(&self, no_other_value: bool, hints: &Hints) -> Result<()> {
        const CURE: &str =
            "pass --value 1 --source 2 --target 3 if so, and --source 1 --target 2 if not";
        let is_value = |column: usize| self.mostly(column, |cell| can_be_value(cell, hints));
        if no_other_value && is_value(0) && !is_value(1) {
            return Err(self.fail(&format!(
                "column 1, the only one of numbers or times, may be the value; {CURE}"
            )));
        }
        let is_clock = |cell: &[u8]| {
            looks_like_date(cell) || looks_like_value(cell) && !looks_like_number_or_date(cell)
        };
        let numbers = [0, 1, 2].map(|column| {
            self.cells(column).map(|it| it.parse::<f64>().ok()).collect::<Option<Vec<_>>>()
        });
        let evidence = match numbers {
            _ if self.mostly(0, is_clock) && !self.mostly(1, is_clock) => Evidence::Plain,
            [Some(first), Some(second), Some(third)] if !first.is_empty() => {
                time_first(&first, &second, &third)
            }
            _ => Evidence::None,
        };
        match evidence {
            Evidence::Plain => {
                return Err(self.fail(&format!("column 1 looks like a time, not a node; {CURE}")));
            }
            Evidence::Some => {
                self.remarks.warn(&format!("column 1 may be a time, not a node; {CURE}"))
            }
            Evidence::None => {}
        }
        Ok(())
    }
}

enum Evidence {
    None,
    Some,
    Plain,
}

/// Whether the `first` column is times, and the other two are nodes.
fn time_first(first: &[f64], second: &[f64], third: &[f64]) -> Evidence {
    let range = |cells: &[f64]| {
        cells.iter().fold([f64::MAX, f64::MIN], |[low, high], &it| [low.min(it), high.max(it)])
    };
    let ([earliest, latest], [low, high], [other_low, other_high]) =
        (range(first), range(second), range(third));
    let is_apart = !first.iter().any(|time| second.contains(time));
    // The times of neighbouring rows are close to each other, and far above any node beside them.
    let is_close = latest < earliest * 1.5;
    if earliest >= LEAST_UNIX_TIME && is_close && high.max(other_high) < earliest / 100.0 {
        return Evidence::Plain;
    }
    let are_alike = second.iter().any(|node| third.contains(node))
        && low.max(other_low) <= high.min(other_high)
        && high.max(other_high) <= 2.0 * high.min(other_high);
    if !is_apart || !first.is_sorted() || !are_alike || first.len() < 3 {
        return Evidence::None;
    }
    let steps: Vec<u64> =
        first.windows(2).map(|pair| (pair[1] - pair[0]) as u64).filter(|&step| step > 0).collect();
    let tick = steps.iter().copied().min().unwrap_or(0);
    let ticks = steps.len() >= 2 && tick >= LEAST_TICK && steps.iter().all(|step| step % tick == 0);
    let is_above = earliest > high.max(other_high);
    if ticks || is_above && first.len() >= TELLING_ROWS {
        Evidence::Plain
    } else if is_above || first.iter().any(|time| time.fract() != 0.0) {
        Evidence::Some
    } else {
        Evidence::None
    }
}
