//! Picks the methods for every task. No method wins everywhere, and the losers lose by far.
//!
//! Costs are counted in nodes and edges, not read from a clock, so a batch always gets the same
//! plan on the same number of threads. The plan never changes an answer.

mod alternatives;
mod by_hops;
mod by_labels;
mod by_spans;
mod by_value;
mod hubs;
mod measures;
mod outlook;
mod planner;
mod sample;
mod stages;
mod thresholds;

pub(crate) use measures::{closeness, measure_pairs};
pub(crate) use planner::{count_pairs, count_paths, reach, settle_batch, trace};
