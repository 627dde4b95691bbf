//! A column that a program holds in memory.

use std::fmt::{Display, Write};

use crate::value::{Column, ValueType, float_key, trim};

/// The cells of one column of an [`Input`](crate::Input::columns).
#[derive(Clone, Debug, Default)]
pub struct Cells(pub(crate) Column);

impl Cells {
    /// Ids, numbers or dates, each read as a file's cell would be if it held what the item prints.
    pub fn printed(items: impl IntoIterator<Item = impl Display>) -> Self {
        let mut cells = Self::default();
        cells.extend(items);
        cells
    }
}

impl<T: Display> Extend<T> for Cells {
    /// Appends items as [`Cells::printed`] takes them.
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        let mut text = String::new();
        for item in items {
            text.clear();
            // Writing to a string fails only if the item's own `Display` does.
            let _ = write!(text, "{item}");
            self.0.push_text(trim(text.as_bytes()));
        }
    }
}

impl From<Vec<i64>> for Cells {
    fn from(numbers: Vec<i64>) -> Self {
        Self(Column::Integers(numbers))
    }
}

impl From<Vec<f64>> for Cells {
    /// NaN is a missing cell.
    fn from(numbers: Vec<f64>) -> Self {
        Self(Column::Values(ValueType::Float64, numbers.into_iter().map(float_key).collect()))
    }
}
