//! The labels that several methods carry. One that a single method needs lies beside it.

mod bits;
mod count;
mod hops;
mod starts;

pub(crate) use bits::Reach;
pub(crate) use count::Count;
pub(crate) use hops::Hops;
pub(crate) use starts::Starts;
