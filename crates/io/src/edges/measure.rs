//! A column of a file that gives edges a value, an end, a duration or an amount.

use crate::formats::{Outline, Picked, Rows, Selection, Use};
use crate::options::{ReadOptions, Role};
use crate::report::Result;
use crate::roles::Roles;
use crate::value::{Column, Expected, Hints, MISSING, Span, Survey, ValueType};

pub(super) struct Measure {
    pub role: Role,
    pub column: Picked,
    /// Those of the user's hints that are meant for this column.
    pub hints: Hints,
    /// Whether its sign only says which way the money went.
    pub is_unsigned: bool,
    delimiter: Option<u8>,
}

impl Measure {
    /// One for each column that edges carry, as yet without the date format. A statement may have
    /// picked the `amounts`.
    pub fn pick_all(
        (roles, amounts): (&Roles, Option<&Picked>),
        outline: &Outline,
        options: &ReadOptions,
        selection: &mut Selection,
    ) -> Result<Vec<Self>> {
        let hints = options.hints()?;
        let measure = |role, column, is_unsigned| {
            let hints = hints.undated(match role {
                Role::Value | Role::End => Expected::Value,
                Role::Duration => Expected::Length,
                Role::Amount => Expected::Number,
            });
            Self { role, column, hints, is_unsigned, delimiter: outline.delimiter }
        };
        let named = roles.carried.iter().map(|&(role, column)| {
            let is_unsigned = roles.statement.contains(&column)
                || role == Role::Amount && !roles.statement.is_empty();
            measure(role, selection.pick(column, outline.label(column), Use::Value), is_unsigned)
        });
        Ok(named.chain(amounts.map(|it| measure(Role::Amount, it.clone(), true))).collect())
    }

    /// The first of its cells in `rows` that has a digit, and so is no mark for a missing one.
    pub fn first_cell(&self, rows: &Rows) -> Vec<u8> {
        let mut cells =
            (0..rows.len()).map(|row| rows[&self.column].text(row, &mut Vec::new()).to_vec());
        cells.find(|cell| cell.iter().any(u8::is_ascii_digit)).unwrap_or_default()
    }

    /// Gives the date format of `hints` to one part of the value, and that part of the end. Else
    /// it would make dates of the serial numbers that break ties.
    pub fn date_one_part(measures: &mut [Self], hints: &Hints, first_rows: &Rows) {
        let mut values = measures.iter().filter(|it| it.role == Role::Value);
        let part = values.position(|it| hints.is_moment(&it.first_cell(first_rows))).unwrap_or(0);
        for role in [Role::Value, Role::End] {
            let Some(measure) = measures.iter_mut().filter(|it| it.role == role).nth(part) else {
                continue;
            };
            // An end that is a bare time of day takes the value's date.
            let is_clock =
                Span::parse(&measure.first_cell(first_rows)).is_some_and(|it| it.is_clock);
            if role == Role::Value || !is_clock {
                measure.hints = hints.clone();
            }
        }
    }

    /// Drops the rows whose cell is no good, and surveys the others if they are text.
    pub fn check(&self, rows: &mut Rows, missing: &[String]) -> Survey {
        let Self { column, hints, .. } = self;
        rows[column].blank(missing);
        let mut survey = Survey::default();
        survey.set_delimiter(self.delimiter);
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
