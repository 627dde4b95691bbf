//! Which edges a compilation keeps.

use clap::Args;
use uptrail_compile::slices::Retain;
use uptrail_io::edges::EdgeList;
use uptrail_io::value::{Key, ValueType, is_above};
use uptrail_io::{Error, Progress, ReadOptions, Result, counted};

use crate::resolve::{crossed, read_bounds, warn_of_doubts};

/// A window outside which edges are dropped. The default keeps them all.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct Retention {
    /// Keep only edges with this value or more. Rows keep their numbers.
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    pub min_value: Option<String>,
    /// Keep only edges that end at this value or before. A bare date takes in that whole day.
    #[arg(long, value_name = "V", allow_negative_numbers = true)]
    pub max_value: Option<String>,
}

/// A retention, and how its bounds are written.
pub(crate) struct Retaining<'a> {
    pub retention: &'a Retention,
    pub read: &'a ReadOptions,
    pub progress: &'a dyn Progress,
}

impl Retaining<'_> {
    fn typed(&self) -> [&Option<String>; 2] {
        [&self.retention.min_value, &self.retention.max_value]
    }

    /// Warns if a bound may not mean what it is read as.
    pub fn warn_of_doubts(&self, list: &EdgeList) -> Result<()> {
        let hints = list.reading.hints(self.read)?;
        warn_of_doubts("value", self.typed(), (&list.reading, &hints), self.progress);
        Ok(())
    }

    /// Drops the edges of `list` that are outside the window.
    pub fn apply(&self, list: &mut EdgeList) -> Result<()> {
        if self.typed() == [&None; 2] || list.is_empty() {
            return Ok(());
        }
        self.warn_of_doubts(list)?;
        let before = list.len();
        list.keep_between(self.bounds(list)?)?;
        self.approve(list.len() as u64, (before - list.len()) as u64)
    }
}

impl Retain for Retaining<'_> {
    fn bounds(&self, list: &EdgeList) -> Result<[Key; 2]> {
        let typed = if list.is_empty() { [&None; 2] } else { self.typed() };
        let (domain, hints) = (list.payload.parts[0].domain(), list.reading.hints(self.read)?);
        let [min, max] = read_bounds("value", typed, domain, &hints)?;
        let [Some(typed_min), Some(typed_max)] = typed else { return Ok([min, max]) };
        // Two big integers that lie between the same keys are rounded past each other.
        let is_exact = domain.value_type != ValueType::BigInteger;
        if min > max && (is_exact || is_above(typed_min, typed_max, &hints)) {
            return Err(crossed("value", typed));
        }
        Ok([min, max])
    }

    fn approve(&self, kept: u64, dropped: u64) -> Result<()> {
        let lost = counted(dropped, "edge");
        if kept == 0 && dropped > 0 {
            return Err(Error::data(format!(
                "no edge is in the window, so {lost} would be lost and none kept; widen \
                 --min-value and --max-value"
            )));
        }
        if self.typed() != [&None; 2] {
            self.progress.note(&format!("dropped {lost} outside the window"));
        }
        Ok(())
    }
}
