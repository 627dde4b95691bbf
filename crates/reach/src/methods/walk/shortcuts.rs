//! The index's successors, arranged for a walk along the edges.
//!
//! The index keeps them by incoming edge, and a walk knows its edges by their place among the
//! outgoing ones. Rearranging takes one pass, so it waits until the walks have spent about as
//! long on bisections.

use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use uptrail_compile::PlacedEdge;
use uptrail_io::Side;
use uptrail_io::machine::memory::Pages;

use crate::view::View;

/// Rearranging this many edges takes about as long as one bisection of a run that is not cached.
const EDGES_PER_BISECTION: usize = 8;
/// The table may take one in this many bytes of the memory budget.
const BUDGET_SHARES: usize = 4;

/// Shared by the walks of all threads.
#[derive(Default)]
pub(super) struct Shortcuts {
    bisections: AtomicUsize,
    table: OnceLock<Pages<u32>>,
}

impl Shortcuts {
    /// Counts `bisections` more. Once it pays, gives for each outgoing edge where the edges of
    /// higher value start in the run of its target.
    pub fn after(&self, bisections: usize, view: &View<'_>) -> Option<&[u32]> {
        let (graph, edges) = (view.context.graph, view.edges.len());
        let fits = 4 * edges + 8 * view.nodes <= view.context.memory / BUDGET_SHARES;
        let pays = self.bisections.fetch_add(bisections, Relaxed) >= edges / EDGES_PER_BISECTION;
        let build = || {
            let mut pages = Pages::zeroed(edges);
            let (table, starts) = (&mut *pages, graph.successor_starts());
            for PlacedEdge { places, .. } in graph.placed_edges() {
                table[places[Side::Source]] = starts[places[Side::Target]];
            }
            pages
        };
        (fits && pays).then(|| &**self.table.get_or_init(build))
    }
}
