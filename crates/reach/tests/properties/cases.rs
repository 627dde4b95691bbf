//! Rings, traces, lists and each seed's reach, held to the oracle under every option.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use proptest::collection::vec;
use proptest::prelude::*;
use uptrail_compile::{NO_NODE, NodeId};
use uptrail_io::{Side, Silent};
use uptrail_reach::{Context, Wanted};

use crate::arbitrary::{self, Asking};
use crate::case::{Case, Row};
use crate::oracle::{Edge, Rules};

fn for_each(
    count: u32,
    nodes: u32,
    rows: RangeInclusive<usize>,
    check: impl Fn(&Case, &Asking) + Send,
) {
    let trials = arbitrary::kind(1..=nodes, &[0, 1, 2, 4, 20]).prop_flat_map(move |kind| {
        let rows = vec(arbitrary::row(kind), rows.clone());
        arbitrary::trial(kind.reading, rows, vec(arbitrary::asking(kind, 0..=5), 1..12))
    });
    arbitrary::for_each(count, nodes, trials, check);
}

/// The nodes of those `names` that the graph has, each once.
fn nodes_of(case: &Case, names: impl IntoIterator<Item = u32>) -> Vec<NodeId> {
    let mut nodes: Vec<_> = names.into_iter().map(|name| case.node(name)).collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes.retain(|&node| node != NO_NODE);
    nodes
}

/// Sources and targets by name: some or any, in each combination.
fn choices(asking: &Asking) -> [[Option<&[u32]>; 2]; 4] {
    let seeds = &asking.seeds[..];
    let (sources, targets) = (&seeds[..seeds.len().div_ceil(2)], &seeds[seeds.len() / 2..]);
    [[Some(sources), Some(targets)], [Some(seeds), None], [None, Some(targets)], [None, None]]
}

fn is_among(names: Option<&[u32]>, name: u32) -> bool {
    names.is_none_or(|names| names.contains(&name))
}

/// An edge as the oracle knows it: by its row and its first node.
fn identity(case: &Case, position: u32) -> (u32, u32) {
    let edge = case.graph.edge_at(position);
    (case.graph.rows()[position as usize], case.name(edge.ends[Side::Source]))
}

#[test]
fn rings_are_the_nodes_that_reach_themselves() {
    for_each(400, 7, 0..=16, |case, Asking { rules, .. }| {
        let returns = |&name: &u32| rules.hops_from(&case.edges, name).contains_key(&name);
        let question = case.question(rules);
        let context = Context::new(&case.graph, &question, &Silent);
        let rings = uptrail_reach::rings(&context, 0..case.graph.nodes() as NodeId);
        assert_eq!(rings.unwrap(), nodes_of(case, (0..case.nodes).filter(returns)));
    });
}

fn check_trace(case: &Case, asking: &Asking) {
    let question = case.question(&asking.rules);
    let context = Context::new(&case.graph, &question, &Silent);
    for names @ [sources, targets] in choices(asking) {
        let nodes = names.map(|names| names.map(|names| nodes_of(case, names.iter().copied())));
        let between = nodes.each_ref().map(Option::as_deref);
        let traced = uptrail_reach::trace(&context, between).unwrap();
        let mut walking = Context::new(&case.graph, &question, &Silent);
        walking.strategy = uptrail_reach::Strategy::Walk;
        assert_eq!(uptrail_reach::trace(&walking, between).unwrap(), traced);
        let got: Vec<_> = traced.iter().map(|&position| identity(case, position)).collect();
        let expected = asking.rules.edges_between(
            &case.edges,
            |name| is_among(sources, name),
            |name| is_among(targets, name),
        );
        assert!(got.len() == expected.len(), "{names:?}: {got:?} against {expected:?}");
        assert_eq!(expected, got.iter().copied().collect(), "{names:?}");
        let order = |&(row, _): &(u32, u32)| {
            let edge = case.edges.iter().find(|edge| edge.row == row).unwrap();
            (edge.value, edge.serial, row)
        };
        assert!(got.iter().map(order).is_sorted(), "{got:?}");
    }
}

#[test]
fn a_trace_has_each_edge_of_some_path_once() {
    for_each(400, 7, 0..=14, check_trace);
}

fn check_list(case: &Case, asking: &Asking) {
    let question = case.question(&asking.rules);
    let context = Context::new(&case.graph, &question, &Silent);
    let from = |source| asking.rules.simple_paths_from(&case.edges, source);
    let all: Vec<Vec<Edge>> = (0..case.nodes).flat_map(from).collect();
    for (names @ [sources, targets], min_hops) in choices(asking).into_iter().zip([0, 1, 2, 0]) {
        for rings in [false, true] {
            let is_wanted = |path: &&Vec<Edge>| {
                let (source, target) = (path[0].from, path[path.len() - 1].to);
                let has_ends = is_among(sources, source) && is_among(targets, target);
                has_ends && path.len() >= min_hops as usize && (!rings || source == target)
            };
            let identities = |path: &Vec<Edge>| path.iter().map(|it| (it.row, it.from)).collect();
            let mut expected: Vec<Vec<_>> = all.iter().filter(is_wanted).map(identities).collect();
            expected.sort();

            let may_start = |&it: &u32| is_among(sources, it) && (!rings || is_among(targets, it));
            let sources = &nodes_of(case, (0..case.nodes).filter(may_start));
            let targets = targets.map(|names| nodes_of(case, names.iter().copied()));
            let list = |limit| {
                let wanted =
                    Wanted { sources, targets: targets.as_deref(), rings, min_hops, limit };
                let listed = uptrail_reach::list(&context, wanted, |listing| {
                    let paths = listing.flat_map(Result::unwrap).map(|path| path.edges);
                    let named = |edges: Vec<uptrail_compile::Edge>| {
                        edges.iter().map(|edge| identity(case, edge.position)).collect::<Vec<_>>()
                    };
                    Ok((paths.map(named).collect::<Vec<_>>(), listing.is_cut_short()))
                });
                listed.unwrap()
            };
            let (mut got, is_cut_short) = list(expected.len() as u64);
            assert_eq!(list(2), (got.iter().take(2).cloned().collect(), got.len() > 2));
            got.sort();
            assert_eq!((got, is_cut_short), (expected, false), "{names:?}, rings: {rings}");
        }
    }
}

#[test]
fn a_list_has_each_simple_path_once() {
    for_each(500, 6, 0..=14, check_list);
}

/// With more edges than that, searches run into their own paths, and dead ends come and go.
#[test]
fn dead_ends_hide_no_path() {
    let trials = arbitrary::kind(8..=8, &[1, 20]).prop_flat_map(|mut kind| {
        kind.reading.undirected = false;
        let rows = vec(arbitrary::row(kind), 18..=26);
        arbitrary::trial(kind.reading, rows, vec(arbitrary::asking(kind, 3..=7), 1..12))
    });
    arbitrary::for_each(300, 8, trials, check_list);
}

/// Only node 1 leads to the target, and from there 2⁶⁰ paths lead back to it.
#[test]
fn countless_paths_back_to_a_node_of_the_path_are_not_tried() {
    let mut rows = vec![(0, 1, 0), (1, 2, 1000), (1, 3, 1), (63, 1, 999)];
    rows.extend((3..63).flat_map(|node| [(node, node + 1, i64::from(node)); 2]));
    let case = Case::plain(64, &rows);
    for rules in
        [Rules::plain("increasing"), Rules { max_gap: Some(5000), ..Rules::plain("increasing") }]
    {
        let question = case.question(&rules);
        let (sources, targets) = (&[case.node(0)], Some(&[case.node(2)][..]));
        let wanted = Wanted { sources, targets, rings: false, min_hops: 0, limit: 9 };
        let context = Context::new(&case.graph, &question, &Silent);
        let batches = uptrail_reach::list(&context, wanted, |listing| listing.take(2).collect());
        let batches: Vec<Vec<_>> = batches.unwrap();
        assert_eq!(batches.iter().map(Vec::len).collect::<Vec<_>>(), [1]);
    }
}

/// Few edges of a cone are looked up one by one, and identical ones must keep their own rows.
#[test]
fn identical_edges_are_told_apart_in_a_small_cone() {
    let row = |(from, to, value)| Row { from, to, value, ..Row::default() };
    let elsewhere = (0..400).map(|nth| (5 + nth % 2, 7, i64::from(nth % 3)));
    let rows = [(0, 1, 1), (1, 2, 2), (0, 3, 1), (0, 1, 1), (3, 2, 2), (1, 2, 2), (0, 1, 1)];
    let rows: Vec<_> = rows.into_iter().chain(elsewhere).map(row).collect();
    let case = Case::new(8, &rows, Default::default());
    let rules = Rules::plain("increasing");
    let asking = Asking {
        rules,
        own_windows: None,
        seeds: vec![0, 2],
        instruction_set: "portable",
        list_room: None,
    };
    check_trace(&case, &asking);
    check_list(&case, &asking);
}

#[test]
fn each_seed_has_its_own_reach_in_its_own_window() {
    for_each(300, 7, 0..=16, |case, asking| {
        let question = case.question(&asking.rules);
        let context = Context::new(&case.graph, &question, &Silent);
        let sign = if question.order.falls() { -1 } else { 1 };
        let windows = asking.own_windows.clone().unwrap_or(vec![[i64::MIN, i64::MAX]]);
        for side in Side::BOTH {
            let seeds = nodes_of(case, 0..case.nodes).into_iter().zip(windows.iter().cycle());
            let checked = uptrail_reach::reach_each(&context, side, |each| {
                for (seed, &[min, max]) in seeds {
                    let mut rules = asking.rules.clone();
                    rules.window = [rules.window[0].max(min), rules.window[1].min(max)];
                    let mut expected = BTreeMap::new();
                    for source in 0..case.nodes {
                        for path in rules.paths_from(&case.edges, source) {
                            let [near, far] =
                                [side, side.opposite()].map(|it| [source, path.to][it]);
                            let value = [path.last, path.first][side];
                            let badness =
                                |it: &[i64; 2]| it.map(|part| part * sign * [1, -1][side]);
                            if near == case.name(seed) {
                                let best = expected.entry(far).or_insert(value);
                                *best = std::cmp::min_by_key(*best, value, badness);
                            }
                        }
                    }
                    let named = |(node, rank)| (case.name(node), case.value(rank));
                    let got = each.of(seed, case.ranks([min, max]))?.into_iter().map(named);
                    assert_eq!(got.collect::<BTreeMap<_, _>>(), expected, "{side:?}");
                }
                Ok(())
            });
            checked.unwrap();
        }
    });
}
