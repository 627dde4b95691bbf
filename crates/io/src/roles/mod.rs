//! The roles of a table's columns, from their names, their cells and what the user says.

mod columns;
mod ids;
mod names;
mod purpose;
mod value;

pub(crate) use ids::IdColumns;
pub(crate) use names::{window_end, words};
pub(crate) use purpose::Purpose;
