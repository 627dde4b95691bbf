//! Searches that start at both ends of a pair, and stop when the ends meet.
//!
//! * [`search`] goes by value, and says yes or no.
//! * [`hops`] goes a layer at a time, and finds a path of the fewest edges.
//! * [`halves`] lists the paths from both ends, and says yes or no under a hop limit.

mod cursor;
mod depth;
mod edgewise;
mod finder;
mod fronts;
mod halves;
mod hops;
mod layers;
mod opened;
mod route;
mod search;
mod table;

pub(crate) use halves::Halves;
pub(crate) use hops::HopSearch;
pub(crate) use search::{Outcome, Search};
