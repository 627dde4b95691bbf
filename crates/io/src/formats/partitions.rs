//! Columns that a file has from the folders it is in.

use std::sync::Arc;

use super::rows::Rows;
use super::selection::{Selection, Use};
use super::table::{Chunk, Chunks, Table};
use crate::value::Column;

impl Table {
    /// Adds a column for each (name, text) that the file does not have itself.
    pub(super) fn with_partitions(self, mut partitions: Vec<(String, String)>) -> Self {
        let own = self.outline.columns.len();
        partitions.retain(|(name, _)| {
            !self.outline.columns.iter().any(|it| it.eq_ignore_ascii_case(name))
        });
        if partitions.is_empty() || own == 0 {
            return self;
        }
        let (names, texts): (Vec<String>, Vec<String>) = partitions.into_iter().unzip();
        let mut outline = (*self.outline).clone();
        outline.columns.extend(names);
        for row in &mut outline.sample {
            row.resize(own, String::new());
            row.extend(texts.iter().cloned());
        }
        let start = move |selection: Selection| {
            let in_file = selection.0.iter().copied().filter(|&(column, _)| column < own).collect();
            let text_at = |(place, &(column, _)): (usize, &(usize, Use))| {
                Some((place, texts[column.checked_sub(own)?].clone()))
            };
            let constants: Arc<[_]> = selection.0.iter().enumerate().filter_map(text_at).collect();
            let chunks = (self.start)(Selection(in_file))?.map(move |chunk| {
                let (chunk, constants) = (chunk?, constants.clone());
                Ok(Box::new(move || chunk().map(|rows| with_constants(rows, &constants))) as Chunk)
            });
            Ok(Box::new(chunks) as Chunks)
        };
        Self { outline: Arc::new(outline), start: Box::new(start) }
    }
}

/// Inserts a column of one text at each place, which rise.
fn with_constants(mut rows: Rows, constants: &[(usize, String)]) -> Rows {
    for (place, text) in constants {
        let mut column = Column::default();
        (0..rows.len()).for_each(|_| column.push_text(text.trim().as_bytes()));
        rows.columns.insert(*place, column);
    }
    rows
}
