//! Chooses the methods.

pub(crate) mod planner;
