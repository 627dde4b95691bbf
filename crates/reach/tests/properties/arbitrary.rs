//! Graphs and questions for proptest to choose, and to shrink.

use std::ops::RangeInclusive;

use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use uptrail_reach::Context;

use crate::case::{Case, ORDERS, Reading, Row};
use crate::oracle::Rules;

/// Among these, ratios of a half, four fifths, one and two are met exactly.
const AMOUNTS: [i128; 9] = [-10, -8, 0, 4, 5, 8, 10, 16, 20];
/// Whole amounts, cents, and amounts of more than 38 digits.
const UNITS: [&str; 3] = ["", "e-2", "00000000000000000000"];

/// A graph and some questions about it.
#[derive(Clone, Debug)]
pub struct Trial {
    pub rows: Vec<Row>,
    pub reading: Reading,
    pub questions: Vec<Asking>,
}

/// A question, and what else varies in asking it.
#[derive(Clone, Debug)]
pub struct Asking {
    pub rules: Rules,
    /// Windows that the pairs take in turn, if they have their own.
    pub own_windows: Option<Vec<[i64; 2]>>,
    pub seeds: Vec<u32>,
    pub instruction_set: &'static str,
    /// The memory for landmark lists, if so little that they take several rounds or do not fit.
    pub list_room: Option<usize>,
}

/// What the graphs of a trial are like.
#[derive(Clone, Copy, Debug)]
pub struct Kind {
    pub nodes: u32,
    /// Values are within this of zero.
    pub spread: i64,
    pub reading: Reading,
    /// Whether amounts pass 64 bits, and miss a ratio by one in their last digit.
    pub has_long_amounts: bool,
    /// How many labels there can be. Some pairs share more than one round of alternatives takes.
    pub labels: u32,
}

/// Kinds with one of these `spreads`. Some have a value alone, and most carry more.
pub fn kind(nodes: RangeInclusive<u32>, spreads: &'static [i64]) -> impl Strategy<Value = Kind> {
    let flag = proptest::bool::weighted;
    let reading = (flag(0.2), flag(0.2), flag(0.35), flag(0.3), weighted(0.45, select(&UNITS[..])));
    let reading =
        reading.prop_map(|(undirected, has_serials, has_ends, has_labels, amount_unit)| Reading {
            undirected,
            has_serials,
            has_ends,
            has_labels,
            amount_unit,
        });
    (nodes, select(spreads), reading, flag(0.4), select(&[2, 2, 3, 12][..])).prop_map(
        |(nodes, spread, reading, has_long_amounts, labels)| Kind {
            nodes,
            spread,
            reading,
            has_long_amounts,
            labels,
        },
    )
}

fn amount(kind: Kind) -> impl Strategy<Value = i128> + use<> {
    (select(&AMOUNTS[..]), select(&[-1, 0, 0, 0, 1][..])).prop_map(move |(amount, slip)| {
        if kind.has_long_amounts { amount * 10_i128.pow(20) + slip } else { amount }
    })
}

/// Half of the edges have no length.
pub fn row(kind: Kind) -> impl Strategy<Value = Row> + use<> {
    let Kind { nodes, spread, .. } = kind;
    let length = (-1 - spread / 3..=1 + spread / 3).prop_map(|length: i64| length.max(0));
    (0..nodes, 0..nodes, -spread..=spread, 0..3_i64, length, amount(kind), 0..kind.labels).prop_map(
        |(from, to, value, serial, length, amount, label)| Row {
            from,
            to,
            value,
            serial,
            length,
            amount,
            label,
        },
    )
}

/// Questions that have a meaning on graphs of this `kind`.
pub fn asking(kind: Kind, hops: RangeInclusive<usize>) -> impl Strategy<Value = Asking> + use<> {
    let Kind { nodes, spread, reading, .. } = kind;
    let window = move || [-spread - 1..=spread / 2, -spread / 2..=spread + 1];
    let now_and_then = 0.35;
    let rules = (
        select(&ORDERS[..if reading.has_ends { 2 } else { 7 }]),
        weighted(now_and_then, window()),
        weighted(now_and_then, hops),
        [
            weighted(0.2, 0..=1 + spread / 3),
            weighted(now_and_then, 0..=spread),
            weighted(now_and_then, 0..=2 * spread),
        ],
        weighted(now_and_then, vec(0..nodes, 1..=1 + nodes.isqrt() as usize)),
        weighted(now_and_then, [amount(kind), amount(kind)]),
        [
            weighted(now_and_then, select(&[0, 50, 80, 100][..])),
            weighted(now_and_then, select(&[0, 80, 100, 125, 200][..])),
        ],
        (weighted(now_and_then, vec(0..kind.labels, 1..=3)), proptest::bool::weighted(0.7)),
    );
    let rules = rules.prop_map(
        move |(
            order,
            window,
            max_hops,
            [min_gap, max_gap, max_span],
            avoid,
            amounts,
            [min_ratio, max_ratio],
            (labels, same_label),
        )| Rules {
            order,
            window: window.unwrap_or([i64::MIN, i64::MAX]),
            max_hops,
            min_gap,
            max_gap,
            max_span: max_span.filter(|_| ORDERS[..4].contains(&order)),
            amounts: reading.amount_unit.and(amounts).map(|[a, b]| [a.min(b), a.max(b)]),
            min_ratio: reading.amount_unit.and(min_ratio),
            max_ratio: reading.amount_unit.and(max_ratio),
            avoid: avoid.unwrap_or_default(),
            labels: labels.filter(|_| reading.has_labels),
            same_label: same_label && reading.has_labels,
        },
    );
    let rest = (
        weighted(0.25, vec(window(), 1..6)),
        vec(0..nodes, 0..4),
        select(Context::instruction_sets().collect::<Vec<_>>()),
        weighted(0.5, 0..200_usize),
    );
    (rules, rest).prop_map(|(rules, (own_windows, seeds, instruction_set, list_room))| Asking {
        rules,
        own_windows,
        seeds,
        instruction_set,
        list_room,
    })
}

/// A graph of `rows`, with several questions since compiling takes longer than answering.
pub fn trial(
    reading: Reading,
    rows: impl Strategy<Value = Vec<Row>>,
    questions: impl Strategy<Value = Vec<Asking>>,
) -> impl Strategy<Value = Trial> {
    (rows, questions).prop_map(move |(rows, questions)| Trial { rows, reading, questions })
}

/// Runs `check` on each question of `count` trials, the same ones every time.
pub fn for_each(
    count: u32,
    nodes: u32,
    trials: impl Strategy<Value = Trial> + Send,
    check: impl Fn(&Case, &Asking) + Send,
) {
    let config = Config {
        cases: count,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    // Inside the thread pool, so that each call need not enter it.
    let outcome = rayon::scope(move |_| {
        TestRunner::new(config).run(&trials, |trial| {
            let case = Case::new(nodes, &trial.rows, trial.reading);
            trial.questions.iter().for_each(|asking| check(&case, asking));
            Ok(())
        })
    });
    if let Err(smallest) = outcome {
        panic!("{smallest}");
    }
}
