//! A graph and a question to answers. This crate knows nothing of files and text.
//!
//! * [`Question`] says which paths count.
//! * [`reachable`] answers a batch of pairs; its planner picks among the methods.
//! * [`paths`], [`reach`], [`count_pairs`] and [`count_paths`] say more than yes or no.
//!
//! Each method is a module that opens with its idea. The crate is a part of uptrail's
//! implementation; programs should depend on `uptrail-api`.
//!
//! ```
//! use uptrail_compile::Target;
//! use uptrail_io::{Input, Resources, Silent, edges};
//! use uptrail_reach::{Batch, Context, Question, reachable};
//!
//! let (text, resources) = (b"a,b,1\nb,c,2\nc,d,2\n".to_vec(), Resources::default());
//! let list = edges::read(vec![Input::bytes("edges", text)], &Default::default(), &resources, &Silent)?;
//! let graph = uptrail_compile::build(list, Target::new(None, &resources)?, &resources, &Silent)?;
//! let [a, c, d] = [b"a", b"c", b"d"].map(|name| graph.names().find(name).unwrap());
//!
//! let batch = Batch { pairs: &[[a, c], [a, d]], windows: &[] };
//! let answers = reachable(&Context::new(&graph, &Question::default(), &Silent), batch)?;
//! assert_eq!(answers, [true, false]);
//! # Ok::<(), uptrail_io::Error>(())
//! ```

mod context;
mod methods;
mod pass;
mod path;
mod plan;
mod questions;
mod rule;
mod support;
mod view;

pub use context::{Batch, Context, Method};
pub use methods::tally::{PathCount, count_paths};
pub use path::{Best, Path};
pub use plan::planner::reachable;
pub use questions::{count_pairs, paths, reach};
pub use rule::Question;
