//! Is there a path from s to t whose values strictly increase? This crate answers that, and
//! related questions, for millions of pairs at a time.
//!
//! A [`Graph`] is compiled from edges or opened from an index file, and [`Options`] say which
//! paths count. Work runs on the current rayon thread pool.
//!
//! ```
//! use uptrail_api::{Graph, Options, Order};
//!
//! let graph = Graph::from_edges([("1", "3", 100), ("3", "2", 300), ("1", "2", 600), ("2", "3", 400)])?;
//! let pairs = [("1", "2"), ("3", "3"), ("2", "2")];
//! assert_eq!(graph.reachable(pairs, &Options::default())?, [true, true, false]);
//!
//! let mut falling = Options::default();
//! falling.order = Order::Decreasing;
//! assert_eq!(graph.reachable(pairs, &falling)?, [true, false, true]);
//!
//! let path = graph.paths([("3", "3")], &Options::default())?.remove(0).unwrap();
//! assert_eq!(path.nodes, ["3", "2", "3"]);
//! assert_eq!(path.rows, [2, 4]);
//! # Ok::<(), uptrail_api::Error>(())
//! ```

mod direction;
mod graph;
mod options;
mod query;
mod session;
mod tables;
mod words;

pub use direction::Direction;
pub use graph::{Graph, Info, Path};
pub use options::Options;
pub use uptrail_compile::export::{ExportFormat, ExportOptions, Form};
pub use uptrail_compile::{Checks, Order};
pub use uptrail_io::{
    Cells, Delimiter, Error, ErrorKind, Input, Progress, ReadOptions, RecordLayout, Resources,
    Result, Silent,
};
pub use uptrail_reach::PathCount;
pub use words::{Best, Method, Unknown};

/// What the command and the Python package share. It is not part of the stable interface.
#[doc(hidden)]
pub mod frontend {
    pub use crate::options::{parse_by, parse_filter, parse_size};
    pub use crate::query::{Answered, Consumer};
    pub use crate::session::Session;
    pub use crate::tables::{AnswerTable, info_table};
}
