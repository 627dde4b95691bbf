//! Gaps, hops, zigzags and paths on graphs of some hundred nodes, where runs are long enough to be
//! bisected, tables grow, and a search gives way to a walk.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::arbitrary::{self, Asking, Row};
use crate::case::Case;
use crate::checks::{self, Asked};

const NODES: u32 = 200;

#[derive(Clone, Copy, Debug)]
enum Shape {
    Uniform,
    /// Low ids are hubs.
    Skewed,
    /// Edges join near neighbours, so paths are long.
    Ring,
}

impl Shape {
    fn bend(self, (from, to, value): Row) -> Row {
        match self {
            Self::Uniform => (from, to, value),
            Self::Skewed => (from * from / NODES, to * to / NODES, value),
            Self::Ring => (from, (from + NODES + to % 7 - 2) % NODES, value),
        }
    }
}

fn for_each(count: u32, check: impl Fn(&Case, &Asking) + Send) {
    let shapes = select(&[Shape::Uniform, Shape::Skewed, Shape::Ring][..]);
    let trials = (shapes, select(&[3_i64, 30, 3000][..])).prop_flat_map(|(shape, spread)| {
        let row = (0..NODES, 0..NODES, -spread..=spread).prop_map(move |row| shape.bend(row));
        let rows = vec(row, 0..=800);
        arbitrary::trial(rows, vec(arbitrary::asking(NODES, spread, 2..=9), 1..5))
    });
    arbitrary::for_each(count, NODES, trials, check);
}

#[test]
fn answers_and_paths_are_right_from_either_side() {
    for_each(60, |case, asking| {
        for (sources, targets) in [(0..3, 0..NODES), (0..24, 10..12)] {
            let asked = Asked::new(case, asking, sources, targets);
            checks::answers(case, asking, &asked);
            checks::paths(case, asking, &asked);
        }
    });
}

#[test]
fn reach_and_counts_of_pairs_are_right_from_either_side() {
    for_each(12, checks::all_nodes);
}

#[test]
fn short_paths_are_counted() {
    for_each(24, |case, asking| {
        let mut asking = asking.clone();
        asking.rules.max_hops = Some(3);
        checks::path_count(case, &asking);
    });
}
