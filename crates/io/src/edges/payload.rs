//! What the edges of one graph carry besides their ends.

use std::ops::Range;

use crate::value::{Scale, ValueType};

/// A label is kept as a number.
static LABEL_SCALE: Scale = Scale { value_type: ValueType::Integer, big_values: Vec::new() };

/// The columns of a list of edges: the value's parts, then the end's, the amount and the label.
#[derive(Clone, Debug)]
pub struct Payload {
    /// Values are ordered by the first part, and ties by the next. There is at least one.
    pub parts: Vec<Scale>,
    /// Whether each edge lasts until an end, which has the same parts as its value.
    pub has_ends: bool,
    /// A second number, which has no part in the order.
    pub amount: Option<Scale>,
    /// Whether each edge has a text that says what kind it is.
    pub has_labels: bool,
}

impl Default for Payload {
    /// An integer value, and no more.
    fn default() -> Self {
        Self { parts: vec![Scale::default()], has_ends: false, amount: None, has_labels: false }
    }
}

impl Payload {
    /// The columns of the value's parts.
    pub fn value_columns(&self) -> Range<usize> {
        0..self.parts.len()
    }

    /// The columns of the end's parts. There may be none.
    pub fn end_columns(&self) -> Range<usize> {
        let parts = self.parts.len();
        parts..if self.has_ends { 2 * parts } else { parts }
    }

    /// The amount's column.
    pub fn amount_column(&self) -> Option<usize> {
        self.amount.as_ref().map(|_| self.end_columns().end)
    }

    /// The label's column.
    pub fn label_column(&self) -> Option<usize> {
        self.has_labels.then(|| self.end_columns().end + usize::from(self.amount.is_some()))
    }

    /// The scales of the *measures*: each part, which a value shares with its end, then the amount.
    pub(super) fn measures(&self) -> impl Iterator<Item = &Scale> {
        self.parts.iter().chain(&self.amount)
    }

    /// The type of each measure: of each part of the value, and then of the amount.
    pub fn value_types(&self) -> Vec<ValueType> {
        self.measures().map(|scale| scale.value_type).collect()
    }

    pub(super) fn measure(&self, measure: usize) -> &Scale {
        self.parts.get(measure).or(self.amount.as_ref()).expect("a measure of this payload")
    }

    pub(super) fn measure_mut(&mut self, measure: usize) -> &mut Scale {
        self.parts.get_mut(measure).or(self.amount.as_mut()).expect("a measure of this payload")
    }

    /// The columns that have the scale of a measure.
    pub(super) fn columns_of(&self, measure: usize) -> impl Iterator<Item = usize> + use<> {
        let first = self.value_columns().nth(measure).or(self.amount_column());
        first.into_iter().chain(self.end_columns().nth(measure))
    }

    /// What messages call the keys of a measure.
    pub(super) fn noun(&self, measure: usize) -> &'static str {
        if measure < self.parts.len() { "values" } else { "amounts" }
    }

    /// The scale of every column, in order.
    pub fn scales(&self) -> impl Iterator<Item = &Scale> {
        let ends = &self.parts[..self.end_columns().len()];
        let label = self.has_labels.then_some(&LABEL_SCALE);
        self.parts.iter().chain(ends).chain(&self.amount).chain(label)
    }
}
