//! The columns of one file that make its pairs.

use super::list::PairRows;
use super::windows::WindowColumns;
use crate::formats::{Outline, Picked, Rows, Selection, Use};
use crate::options::ReadOptions;
use crate::report::Result;
use crate::roles::{GuessedEnds, IdColumns, Purpose, window_end};
use crate::value::{Bound, Key};

/// Which column plays which part in a pair.
pub(super) struct PairSchema {
    pub selection: Selection,
    pub ends: [IdColumns; 2],
    /// All other columns, and the names under which they are passed on.
    pub carried: Vec<Picked>,
    pub carried_names: Vec<String>,
    /// The carried columns that hold each row's lowest and highest allowed value.
    pub window: WindowColumns,
}

impl PairSchema {
    pub fn new(outline: &Outline, purpose: &Purpose<'_>, options: &ReadOptions) -> Result<Self> {
        let mut selection = Selection::default();
        let end_columns = outline.ends(purpose, options)?;
        let ends = IdColumns::pick_ends(&end_columns, Use::Id, outline, &mut selection);
        let id_columns = end_columns.concat();
        let (mut carried, mut carried_names) = (Vec::new(), Vec::new());
        let spare: Vec<_> =
            (0..outline.columns.len()).filter(|it| !id_columns.contains(it)).collect();
        let guessed = GuessedEnds::new(outline, (purpose, options), &end_columns, spare.clone());
        if let Some(warning) = guessed.and_then(|ends| ends.rival()) {
            outline.remarks.warn(&warning);
        }
        for column in spare {
            carried.push(selection.pick(column, outline.label(column), Use::Text));
            carried_names.push(match outline.columns[column].as_str() {
                "" => format!("column{}", column + 1),
                name => name.to_owned(),
            });
        }
        let column_of = |end: Bound| {
            let place = carried_names.iter().position(|name| window_end(name) == Some(end))?;
            Some(carried[place].clone())
        };
        let window = WindowColumns { min: column_of(Bound::Min), max: column_of(Bound::Max) };
        Ok(Self { selection, ends, carried, carried_names, window })
    }

    /// The pairs of rows that have been checked.
    pub fn take_pairs(&self, mut rows: Rows, windows: Vec<[Key; 2]>) -> PairRows {
        PairRows {
            ends: self.ends.each_ref().map(|end| end.take(&mut rows)),
            windows,
            carried: self.carried.iter().map(|column| rows.take(column)).collect(),
            start: rows.start,
            lines: rows.lines.into_list(),
        }
    }
}
