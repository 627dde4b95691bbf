//! One pass over the edges in value order, carrying something along each.
//!
//! Value order is a topological order of the leveled graph, so what a node holds is final for
//! every lower value by the time an edge reads it. The sweep, all landmarks and `reach` are this
//! loop with different cargo. Ties are dealt with here, once.

mod closure;
mod flow;

pub(crate) use closure::Closures;
pub(crate) use flow::{Flow, Pass, TieMode, pass};
