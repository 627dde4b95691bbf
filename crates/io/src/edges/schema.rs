//! The columns of one file that make its edges.

use super::audit::DirectionColumn;
use super::doubts::Doubts;
use super::filter::Filter;
use super::lists::reject_vast_rows;
use super::measure::Measure;
use super::statement::Statement;
use crate::formats::{Outline, Rows, Selection, Use};
use crate::options::{ReadOptions, Role};
use crate::report::{Error, Result};
use crate::roles::{IdColumns, Roles, currency_fit};
use crate::side::Side;
use crate::value::{Column, Survey};

/// Which column plays which part in an edge.
pub(crate) struct EdgeSchema {
    pub file: String,
    pub selection: Selection,
    pub ends: [IdColumns; 2],
    /// The value's columns come first.
    pub(super) measures: Vec<Measure>,
    pub(super) label: Option<IdColumns>,
    filters: Vec<Filter>,
    statement: Option<Statement>,
    direction: Option<DirectionColumn>,
    /// Whether each row is an edge both ways.
    pub undirected: bool,
    pub(super) doubts: Doubts,
}

/// The rows of a chunk that are wanted and good, column by column.
pub(super) struct EdgeColumns {
    pub ends: [Column; 2],
    /// Which rows of a statement lead from their target to their source.
    pub reversed: Vec<bool>,
    /// The cells of each measure.
    pub carried: Vec<Column>,
    pub labels: Option<Column>,
}

impl EdgeSchema {
    pub fn new(outline: &Outline, roles: &Roles, options: &ReadOptions) -> Result<Self> {
        let mut selection = Selection::default();
        let ends = IdColumns::pick_ends(&roles.ends, Use::Ids, outline, &mut selection);
        let filters = Filter::pick_all(outline, options, &mut selection)?;
        let undirected = options.undirected || outline.undirected;
        let spare = roles.spare(outline);
        let free = |column: &usize| spare.contains(column) && !undirected;
        let direction = DirectionColumn::pick(outline, free, &mut selection);
        let statement = Statement::pick(&roles.statement, outline, &mut selection);
        let amounts = statement.as_ref().and_then(Statement::amounts);
        let has_label = !roles.label.is_empty();
        let label = has_label.then(|| IdColumns::pick(&roles.label, outline, &mut selection));
        Ok(Self {
            direction,
            undirected,
            file: outline.origin.name.clone(),
            ends,
            measures: Measure::pick_all((roles, amounts), outline, options, &mut selection)?,
            label,
            filters,
            statement,
            selection,
            doubts: Doubts::new(outline, roles, options),
        })
    }

    /// Which column is what, given what each measure was read as.
    pub fn describe(&self, readings: &[String]) -> String {
        let ends = Side::BOTH.map(|side| format!("{} {}", side.name(), self.ends[side].label()));
        let measures = self.measures.iter().zip(readings).map(|(measure, reading)| {
            format!("{} {} ({reading})", measure.role.name(), measure.column.label)
        });
        let label = self.label.as_ref().map(|columns| format!("label {}", columns.label()));
        ends.into_iter().chain(measures).chain(label).collect::<Vec<_>>().join(", ")
    }

    /// A column of `outline` that is not read, and seems to hold the currency of the amounts.
    pub fn unused_currency(&self, outline: &Outline) -> Option<String> {
        self.measures.iter().find(|measure| measure.role == Role::Amount)?;
        let used = self.selection.columns();
        let unused = (0..outline.columns.len()).filter(|column| !used.contains(column));
        let fits =
            unused.filter_map(|column| Some((currency_fit(&outline.columns[column])?, column)));
        fits.min().map(|(_, column)| outline.key(column))
    }

    /// Where an index names the columns, some files may have them and others not.
    pub fn require_same_measures(&self, later: &Self) -> Result<()> {
        let roles = |schema: &Self| schema.measures.iter().map(|it| it.role).collect::<Vec<_>>();
        if roles(self) == roles(later) && self.label.is_some() == later.label.is_some() {
            return Ok(());
        }
        Err(Error::data(format!(
            "{} and {} do not both have the columns of the index; add them one by one",
            self.file, later.file
        )))
    }

    /// Drops the rows that are unwanted or bad, and moves out the cells of the others. Each
    /// measure has a survey of how it is spelled.
    pub(super) fn take_edges(
        &self,
        rows: &mut Rows,
        options: &ReadOptions,
    ) -> (EdgeColumns, Vec<Survey>) {
        let unfiltered = rows.len();
        self.filters.iter().for_each(|filter| filter.apply(rows));
        rows.faults.filtered(unfiltered, rows.len());
        self.ends.iter().for_each(|end| end.check(rows, &options.missing));
        reject_vast_rows(rows, self.ends.each_ref().map(IdColumns::first));
        self.statement.iter().for_each(|it| it.check(rows, &options.missing));
        let surveys = self.measures.iter().map(|it| it.check(rows, &options.missing)).collect();
        if let Some(direction) = &self.direction {
            direction.watch(rows);
        }
        let reversed = self.statement.as_ref().map(|it| it.credits(rows)).unwrap_or_default();
        let ends = self.ends.each_ref().map(|end| end.take(rows));
        let ends = if options.ignore_case { ends.map(|ids| ids.folded()) } else { ends };
        let carried = self.measures.iter().map(|measure| rows.take(&measure.column)).collect();
        let labels = self.label.as_ref().map(|it| it.take_as_labels(rows, &options.missing));
        (EdgeColumns { ends, reversed, carried, labels }, surveys)
    }
}
