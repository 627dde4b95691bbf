//! Pairs files, streamed in batches large enough to plan and small enough to hold; and files of
//! seeds, whose rows have windows too.

mod list;
mod reader;
mod schema;
mod seeds;
mod subject;
mod windows;

pub use list::PairRows;
pub use reader::PairReader;
pub use seeds::{Seed, read_seeds};
pub use subject::Subject;
