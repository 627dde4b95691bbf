//! A question about one graph, and everything that can be asked under it.

mod batches;
mod centrality;
mod distance_columns;
mod distances;
mod each;
mod indexed;
mod lists;
mod nodes;
mod pairs;
mod path_columns;
mod rings;
mod rows;
mod seeding;
mod sliced;
mod state;
mod strangers;
mod traces;

pub use batches::Pairs;
pub use state::{Session, Setup, Statistics};
