//! The index, used in place.
//!
//! Opening checks that each section has the right size, and optionally the checksums. What the
//! sections hold is never trusted: on a damaged index that was opened unchecked, answers may be
//! wrong, but nothing here reads out of bounds or panics.

mod as_input;
mod csr;
pub(crate) mod format;
mod graph;
mod ids;
mod keys;
mod labels;
pub(crate) mod names;
mod placed;
mod replicas;
mod ties;
mod values;
mod verify;

pub use csr::{Csr, HalfEdge};
pub use graph::{Checks, LeveledGraph};
pub use ids::{LabelId, NO_NODE, NodeId, Rank};
pub use keys::{KeyColumn, NarrowKeys};
pub use labels::Labels;
pub use names::NodeNames;
pub use placed::{Edge, PlacedEdge};
pub use replicas::Replicas;
pub use ties::Ties;
pub use values::Values;
