//! Which columns and rows of one file are edges.

use crate::formats::{Outline, Rows};
use crate::options::ReadOptions;
use crate::report::{Error, Result};
use crate::roles::Purpose;
use crate::value::{Column, Hints, MISSING, Survey, ValueType};

/// What is read from one file, and how messages name its columns.
pub(super) struct Part {
    pub file: String,
    /// The source's columns, the target's, the value's, then one for each filter.
    pub wanted: Vec<usize>,
    pub ends: [Vec<String>; 2],
    pub value: String,
    /// Whether the value's column was picked by its header name, unasked.
    pub value_detected: bool,
    pub filters: Vec<Vec<String>>,
    pub delimiter: Option<u8>,
    /// An id such as `7.0`, if the first rows have one.
    pub float_id: Option<String>,
}

impl Part {
    pub fn new(outline: &Outline, options: &ReadOptions) -> Result<Self> {
        let ends = outline.ends(&Purpose::Edges, options)?;
        let mut filters = std::collections::BTreeMap::<usize, Vec<String>>::new();
        for (column, text) in &options.filters {
            filters
                .entry(outline.find("--where", column)?)
                .or_default()
                .push(text.trim().to_owned());
        }
        let mut wanted = ends.concat();
        // A data frame turns a column of integers into floats as soon as one is missing.
        let is_float =
            |cell: &String| cell.strip_suffix(".0").is_some_and(|it| it.parse::<u64>().is_ok());
        let mut ids =
            outline.sample.iter().flat_map(|row| wanted.iter().filter_map(|&it| row.get(it)));
        let float_id = ids.find(|cell| is_float(cell)).cloned();
        let value = outline.value(&wanted, options)?;
        wanted.push(value);
        wanted.extend(filters.keys());
        Ok(Self {
            file: outline.origin.name.clone(),
            wanted,
            ends: ends.map(|columns| outline.labels(&columns)),
            value: outline.label(value),
            value_detected: outline.has_header && options.value.is_none(),
            filters: filters.into_values().collect(),
            delimiter: outline.delimiter,
            float_id,
        })
    }

    /// Times in one file and amounts in the next would be compared with each other.
    pub fn require_same_value(&self, other: &Self) -> Result<()> {
        if self.value_detected
            && other.value_detected
            && !self.value.eq_ignore_ascii_case(&other.value)
        {
            return Err(Error::data(format!(
                "{}: the value is column {}, but {} in {}; if they mean the same, give --value a \
                 position",
                other.file, other.value, self.value, self.file
            )));
        }
        Ok(())
    }

    /// Leaves three columns (source, target, value) and the rows that are wanted and good.
    pub fn clean(&self, rows: &mut Rows, hints: &Hints) -> Survey {
        let mut scratch = Vec::new();
        for allowed in self.filters.iter().rev() {
            let column = rows.columns.pop().unwrap_or_default();
            let is_allowed = |row| {
                let text = column.text(row, &mut scratch);
                allowed.iter().any(|allowed| allowed.as_bytes() == text)
            };
            rows.retain(&(0..column.len()).map(is_allowed).collect::<Vec<_>>());
        }
        rows.make_ids(0, &self.ends[0]);
        rows.make_ids(1, &self.ends[1]);

        let mut survey = Survey::default();
        match &rows.columns[2] {
            Column::Integers(_) if !hints.has_pattern() => {}
            Column::Values(value_type, _)
                if *value_type != ValueType::Integer || !hints.has_pattern() =>
            {
                rows.reject(2, &self.value, |rows, row| match &rows.columns[2] {
                    Column::Values(_, keys) if keys[row] == MISSING => Err("is missing"),
                    _ => Ok(()),
                })
            }
            column => {
                if !matches!(column, Column::Texts(_)) {
                    rows.columns[2] = Column::Texts(column.to_texts());
                }
                rows.reject(2, &self.value, |rows, row| {
                    survey.add(rows.columns[2].text(row, &mut scratch), hints, || rows.place(row))
                });
            }
        }
        survey
    }
}
