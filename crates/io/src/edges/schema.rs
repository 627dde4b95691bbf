//! The columns of one file that make its edges.

use super::audit::DirectionColumn;
use super::filter::Filter;
use super::measure::Measure;
use crate::formats::{Outline, Rows, Selection};
use crate::options::ReadOptions;
use crate::report::{Error, Result};
use crate::roles::{IdColumns, Purpose};
use crate::side::Side;
use crate::value::{Column, Survey};

/// Which column plays which part in an edge.
pub(crate) struct EdgeSchema {
    pub file: String,
    pub selection: Selection,
    pub ends: [IdColumns; 2],
    /// The value's columns come first.
    pub(super) measures: Vec<Measure>,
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

/// The rows of a chunk that are wanted and good, column by column.
pub(super) struct EdgeColumns {
    pub ends: [Column; 2],
    /// The cells of each measure, and how they are spelled if they are text.
    pub carried: Vec<Column>,
    pub surveys: Vec<Survey>,
}

impl EdgeSchema {
    pub fn new(outline: &Outline, options: &ReadOptions) -> Result<Self> {
        let mut selection = Selection::default();
        let end_columns = outline.ends(&Purpose::Edges, options)?;
        let ends = IdColumns::pick_ends(&end_columns, outline, &mut selection);
        let id_columns = end_columns.concat();
        let filters = Filter::pick_all(outline, options, &mut selection)?;
        let carried = outline.carried(&end_columns, options)?;
        let undirected = options.undirected || outline.undirected;
        let is_carried = |column: usize| carried.iter().any(|it| it.1 == column);
        let free =
            |column: &usize| !is_carried(*column) && !id_columns.contains(column) && !undirected;
        let direction = DirectionColumn::pick(outline, free, &mut selection);
        Ok(Self {
            direction,
            undirected,
            file: outline.origin.name.clone(),
            ends,
            measures: Measure::pick_all(&carried, outline, options, &mut selection)?,
            value_detected: outline.has_header && options.first_value().is_none(),
            filters,
            selection,
            delimiter: outline.delimiter,
            float_id: float_id(outline, &id_columns),
        })
    }

    /// Which column is what, given what each measure was read as.
    pub fn describe(&self, readings: &[String]) -> String {
        let ends = Side::BOTH.map(|side| format!("{} {}", side.name(), self.ends[side].label()));
        let measures = self.measures.iter().zip(readings).map(|(measure, reading)| {
            format!("{} {} ({reading})", measure.role.name(), measure.column.label)
        });
        ends.into_iter().chain(measures).collect::<Vec<_>>().join(", ")
    }

    /// Times in one file and amounts in the next would be compared with each other.
    pub fn require_same_value(&self, other: &Self) -> Result<()> {
        let [mine, theirs] = [self, other].map(|schema| &schema.measures[0].column.label);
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
    pub(super) fn take_edges(&self, rows: &mut Rows, options: &ReadOptions) -> EdgeColumns {
        let unfiltered = rows.len();
        self.filters.iter().for_each(|filter| filter.apply(rows));
        rows.faults.filtered(unfiltered, rows.len());
        self.ends.iter().for_each(|end| end.check(rows, &options.missing));
        let surveys = self.measures.iter().map(|it| it.check(rows, &options.missing)).collect();
        if let Some(direction) = &self.direction {
            direction.watch(rows);
        }
        let ends = self.ends.each_ref().map(|end| end.take(rows));
        let ends = if options.ignore_case { ends.map(|ids| ids.folded()) } else { ends };
        let carried = self.measures.iter().map(|measure| rows.take(&measure.column)).collect();
        EdgeColumns { ends, carried, surveys }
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
