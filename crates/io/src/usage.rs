//! Which columns of a table would be read, told from its schema alone.

use arrow_schema::Schema;

use crate::edges::EdgeSchema;
use crate::formats::Outline;
use crate::options::{ReadOptions, Role};
use crate::reading::Reading;
use crate::report::Result;
use crate::roles::{Purpose, Roles, window_end};

/// The columns that are read of an Arrow table, by their places from 0. The others need not be
/// fetched or converted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UsedColumns {
    /// Those that make the source's id.
    pub source: Vec<usize>,
    /// Those that make the target's id.
    pub target: Vec<usize>,
    /// All that are read, in rising order.
    pub all: Vec<usize>,
    /// Those of the value's parts, and then those of any end, duration and amount.
    pub measures: Vec<usize>,
}

impl UsedColumns {
    /// For a table of edges, which messages call `name`. It fails as reading the table would, if a
    /// column is missing or in doubt.
    pub fn of_edges(name: &str, schema: &Schema, options: &ReadOptions) -> Result<Self> {
        Reading::default().used_columns(name, schema, options)
    }

    /// The same for pairs. Besides their ids, only their own bounds count.
    pub fn of_pairs(name: &str, schema: &Schema, options: &ReadOptions) -> Result<Self> {
        let outline = Outline::of_schema(name, schema);
        let ends = outline.ends(&Purpose::Pairs(&|_| false), options)?;
        let is_bound = |&column: &usize| window_end(&outline.columns[column]).is_some();
        let bounds: Vec<_> = (0..outline.columns.len()).filter(is_bound).collect();
        Ok(Self::new(ends, &bounds))
    }

    fn new([source, target]: [Vec<usize>; 2], further: &[usize]) -> Self {
        let mut all = [&source, &target, further].concat();
        all.sort_unstable();
        all.dedup();
        Self { source, target, all, measures: Vec::new() }
    }
}

impl Reading {
    /// As [`UsedColumns::of_edges`], for a table that is added to edges that were read this way.
    pub fn used_columns(
        &self,
        name: &str,
        schema: &Schema,
        options: &ReadOptions,
    ) -> Result<UsedColumns> {
        options.check()?;
        let outline = Outline::of_schema(name, schema);
        let completed = self.columns.as_ref().map(|keys| keys.complete(options, &outline));
        let options = completed.as_ref().unwrap_or(options);
        let roles = Roles::find(&outline, options)?;
        let all = EdgeSchema::new(&outline, &roles, options)?.selection.columns();
        let measured = [Role::Value, Role::End, Role::Duration, Role::Amount];
        let measures = measured.into_iter().flat_map(|role| roles.columns(role)).collect();
        Ok(UsedColumns { measures, ..UsedColumns::new(roles.ends, &all) })
    }
}
