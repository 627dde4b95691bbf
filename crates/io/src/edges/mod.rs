//! Edge files to an [`EdgeList`]: names become slots and values become keys.

mod audit;
mod block;
mod dictionary;
mod gathered;
mod list;
mod read;
mod schema;

pub use block::Block;
pub use dictionary::{MAX_NODES, Names};
pub use list::{EdgeList, MAX_EDGES};
pub use read::read;
