//! Answers that show the edges and paths themselves. Each has one method, built on the walk.
//!
//! * [`cone`]: the edges that paths from some nodes use.
//! * [`tracing`]: those that lie in the cones of both sides.
//! * [`listing`]: all paths, depth first within the targets' cone, on a [`trail`].
//! * [`each`]: what each of many seeds reaches.

mod cone;
mod each;
mod listing;
mod tracing;
mod trail;

pub use each::EachReach;
pub use listing::{Listing, Wanted};
pub use tracing::Between;
pub(crate) use tracing::trace;
