//! Bytes to edges, pairs and tables, and back. This crate knows nothing of graphs.
//!
//! Its folders are layers, and each uses only those before it:
//!
//! 1. `report`: errors, bad rows and progress.
//! 2. [`machine`]: mappings, memory, threads, atomic files and spools.
//! 3. [`value`]: numbers, times and ids, and [`Column`]s of them.
//! 4. `listing`: an [`Input`], and the files that it is made of.
//! 5. `formats`: any such file as named columns.
//! 6. `roles`: which column is the source, the target and the value. A [`Reading`] keeps that,
//!    and how the cells are spelled.
//! 7. [`edges`] and [`pairs`]: what the engine takes, and `usage`: from which columns.
//!    Beside them, [`mod@write`]: what it gives.
//!
//! It is a part of uptrail's implementation; programs should depend on `uptrail-api`.
//!
//! ```
//! use uptrail_io::{Input, Resources, Silent, edges, value::ValueType};
//!
//! let input = Input::bytes("example", b"from;to;amount\na;b;1.200,50\n".to_vec());
//! let list = edges::read(vec![input], &Default::default(), &Resources::default(), &Silent)?;
//! assert_eq!(list.len(), 1);
//! assert_eq!(list.payload.parts[0].value_type, ValueType::Decimal { scale: 2 });
//! # Ok::<(), uptrail_io::Error>(())
//! ```

pub mod edges;
mod formats;
mod listing;
pub mod machine;
mod options;
pub mod pairs;
mod reading;
mod report;
mod roles;
mod side;
mod usage;
pub mod value;
mod words;
pub mod write;

pub use listing::{Cells, Input, refuse_overwriting};
pub use machine::in_order;
pub use machine::memory::Resources;
pub use machine::quiet_caught_panics;
pub use options::{Delimiter, ReadOptions, RecordLayout};
pub use pairs::read_nodes;
pub use reading::{Quantity, Reading};
pub use report::{Error, ErrorKind, IoContext, Progress, Result, Silent, counted, quoted};
pub use side::Side;
pub use usage::UsedColumns;
pub use value::{Column, Lists, Name, Texts};
pub use words::{parse_count, parse_word, word_of};
