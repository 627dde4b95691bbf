//! Bad rows: stopping at the first, or counting them and showing a few.

use std::fmt;
use std::sync::Arc;

use super::error::{Error, Result, counted, quoted};
use super::progress::Progress;

/// How many bad rows are shown.
const SHOWN: usize = 5;

/// A file, and whether its rows are found by "line" or by "row".
#[derive(Debug)]
pub(crate) struct Origin {
    pub name: String,
    pub unit: &'static str,
}

/// Where a row stands.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub origin: Arc<Origin>,
    pub line: u64,
}

impl Place {
    pub fn below(&self, lines: u32) -> Self {
        Self { origin: self.origin.clone(), line: self.line + u64::from(lines) }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {} {}", self.origin.name, self.origin.unit, self.line)
    }
}

/// The bad rows of some stretch of input.
#[derive(Debug, Default)]
pub(crate) struct Faults {
    count: u64,
    first: Vec<(u64, String)>,
    /// Whether `--where` has dropped a row, and whether it has kept one.
    dropped_any: bool,
    kept_any: bool,
}

impl Faults {
    /// Records a row that is bad as a whole.
    pub fn row(&mut self, place: &Place, text: &[u8], reason: impl fmt::Display) {
        self.add(place.line, || format!("{place}: {} {reason}", quoted(text)));
    }

    /// Records a row with a bad cell.
    pub fn cell(&mut self, place: &Place, column: &str, text: &[u8], reason: &str) {
        self.add(place.line, || match text {
            [] => format!("{place}, column {column}: the cell is empty"),
            _ => format!("{place}, column {column}: {} {reason}", quoted(text)),
        });
    }

    /// Records what `--where` left of so many rows.
    pub fn filtered(&mut self, before: usize, after: usize) {
        self.dropped_any |= after < before;
        self.kept_any |= after > 0;
    }

    /// A chunk is checked in several passes, so its faults do not come in line order.
    fn add(&mut self, line: u64, message: impl FnOnce() -> String) {
        self.count += 1;
        let at = self.first.partition_point(|fault| fault.0 <= line);
        if at < SHOWN {
            self.first.insert(at, (line, message()));
            self.first.truncate(SHOWN);
        }
    }

    /// Takes in the faults of a later stretch, or fails on the first unless told to `skip`.
    pub fn absorb(&mut self, later: Faults, skip: bool) -> Result<()> {
        if let Some((_, message)) = later.first.first().filter(|_| !skip) {
            return Err(Error::data(format!(
                "{message}; correct the row, or pass --skip-bad-rows to leave such rows out"
            )));
        }
        self.count += later.count;
        self.dropped_any |= later.dropped_any;
        self.kept_any |= later.kept_any;
        self.first.extend(later.first);
        self.first.truncate(SHOWN);
        Ok(())
    }

    /// Fails if rows were skipped and none was good: the file was then misread as a whole.
    pub fn refuse_if_all(&self, any_good: bool) -> Result<()> {
        let none_wanted = self.dropped_any && !self.kept_any;
        let rows = if self.dropped_any { "row that --where keeps" } else { "row" };
        match self.first.first() {
            Some((_, first)) if !any_good && !none_wanted => Err(Error::data(format!(
                "every {rows} is bad, so --skip-bad-rows would leave nothing; the first is {first}"
            ))),
            _ => Ok(()),
        }
    }

    /// Tells the user what was skipped.
    pub fn report(&self, progress: &dyn Progress) {
        if self.count > 0 {
            let shown: String = self.first.iter().map(|fault| format!("\n  {}", fault.1)).collect();
            let more = if self.count > SHOWN as u64 { "\n  …" } else { "" };
            progress.warn(&format!("skipped {}:{shown}{more}", counted(self.count, "bad row")));
        }
    }
}
