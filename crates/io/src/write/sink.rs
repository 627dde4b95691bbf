//! A table as its writers take it.

use crate::report::Result;
use crate::value::{Column, ValueType};

/// What a column of output holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldType {
    /// Text, also where it looks like a number.
    Text,
    /// The same, but an empty cell is a text too, and not missing.
    Label,
    /// Text that is JSON already, or empty.
    Json,
    /// `true` or `false`.
    Flag,
    /// Values or counts.
    Value(ValueType),
    /// Lists of texts. Files hold them as JSON arrays, and Arrow tables as lists.
    TextList,
    /// Lists of values, likewise.
    ValueList(ValueType),
}

impl FieldType {
    pub(super) fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::Label)
    }

    /// The type of lists of such cells.
    pub fn listed(self) -> Self {
        if let Self::Value(value_type) = self {
            Self::ValueList(value_type)
        } else {
            Self::TextList
        }
    }
}

/// A column's name and type.
#[derive(Clone, Debug)]
pub struct Field(pub String, pub FieldType);

impl Field {
    /// A field of any type.
    pub fn new(name: &str, field_type: FieldType) -> Self {
        Self(name.to_owned(), field_type)
    }

    /// A field of text.
    pub fn text(name: &str) -> Self {
        Self::new(name, FieldType::Text)
    }

    /// A field of integers.
    pub fn integer(name: &str) -> Self {
        Self::new(name, FieldType::Value(ValueType::Integer))
    }
}

/// Makes the columns of one stretch of rows. It may run on any thread.
pub type Stretch<'a> = Box<dyn FnOnce() -> Vec<Column> + Send + 'a>;

/// Some of them, in order.
pub type Stretches<'i, 'a> = &'i mut (dyn Iterator<Item = Stretch<'a>> + Send);

/// Takes a table: its fields once, then its rows.
pub trait TableSink {
    /// Starts the table.
    fn begin(&mut self, fields: Vec<Field>) -> Result<()>;

    /// Appends stretches of rows, in order. They are made and encoded on all threads.
    fn append(&mut self, stretches: Stretches<'_, '_>) -> Result<()>;
}
