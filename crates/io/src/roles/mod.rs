//! The roles of a table's columns, from their names, their cells and what the user says.

mod columns;
mod ids;
mod names;
mod purpose;

pub(crate) use ids::IdColumns;
pub(crate) use names::window_end;
pub(crate) use purpose::Purpose;
