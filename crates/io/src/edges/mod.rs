//! Edge files to an [`EdgeList`]: names become slots and values become keys.

mod assemble;
mod audit;
mod block;
mod clocks;
mod column;
mod compiled;
mod decode;
mod dictionary;
mod doubts;
mod filter;
mod gathered;
mod held;
mod join;
mod labels;
mod list;
mod lists;
mod measure;
mod payload;
mod precedent;
mod read;
mod rescale;
mod schema;
mod settling;
mod sheet;
mod source;
mod statement;
mod window;

pub use block::Block;
pub use column::Keys;
pub use compiled::{Compiled, Conventions, highest_row};
pub use dictionary::{MAX_NODES, Names};
pub use list::{EdgeList, MAX_EDGES};
pub use payload::Payload;
pub use read::read;
pub(crate) use schema::EdgeSchema;
pub use source::Source;
