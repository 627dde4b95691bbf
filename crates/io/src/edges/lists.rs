//! Rows with a list as source or target, which give an edge for each pair of members.

use std::ops::Range;

use crate::formats::{Picked, Rows};
use crate::value::Column;

/// The most edges that one row may give.
const MOST_EDGES: usize = 1_000_000;

/// Where the ids of a row are among those of all rows.
fn members(end: &Column, row: usize) -> Range<usize> {
    match end {
        Column::Lists(lists) => lists.range(row),
        _ => row..row + 1,
    }
}

/// The ids of all rows.
pub(super) fn all_members(end: &Column) -> &Column {
    match end {
        Column::Lists(lists) => &lists.items,
        _ => end,
    }
}

pub(super) fn has_lists(ends: [&Column; 2]) -> bool {
    ends.iter().any(|end| matches!(end, Column::Lists(_)))
}

/// How many edges a row gives.
pub(super) fn edges_of(ends: [&Column; 2], row: usize) -> usize {
    ends.iter().map(|end| members(end, row).len()).product()
}

/// Drops, as bad, the rows that would give too many edges.
pub(super) fn reject_vast_rows(rows: &mut Rows, ends: [&Picked; 2]) {
    if has_lists(ends.map(|end| &rows[end])) {
        rows.reject(ends[0], |rows, row| match edges_of(ends.map(|end| &rows[end]), row) {
            ..=MOST_EDGES => Ok(()),
            edges => {
                Err(format!("gives {edges} edges, past the limit of {MOST_EDGES} for one row"))
            }
        });
    }
}

/// Each edge of the first `rows`: its row, and the places of its ends in [`all_members`].
pub(super) fn edges(ends: [&Column; 2], rows: usize) -> impl Iterator<Item = (usize, [usize; 2])> {
    (0..rows).flat_map(move |row| {
        let [sources, targets] = ends.map(|end| members(end, row));
        sources.flat_map(move |source| targets.clone().map(move |target| (row, [source, target])))
    })
}
