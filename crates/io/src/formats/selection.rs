//! Which columns of a table are decoded.

/// The columns to decode, in the order in which decoded rows will hold them.
#[derive(Default)]
pub(crate) struct Selection(Vec<usize>);

/// A column that has been selected. It indexes the rows that are decoded with its selection.
#[derive(Clone, Debug)]
pub(crate) struct Picked {
    pub(super) place: usize,
    /// How a message names it.
    pub label: String,
}

impl Selection {
    /// Adds the table's `column`. One that is picked twice is decoded twice.
    pub fn pick(&mut self, column: usize, label: String) -> Picked {
        self.0.push(column);
        Picked { place: self.0.len() - 1, label }
    }

    /// The table's columns that have been picked.
    pub fn columns(&self) -> &[usize] {
        &self.0
    }
}
