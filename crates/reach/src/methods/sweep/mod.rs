//! The lane sweep: a breadth-first search from up to 512 origins in one pass over the edges.
//!
//! Each node holds a bit per origin, 512 to a cache line, and an edge is `lanes[v] |= lanes[u]`
//! (Then and others, "The More the Merrier", VLDB 2014, here in value order). Origins are the
//! sources, or the targets if they are fewer. A pair with a window of its own has its lane seeded
//! where the window opens, and read where it closes.

mod agenda;
mod convoys;
mod counts;
mod lanes;
mod lineup;
mod nearby;
mod pairs;
mod sizing;
mod wired;

pub(crate) use sizing::Sweep;
pub(crate) use wired::CircuitSweep;
