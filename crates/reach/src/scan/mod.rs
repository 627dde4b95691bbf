//! One scan of the edges in value order, which carries a label along each.
//!
//! Value order is a topological order of the leveled graph, so what a node holds is final for every
//! lower value by the time an edge reads it. This is the edge-stream scan of Wu and others ("Path
//! Problems in Temporal Graphs", VLDB 2014), and the Connection Scan of Dibbelt and others (2013).
//! It costs one random update of memory for each edge.
//!
//! * [`layout`], [`label`], [`labels`]: what is carried. A question is a label.
//! * [`closure`]: the order in which the edges of one value are crossed, if they follow each other.
//! * [`circuit`]: a rule that the edges alone cannot carry, compiled to wires.
//! * [`track`], [`steps`]: the edges or the wires.
//! * [`kernel`], [`scanner`]: the loop, and the storage that it works on.

mod circuit;
mod closure;
mod kernel;
mod label;
mod labels;
mod layout;
mod scanner;
mod steps;
mod track;

pub(crate) use circuit::{Circuit, Extent, Wiring};
pub(crate) use kernel::split_off;
pub(crate) use label::{Cell, Crossing, Label, Lanes};
pub(crate) use labels::{Count, Hops, Reach, Starts};
pub(crate) use layout::{Layout, Line};
pub(crate) use scanner::Scan;
pub(crate) use track::Track;
