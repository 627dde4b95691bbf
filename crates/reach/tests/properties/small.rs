//! Every order, crossed with every option and method, on graphs small enough to list all paths.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use uptrail_io::{Side, Silent};
use uptrail_reach::{Batch, Best, Context, PathCount, Strategy};

use crate::case::{Case, ORDERS};
use crate::oracle::{Edge, Found, Rules};

/// Runs `check` on seeded cases, inside the thread pool so that each call need not enter it.
fn for_each_case(seeds: u64, check: impl Fn(&Case, &Rules, &mut Rng, &str) + Sync) {
    rayon::scope(|_| {
        for seed in 0..seeds {
            let random = &mut Rng::with_seed(seed);
            let case = Case::small(random);
            for order in ORDERS.into_iter().chain(ORDERS) {
                let rules = case.rules(order, random);
                check(&case, &rules, random, &format!("seed {seed}, {rules:?}, {:?}", case.edges));
            }
        }
    });
}

/// All pairs, or those of one source or target; now and then with windows of their own.
struct Asked {
    pairs: Vec<[u32; 2]>,
    windows: Vec<std::ops::Range<u32>>,
    /// The rules for each pair, and the paths that they allow.
    expected: Vec<(Rules, Vec<Found>)>,
}

fn ask(case: &Case, rules: &Rules, random: &mut Rng) -> Asked {
    let mut asked = Asked { pairs: Vec::new(), windows: Vec::new(), expected: Vec::new() };
    let (has_windows, only) = (random.u8(..4) == 0, random.usize(..5));
    for source in 0..case.nodes {
        let shared = rules.paths_from(&case.edges, source);
        for target in
            (0..case.nodes).filter(|&target| [source, target].get(only).is_none_or(|&end| end == 0))
        {
            let (mut rules, mut found) = (rules.clone(), shared.clone());
            if has_windows {
                let own = case.window(random);
                asked.windows.push(case.ranks(own));
                rules.window = [rules.window[0].max(own[0]), rules.window[1].min(own[1])];
                found = rules.paths_from(&case.edges, source);
            }
            found.retain(|path| path.to == target);
            asked.pairs.push([case.node(source), case.node(target)]);
            asked.expected.push((rules, found));
        }
    }
    asked
}

#[test]
fn every_method_answers_as_the_oracle() {
    for_each_case(500, |case, rules, random, about| {
        let (question, asked) = (case.question(rules), ask(case, rules, random));
        let expected: Vec<bool> =
            asked.expected.iter().map(|(_, found)| !found.is_empty()).collect();
        for method in
            [Strategy::Auto, Strategy::Sweep, Strategy::Search, Strategy::Landmarks, Strategy::Walk]
        {
            let mut context = Context::new(&case.graph, &question, &Silent);
            context.strategy = method;
            if method == Strategy::Landmarks && random.bool() {
                // Little enough that lists take several rounds, or do not fit.
                context.memory = 48 * case.graph.nodes() + random.usize(..200);
            }
            let context = if random.bool() { context.portable() } else { context };
            let batch = Batch { pairs: &asked.pairs, windows: &asked.windows };
            assert_eq!(
                uptrail_reach::reachable(&context, batch).unwrap(),
                expected,
                "{method:?}, {:?}, {:?}, {about}",
                asked.pairs,
                asked.windows
            );
            let none = Batch { pairs: &[], windows: &[] };
            assert!(uptrail_reach::reachable(&context, none).unwrap().is_empty());
        }
    });
}

#[test]
fn paths_are_real_and_as_good_as_any() {
    for_each_case(300, |case, rules, random, about| {
        let (question, asked) = (case.question(rules), ask(case, rules, random));
        let sign = if question.order.falls() { -1 } else { 1 };
        let kinds = [Best::FewestHops, Best::Earliest, Best::LatestStart, Best::ShortestSpan];
        for (best, method) in kinds.into_iter().flat_map(|best| {
            [Strategy::Sweep, Strategy::Search, Strategy::Auto].map(|it| (best, it))
        }) {
            let mut context = Context::new(&case.graph, &question, &Silent);
            context.strategy = method;
            let paths = uptrail_reach::paths(
                &context,
                Batch { pairs: &asked.pairs, windows: &asked.windows },
                best,
            );
            if best != Best::FewestHops && !question.order.is_monotone() {
                assert!(paths.unwrap_err().to_string().contains("both ways"));
                continue;
            }
            let cost = |path: &Found| match best {
                Best::FewestHops => path.hops as i64,
                Best::Earliest => sign * path.last,
                Best::LatestStart => -sign * path.first,
                _ => (path.last - path.first).abs(),
            };
            for ((path, pair), (rules, found)) in
                paths.unwrap().iter().zip(&asked.pairs).zip(&asked.expected)
            {
                let got = path.as_ref().map(|path| {
                    assert_eq!([path.nodes[0], path.nodes[path.ranks.len()]], *pair, "{about}");
                    let edge = |(hop, row): (usize, u32)| {
                        let ends = [hop, hop + 1].map(|at| case.name(path.nodes[at]));
                        let claimed = (ends, case.value(path.ranks[hop]), row);
                        *case
                            .edges
                            .iter()
                            .find(|it| ([it.from, it.to], it.value, it.row) == claimed)
                            .expect(about)
                    };
                    let edges: Vec<Edge> = path.rows(&case.graph).enumerate().map(edge).collect();
                    assert!(rules.allows(&edges), "{edges:?}, {best:?}, {method:?}, {about}");
                    cost(&Found {
                        to: 0,
                        hops: edges.len(),
                        first: edges[0].value,
                        last: edges[edges.len() - 1].value,
                    })
                });
                assert_eq!(
                    got,
                    found.iter().map(cost).min(),
                    "{pair:?}, {best:?}, {method:?}, {about}"
                );
            }
        }
    });
}

#[test]
fn reach_gives_each_node_its_best_value() {
    for_each_case(400, |case, rules, random, about| {
        let question = case.question(rules);
        let seeds: Vec<u32> = (0..case.nodes).filter(|_| random.u8(..3) == 0).collect();
        let sign = if question.order.falls() { -1 } else { 1 };
        let (mut from, mut to) = (BTreeMap::new(), BTreeMap::new());
        for source in 0..case.nodes {
            for path in rules.paths_from(&case.edges, source) {
                if seeds.contains(&source) {
                    let best = from.entry(path.to).or_insert(path.last);
                    *best = sign * (sign * *best).min(sign * path.last);
                }
                if seeds.contains(&path.to) {
                    let best = to.entry(source).or_insert(path.first);
                    *best = sign * (sign * *best).max(sign * path.first);
                }
            }
        }
        let context = Context::new(&case.graph, &question, &Silent);
        let seeds = seeds.iter().map(|&seed| case.node(seed)).collect();
        for (side, expected) in [(Side::Source, from), (Side::Target, to)] {
            let reached = uptrail_reach::reach(&context, &seeds, side).unwrap();
            let got: BTreeMap<_, _> =
                reached.iter().map(|&(node, rank)| (case.name(node), case.value(rank))).collect();
            assert_eq!(got, expected, "{side:?} from {seeds:?}, {about}");
        }
    });
}

#[test]
fn pairs_are_counted_by_either_end() {
    for_each_case(400, |case, rules, _, about| {
        let from = |source| {
            rules.paths_from(&case.edges, source).into_iter().map(move |path| [source, path.to])
        };
        let pairs: BTreeSet<_> = (0..case.nodes).flat_map(from).filter(|[s, t]| s != t).collect();
        let question = case.question(rules);
        for (end, side) in [Side::Source, Side::Target].into_iter().enumerate() {
            let count =
                |node| pairs.iter().filter(|pair| pair[end] == case.name(node)).count() as u32;
            let expected: Vec<_> = (0..case.graph.nodes() as u32).map(count).collect();
            let context = Context::new(&case.graph, &question, &Silent);
            assert_eq!(
                uptrail_reach::count_pairs(&context, side).unwrap(),
                expected,
                "{side:?}, {about}"
            );
        }
    });
}

#[test]
fn paths_are_counted_unless_endless() {
    for_each_case(400, |case, rules, _, about| {
        let rules = Rules { max_hops: rules.max_hops.map(|hops| hops.min(4)), ..rules.clone() };
        let count =
            uptrail_reach::count_paths(&Context::new(&case.graph, &case.question(&rules), &Silent));
        if rules.max_hops.is_none() && !matches!(rules.order, "increasing" | "decreasing") {
            assert!(count.unwrap_err().to_string().contains("for ever"));
        } else {
            let expected: usize =
                (0..case.nodes).map(|source| rules.count_paths_from(&case.edges, source)).sum();
            assert_eq!(count.unwrap(), PathCount::Exact(expected as u128), "{about}");
        }
    });
}
