//! Edges to a leveled graph, and its index file. This crate knows nothing of questions.
//!
//! * [`build`] sorts an edge list into an index, within a memory budget.
//! * [`LeveledGraph`] is an index, used in place.
//! * [`slices`] keeps a graph as a folder of indexes.
//! * [`export`] writes the leveled graph out for a database, and [`generate`] makes test graphs.
//!
//! It is a part of uptrail's implementation; programs should depend on `uptrail-api`.
//!
//! ```
//! use uptrail_compile::Target;
//! use uptrail_io::{Input, Resources, Silent, edges};
//!
//! // The example of Rotschield and Peterfreund's paper.
//! let text = b"1,3,100\n3,2,300\n1,2,600\n2,3,400\n".to_vec();
//! let resources = Resources::default();
//! let list = edges::read(vec![Input::bytes("paper", text)], &Default::default(), &resources, &Silent)?;
//! let graph = uptrail_compile::build(list, Target::new(None, &resources)?, &resources, &Silent)?;
//! assert_eq!((graph.leveled_nodes(), graph.leveled_edges()), (7, 6));
//! # Ok::<(), uptrail_io::Error>(())
//! ```

#[cfg(not(all(unix, target_endian = "little", target_pointer_width = "64")))]
compile_error!("uptrail maps its index in place, and needs a 64-bit little-endian Unix system");

mod build;
pub mod export;
mod gallop;
pub mod generate;
mod index;
mod order;
pub mod slices;

pub use build::{Target, build};
pub use gallop::gallop;
pub use index::{
    Checks, Csr, Edge, HalfEdge, KeyColumn, LabelId, Labels, LeveledGraph, NO_NODE, NarrowKeys,
    NodeId, NodeNames, PlacedEdge, Rank, Replicas, Ties, Values,
};
pub use order::Order;
