//! Values and ends that are spread over a column of dates and a column of times of day.

use super::assemble::Assembly;
use crate::report::Result;
use crate::value::{Column, DAY, Guise, Key, ValueType};

const HOUR: Key = DAY / 24;

impl Assembly<'_, '_> {
    /// Makes one part of each date that a time of day follows, in the `values` and in the `ends`.
    pub(super) fn join_dates_and_clocks(
        &mut self,
        values: &mut Vec<usize>,
        ends: &mut Vec<usize>,
    ) -> Result<()> {
        let mut part = 0;
        while part < values.len() {
            let end_is_whole = self.join_at(ends, part)?;
            if let Some(&end) = ends.get(part).filter(|_| !end_is_whole) {
                self.complete_end(end, &values[part..])?;
            }
            self.join_at(values, part)?;
            part += 1;
        }
        Ok(())
    }

    /// Joins this one of `parts` with the next, if they are a date and a time of day.
    fn join_at(&mut self, parts: &mut Vec<usize>, part: usize) -> Result<bool> {
        let Some(&[date, clock, ..]) = parts.get(part..) else { return Ok(false) };
        if !self.is_date_and_clock(date, clock)? {
            self.warn_if_in_doubt(date, clock)?;
            return Ok(false);
        }
        self.add_nanos(date, [date, clock])?;
        parts.remove(part + 1);
        Ok(true)
    }

    /// An `end` that lacks a date or a time of day takes that of the value, whose parts from this
    /// one on are `values`.
    fn complete_end(&mut self, end: usize, values: &[usize]) -> Result<()> {
        match *values {
            [date, clock, ..] if self.is_date_and_clock(date, clock)? => {
                if self.type_of(end).is_span() {
                    self.add_nanos(end, [date, end])?;
                } else if self.is_date_like(end, date)? {
                    self.add_nanos(end, [end, clock])?;
                }
                Ok(())
            }
            // With a zone, there is no telling on which clock the end was read.
            [time, ..] if self.is_local(time) && self.type_of(end) == ValueType::TimeOfDay => {
                self.put_on_day_of(time, end)
            }
            _ => Ok(()),
        }
    }

    /// Beside plain dates, a timestamp at midnight has its time of day already.
    fn is_date_like(&self, end: usize, date: usize) -> Result<bool> {
        let is_finer =
            self.type_of(date) == ValueType::Date && self.type_of(end) != ValueType::Date;
        Ok(!is_finer && self.holds_days(end)?)
    }

    fn put_on_day_of(&mut self, time: usize, clock: usize) -> Result<()> {
        let value_type = self.type_of_sum([time, clock])?;
        let on_that_day = |time: Key, clock: Key| Ok(time - time.rem_euclid(DAY) + clock);
        let column = |keys| Column::Values(value_type, keys);
        self.sheet.derive(clock, [time, clock], on_that_day, column)?;
        self.scales[clock] = value_type.into();
        Ok(())
    }

    fn is_local(&self, column: usize) -> bool {
        matches!(self.type_of(column), ValueType::Date | ValueType::Time { zoned: false, .. })
    }

    fn is_date_and_clock(&self, date: usize, clock: usize) -> Result<bool> {
        Ok(self.holds_clocks(clock)? && self.holds_days(date)?)
    }

    /// Data frames and APIs hold a date as a timestamp at midnight.
    fn holds_days(&self, column: usize) -> Result<bool> {
        Ok(match self.type_of(column) {
            ValueType::Date => true,
            ValueType::Time { .. } if self.guises[column] == Guise::Days => true,
            ValueType::Time { .. } => !self.sheet.any(column, |time| time % DAY != 0)?,
            _ => false,
        })
    }

    /// Data frames hold a time of day as a duration.
    fn holds_clocks(&self, column: usize) -> Result<bool> {
        Ok(match self.type_of(column) {
            ValueType::TimeOfDay => true,
            ValueType::Duration if self.guises[column] == Guise::Lengths => false,
            ValueType::Duration => !self.sheet.any(column, |nanos| !(0..DAY).contains(&nanos))?,
            _ => false,
        })
    }

    /// Two parts that are left apart may have been meant as one.
    fn warn_if_in_doubt(&self, date: usize, clock: usize) -> Result<()> {
        let is_doubtful = match (self.type_of(date), self.type_of(clock)) {
            // A timetable runs past 24:00.
            (_, ValueType::Duration) if self.holds_days(date)? => {
                self.guises[clock] != Guise::Lengths
                    && !self.sheet.any(clock, |nanos| !(0..2 * DAY).contains(&nanos))?
            }
            // Midnight in some zone is a whole quarter of an hour in UTC.
            (ValueType::Time { zoned: true, .. }, _) if self.holds_clocks(clock)? => {
                !self.sheet.any(date, |time| time % (HOUR / 4) != 0)?
            }
            _ => false,
        };
        if is_doubtful {
            self.sheet.progress.warn(&format!(
                "{}: it only orders the ties of column {}; if they are a time of day and its \
                 date, add them up to one column",
                self.about(clock),
                self.label(date)
            ));
        }
        Ok(())
    }
}
