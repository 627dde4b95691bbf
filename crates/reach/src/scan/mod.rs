//! One pass over the edges in value order, carrying something along each.
//!
//! Value order is a topological order of the leveled graph, so what a node holds is final for
//! every lower value by the time an edge reads it. The sweep, all landmarks and `reach` are this
//! loop with different cargo. Ties are dealt with here, once. Rules that the edges alone cannot
//! carry are first compiled to a [`circuit`].

mod cargo;
mod circuit;
mod closure;
mod flow;
mod track;

pub(crate) use cargo::{Count, Lanes, Spread, merge};
pub(crate) use circuit::{Circuit, Cutting, Extent, Recycle, Wiring};
pub(crate) use closure::Closures;
pub(crate) use flow::{Flow, Pass, TieMode, pass};
pub(crate) use track::Track;
