//! The questions that go slice by slice, and the choice between that and merging the slices.

mod asking;
mod parts;
mod rows;

pub(super) use rows::{all_nodes, value, value_column};
