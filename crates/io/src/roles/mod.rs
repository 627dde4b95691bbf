//! The roles of a table's columns, from their names, their cells and what the user says.

mod assignment;
mod columns;
mod ids;
mod names;
mod purpose;
mod recipes;
mod rival_ends;
mod rival_times;
mod value;

pub(crate) use assignment::Roles;
pub(crate) use ids::IdColumns;
pub(crate) use names::{currency_fit, is_time_name, window_end, words};
pub(crate) use purpose::Purpose;
pub(crate) use rival_ends::GuessedEnds;
