//! Distances and closeness, held to the paths that the oracle lists.

use std::collections::BTreeMap;

use uptrail_compile::NodeId;
use uptrail_io::{Side, Silent};
use uptrail_reach::{Batch, Closeness, Context, Distance, Measure, Question, Strategy};

use crate::arbitrary::Asking;
use crate::case::Case;
use crate::checks::{self, Asked};
use crate::large::on_threads;
use crate::oracle::Found;

const STRATEGIES: [Strategy; 3] = [Strategy::Auto, Strategy::Sweep, Strategy::Walk];
const MEASURES: [Measure; 4] =
    [Measure::Hops, Measure::Earliest, Measure::LatestStart, Measure::Span];

/// For each of the measures, a number with its second part.
type Measured = Vec<Option<[i64; 2]>>;

fn measures_of(question: &Question) -> &'static [Measure] {
    if question.order.is_monotone() { &MEASURES } else { &MEASURES[..1] }
}

fn expected(question: &Question, measures: &[Measure], paths: &[Found]) -> Measured {
    let (paths, earliness) = (paths.iter(), |value: &[i64; 2]| checks::signed(question, *value));
    let best = |measure: &Measure| match measure {
        Measure::Hops => paths.clone().map(|path| [path.hops as i64, 0]).min(),
        Measure::Earliest => paths.clone().map(|path| path.last).min_by_key(earliness),
        Measure::LatestStart => paths.clone().map(|path| path.first).max_by_key(earliness),
        Measure::Span => paths.clone().map(|path| [(path.last[0] - path.first[0]).abs(), 0]).min(),
    };
    measures.iter().map(best).collect()
}

fn measured(case: &Case, measures: &[Measure], distance: Distance) -> Measured {
    let read = |measure: &Measure| match measure {
        Measure::Hops => distance.hops.map(|hops| [hops.into(), 0]),
        Measure::Earliest => distance.earliest.map(|rank| case.value(rank)),
        Measure::LatestStart => distance.latest_start.map(|rank| case.value(rank)),
        Measure::Span => {
            distance.span.map(|it| [case.graph.values().domain().length(it) as i64, 0])
        }
    };
    measures.iter().map(read).collect()
}

/// The paths of each pair of names that has any.
fn all_paths(case: &Case, asking: &Asking) -> BTreeMap<[u32; 2], Vec<Found>> {
    let mut all = BTreeMap::<_, Vec<_>>::new();
    for source in 0..case.nodes {
        for path in asking.rules.paths_from(&case.edges, source) {
            all.entry([source, path.to]).or_default().push(path);
        }
    }
    all
}

pub fn of_pairs(case: &Case, asking: &Asking, asked: &Asked) {
    let question = case.question(&asking.rules);
    let measures = measures_of(&question);
    let best: Vec<_> =
        asked.expected.iter().map(|it| expected(&question, measures, &it.1)).collect();
    for strategy in STRATEGIES {
        let context = checks::context(case, &question, asking, strategy);
        let distances = uptrail_reach::distances(&context, asked.batch(), measures).unwrap();
        let got: Vec<_> = distances.into_iter().map(|it| measured(case, measures, it)).collect();
        assert_eq!(got, best, "{strategy:?}");
    }
}

pub fn of_all_nodes(case: &Case, asking: &Asking) {
    let (question, all) = (case.question(&asking.rules), all_paths(case, asking));
    let nodes: Vec<_> = (0..case.graph.nodes() as NodeId).collect();
    for side in Side::BOTH {
        for measures in measures_of(&question).chunks(1).chain([measures_of(&question)]) {
            let best = |(&pair, paths): (_, &Vec<_>)| (pair, expected(&question, measures, paths));
            let best: Vec<_> = all.iter().map(best).collect();
            for strategy in STRATEGIES {
                let (context, mut got) =
                    (checks::context(case, &question, asking, strategy), Vec::new());
                let note = |origin, node, distance| {
                    let pair = [[origin, node], [node, origin]][side].map(|it| case.name(it));
                    got.push((pair, measured(case, measures, distance)));
                };
                uptrail_reach::distances_each(&context, (side, 16), measures, |each| {
                    each.of(&nodes, Some, note)
                })
                .unwrap();
                got.sort();
                assert_eq!(got, best, "{side:?}, {measures:?}, {strategy:?}");
            }
        }
        closeness(case, asking, side, &all);
    }
}

fn closeness(case: &Case, asking: &Asking, side: Side, all: &BTreeMap<[u32; 2], Vec<Found>>) {
    const UNIT: f64 = 2.5;
    const LEAD: f64 = 0.75;
    let question = case.question(&asking.rules);
    let [min, max] = asking.rules.window;
    let values =
        case.edges.iter().flat_map(|it| [it.value, it.end]).filter(|it| (min..=max).contains(it));
    let first = if question.order.falls() { values.max() } else { values.min() };
    let kinds = [
        Closeness::Hops,
        Closeness::Span { unit: UNIT },
        Closeness::Arrival { unit: UNIT, lead: LEAD },
    ];
    for kind in kinds.into_iter().filter(|kind| measures_of(&question).contains(&kind.measure())) {
        let mut sums = vec![0.0; case.graph.nodes()];
        for (pair, paths) in all.iter().filter(|(pair, _)| pair[0] != pair[1]) {
            let best = expected(&question, &[kind.measure()], paths)[0].unwrap()[0];
            sums[case.node(pair[side]) as usize] += 1.0
                / match kind {
                    Closeness::Hops => best as f64,
                    Closeness::Span { .. } => 1.0 + best as f64 / UNIT,
                    Closeness::Arrival { .. } => {
                        1.0 + (LEAD + (best - first.unwrap()).abs() as f64) / UNIT
                    }
                };
        }
        for strategy in STRATEGIES {
            let context = checks::context(case, &question, asking, strategy);
            let got = uptrail_reach::closeness(&context, side, kind).unwrap();
            assert_close(&got, &sums, format_args!("{kind:?}, {side:?}, {strategy:?}"));
        }
    }
}

pub fn assert_close(got: &[f64], expected: &[f64], what: std::fmt::Arguments<'_>) {
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-12 * b;
    assert!(
        got.len() == expected.len() && got.iter().zip(expected).all(is_close),
        "{what}: {got:?} against {expected:?}"
    );
}

/// Node 0 is further from the end of a chain than a byte can count.
#[test]
fn more_hops_than_a_byte_holds_are_counted() {
    const LEN: u32 = 600;
    let case =
        Case::plain(LEN + 1, &(0..LEN).map(|at| (at, at + 1, at.into())).collect::<Vec<_>>());
    for max_hops in [None, Some(253), Some(254), Some(255), Some(400)] {
        let question = Question { max_hops, ..Question::default() };
        let mut context = Context::new(&case.graph, &question, &Silent);
        context.strategy = Strategy::Sweep;
        let limit = max_hops.unwrap_or(LEN);
        let harmonic =
            |node| (1..=limit.min(LEN - case.name(node))).map(|it| 1.0 / f64::from(it)).sum();
        let got =
            on_threads(3, || uptrail_reach::closeness(&context, Side::Source, Closeness::Hops));
        assert_close(
            &got.unwrap(),
            &(0..=LEN).map(harmonic).collect::<Vec<_>>(),
            format_args!("{limit}"),
        );
        let pairs: Vec<_> = (1..=LEN).map(|target| [case.node(0), case.node(target)]).collect();
        let got = uptrail_reach::distances(
            &context,
            Batch { pairs: &pairs, windows: &[] },
            &MEASURES[..1],
        );
        let hops: Vec<_> = got.unwrap().iter().map(|distance| distance.hops).collect();
        assert_eq!(hops, (1..=LEN).map(|hops| (hops <= limit).then_some(hops)).collect::<Vec<_>>());
    }
}

/// The ticks fit 32 bits once they are divided, or a double, or neither.
#[test]
fn spans_are_exact_however_fine_the_values() {
    for (scale, slip) in [(1_000_000_000, 0), (1 << 33, 1), (1 << 59, 1)] {
        let rows = [(0, 1, -3 * scale), (0, 1, slip), (1, 2, 2 * scale), (2, 3, 4 * scale - slip)];
        let (case, question) = (Case::plain(4, &rows), Question::default());
        let mut context = Context::new(&case.graph, &question, &Silent);
        context.strategy = Strategy::Sweep;
        let pairs = [2, 3].map(|target| [case.node(0), case.node(target)]);
        let got = uptrail_reach::distances(
            &context,
            Batch { pairs: &pairs, windows: &[] },
            &MEASURES[3..],
        );
        let spans = [2 * scale - slip, 4 * scale - 2 * slip]
            .map(|it| Some(uptrail_io::value::Gap::of(it as u128)));
        assert_eq!(got.unwrap().iter().map(|it| it.span).collect::<Vec<_>>(), spans);
        assert_eq!(context.settled()[0].0 == "survey", scale < 1 << 59);
    }
}
