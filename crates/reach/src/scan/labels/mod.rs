//! The labels that several methods carry. One that a single method needs lies beside it.

mod bits;
mod count;

pub(crate) use bits::Reach;
pub(crate) use count::Count;
