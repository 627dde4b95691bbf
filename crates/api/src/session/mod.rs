//! A question about one graph, and everything that can be asked under it.

mod batches;
mod nodes;
mod pairs;
mod path_columns;
mod state;
mod tables;

pub use batches::Pairs;
pub use state::{Session, Setup, Statistics};
