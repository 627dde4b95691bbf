//! A column of a file that gives edges a value, an end, a duration or an amount.

use crate::formats::{Outline, Picked, Rows, Selection, Use};
use crate::options::{ReadOptions, Role};
use crate::report::Result;
use crate::value::{Column, Expected, Hints, MISSING, Span, Survey, ValueType};

pub(super) struct Measure {
    pub role: Role,
    pub column: Picked,
    /// Those of the user's hints that are meant for this column.
    pub hints: Hints,
}

impl Measure {
    /// One for each of the `carried` columns.
    ///
    /// `--date-format` describes one part of the value, and that part of the end. Else it would
    /// make dates of the serial numbers that break ties.
    pub fn pick_all(
        carried: &[(Role, usize)],
        outline: &Outline,
        options: &ReadOptions,
        selection: &mut Selection,
    ) -> Result<Vec<Self>> {
        let hints = options.hints()?;
        let first_cell = |column: usize| {
            let cell = outline.sample.first().and_then(|row| row.get(column));
            cell.map_or(&[][..], String::as_bytes)
        };
        let parts = |role| carried.iter().filter(move |it| it.0 == role).map(|it| it.1);
        let dated_part =
            parts(Role::Value).position(|column| hints.is_moment(first_cell(column))).unwrap_or(0);
        // An end that is a bare time of day takes the value's date.
        let is_clock = |column| Span::parse(first_cell(column)).is_some_and(|span| span.is_clock);
        let measure = |&(role, column): &(Role, usize)| {
            let is_dated = parts(role).nth(dated_part) == Some(column);
            let hints = match role {
                Role::Value if is_dated => hints.clone(),
                Role::End if is_dated && !is_clock(column) => hints.clone(),
                Role::Value | Role::End => hints.undated(Expected::Value),
                Role::Duration => hints.undated(Expected::Length),
                Role::Amount => hints.undated(Expected::Number),
            };
            Self { role, column: selection.pick(column, outline.label(column), Use::Value), hints }
        };
        Ok(carried.iter().map(measure).collect())
    }

    /// Drops the rows whose cell is no good, and surveys the others if they are text.
    pub fn check(&self, rows: &mut Rows, missing: &[String]) -> Survey {
        let Self { column, hints, .. } = self;
        rows[column].blank(missing);
        let mut survey = Survey::default();
        match &rows[column] {
            Column::Integers(_) if !hints.rereads(ValueType::Integer) => {}
            Column::Values(value_type, _) if !hints.rereads(*value_type) => {
                rows.reject(column, |rows, row| match &rows[column] {
                    Column::Values(_, keys) if keys[row] == MISSING => Err("is missing"),
                    _ => Ok(()),
                })
            }
            cells => {
                if !matches!(cells, Column::Texts(_)) {
                    rows[column] = Column::Texts(cells.to_texts());
                }
                let mut scratch = Vec::new();
                rows.reject(column, |rows, row| {
                    survey.add(rows[column].text(row, &mut scratch), hints, || rows.place(row))
                });
            }
        }
        survey
    }
}
