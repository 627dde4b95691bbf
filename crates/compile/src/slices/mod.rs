//! A graph in slices: a folder of ordinary indexes, each of a range of values, and a manifest.
//!
//! Slices are cut between two values that differ in their first part, so a tie is never cut. An
//! edge belongs to the slice of its value, wherever its end lies. Each slice numbers its own nodes.
//!
//! * `manifest`: what is written down of each slice, and `outline`: the same as a tiny graph.
//! * `folder`: the files, and the locks that keep readers and the writer apart.
//! * `excerpt`: some edges of an index, to be compiled again.
//! * `register`: one number for a node in all slices.
//! * `graph`: the open [`SlicedGraph`]; `merging` and `counts` work on it.
//! * `writer`: cuts edges into slices; `adding` rewrites the few that new edges fall in.

mod adding;
mod counts;
mod excerpt;
mod folder;
mod graph;
mod manifest;
mod merging;
mod outline;
mod register;
mod writer;

pub use adding::Retain;
pub use counts::Counts;
pub use folder::is_sliced;
pub use graph::SlicedGraph;
pub use register::{Id, Register};
pub use writer::{Means, SliceWriter, write_apart};
