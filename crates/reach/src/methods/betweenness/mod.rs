//! For each node, the shares of the paths of fewest hops that pass it.
//!
//! From each source the paths are counted forward, and their shares are then handed back along the
//! same steps. This is the accumulation of Brandes (2001), over edges in place of nodes as in
//! Brunelli, Crescenzi and Viennot (KDD 2024). A path of fewest hops never passes its own ends, so a
//! node is credited with all that leaves it for the paths of other sources.
//!
//! * [`shares`]: what is found.
//! * [`tape`], [`taped`]: eight sources at once, by a scan whose useful steps are recorded.
//! * [`carry`], [`layered`]: one source under any rule, a number of hops at a time.
//! * [`totals`]: the choice between those, and the sum over all sources.

mod carry;
mod layered;
mod shares;
mod tape;
mod taped;
mod totals;

pub(crate) use shares::{Passages, Sums};
pub(crate) use totals::Accumulation;
