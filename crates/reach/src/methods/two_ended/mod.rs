//! Searches that start at both ends of a pair, and stop when the ends meet.
//!
//! * [`search`] goes by value, and says yes or no.
//! * [`layers`] goes a layer at a time, and finds a path of the fewest edges.

mod cursor;
mod fronts;
mod labels;
pub(crate) mod layers;
pub(crate) mod search;
