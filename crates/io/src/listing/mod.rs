//! Inputs, and the parts that each is made of. It opens none of them.

mod cells;
mod input;
mod parts;

pub use cells::Cells;
pub use input::Input;
pub(crate) use input::{Kind, Stream};
pub(crate) use parts::list_parts;
pub use parts::refuse_overwriting;
