//! Bytes to edges, pairs and tables, and back. This crate knows nothing of graphs.
//!
//! * [`edges::read`] turns edge files of any supported format into an [`edges::EdgeList`].
//! * [`pairs::PairReader`] streams a pairs file in large batches.
//! * [`write::TableWriter`] writes [`Column`]s as CSV, TSV, JSON Lines or Parquet.
//!
//! It is a part of uptrail's implementation; programs should depend on `uptrail-api`.
//!
//! ```
//! use uptrail_io::{Input, Resources, Silent, edges, value::ValueType};
//!
//! let input = Input::bytes("example", b"from;to;amount\na;b;1.200,50\n".to_vec());
//! let list = edges::read(vec![input], &Default::default(), &Resources::default(), &Silent)?;
//! assert_eq!(list.len(), 1);
//! assert_eq!(list.value_type, ValueType::Decimal { scale: 2 });
//! # Ok::<(), uptrail_io::Error>(())
//! ```

pub mod atomic;
mod column;
pub mod edges;
mod error;
mod faults;
pub mod memory;
mod options;
pub mod pairs;
mod pipeline;
mod progress;
mod roles;
pub mod spool;
pub mod sys;
mod table;
pub mod value;
pub mod write;

pub use column::{Column, Name, Texts};
pub use error::{Error, ErrorKind, IoContext, Result, counted, quoted};
pub use memory::Resources;
pub use options::{Delimiter, ReadOptions, RecordLayout};
pub use pipeline::in_order;
pub use progress::{Progress, Silent};
pub use table::{Input, quiet_caught_panics, read_lines};
