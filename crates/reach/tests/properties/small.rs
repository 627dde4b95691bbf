//! Every order, crossed with every option and method, on graphs small enough to list all paths.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::arbitrary::{self, Asking};
use crate::case::Case;
use crate::checks::{self, Asked};
use crate::{betweenness, measures};

const NODES: u32 = 7;

/// Graphs thick with ties, self-loops and parallel edges.
fn for_each(count: u32, check: impl Fn(&Case, &Asking) + Send) {
    let trials = arbitrary::kind(1..=NODES, &[0, 1, 2, 4, 20]).prop_flat_map(|kind| {
        let rows = vec(arbitrary::row(kind), 0..=16);
        arbitrary::trial(kind.reading, rows, vec(arbitrary::asking(kind, 0..=5), 1..24))
    });
    arbitrary::for_each(count, NODES, trials, check);
}

/// All pairs, and those of one target, which are answered from that side.
fn batches(case: &Case, asking: &Asking) -> [Asked; 2] {
    [0..NODES, 0..1].map(|targets| Asked::new(case, asking, 0..NODES, targets))
}

#[test]
fn every_method_answers_as_the_oracle() {
    for_each(900, |case, asking| {
        batches(case, asking).iter().for_each(|it| checks::answers(case, asking, it))
    });
}

#[test]
fn paths_are_real_and_as_good_as_any() {
    for_each(600, |case, asking| {
        batches(case, asking).iter().for_each(|it| checks::paths(case, asking, it))
    });
}

#[test]
fn reach_and_counts_of_pairs_are_right_from_either_side() {
    for_each(800, checks::all_nodes);
}

#[test]
fn paths_are_counted_unless_endless() {
    for_each(800, checks::path_count);
}

#[test]
fn distances_and_closeness_are_those_of_the_best_paths() {
    for_each(400, |case, asking| {
        batches(case, asking).iter().for_each(|it| measures::of_pairs(case, asking, it));
        measures::of_all_nodes(case, asking);
    });
}

#[test]
fn betweenness_shares_out_the_paths_of_fewest_hops() {
    for_each(1200, betweenness::check);
}
