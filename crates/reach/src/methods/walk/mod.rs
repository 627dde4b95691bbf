//! All that one origin reaches, with best paths, under any rule. It is a breadth-first search of
//! the leveled graph (Rotschield and Peterfreund), and costs near-linear time in the edges that it
//! takes.
//!
//! A state is an edge together with the *turn* that the next value must take, up or down. Its
//! successors are a range of one run, whatever the order and the gap limit. Each state is taken
//! once, by the fewest hops, and taken ranges are skipped.
//! Where a path may wait at a node, an arrival goes on only if it opens more than all before it.
//! Under ratios the successors are a box in (value, amount), and `boxes` finds them.

mod nodes;
mod pairs;
mod reacher;
mod state;
mod taken;
mod walker;

pub(super) use reacher::Reacher;
pub(crate) use state::Then;
pub(super) use state::{Sight, State};
pub(crate) use walker::{Walk, Walker};
