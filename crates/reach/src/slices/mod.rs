//! Monotone questions about a graph in slices, of which one is open at a time.
//!
//! A monotone path crosses the slices in order, so a question needs only what passes each border.
//! Nodes are known by their ids in a [`Register`](uptrail_compile::slices::Register).
//!
//! * `course`, `tasks`: the slices, and what is asked of them.
//! * [`lists`]: plain pairs, by a short list of nodes for each end.
//! * `legs`, `waiting`, `carrier` and [`sweep`]: anything but ratios and spans, by lanes that are carried
//!   through all slices.
//! * [`parts`]: any question, of graphs of which one holds each path whole.

mod carrier;
mod course;
mod growth;
mod legs;
pub mod lists;
pub mod parts;
pub mod sweep;
mod tasks;
mod waiting;

pub use course::{Course, Slices};
pub use tasks::{Found, Seed, SlicedPairs};
