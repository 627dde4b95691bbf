//! Gaps, hops, zigzags and paths on graphs of some hundred nodes, where runs are long enough to be
//! bisected, tables grow, and a search gives way to a walk.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::arbitrary::{self, Asking};
use crate::case::{Case, Row};
use crate::checks::{self, Asked};
use crate::{betweenness, measures};

const NODES: u32 = 200;

#[derive(Clone, Copy, Debug)]
enum Shape {
    Uniform,
    /// Low ids are hubs.
    Skewed,
    /// Edges join near neighbours, so paths are long.
    Ring,
    /// Every edge is at one of two nodes, whose runs are long.
    Star,
}

impl Shape {
    fn bend(self, row: Row) -> Row {
        let Row { from, to, .. } = row;
        let (from, to) = match self {
            Self::Uniform => (from, to),
            Self::Skewed => (from * from / NODES, to * to / NODES),
            Self::Ring => (from, (from + NODES + to % 7 - 2) % NODES),
            Self::Star if row.value % 2 == 0 => (from % 2, to),
            Self::Star => (from, to % 2),
        };
        Row { from, to, ..row }
    }
}

fn for_each(count: u32, check: impl Fn(&Case, &Asking) + Send) {
    let shapes = select(&[Shape::Uniform, Shape::Skewed, Shape::Ring, Shape::Star][..]);
    let kinds = arbitrary::kind(NODES..=NODES, &[3, 30, 3000]);
    let trials = (shapes, kinds).prop_flat_map(|(shape, kind)| {
        let row = arbitrary::row(kind).prop_map(move |row| shape.bend(row));
        let rows = vec(row, 0..=if matches!(shape, Shape::Star) { 300 } else { 800 });
        arbitrary::trial(kind.reading, rows, vec(arbitrary::asking(kind, 2..=9), 1..5))
    });
    arbitrary::for_each(count, NODES, trials, check);
}

#[test]
fn answers_and_paths_are_right_from_either_side() {
    for_each(100, |case, asking| {
        for (sources, targets) in [(0..3, 0..NODES), (0..24, 10..12)] {
            let asked = Asked::new(case, asking, sources, targets);
            checks::answers(case, asking, &asked);
            checks::paths(case, asking, &asked);
        }
    });
}

#[test]
fn reach_and_counts_of_pairs_are_right_from_either_side() {
    for_each(20, checks::all_nodes);
}

#[test]
fn short_paths_are_counted() {
    for_each(60, |case, asking| {
        let mut asking = asking.clone();
        asking.rules.max_hops = Some(3);
        checks::path_count(case, &asking);
    });
}

#[test]
fn distances_and_closeness_fill_their_lanes() {
    for_each(12, measures::of_all_nodes);
}

#[test]
fn betweenness_adds_up_many_groups() {
    for_each(25, betweenness::check);
}
