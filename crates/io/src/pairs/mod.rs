//! Pairs files, streamed in batches large enough to plan and small enough to hold; and files of
//! nodes, whose rows have windows too.

mod list;
mod nodes;
mod reader;
mod schema;
mod subject;
mod windows;

pub use list::PairRows;
pub use nodes::{NodeReader, NodeRow, read_nodes};
pub use reader::PairReader;
pub use subject::Subject;
