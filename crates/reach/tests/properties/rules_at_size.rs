//! Rules beyond the plain one, on graphs with room for landmarks, convoys and several chunks of
//! wires. The methods must agree on all pairs, and with the oracle on those of some sources.

use std::collections::HashMap;

use fastrand::Rng;
use uptrail_io::{Side, Silent};
use uptrail_reach::{Batch, Context, Strategy};

use crate::case::{Case, Reading, Row};
use crate::large::{ends_of_shape, on_threads};
use crate::oracle::Rules;

const NODES: u32 = 1500;
const SPREAD: i64 = 5000;
/// The sources that the oracle is asked about: one hub, and some others.
const CHECKED: [u32; 5] = [2, 40, 333, 700, 1499];

fn case(shape: &str, degree: u32, has_ends: bool, random: &mut Rng) -> Case {
    let row = |_| {
        let [from, to] = ends_of_shape(shape, NODES, random);
        let length = random.i64(-100..200).max(0);
        let (value, amount) = (random.i64(-SPREAD..=SPREAD), random.i128(1..100));
        Row { from, to, value, serial: 0, length, amount }
    };
    let rows: Vec<_> = (0..NODES * degree).map(row).collect();
    Case::new(NODES, &rows, Reading { has_ends, amount_unit: Some(""), ..Reading::default() })
}

/// All targets for the checked sources, and a few for every other.
fn pairs(random: &mut Rng) -> Vec<[u32; 2]> {
    let checked = CHECKED.into_iter().flat_map(|source| (0..NODES).map(move |it| [source, it]));
    let others = (0..NODES).flat_map(|source| {
        [source, (source + random.u32(..30)) % NODES, random.u32(..NODES)].map(|it| [source, it])
    });
    checked.chain(others).collect()
}

fn check(case: &Case, rules: &Rules, random: &mut Rng) {
    let (question, names) = (case.question(rules), pairs(random));
    let pairs: Vec<_> = names.iter().map(|pair| pair.map(|name| case.node(name))).collect();
    let context = |strategy, memory| {
        let mut context = Context::new(&case.graph, &question, &Silent);
        (context.strategy, context.memory) = (strategy, memory);
        context
    };
    let answer = |strategy, memory| {
        let batch = Batch { pairs: &pairs, windows: &[] };
        on_threads(2, || uptrail_reach::reachable(&context(strategy, memory), batch)).unwrap()
    };
    let answers = answer(Strategy::Auto, usize::MAX);
    let reached =
        HashMap::from(CHECKED.map(|source| (source, rules.hops_from(&case.edges, source))));
    for (&[source, target], &answer) in names.iter().zip(&answers) {
        let expected = reached.get(&source).map_or(answer, |it| it.contains_key(&target));
        assert_eq!(answer, expected, "{source} to {target}, {rules:?}");
    }
    // With little memory the lanes are narrow, so passes are many, and arrays lie in files.
    for (strategy, memory) in [
        (Strategy::Sweep, usize::MAX),
        (Strategy::Sweep, 60_000),
        (Strategy::Landmarks, usize::MAX),
        (Strategy::Search, usize::MAX),
    ] {
        assert!(answer(strategy, memory) == answers, "{strategy:?}, {memory}, {rules:?}");
    }
    let counts =
        uptrail_reach::count_pairs(&context(Strategy::Auto, 60_000), Side::Source).unwrap();
    for (source, reached) in reached {
        let others = reached.keys().filter(|&&target| target != source).count();
        assert_eq!(counts.get(case.node(source) as usize).map_or(0, |&it| it as usize), others);
    }
}

#[test]
fn ends_least_gaps_and_amount_ranges() {
    let random = &mut Rng::with_seed(1);
    for (shape, degree) in [("skewed", 5), ("uniform", 8), ("ring", 50)] {
        let case = case(shape, degree, true, random);
        for rules in [
            Rules::plain("increasing"),
            Rules { avoid: vec![0, 40, 41], ..Rules::plain("non-decreasing") },
            Rules { min_gap: Some(150), amounts: Some([5, 90]), ..Rules::plain("increasing") },
        ] {
            check(&case, &rules, random);
        }
    }
}

#[test]
fn greatest_gaps() {
    let random = &mut Rng::with_seed(2);
    for (shape, degree, gap) in [("skewed", 5, 300), ("uniform", 12, 2500), ("ring", 50, 500)] {
        let gapped = |order| Rules { max_gap: Some(gap), ..Rules::plain(order) };
        let instant = case(shape, degree, false, random);
        check(&instant, &gapped("increasing"), random);
        check(&instant, &Rules { avoid: vec![1, 40], ..gapped("non-increasing") }, random);
        let lasting = case(shape, degree, true, random);
        check(&lasting, &Rules { min_gap: Some(20), ..gapped("non-decreasing") }, random);
    }
}

#[test]
fn zigzags_hop_limits_and_ratios() {
    let random = &mut Rng::with_seed(3);
    for (shape, degree) in [("skewed", 3), ("uniform", 3)] {
        let case = case(shape, degree, false, random);
        for rules in [
            Rules::plain("up-down"),
            Rules { max_gap: Some(3000), avoid: vec![0], ..Rules::plain("alternating") },
            Rules { max_hops: Some(5), ..Rules::plain("non-increasing") },
            Rules { min_ratio: Some(50), max_ratio: Some(100), ..Rules::plain("increasing") },
        ] {
            check(&case, &rules, random);
        }
    }
}
