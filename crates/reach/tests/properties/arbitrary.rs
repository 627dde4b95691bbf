//! Graphs and questions for proptest to choose, and to shrink.

use std::ops::RangeInclusive;

use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::case::{Case, ORDERS};
use crate::oracle::Rules;

pub type Row = (u32, u32, i64);

/// A graph and some questions about it.
#[derive(Clone, Debug)]
pub struct Trial {
    pub rows: Vec<Row>,
    pub undirected: bool,
    pub questions: Vec<Asking>,
}

/// A question, and what else varies in asking it.
#[derive(Clone, Debug)]
pub struct Asking {
    pub rules: Rules,
    /// Windows that the pairs take in turn, if they have their own.
    pub own_windows: Option<Vec<[i64; 2]>>,
    pub seeds: Vec<u32>,
    pub portable: bool,
    /// The memory for landmark lists, if so little that they take several rounds or do not fit.
    pub list_room: Option<usize>,
}

/// Questions about nodes below `nodes` and values within `spread` of zero.
pub fn asking(
    nodes: u32,
    spread: i64,
    hops: RangeInclusive<usize>,
) -> impl Strategy<Value = Asking> + use<> {
    let window = move || [-spread - 1..=spread / 2, -spread / 2..=spread + 1];
    let now_and_then = 0.35;
    let rules = (
        select(&ORDERS[..]),
        weighted(now_and_then, window()),
        weighted(now_and_then, hops),
        weighted(now_and_then, 0..=spread),
        weighted(now_and_then, vec(0..nodes, 1..=1 + nodes.isqrt() as usize)),
    );
    let rules = rules.prop_map(|(order, window, max_hops, max_gap, avoid)| Rules {
        order,
        window: window.unwrap_or([i64::MIN, i64::MAX]),
        max_hops,
        max_gap,
        avoid: avoid.unwrap_or_default(),
    });
    let rest = (
        weighted(0.25, vec(window(), 1..6)),
        vec(0..nodes, 0..4),
        any::<bool>(),
        weighted(0.5, 0..200_usize),
    );
    (rules, rest).prop_map(|(rules, (own_windows, seeds, portable, list_room))| Asking {
        rules,
        own_windows,
        seeds,
        portable,
        list_room,
    })
}

/// A graph of `rows`, with several questions since compiling takes longer than answering.
pub fn trial(
    rows: impl Strategy<Value = Vec<Row>>,
    questions: impl Strategy<Value = Vec<Asking>>,
) -> impl Strategy<Value = Trial> {
    (rows, proptest::bool::weighted(0.2), questions)
        .prop_map(|(rows, undirected, questions)| Trial { rows, undirected, questions })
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
            let case = Case::new(nodes, &trial.rows, trial.undirected);
            trial.questions.iter().for_each(|asking| check(&case, asking));
            Ok(())
        })
    });
    if let Err(smallest) = outcome {
        panic!("{smallest}");
    }
}
