//! Answers that show the edges and paths themselves.
//!
//! * [`cone`]: the edges that paths from some nodes use.
//! * [`opening`]: the same by one scan, under the usual rules.
//! * [`tracing`]: those that lie in the cones of both sides.
//! * [`listing`]: all paths, depth first within the targets' cone, on a [`trail`].
//! * [`each`]: what each of many seeds reaches.

mod cone;
mod each;
mod listing;
mod opening;
mod tracing;
mod trail;

pub use each::EachReach;
pub use listing::{Listing, Wanted};
pub(crate) use opening::OpenScan;
