//! A graph and a question to answers. This crate knows nothing of files and text.
//!
//! * `need`, `question`, `gaps`, `rule`: a [`Question`], and which edge it lets follow which.
//! * `path`, `context`: what is found, and the means to find it.
//! * `view`, `owners`: the graph as the methods see it.
//! * `scan`: the loop over the edges in value order, which several methods share.
//! * `methods`: the ways to an answer, behind one trait.
//! * `plan`: which of them are used.
//! * `ask`: [`reachable`], [`paths`], [`reach`], [`rings`], [`trace`], [`list`] and the counts.
//! * `measure`, `centrality`: [`distances`], [`closeness`] and [`betweenness`].
//! * [`slices`]: the same of a graph in slices, one after another.
//!
//! Each uses only those before it, and the tools in `support`. The crate is a part of uptrail's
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

mod ask;
mod centrality;
mod context;
mod gaps;
mod measure;
mod methods;
mod need;
mod owners;
mod path;
mod plan;
mod question;
mod rule;
mod scan;
pub mod slices;
mod support;
mod view;

pub use ask::{count_pairs, count_paths, list, paths, reach, reach_each, reachable, rings, trace};
pub use centrality::{Estimate, Sample, betweenness};
pub use context::{Batch, Context, Strategy};
pub use measure::{closeness, distances, distances_each};
pub use methods::{
    Between, Closeness, Distance, EachDistance, EachReach, Listing, Measure, PathCount, Wanted,
};
pub use path::{Best, Path};
pub use question::Question;
