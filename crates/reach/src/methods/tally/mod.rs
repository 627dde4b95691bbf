//! Counts paths without listing them, by the usual sums along a topological order of the leveled
//! graph.
//!
//! The paths that end with an edge are that edge alone, and those that arrived at its source with
//! a value that it may follow. In value order the arrivals at a node form a queue, from which a
//! gap limit drops the oldest. It costs one scan, or under a hop limit one for each hop.
//! An edge with an end waits to join its queue, and under ratios the queue is summed by amount.

mod amounts;
mod arrivals;
mod counter;
mod number;

pub(crate) use counter::{PathTotal, Tally};
pub use number::PathCount;
