//! The window that each row of a pairs file may have of its own.

use crate::formats::{Outline, Picked, Rows};
use crate::report::Result;
use crate::value::{Bound, Column, Domain, Hints, Key, Survey};

/// The columns `min_value` and `max_value`, where a file has them.
pub(super) struct WindowColumns {
    pub min: Option<Picked>,
    pub max: Option<Picked>,
}

impl WindowColumns {
    fn present(&self) -> impl Iterator<Item = (Bound, &Picked)> {
        let ends = [(Bound::Min, &self.min), (Bound::Max, &self.max)];
        ends.into_iter().filter_map(|(end, column)| Some((end, column.as_ref()?)))
    }

    /// How the bounds of a `batch` are spelled, by all that `survey` has seen and by them.
    pub fn settle(
        &self,
        batch: &[Rows],
        outline: &Outline,
        hints: &Hints,
        survey: &mut Survey,
    ) -> Result<Hints> {
        survey.set_delimiter(outline.delimiter);
        batch.iter().for_each(|rows| self.survey(rows, hints, survey));
        let spelling = survey.settle(hints, "min_value or max_value")?;
        spelling.warning.iter().for_each(|warning| outline.remarks.warn(warning));
        Ok(spelling.hints())
    }

    fn survey(&self, rows: &Rows, hints: &Hints, survey: &mut Survey) {
        for (_, column) in self.present() {
            let Column::Texts(cells) = &rows[column] else { continue };
            for (row, text) in cells.iter().enumerate() {
                // An empty cell is no bound, and a bad one is reported by `read`.
                let _ = survey.add(text, hints, || rows.place(row));
            }
        }
    }

    /// Each row's lowest and highest key, after dropping the rows with a bad bound. Nothing if the
    /// file has neither column.
    pub fn read(
        &self,
        rows: &mut Rows,
        domain: Domain<'_>,
        hints: &Hints,
        missing: &[String],
    ) -> Vec<[Key; 2]> {
        if self.present().next().is_none() {
            return Vec::new();
        }
        let mut scratch = Vec::new();
        let mut bound = |rows: &Rows, row: usize, column: Option<&Picked>, end: Bound| {
            let Some(column) = column else { return Ok(end.open()) };
            match (&rows[column], rows[column].text(row, &mut scratch)) {
                (_, []) => Ok(end.open()),
                (_, text) if missing.iter().any(|mark| mark.trim().as_bytes() == text) => {
                    Ok(end.open())
                }
                // A typed column has one spelling, whatever the hints say of text.
                (Column::Values(..), text) => domain.bound(text, end, &Hints::default()),
                (_, text) => domain.bound(text, end, hints),
            }
        };
        loop {
            let window = |row| {
                let min = bound(rows, row, self.min.as_ref(), Bound::Min).ok()?;
                Some([min, bound(rows, row, self.max.as_ref(), Bound::Max).ok()?])
            };
            if let Some(windows) = (0..rows.len()).map(window).collect() {
                return windows;
            }
            for (end, column) in self.present() {
                rows.reject(column, |rows, row| bound(rows, row, Some(column), end).map(drop));
            }
        }
    }
}
