//! Which columns of a table are decoded.

use std::sync::Arc;

/// The columns to decode, in the order in which decoded rows will hold them.
#[derive(Clone, Default)]
pub(crate) struct Selection {
    pub(super) picks: Vec<(usize, Use)>,
    /// The places of columns that hold the same kind of id.
    mates: Vec<[usize; 2]>,
}

/// What a column is decoded for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Use {
    Id,
    /// An id, or a list of them.
    Ids,
    Value,
    /// To be compared or passed on as text. No type is refused.
    Text,
}

impl Use {
    pub(super) fn names_nodes(self) -> bool {
        matches!(self, Self::Id | Self::Ids)
    }
}

/// A column that has been selected. It indexes the rows that are decoded with its selection.
#[derive(Clone, Debug)]
pub(crate) struct Picked {
    pub(super) place: usize,
    /// How a message names it.
    pub label: String,
}

impl Picked {
    /// The only column of some rows.
    pub fn only(label: &str) -> Self {
        Self { place: 0, label: label.to_owned() }
    }
}

impl Selection {
    /// Adds the table's `column`. One that is picked twice is decoded twice.
    pub fn pick(&mut self, column: usize, label: String, used_as: Use) -> Picked {
        self.picks.push((column, used_as));
        Picked { place: self.picks.len() - 1, label }
    }

    /// Says that two columns hold the same kind of id.
    pub fn pair(&mut self, a: &Picked, b: &Picked) {
        self.mates.extend([[a.place, b.place], [b.place, a.place]]);
    }

    pub(super) fn mate(&self, place: usize) -> Option<usize> {
        self.mates.iter().find(|pair| pair[0] == place).map(|pair| pair[1])
    }

    /// The table's columns that have been picked.
    pub fn columns(&self) -> Arc<[usize]> {
        self.picks.iter().map(|picked| picked.0).collect()
    }
}
