//! Edges that were found, as a drawing.
//!
//! * [`subject`]: what is to be drawn.
//! * [`dot`]: all of it, for Graphviz.
//! * [`choice`]: the part of it that a reader can take in.
//! * [`axis`]: where its values lie, and the ticks.
//! * [`arrow`], [`room`], [`palette`], [`words`], [`svg`]: that part along that axis.

mod arrow;
mod axis;
mod choice;
mod dot;
mod palette;
mod room;
mod subject;
mod svg;
mod words;

pub use subject::Picture;
