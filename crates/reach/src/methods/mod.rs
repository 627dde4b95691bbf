//! The ways to an answer. Each is a [`Method`] for some [`tasks`], and opens with its idea.

mod betweenness;
mod bidirectional;
mod bounds;
mod boxes;
mod cases;
pub(crate) mod costs;
mod groups;
mod landmarks;
mod method;
mod sift;
mod survey;
mod sweep;
mod tally;
mod tasks;
mod walk;

pub(crate) use betweenness::{Accumulation, Passages, Sums};
pub(crate) use bidirectional::{Halves, HopSearch, Outcome, Search};
pub(crate) use bounds::Bounds;
pub(crate) use cases::OpenScan;
pub use cases::{EachReach, Listing, Wanted};
pub(crate) use landmarks::{Chain, Hub, Middle, TwoHop};
pub(crate) use method::{Cost, Method};
pub use survey::{Closeness, Distance, EachDistance, Measure};
pub(crate) use survey::{Demand, Survey};
pub(crate) use sweep::Sweep;
pub use tally::PathCount;
pub(crate) use tally::{PathTotal, Tally};
pub use tasks::Between;
pub(crate) use tasks::{Answers, OpenPairs, PairCounts, Reached, Traced};
pub(crate) use walk::{Then, Walk, Walker};
