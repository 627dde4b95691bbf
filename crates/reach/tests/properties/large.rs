//! What small graphs cannot show: full lanes, sparse passes, the planner's choices, huge counts.

use std::collections::BTreeSet;

use fastrand::Rng;
use uptrail_io::{ErrorKind, Side, Silent};
use uptrail_reach::{Batch, Best, Context, Path, PathCount, Question, Strategy};

use crate::case::{Case, ORDERS};
use crate::oracle::Rules;

pub fn ends_of_shape(shape: &str, nodes: u32, random: &mut Rng) -> [u32; 2] {
    let [a, b] = [(); 2].map(|()| match shape {
        "skewed" => (f64::from(nodes) * random.f64().powi(4)) as u32,
        _ => random.u32(..nodes),
    });
    [a, if shape == "ring" { (a + nodes + random.u32(..5) - 2) % nodes } else { b }]
}

fn shaped(shape: &str, nodes: u32, degree: u32, spread: i64, random: &mut Rng) -> Case {
    let row = |_| {
        let [a, b] = ends_of_shape(shape, nodes, random);
        (a, b, random.i64(-spread..=spread))
    };
    let mut rows: Vec<_> = (0..nodes * degree).map(row).collect();
    rows.sort_by_key(|row| row.2);
    Case::plain(nodes, &rows)
}

fn plain_rules(case: &Case, order: &'static str, random: &mut Rng) -> Rules {
    Rules { max_hops: None, max_gap: None, ..case.rules(order, random) }
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

#[test]
fn lanes_hold_511_512_and_513_origins() {
    let random = &mut Rng::with_seed(1);
    let case = shaped("uniform", 600, 8, 40, random);
    let rules = Rules::plain("increasing");
    let reached: Vec<_> =
        (0..600).map(|source| rules.reached_from(&case.edges, source, 600)).collect();
    let question = Question::default();
    for (origins, flip) in
        [1, 64, 65, 511, 512, 513].into_iter().flat_map(|it| [(it, false), (it, true)])
    {
        let names = (0..origins).flat_map(|a| (0..600).step_by(7).map(move |b| [a, (a + b) % 600]));
        let names: Vec<[u32; 2]> = names.map(|[a, b]| if flip { [b, a] } else { [a, b] }).collect();
        let pairs: Vec<_> = names.iter().map(|pair| pair.map(|name| case.node(name))).collect();
        let expected: Vec<_> =
            names.iter().map(|&[s, t]| reached[s as usize][t as usize]).collect();
        for (threads, instruction_set) in [3, 1, 1].into_iter().zip(Context::instruction_sets()) {
            let mut context = Context::new(&case.graph, &question, &Silent);
            context.strategy = Strategy::Sweep;
            let context = context.with_instruction_set(instruction_set);
            let answers = on_threads(threads, || {
                uptrail_reach::reachable(&context, Batch { pairs: &pairs, windows: &[] })
            });
            assert_eq!(answers.unwrap(), expected, "{origins} origins, flipped: {flip}");
        }
    }
}

#[test]
fn methods_agree_with_the_oracle_on_every_shape() {
    let shapes = [
        ("skewed", 6, 100_000),
        ("skewed", 6, 30),
        ("uniform", 5, 2000),
        ("uniform", 2, 1),
        ("ring", 30, 9000),
        ("ring", 9, 400),
    ];
    for (seed, (shape, degree, spread)) in (0..).zip(shapes) {
        let random = &mut Rng::with_seed(seed);
        let case = shaped(shape, 700, degree, spread, random);
        for order in &ORDERS[..4] {
            let rules = plain_rules(&case, order, random);
            let reached: Vec<_> =
                (0..700).map(|source| rules.reached_from(&case.edges, source, 700)).collect();
            let question = case.question(&rules);
            for (count, method) in [20, 6000].into_iter().flat_map(|count| {
                [Strategy::Auto, Strategy::Sweep, Strategy::Search, Strategy::Landmarks]
                    .map(|it| (count, it))
            }) {
                let near = |random: &mut Rng, source| {
                    (source + [random.u32(..9), random.u32(..700)][random.usize(..2)]) % 700
                };
                let names: Vec<_> = (0..count)
                    .map(|_| {
                        let source = random.u32(..700);
                        [source, near(random, source)]
                    })
                    .collect();
                let pairs: Vec<_> =
                    names.iter().map(|pair| pair.map(|name| case.node(name))).collect();
                let mut context = Context::new(&case.graph, &question, &Silent);
                (context.strategy, context.memory) = (method, 16 << 20);
                let answers =
                    uptrail_reach::reachable(&context, Batch { pairs: &pairs, windows: &[] })
                        .unwrap();
                let wrong = names
                    .iter()
                    .zip(answers)
                    .find(|&(&[s, t], answer)| reached[s as usize][t as usize] != answer);
                assert_eq!(wrong, None, "{shape}, {spread}, {method:?}, {rules:?}");
            }
            let others = |node| {
                let source = case.name(node) as usize;
                (0..700).filter(|&target| target != source && reached[source][target]).count()
                    as u32
            };
            let counts = uptrail_reach::count_pairs(
                &Context::new(&case.graph, &question, &Silent),
                Side::Source,
            );
            assert_eq!(
                counts.unwrap(),
                (0..case.graph.nodes() as u32).map(others).collect::<Vec<_>>()
            );
        }
    }
}

#[test]
fn the_planner_uses_every_method_and_changes_no_answer() {
    let mut used = BTreeSet::new();
    for (shape, nodes, degree) in [
        ("skewed", 20_000, 10),
        ("uniform", 40_000, 5),
        ("uniform", 20_000, 18),
        ("ring", 4000, 200),
    ] {
        let random = &mut Rng::with_seed(5);
        let case = shaped(shape, nodes, degree, 1 << 30, random);
        let pairs: Vec<_> =
            (0..80_000).map(|_| [(); 2].map(|()| case.node(random.u32(..nodes)))).collect();
        // Most rows share one window, and some have their own.
        let window =
            |row| if row % 50 == 0 { case.window(random) } else { [-(1 << 30) + 9999, 1 << 30] };
        let windows: Vec<_> =
            (0..pairs.len()).map(window).map(|window| case.ranks(window)).collect();
        let question = Question::default();
        let [auto, sweep] = [Strategy::Auto, Strategy::Sweep].map(|method| {
            let mut context = Context::new(&case.graph, &question, &Silent);
            context.strategy = method;
            let answers = on_threads(2, || {
                uptrail_reach::reachable(&context, Batch { pairs: &pairs, windows: &windows })
            });
            used.extend(
                context
                    .settled()
                    .into_iter()
                    .filter(|it| method == Strategy::Auto && it.1 > 0)
                    .map(|it| it.0),
            );
            answers.unwrap()
        });
        assert!(auto == sweep, "{shape}");
    }
    let all = ["bounds", "hub landmarks", "landmark lists", "middle landmarks", "search", "sweep"];
    assert_eq!(used, all.into());
}

#[test]
fn a_small_budget_narrows_the_lanes_or_leaves_them_out() {
    let random = &mut Rng::with_seed(2);
    let case = shaped("uniform", 2000, 12, 500, random);
    let pairs: Vec<_> =
        (0..5000).map(|_| [(); 2].map(|()| case.node(random.u32(..2000)))).collect();
    let question = Question::default();
    let answer = |method, memory| {
        let mut context = Context::new(&case.graph, &question, &Silent);
        (context.strategy, context.memory) = (method, memory);
        uptrail_reach::reachable(&context, Batch { pairs: &pairs, windows: &[] })
    };
    let expected = answer(Strategy::Search, usize::MAX).unwrap();
    assert_eq!(answer(Strategy::Sweep, 60_000).unwrap(), expected);
    assert_eq!(answer(Strategy::Landmarks, 1_500_000).unwrap(), expected);
    assert_eq!(answer(Strategy::Auto, 1000).unwrap(), expected);
    assert_eq!(answer(Strategy::Sweep, 1000).unwrap_err().kind(), ErrorKind::Memory);
}

#[test]
fn a_long_chain_of_ties_is_closed_in_either_direction() {
    const LEN: u32 = 50_000;
    for flip in [false, true] {
        let rows: Vec<_> =
            (0..LEN).map(|at| if flip { (at + 1, at, 7) } else { (at, at + 1, 7) }).collect();
        let case = Case::plain(LEN + 1, &rows);
        let question = Question { order: "non-decreasing".parse().unwrap(), ..Question::default() };
        for method in [Strategy::Sweep, Strategy::Search] {
            let mut context = Context::new(&case.graph, &question, &Silent);
            context.strategy = method;
            let pairs = [[0, LEN], [LEN, 0]].map(|pair| pair.map(|name| case.node(name)));
            assert_eq!(
                uptrail_reach::reachable(&context, Batch { pairs: &pairs, windows: &[] }).unwrap(),
                [!flip, flip]
            );
        }
    }
}

#[test]
fn path_counts_are_exact_below_two_to_the_128_and_close_beyond() {
    // Every non-empty subset of k self-loops with distinct values is a path.
    let count = |loops: i64| {
        let case = Case::plain(1, &(0..loops).map(|value| (0, 0, value)).collect::<Vec<_>>());
        uptrail_reach::count_paths(&Context::new(&case.graph, &Question::default(), &Silent))
            .unwrap()
    };
    assert_eq!(count(128), PathCount::Exact(u128::MAX));
    assert_eq!(count(129).to_string(), "6.805647e38");
    assert_eq!(count(10_000).to_string(), "1.995063e3010");
}

/// A byte counts up to 254 hops. The path is one tie with a cycle, or has a value for each edge.
#[test]
fn hop_limits_around_255_are_exact_on_every_instruction_set() {
    const LEN: u32 = 300;
    for (order, step) in [("increasing", 1), ("non-decreasing", 0), ("non-increasing", -1)] {
        let edge = |at: u32| (at, (at + 1) % LEN, i64::from(at) * step);
        let case = Case::plain(LEN, &(0..LEN).map(edge).collect::<Vec<_>>());
        let pairs: Vec<_> = (0..LEN).map(|target| [case.node(0), case.node(target)]).collect();
        for (max_hops, max_gap) in
            [254, 255, 256, 300].map(|it| [(it, None), (it, Some(1))]).concat()
        {
            let rules = Rules { max_hops: Some(max_hops), max_gap, ..Rules::plain(order) };
            let (question, reached) = (case.question(&rules), rules.hops_from(&case.edges, 0));
            let expected: Vec<_> = (0..LEN).map(|target| reached.contains_key(&target)).collect();
            assert_eq!(reached.len(), max_hops);
            for name in Context::instruction_sets() {
                let mut context =
                    Context::new(&case.graph, &question, &Silent).with_instruction_set(name);
                context.strategy = Strategy::Sweep;
                let answers =
                    uptrail_reach::reachable(&context, Batch { pairs: &pairs, windows: &[] });
                assert_eq!(answers.unwrap(), expected, "{rules:?}, {name}");
                // A long tie has no circuit under so many hops.
                assert!(
                    context.settled() == [("sweep", LEN.into())] || step == 0 && max_gap.is_some()
                );
                let counts = uptrail_reach::count_pairs(&context, Side::Source).unwrap();
                assert_eq!(counts[case.node(0) as usize] as usize, max_hops.min(299));
            }
        }
    }
}

/// No method that needs more takes part, and those that remain find paths that are as good.
#[test]
fn labels_of_numbers_give_way_to_other_methods_when_memory_is_short() {
    let random = &mut Rng::with_seed(3);
    let case = shaped("uniform", 2000, 12, 500, random);
    let pairs: Vec<_> =
        (0..3000).map(|_| [(); 2].map(|()| case.node(random.u32(..2000)))).collect();
    let (question, batch) = (Question::default(), Batch { pairs: &pairs, windows: &[] });
    let value = |rank| case.value(rank)[0];
    for (best, counts_start) in [(Best::Earliest, 0), (Best::ShortestSpan, 1)] {
        let cost = |path: &Path| {
            let [first, last] = [path.edges[0], path.edges[path.edges.len() - 1]];
            value(last.ranks[1]) - counts_start * value(first.ranks[0])
        };
        let [ample, short] = [usize::MAX, 100_000].map(|memory| {
            let mut context = Context::new(&case.graph, &question, &Silent);
            (context.strategy, context.memory) = (Strategy::Sweep, memory);
            let paths = uptrail_reach::paths(&context, batch, best).unwrap();
            let has_walked = context.settled().iter().any(|it| it.0 == "walk");
            assert_eq!(has_walked, memory < usize::MAX);
            paths.iter().map(|path| path.as_ref().map(cost)).collect::<Vec<_>>()
        });
        assert!(ample == short && ample.iter().any(Option::is_some));
    }
}

#[test]
fn the_halves_settle_a_hop_limit_and_leave_the_pairs_with_too_many_paths() {
    let random = &mut Rng::with_seed(4);
    for (shape, settles_all) in [("uniform", true), ("skewed", false)] {
        let case = shaped(shape, 600, 10, 100_000, random);
        let rules = Rules { max_hops: Some(6), ..Rules::plain("increasing") };
        let (mut pairs, mut expected) = (Vec::new(), Vec::new());
        for source in [0, 1, 300] {
            let reached = rules.hops_from(&case.edges, source);
            pairs.extend((0..600).map(|target| [case.node(source), case.node(target)]));
            expected.extend((0..600).map(|target| reached.contains_key(&target)));
        }
        let question = case.question(&rules);
        let mut context = Context::new(&case.graph, &question, &Silent);
        context.strategy = Strategy::Halves;
        let answers = uptrail_reach::reachable(&context, Batch { pairs: &pairs, windows: &[] });
        assert!(answers.unwrap() == expected, "{shape}");
        assert_eq!(context.settled()[0] == ("halves", 1800), settles_all);
    }
}
