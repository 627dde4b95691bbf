//! The ways to an answer. Each is a [`Method`] for some [`tasks`], and opens with its idea.

mod bounds;
mod boxes;
mod cases;
pub(crate) mod costs;
mod groups;
mod landmarks;
mod method;
mod seeds;
mod sweep;
mod tally;
mod tasks;
mod two_ended;
mod walk;

pub(crate) use bounds::Bounds;
pub(crate) use cases::Passes;
pub use cases::{EachReach, Listing, Wanted};
pub(crate) use landmarks::{HopHub, Hub, Lists, Middle, Spine};
pub(crate) use method::{Cost, Method};
pub(crate) use seeds::SeedPass;
pub(crate) use sweep::{CircuitSweep, Sweep};
pub use tally::PathCount;
pub(crate) use tally::{PathTotal, Tally};
pub use tasks::Between;
pub(crate) use tasks::{Answers, OpenPairs, PairCounts, Reached, Traced};
pub(crate) use two_ended::{HopSearch, Outcome, Search};
pub(crate) use walk::Walk;
