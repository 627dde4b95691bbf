//! Writes the leveled graph out, for a database to answer by plain reachability.

mod dot;
mod folder;
mod forms;
mod options;
mod scripts;

pub use folder::export;
pub use options::{ExportFormat, ExportOptions, Form};
