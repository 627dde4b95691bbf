//! The columns of one file that make its edges.

use super::audit::DirectionColumn;
use super::doubts::Doubts;
use super::filter::Filter;
use super::measure::Measure;
use crate::formats::{Outline, Rows, Selection};
use crate::options::ReadOptions;
use crate::report::{Error, Result};
use crate::roles::{IdColumns, Roles};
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
    pub(super) doubts: Doubts,
}

/// The rows of a chunk that are wanted and good, column by column.
pub(super) struct EdgeColumns {
    pub ends: [Column; 2],
    /// The cells of each measure, and how they are spelled if they are text.
    pub carried: Vec<Column>,
    pub surveys: Vec<Survey>,
}

impl EdgeSchema {
    pub fn new(outline: &Outline, roles: &Roles, options: &ReadOptions) -> Result<Self> {
        let mut selection = Selection::default();
        let ends = IdColumns::pick_ends(&roles.ends, outline, &mut selection);
        let filters = Filter::pick_all(outline, options, &mut selection)?;
        let undirected = options.undirected || outline.undirected;
        let spare = roles.spare(outline);
        let free = |column: &usize| spare.contains(column) && !undirected;
        let direction = DirectionColumn::pick(outline, free, &mut selection);
        Ok(Self {
            direction,
            undirected,
            file: outline.origin.name.clone(),
            ends,
            measures: Measure::pick_all(&roles.carried, outline, options, &mut selection)?,
            value_detected: outline.has_header && options.first_value().is_none(),
            filters,
            selection,
            delimiter: outline.delimiter,
            doubts: Doubts::new(outline, roles, options),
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
