//! Which rows `--where` keeps.

use std::collections::BTreeMap;

use crate::formats::{Outline, Picked, Rows, Selection, Use};
use crate::options::ReadOptions;
use crate::report::Result;

/// Keeps rows by the text in one column.
pub(super) struct Filter {
    column: Picked,
    texts: Choice,
}

#[derive(Default)]
struct Choice {
    /// If there are any, the cell must be one of them.
    allowed: Vec<String>,
    refused: Vec<String>,
}

impl Filter {
    /// One filter for each column that `options` filter by.
    pub fn pick_all(
        outline: &Outline,
        options: &ReadOptions,
        selection: &mut Selection,
    ) -> Result<Vec<Self>> {
        let mut by_column = BTreeMap::<usize, Choice>::new();
        for (name, text) in &options.filters {
            let text = text.trim().to_owned();
            // A column's own name may end in the mark.
            match (outline.find("--where", name), name.strip_suffix('!')) {
                (Err(_), Some(name)) => {
                    by_column.entry(outline.find("--where", name)?).or_default().refused.push(text)
                }
                (column, _) => by_column.entry(column?).or_default().allowed.push(text),
            }
        }
        let filter = |(column, texts)| Self {
            column: selection.pick(column, outline.label(column), Use::Text),
            texts,
        };
        Ok(by_column.into_iter().map(filter).collect())
    }

    pub fn apply(&self, rows: &mut Rows) {
        let Choice { allowed, refused } = &self.texts;
        let column = rows.take(&self.column);
        let mut scratch = Vec::new();
        let is_kept = |row| {
            let cell = column.text(row, &mut scratch);
            let is_among = |texts: &[String]| texts.iter().any(|text| text.as_bytes() == cell);
            (allowed.is_empty() || is_among(allowed)) && !is_among(refused)
        };
        rows.retain(&(0..column.len()).map(is_kept).collect::<Vec<_>>());
    }
}
