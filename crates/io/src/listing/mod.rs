//! Inputs, and the parts that each is made of. It reads logs, but no data.

mod cells;
mod delta;
mod folder;
mod input;
mod part;
mod parts;

pub use cells::Cells;
pub use input::Input;
pub(crate) use input::{Kind, Stream};
pub(crate) use part::{Context, Partition};
pub use parts::refuse_overwriting;
pub(crate) use parts::{list_edge_parts, list_parts};
