//! The ways to an answer. Each opens with its idea.

pub(crate) mod bounds;
pub(crate) mod landmarks;
pub(crate) mod sweep;
pub(crate) mod tally;
pub(crate) mod two_ended;
pub(crate) mod walk;
