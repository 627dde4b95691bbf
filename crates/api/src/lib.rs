//! Is there a path from s to t whose values strictly increase? This crate answers that, and
//! related questions, for millions of pairs at a time.
//!
//! A [`Graph`] is compiled from edges or opened from an index or a folder of slices, and [`Options`] say which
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
//!
//! A [`Session`] is the full way in, which the command and the Python package use too. It takes
//! files, Arrow tables or columns, and gives typed values or whole [`Table`]s. Its [`Setup`] has
//! the memory budget, and a listener that sees warnings and can cancel.
//!
//! ```
//! use uptrail_api::{Graph, Input, Message, Monitor, Options, Session, Setup, Value};
//!
//! let graph = Graph::from_edges([(1, 2, "0.50"), (2, 3, "1.25")])?;
//! let monitor = Monitor::default();
//! let mut setup = Setup::default();
//! setup.progress = &monitor;
//! setup.resources.memory = 64 << 20;
//! let options = Options::default();
//! let session = Session::new(&graph, &options, &setup)?;
//!
//! let columns = [("source", vec![1_i64, 9].into()), ("target", vec![3_i64, 3].into())];
//! let paths = session.paths(Input::columns("my pairs", columns))?;
//! assert_eq!(paths[0].as_ref().unwrap().values[1], Value::Decimal { digits: 125, scale: 2 });
//! assert!(matches!(&monitor.take_messages()[..], [Message::Warning(it)] if it.contains("\"9\"")));
//! # Ok::<(), uptrail_api::Error>(())
//! ```

#[doc(hidden)]
pub mod apart;
mod ask;
mod catalog;
mod compile;
mod direction;
mod files;
mod forecast;
mod generate;
mod graph;
mod guards;
mod info;
mod labels;
mod limits;
mod listed;
mod measures;
mod monitor;
mod options;
mod path;
mod picture;
mod resolve;
mod retention;
mod seeds;
mod session;
mod suggest;
mod table;
mod value;
mod words;

pub use compile::Slicing;
pub use direction::Direction;
pub use files::{GraphFile, OutputFile};
pub use generate::{Generated, Generator};
pub use graph::Graph;
pub use guards::{guard_data, guard_index, guard_inputs};
pub use info::Info;
pub use limits::Limits;
pub use measures::{BetweennessOptions, Centrality, ClosenessOptions, Distance, DistanceOptions};
pub use monitor::{Message, Monitor};
pub use options::{ListOptions, Options, PairFlags};
pub use path::{Edge, Path};
pub use picture::Picture;
pub use retention::Retention;
pub use seeds::{Between, Seeds};
pub use session::{Pairs, Session, Setup, Statistics};
pub use table::Table;
pub use uptrail_compile::export::{ExportFormat, ExportOptions, Form};
pub use uptrail_compile::generate::Shape;
pub use uptrail_compile::{Checks, Order};
pub use uptrail_io::write::{Format, escape_for_terminal};
pub use uptrail_io::{
    Cells, Delimiter, Error, ErrorKind, Input, Progress, ReadOptions, RecordLayout, Resources,
    Result, Silent, UsedColumns, parse_count, quiet_caught_panics, read_nodes, refuse_overwriting,
};
pub use uptrail_reach::PathCount;
pub use value::Value;
pub use words::{Best, ClosenessMeasure, Measure, Method, Unknown};
