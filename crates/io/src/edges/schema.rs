//! The columns of one file that make its edges.

use std::collections::BTreeMap;

use super::audit::DirectionColumn;
use crate::formats::{Outline, Picked, Rows, Selection, Use};
use crate::options::ReadOptions;
use crate::report::{Error, Result};
use crate::roles::{IdColumns, Purpose};
use crate::value::{Column, Hints, MISSING, Survey, ValueType};

/// Which column plays which part in an edge.
pub(super) struct EdgeSchema {
    pub file: String,
    pub selection: Selection,
    pub ends: [IdColumns; 2],
    pub value: Picked,
    /// Whether the value's column was picked by its header name, unasked.
    value_detected: bool,
    filters: Vec<Filter>,
    direction: Option<DirectionColumn>,
    /// Whether each row is an edge both ways.
    pub undirected: bool,
    pub delimiter: Option<u8>,
    /// An id such as `7.0`, if the first rows have one.
    pub float_id: Option<String>,
}

/// Keeps the rows whose cell is one of some texts.
struct Filter {
    column: Picked,
    allowed: Vec<String>,
}

/// The rows of a chunk that are wanted and good, column by column.
pub(super) struct EdgeColumns {
    pub ends: [Column; 2],
    pub values: Column,
    /// How the values are spelled, if they are text.
    pub survey: Survey,
}

impl EdgeSchema {
    pub fn new(outline: &Outline, options: &ReadOptions) -> Result<Self> {
        let mut selection = Selection::default();
        let end_columns = outline.ends(&Purpose::Edges, options)?;
        let ends = end_columns.each_ref().map(|it| IdColumns::pick(it, outline, &mut selection));
        let id_columns = end_columns.concat();
        let filters = Filter::pick_all(outline, options, &mut selection)?;
        let value = outline.value(&end_columns, options)?;
        let undirected = options.undirected || outline.undirected;
        let free = |column: &usize| *column != value && !id_columns.contains(column) && !undirected;
        let direction = DirectionColumn::pick(outline, free, &mut selection);
        Ok(Self {
            direction,
            undirected,
            file: outline.origin.name.clone(),
            ends,
            value: selection.pick(value, outline.label(value), Use::Value),
            value_detected: outline.has_header && options.value.is_none(),
            filters,
            selection,
            delimiter: outline.delimiter,
            float_id: float_id(outline, &id_columns),
        })
    }

    /// Times in one file and amounts in the next would be compared with each other.
    pub fn require_same_value(&self, other: &Self) -> Result<()> {
        let [mine, theirs] = [&self.value.label, &other.value.label];
        if self.value_detected && other.value_detected && !mine.eq_ignore_ascii_case(theirs) {
            return Err(Error::data(format!(
                "{}: the value is column {theirs}, but {mine} in {}; if they mean the same, give \
                 --value a position",
                other.file, self.file
            )));
        }
        Ok(())
    }

    /// Drops the rows that are unwanted or bad, and moves out the cells of the others.
    pub fn take_edges(&self, rows: &mut Rows, hints: &Hints, options: &ReadOptions) -> EdgeColumns {
        self.filters.iter().for_each(|filter| filter.apply(rows));
        self.ends.iter().for_each(|end| end.check(rows, &options.missing));
        rows[&self.value].blank(&options.missing);
        let survey = check_values(rows, &self.value, hints);
        if let Some(direction) = &self.direction {
            direction.watch(rows);
        }
        let ends = self.ends.each_ref().map(|end| end.take(rows));
        let ends = if options.ignore_case { ends.map(|ids| ids.folded()) } else { ends };
        EdgeColumns { ends, values: rows.take(&self.value), survey }
    }
}

impl Filter {
    /// One filter for each column that `options` filter by.
    fn pick_all(
        outline: &Outline,
        options: &ReadOptions,
        selection: &mut Selection,
    ) -> Result<Vec<Self>> {
        let mut by_column = BTreeMap::<usize, Vec<String>>::new();
        for (name, text) in &options.filters {
            let column = outline.find("--where", name)?;
            by_column.entry(column).or_default().push(text.trim().to_owned());
        }
        let filter = |(column, allowed)| Self {
            column: selection.pick(column, outline.label(column), Use::Text),
            allowed,
        };
        Ok(by_column.into_iter().map(filter).collect())
    }

    fn apply(&self, rows: &mut Rows) {
        let column = rows.take(&self.column);
        let mut scratch = Vec::new();
        let is_allowed = |row| {
            let text = column.text(row, &mut scratch);
            self.allowed.iter().any(|allowed| allowed.as_bytes() == text)
        };
        rows.retain(&(0..column.len()).map(is_allowed).collect::<Vec<_>>());
    }
}

/// A data frame turns a column of integers into floats as soon as one is missing.
fn float_id(outline: &Outline, id_columns: &[usize]) -> Option<String> {
    let is_float =
        |cell: &&String| cell.strip_suffix(".0").is_some_and(|it| it.parse::<u64>().is_ok());
    let mut ids =
        outline.sample.iter().flat_map(|row| id_columns.iter().filter_map(|&it| row.get(it)));
    // In a binary file, a whole float is its integer.
    let is_text = outline.is_delimited || outline.delimiter.is_some();
    ids.find(is_float).filter(|_| is_text).cloned()
}

/// Drops the rows that have no value in `column`, and surveys those that are text.
fn check_values(rows: &mut Rows, column: &Picked, hints: &Hints) -> Survey {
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
