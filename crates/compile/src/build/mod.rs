//! Compiles an edge list into an index.
//!
//! 1. [`census`] counts degrees and numbers the nodes, which fixes the place of every section.
//! 2. [`by_value`] sorts the edges by value. If they have ends, [`moments`] has ranked those first.
//! 3. [`regroup`] groups them by source and by target. Regrouping is stable, so it yields the
//!    orders (source, value) and (target, value). With more than a value, [`by_node`] does this.
//! 4. [`levels`] merges each node's two runs to find where each leveled node's successors start.
//! 5. If edges have labels, [`split`] gives each node a replica for each of its labels.
//!
//! Each sort goes through [`buckets`], in memory or on disk alike, and ends in a total order. So
//! the index has the same bytes whatever the thread count and the memory budget.

mod buckets;
mod by_node;
mod by_value;
mod census;
mod columns;
mod levels;
mod moments;
mod names;
mod output;
mod phases;
mod radix;
mod record;
mod regroup;
mod sorter;
mod split;
mod target;
mod workshop;

pub use phases::build;
pub(crate) use phases::draft;
pub use target::Target;
