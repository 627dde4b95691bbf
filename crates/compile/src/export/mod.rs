//! Writes the leveled graph out, for a database to answer by plain reachability.

mod compact;
mod dot;
mod folder;
mod full;
mod levels;
mod link;
mod neo4j;
mod options;
mod scripts;
mod tables;

pub use folder::export;
pub use options::{ExportFormat, ExportOptions, Form};
