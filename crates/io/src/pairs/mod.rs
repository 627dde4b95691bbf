//! Pairs files, streamed in batches large enough to plan and small enough to hold.

mod list;
mod reader;
mod schema;
mod windows;

pub use list::PairRows;
pub use reader::PairReader;
