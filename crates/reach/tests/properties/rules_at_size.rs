//! Rules beyond the plain one, on graphs with room for landmarks, convoys and several chunks of
//! wires. The methods must agree on all pairs, and with the oracle on those of some sources.

use std::collections::HashMap;

use fastrand::Rng;
use uptrail_io::{Side, Silent};
use uptrail_reach::{Batch, Context, Strategy, Wanted};

use crate::case::{Case, Reading, Row};
use crate::large::{ends_of_shape, on_threads};
use crate::oracle::Rules;

const NODES: u32 = 1500;
const SPREAD: i64 = 5000;
/// The sources that the oracle is asked about: one hub, and some others.
const CHECKED: [u32; 5] = [2, 40, 333, 700, 1499];

fn case(shape: &str, degree: u32, has_ends: bool, random: &mut Rng) -> Case {
    case_of(NODES, shape, degree, has_ends, random)
}

fn case_of(nodes: u32, shape: &str, degree: u32, has_ends: bool, random: &mut Rng) -> Case {
    let row = |_| {
        let [from, to] = ends_of_shape(shape, nodes, random);
        let length = random.i64(-100..200).max(0);
        let (value, amount) = (random.i64(-SPREAD..=SPREAD), random.i128(1..100));
        // A few labels have most of the edges, and many have few.
        let label = (from + to + amount as u32) % if amount % 4 == 0 { 300 } else { 2 };
        Row { from, to, value, serial: 0, length, amount, label }
    };
    let rows: Vec<_> = (0..nodes * degree).map(row).collect();
    Case::new(
        nodes,
        &rows,
        Reading { has_ends, has_labels: true, amount_unit: Some(""), ..Reading::default() },
    )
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
    let little = if rules.same_label { 500_000 } else { 60_000 };
    for (strategy, memory) in [
        (Strategy::Sweep, usize::MAX),
        (Strategy::Sweep, little),
        (Strategy::Landmarks, usize::MAX),
        (Strategy::Search, usize::MAX),
        (Strategy::Halves, usize::MAX),
    ] {
        assert!(answer(strategy, memory) == answers, "{strategy:?}, {memory}, {rules:?}");
    }
    let counts =
        uptrail_reach::count_pairs(&context(Strategy::Auto, little), Side::Source).unwrap();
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
fn greatest_spans_and_labels() {
    let random = &mut Rng::with_seed(7);
    for (shape, degree) in [("skewed", 4), ("uniform", 8)] {
        let (instant, lasting) =
            (case(shape, degree, false, random), case(shape, degree, true, random));
        let within = |span, order| Rules { max_span: Some(span), ..Rules::plain(order) };
        check(&instant, &within(300, "increasing"), random);
        check(&instant, &Rules { avoid: vec![1, 40], ..within(7000, "non-increasing") }, random);
        check(&instant, &Rules { same_label: true, ..within(6000, "increasing") }, random);
        check(&lasting, &Rules { max_hops: Some(4), ..within(5000, "increasing") }, random);
        check(&lasting, &Rules { same_label: true, ..Rules::plain("non-decreasing") }, random);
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
            Rules { max_hops: Some(300), max_gap: Some(3000), ..Rules::plain("increasing") },
            Rules { min_ratio: Some(50), max_ratio: Some(100), ..Rules::plain("increasing") },
        ] {
            check(&case, &rules, random);
        }
    }
}

/// On many threads a landmark's scan is cut into legs. It must prove nothing false, and miss little.
#[test]
fn landmarks_in_legs_prove_nearly_all_that_one_scan_does() {
    let random = &mut Rng::with_seed(8);
    let row = |_| {
        let [from, to] = ends_of_shape("skewed", NODES, random);
        (from, to, random.i64(0..3000))
    };
    let case = Case::plain(NODES, &(0..12 * NODES).map(row).collect::<Vec<_>>());
    let pairs: Vec<_> = pairs(random).iter().map(|pair| pair.map(|name| case.node(name))).collect();
    for rules in [
        Rules::plain("increasing"),
        Rules { avoid: vec![1, 40], ..Rules::plain("non-increasing") },
        Rules { max_hops: Some(4), ..Rules::plain("non-decreasing") },
        Rules { max_gap: Some(100), ..Rules::plain("decreasing") },
        Rules { max_gap: Some(900), ..Rules::plain("non-decreasing") },
        Rules::plain("up-down"),
    ] {
        let question = case.question(&rules);
        let [walked, whole, in_legs] =
            [(Strategy::Walk, 1), (Strategy::Landmarks, 1), (Strategy::Landmarks, 16)].map(
                |(strategy, threads)| {
                    let mut context = Context::new(&case.graph, &question, &Silent);
                    context.strategy = strategy;
                    let batch = Batch { pairs: &pairs, windows: &[] };
                    let answers = on_threads(threads, || uptrail_reach::reachable(&context, batch));
                    (answers.unwrap(), context.settled()[0].1)
                },
            );
        assert!(whole.0 == walked.0 && in_legs.0 == walked.0, "{rules:?}");
        assert!(
            whole.1 > 1000 && 10 * in_legs.1 >= 9 * whole.1,
            "{rules:?}: {} of {}",
            in_legs.1,
            whole.1
        );
    }
}

/// With narrow lanes, all sources make convoys with squads, and a few cut toward their targets.
#[test]
fn a_sweep_of_many_convoys_on_a_local_graph() {
    const MANY: u32 = 5000;
    let random = &mut Rng::with_seed(4);
    let case = case_of(MANY, "ring", 20, false, random);
    let plain = Rules::plain("increasing");
    for rules in [Rules { max_gap: Some(1500), ..plain.clone() }, plain] {
        for stride in [1, 4] {
            let near = |source| [source, (source + random.u32(..12)) % MANY];
            let names: Vec<_> = (0..MANY).step_by(stride).map(near).collect();
            let both_ways = names.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
            let names: Vec<_> = if stride == 1 { both_ways.collect() } else { names };
            let pairs: Vec<_> = names.iter().map(|pair| pair.map(|name| case.node(name))).collect();
            let question = case.question(&rules);
            let [swept, walked] = [Strategy::Sweep, Strategy::Walk].map(|strategy| {
                let mut context = Context::new(&case.graph, &question, &Silent);
                (context.strategy, context.memory) = (strategy, 200_000);
                let batch = Batch { pairs: &pairs, windows: &[] };
                on_threads(1, || uptrail_reach::reachable(&context, batch)).unwrap()
            });
            assert!(swept == walked, "{stride}, {rules:?}");
            assert!(swept.contains(&true) && swept.contains(&false));
            for (&[source, target], &answer) in names.iter().zip(&swept).take(8) {
                assert_eq!(answer, rules.hops_from(&case.edges, source).contains_key(&target));
            }
        }
    }
}

/// Its peaks all leave one class of nodes or all the other, so one chain cannot serve all sources.
#[test]
fn a_zigzag_between_two_classes_of_nodes() {
    let random = &mut Rng::with_seed(5);
    let row = |_| {
        let from = random.u32(..NODES);
        let to = 2 * random.u32(..NODES / 2) + (1 - from % 2);
        Row { from, to, value: random.i64(-SPREAD..=SPREAD), ..Row::default() }
    };
    let rows: Vec<_> = (0..8 * NODES).map(row).collect();
    check(&Case::new(NODES, &rows, Reading::default()), &Rules::plain("up-down"), random);
}

#[test]
fn gaps_are_tabulated_only_for_the_turn_and_the_ranks_in_use() {
    const EDGES: u32 = 200_000;
    // Two long paths with no node in common, of which the second has the last tenth of the values.
    let edge = |nth: u32| (nth + u32::from(nth >= EDGES / 10 * 9), i64::from(nth));
    let rows: Vec<_> = (0..EDGES).map(edge).map(|(from, value)| (from, from + 1, value)).collect();
    let case = Case::plain(EDGES + 2, &rows);
    let question = case.question(&Rules { max_gap: Some(1), ..Rules::plain("increasing") });
    let [start, end] = [EDGES / 10 * 9 + 1, EDGES + 1].map(|name| [case.node(name)]);
    let tenths_tabulated = |strategy, ask: &dyn Fn(&Context)| {
        let mut context = Context::new(&case.graph, &question, &Silent);
        context.strategy = strategy;
        ask(&context);
        context.tabulated_ranks() / (EDGES as usize / 10)
    };
    let reach = |context: &Context| {
        let reached = uptrail_reach::reach(context, &start.into(), Side::Source);
        assert_eq!(reached.unwrap().len() as u32, EDGES / 10);
    };
    let trace = |context: &Context| {
        let traced = uptrail_reach::trace(context, [Some(&start), Some(&end)]);
        assert_eq!(traced.unwrap().len() as u32, EDGES / 10);
    };
    let list = |context: &Context| {
        let wanted = Wanted { sources: &start, targets: None, rings: false, min_hops: 1, limit: 9 };
        let listed =
            uptrail_reach::list(context, wanted, |paths| Ok(paths.flatten().flatten().count()));
        assert_eq!(listed.unwrap(), 9);
    };
    for strategy in [Strategy::Auto, Strategy::Walk] {
        assert_eq!(tenths_tabulated(strategy, &reach), 1);
        assert_eq!(tenths_tabulated(strategy, &trace), 2);
        assert_eq!(tenths_tabulated(strategy, &list), 0);
    }
}

/// Few origins with many windows each are swept by their starts, and many origins by their entries.
#[test]
fn windows_of_their_own_on_the_edges_and_on_circuits() {
    const FEW: u32 = 24;
    let random = &mut Rng::with_seed(6);
    let case = case_of(FEW, "uniform", 8, false, random);
    for rules in [
        Rules::plain("increasing"),
        Rules { avoid: vec![1, 2], ..Rules::plain("non-increasing") },
        Rules { min_gap: Some(300), amounts: Some([5, 90]), ..Rules::plain("decreasing") },
        Rules { max_gap: Some(900), ..Rules::plain("non-decreasing") },
        Rules { min_ratio: Some(50), ..Rules::plain("increasing") },
        Rules { max_span: Some(1500), ..Rules::plain("non-increasing") },
    ] {
        for (sources, targets) in [(FEW, 3), (3, FEW)] {
            let asked = |_| ([random.u32(..sources), random.u32(..targets)], case.window(random));
            let asked: Vec<_> = (0..3000).map(asked).collect();
            let has_path = |&([source, target], window): &([u32; 2], _)| {
                Rules { window, ..rules.clone() }
                    .hops_from(&case.edges, source)
                    .contains_key(&target)
            };
            let pairs: Vec<_> = asked.iter().map(|it| it.0.map(|name| case.node(name))).collect();
            let windows: Vec<_> = asked.iter().map(|it| case.ranks(it.1)).collect();
            let (question, expected) = (case.question(&rules), asked.iter().map(has_path));
            let expected: Vec<_> = expected.collect();
            for name in Context::instruction_sets() {
                let mut context =
                    Context::new(&case.graph, &question, &Silent).with_instruction_set(name);
                context.strategy = Strategy::Sweep;
                let batch = Batch { pairs: &pairs, windows: &windows };
                let answers = on_threads(1, || uptrail_reach::reachable(&context, batch));
                assert!(answers.unwrap() == expected, "{rules:?}, {name}");
                assert_eq!(context.settled(), [("sweep", 3000)]);
            }
        }
    }
}
