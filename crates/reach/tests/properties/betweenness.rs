//! Betweenness, held to the paths that the oracle lists one by one.

use fastrand::Rng;
use uptrail_compile::{NO_NODE, NodeId};
use uptrail_io::{ErrorKind, Result, Silent};
use uptrail_reach::{Context, Estimate, Question, Sample, Strategy};

use crate::arbitrary::Asking;
use crate::case::Case;
use crate::checks;
use crate::large::{ends_of_shape, on_threads};
use crate::measures::assert_close;
use crate::oracle::Rules;

fn expected(case: &Case, rules: &Rules, [sources, targets]: [Option<&[u32]>; 2]) -> Vec<f64> {
    let is_among = |names: Option<&[u32]>, name| names.is_none_or(|names| names.contains(&name));
    let mut sums = vec![0.0; case.graph.nodes()];
    for source in (0..case.nodes).filter(|&source| is_among(sources, source)) {
        for (target, paths) in rules.shortest_paths_from(&case.edges, source) {
            let passed = paths.iter().flat_map(|path| &path[1..]).map(|edge| edge.from);
            for node in
                passed.filter(|&it| it != source && it != target && is_among(targets, target))
            {
                sums[case.node(node) as usize] += 1.0 / paths.len() as f64;
            }
        }
    }
    sums
}

fn values(estimates: Result<Vec<Estimate>>) -> Vec<f64> {
    estimates.unwrap().iter().map(|estimate| estimate.value).collect()
}

fn of_all(
    case: &Case,
    question: &Question,
    strategy: Strategy,
    sample: Option<Sample>,
) -> Result<Vec<Estimate>> {
    let mut context = Context::new(&case.graph, question, &Silent);
    context.strategy = strategy;
    uptrail_reach::betweenness(&context, [None; 2], sample)
}

pub fn check(case: &Case, asking: &Asking) {
    let (question, seeds) = (case.question(&asking.rules), &asking.seeds[..]);
    if !question.order.is_monotone() || question.max_span.is_some() {
        let refusal = of_all(case, &question, Strategy::Auto, None).unwrap_err();
        return assert_eq!(refusal.kind(), ErrorKind::Usage);
    }
    let known = |names: &[u32]| -> Vec<NodeId> {
        names.iter().map(|&name| case.node(name)).filter(|&node| node != NO_NODE).collect()
    };
    for names in [[None; 2], [Some(seeds), None], [None, Some(seeds)]] {
        let (nodes, sums) =
            (names.map(|names| names.map(known)), expected(case, &asking.rules, names));
        for strategy in [Strategy::Auto, Strategy::Sweep, Strategy::Walk] {
            let context = checks::context(case, &question, asking, strategy);
            let got =
                uptrail_reach::betweenness(&context, nodes.each_ref().map(Option::as_deref), None);
            assert_close(&values(got), &sums, format_args!("{names:?}, {strategy:?}"));
        }
    }
}

/// From each third node to the next there are two ways, of which the first has three edges at its
/// start and the second one.
fn diamonds(count: u32) -> Case {
    let diamond = |nth: u32| {
        let (at, value) = (3 * nth, 2 * i64::from(nth));
        let [first, second] = [(at, at + 1, value), (at, at + 2, value)];
        [first, first, first, second, (at + 1, at + 3, value + 1), (at + 2, at + 3, value + 1)]
    };
    Case::plain(3 * count + 1, &(0..count).flat_map(diamond).collect::<Vec<_>>())
}

#[test]
fn more_than_two_to_the_64_paths_have_the_right_shares_and_too_many_are_refused() {
    let question = Question::default();
    for strategy in [Strategy::Sweep, Strategy::Walk] {
        let case = diamonds(400);
        let sums = values(of_all(&case, &question, strategy, None));
        // The first node reaches all that is past the first diamond, and so on.
        for nth in [0, 7, 200, 399] {
            let pairs = f64::from((3 * nth + 1) * (3 * (399 - nth) + 1));
            let got = [1, 2].map(|way| sums[case.node(3 * nth + way) as usize]);
            assert_close(&got, &[0.75 * pairs, 0.25 * pairs], format_args!("{strategy:?}"));
        }
        let refusal = of_all(&diamonds(520), &question, strategy, None).unwrap_err();
        assert!(refusal.to_string().contains("more than 1e300 paths"));
    }
}

fn skewed(nodes: u32, edges: u32) -> Case {
    let random = &mut Rng::with_seed(8);
    let row = |_| {
        let [from, to] = ends_of_shape("skewed", nodes, random);
        (from, to, random.i64(0..500))
    };
    Case::plain(nodes, &(0..edges).map(row).collect::<Vec<_>>())
}

#[test]
fn no_bit_depends_on_the_threads() {
    let case = skewed(1500, 6000);
    let question = case.question(&Rules::plain("non-decreasing"));
    let [one, several] = [1, 5].map(|threads| {
        on_threads(threads, || values(of_all(&case, &question, Strategy::Auto, None)))
    });
    assert!(one == several && one.iter().any(|&sum| sum > 1000.0));
    assert_close(
        &one,
        &values(of_all(&case, &question, Strategy::Walk, None)),
        format_args!("layers"),
    );
}

/// Over many seeds, the mean of the estimates is the truth, and their spread the standard error.
#[test]
fn a_sample_is_unbiased_and_knows_its_error() {
    const SEEDS: u64 = 3000;
    let (case, question) = (skewed(60, 400), Question::default());
    let truth = values(of_all(&case, &question, Strategy::Auto, None));
    let sampled = |seed| {
        of_all(&case, &question, Strategy::Auto, Some(Sample { sources: 12, seed })).unwrap()
    };
    let samples: Vec<_> = rayon::scope(|_| (0..SEEDS).map(sampled).collect());
    let busy: Vec<_> = (0..truth.len()).filter(|&node| truth[node] > 20.0).collect();
    assert!(busy.len() >= 5);
    for node in busy {
        let mean = |of: &dyn Fn(Estimate) -> f64| {
            samples.iter().map(|it| of(it[node])).sum::<f64>() / SEEDS as f64
        };
        let variance = mean(&|it| (it.value - truth[node]).powi(2));
        assert!(
            (mean(&|it| it.value) - truth[node]).abs() < 4.0 * (variance / SEEDS as f64).sqrt()
        );
        assert!((mean(&|it| it.standard_error.powi(2)) / variance - 1.0).abs() < 0.15);
    }
    let whole = of_all(&case, &question, Strategy::Auto, Some(Sample { sources: 60, seed: 1 }));
    assert_eq!(values(whole), truth);
}
