//! How large a search may grow. One that would pass it leaves its pair to a method that needs less.

use crate::view::View;

/// What a search may keep for a node or an edge that it has visited, with its tables at their
/// emptiest.
const VISIT_BYTES: usize = 256;
/// A thread can always afford this many, and 32 bits can always number what belongs to so many.
const FEWEST_VISITS: usize = 1 << 12;
const MOST_VISITS: usize = 1 << 29;

/// For the search of one thread. Together they get half of the memory.
pub(super) fn most_visits(view: &View<'_>) -> usize {
    let bytes = view.context.memory / 2 / rayon::current_num_threads();
    (bytes / VISIT_BYTES).clamp(FEWEST_VISITS, MOST_VISITS)
}
