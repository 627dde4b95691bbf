//! All roles in one table of edges.

use super::purpose::Purpose;
use crate::formats::Outline;
use crate::options::{ReadOptions, Role};
use crate::report::Result;

/// Which columns play which part in an edge.
pub(crate) struct Roles {
    pub ends: [Vec<usize>; 2],
    /// The value's columns come first.
    pub carried: Vec<(Role, usize)>,
    /// A statement's column of directions, or those of its debits and its credits.
    pub statement: Vec<usize>,
    /// There are none unless they were named.
    pub label: Vec<usize>,
}

impl Roles {
    /// Takes the columns that `options` name, and guesses the others.
    pub fn find(outline: &Outline, options: &ReadOptions) -> Result<Self> {
        // The user may not think of the folders above as columns, so they are a last resort.
        if outline.outer_columns > 0 {
            let mut inner = outline.clone();
            inner.columns.truncate(outline.columns.len() - outline.outer_columns);
            if let Ok(roles) = Self::find_among_all(&inner, options) {
                return Ok(roles);
            }
        }
        Self::find_among_all(outline, options)
    }

    fn find_among_all(outline: &Outline, options: &ReadOptions) -> Result<Self> {
        let ends = outline.ends(&Purpose::Edges, options)?;
        let statement = outline.statement_columns(options)?;
        let label = outline.label_columns(options)?;
        outline.refuse_spill(&label, &options.label, "--label")?;
        let carried =
            outline.carried([&ends.concat()[..], &statement, &label].concat(), options)?;
        Ok(Self { ends, carried, statement, label })
    }

    /// The columns that have this role.
    pub fn columns(&self, role: Role) -> impl Iterator<Item = usize> {
        self.carried.iter().filter(move |it| it.0 == role).map(|it| it.1)
    }

    /// The columns of `outline` that have no role.
    pub fn spare(&self, outline: &Outline) -> Vec<usize> {
        let is_end = |column: &usize| self.ends.iter().any(|end| end.contains(column));
        let is_carried = |column: &usize| self.carried.iter().any(|it| it.1 == *column);
        let is_other =
            |column: &usize| self.statement.iter().chain(&self.label).any(|it| it == column);
        (0..outline.columns.len())
            .filter(|it| !is_end(it) && !is_carried(it) && !is_other(it))
            .collect()
    }
}
