//! Pairs files, streamed in batches large enough to plan and small enough to hold.

mod list;
mod reader;
mod schema;
mod windows;

pub use list::Pairs;
pub use reader::PairReader;
