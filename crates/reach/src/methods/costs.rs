//! What the units of each method cost, in rough nanoseconds. Only their ratios matter.
//!
//! They were fitted with the planner's benchmark, which runs each method on each shape of graph.

use super::method::Cost;
use super::tasks::OpenPairs;
use crate::scan::{Extent, Wiring};
use crate::view::View;

/// Starting the search for a pair, and a node or edge that it visits: a cache miss, partly hidden.
pub(crate) const SEARCH_PAIR: Cost = 100.0;
pub(crate) const SEARCH_VISIT: Cost = 55.0;
/// The same for the search by hops, which interleaves nothing but reads long runs.
pub(crate) const HOP_SEARCH_PAIR: Cost = 500.0;
const HOP_SEARCH_VISIT: Cost = 30.0;
const CACHED_HOP_SEARCH_VISIT: Cost = 10.0;
/// Finding one of a pair's windows under a greatest span.
pub(crate) const WINDOW: Cost = 100.0;
/// A path that the halves list.
pub(crate) const HALF_PATH: Cost = 8.0;
/// Sorting a pair into its lane, and reading its answer.
pub(crate) const SWEEP_PAIR: Cost = 12.5;
/// Clearing a cell and reading it, which counts where a scan crosses few edges.
pub(crate) const CELL: Cost = 3.0;
/// An entry written to a landmark list, and one read.
pub(crate) const LIST_WRITE: Cost = 3.0;
pub(crate) const LIST_READ: Cost = 2.0;
/// An edge in the scan that fills the lists.
pub(crate) const LIST_EDGE: Cost = 40.0;
/// A tied edge, when ties are scheduled for a non-strict order.
const CLOSURE_EDGE: Cost = 30.0;
/// An edge in any scan, and what it costs more when its nodes are not in the cache.
const SCAN_EDGE: Cost = 4.0;
const SCAN_MISS: Cost = 10.0;
/// An edge of a graph that a walk goes through: where paths may wait, under a greatest gap, and
/// under ratios or a span.
const WAITING_WALK_EDGE: Cost = 6.0;
const WALK_EDGE: Cost = 30.0;
const DEAR_WALK_EDGE: Cost = 90.0;
/// An edge whose paths are counted a layer at a time, and whose share is handed back.
pub(crate) const LAYERED_EDGE: Cost = 200.0;
/// A lap of a relay, with its handing on, as a multiple of the scan of one leg.
pub(crate) const RELAY_LAP: f64 = 1.3;
/// A scan that adds up first arrivals costs as much as so many that do not.
pub(crate) const ARRIVAL_SCANS: f64 = 2.0;
/// A step and a cell, when a tape is filled and played.
const TAPED_STEP: Cost = 8.0;
const TAPED_CELL: Cost = 20.0;
/// A wire, when its circuit is made; and under a zigzag.
const WIRING_EDGE: Cost = 12.0;
const CONDENSING_EDGE: Cost = 450.0;
/// The cache that one thread can count on.
const CACHE_BYTES: f64 = (6 << 20) as f64;
/// How many edges are looked at to tell which share of all is tied.
const TIE_PROBES: usize = 64;

/// One thread's scan, with a value of `cell_bytes` in each cell.
pub(crate) fn scan(extent: Extent, cell_bytes: usize) -> Cost {
    let cached = (CACHE_BYTES / (extent.cells * cell_bytes) as f64).min(1.0);
    let cache_lines = cell_bytes as f64 / 64.0;
    extent.steps as f64 * (SCAN_EDGE + cache_lines + SCAN_MISS * (1.0 - cached))
}

/// One thread's tape, filled and played.
pub(crate) fn tape(extent: Extent) -> Cost {
    extent.steps as f64 * TAPED_STEP + extent.cells as f64 * TAPED_CELL
}

pub(crate) fn hop_search_visit(view: &View<'_>) -> Cost {
    let is_cached = size_of_val(view.edges) as f64 <= CACHE_BYTES && view.rule.lets_paths_wait();
    if is_cached { CACHED_HOP_SEARCH_VISIT } else { HOP_SEARCH_VISIT }
}

/// An edge in a walk under the rule of `view`.
pub(crate) fn walk_edge(view: &View<'_>) -> Cost {
    match view.rule {
        rule if rule.has_ratios() || rule.has_span() => DEAR_WALK_EDGE,
        rule if rule.lets_paths_wait() => WAITING_WALK_EDGE,
        _ => WALK_EDGE,
    }
}

/// Making the circuit.
pub(crate) fn wiring(view: &View<'_>) -> Cost {
    let wire = if view.rule.is_zigzag() { CONDENSING_EDGE } else { WIRING_EDGE };
    Wiring(view).extent().steps as f64 * wire
}

/// Making the track, if there is anything left to make.
pub(crate) fn laying_track(task: &OpenPairs<'_>) -> Cost {
    let is_to_be_made = Wiring(task.view).is_needed() && task.wired_extent().is_none();
    if is_to_be_made { wiring(task.view) } else { 0.0 }
}

/// Of work that is shared out by side, the part that each thread gets.
pub(crate) fn share_by_side(task: &OpenPairs<'_>) -> f64 {
    1.0 / task.threads().min(2) as f64
}

/// A scan from each side over the whole track.
pub(crate) fn two_scans(task: &OpenPairs<'_>, cell_bytes: usize) -> Cost {
    2.0 * scan(task.track_extent(), cell_bytes) * share_by_side(task)
}

/// Scheduling the ties, which exact scans need under a non-strict order.
pub(crate) fn closures(task: &OpenPairs<'_>) -> Cost {
    let view = task.view;
    if !view.rule.allows_ties() {
        return 0.0;
    }
    let probes = view.window.clone().step_by(view.window.len() / TIE_PROBES + 1);
    let tied = probes.filter(|&position| view.ties.get(position as usize)).count();
    let tied_edges = tied as f64 / TIE_PROBES as f64 * view.window.len() as f64;
    tied_edges * CLOSURE_EDGE / task.threads() as f64
}
