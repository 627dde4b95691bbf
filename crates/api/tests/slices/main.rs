//! A graph in slices gives what one index of the same edges gives.

mod arbitrary;
mod compare;

use std::collections::BTreeSet;
use std::path::Path;

use arbitrary::{Shape, Values};
use compare::require_same;
use fastrand::Rng;
use uptrail_api::{
    Graph, GraphFile, Input, Method, Options, ReadOptions, Resources, Result, Retention, Session,
    Setup, Silent, Slicing,
};

/// `base` with the rows of a CSV `text`, as one index, or in slices of so many edges in a folder.
fn compile(
    base: Option<Graph>,
    text: &str,
    read: &ReadOptions,
    retention: &Retention,
    slices: Option<(&Path, u64)>,
) -> Result<Graph> {
    let new = GraphFile::Edges(Input::bytes("edges.csv", text.as_bytes().to_vec()));
    let parts = base.map(GraphFile::Index).into_iter().chain([new]).collect();
    let mut slicing = Slicing::default();
    slicing.slice_edges = slices.map(|it| it.1);
    Graph::combine_as(
        parts,
        read,
        retention,
        slicing,
        slices.map(|it| it.0),
        &Resources::default(),
        &Silent,
    )
}

/// Each slice is synced to the disk, so one in memory is much quicker.
fn scratch() -> tempfile::TempDir {
    tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap()
}

/// The seeds to try. `UPTRAIL_SEEDS` makes them so many times more.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("UPTRAIL_SEEDS").map_or(1, |times| times.parse().unwrap())
}

#[test]
fn any_cut_gives_the_answers_of_one_index() {
    let mut counts = BTreeSet::new();
    for seed in seeds(30) {
        let (random, folder) = (&mut Rng::with_seed(seed), scratch());
        let slices = [50, 34, 22, 13].get(seed as usize % 30).copied().unwrap_or(seed % 8 + 1);
        let mut shape = Shape::arbitrary(random);
        shape.highest = shape.highest.max(slices as i64 * [20, 1, 1][seed as usize % 3]);
        let rows = slices * random.u64(2..5);
        let (text, read, keep) =
            (shape.rows(rows, 0..shape.highest, random), shape.read(), Retention::default());
        let single = compile(None, &text, &read, &keep, None).unwrap();
        let place = (&*folder.path().join("graph"), (single.edges() / slices).max(1));
        let sliced = compile(None, &text, &read, &keep, Some(place)).unwrap();
        counts.insert(sliced.slices().unwrap());
        require_same([&single, &sliced], &shape, 5, random, &format!("seed {seed}\n{text}"));
    }
    assert!(counts.contains(&1) && counts.len() > 8 && counts.last() >= Some(&45), "{counts:?}");
}

#[test]
fn adding_and_dropping_give_the_answers_of_one_index() {
    for seed in seeds(12) {
        let (random, folder) = (&mut Rng::with_seed(1000 + seed), scratch());
        let (mut shape, mut story) = (Shape::arbitrary(random), format!("seed {seed}"));
        let (place, read) = ((&*folder.path().join("graph"), random.u64(2..12)), shape.read());
        let mut graphs: [Option<Graph>; 2] = [None, None];
        for day in 0..5 {
            // Some rows are late, and each day has new nodes.
            let first = if random.bool() { 10 * day } else { random.i64(-3..=10 * day) };
            (shape.highest, shape.nodes) = (10 * day + 10, shape.nodes + 2);
            if day == 3 {
                shape.widen(random);
            }
            let text = shape.rows(random.u64(0..25), first..shape.highest, random);
            let mut keep = Retention::default();
            keep.min_value =
                (day > 1 && random.bool()).then(|| shape.value(random.i64(0..10 * day)));
            keep.max_value = (day > 1 && random.u8(..6) == 0).then(|| shape.value(10 * day + 5));
            story += &format!("\n{keep:?}\n{text}");
            let single = compile(graphs[0].clone(), &text, &read, &keep, None);
            match (single, compile(graphs[1].clone(), &text, &read, &keep, Some(place))) {
                (Ok(single), Ok(sliced)) => {
                    require_same([&single, &sliced], &shape, 2, random, &story);
                    graphs = [Some(single), Some(sliced)];
                }
                (single, sliced) => assert!(
                    single.is_err() && sliced.is_err(),
                    "{:?} {:?} {story}",
                    single.err(),
                    sliced.err()
                ),
            }
        }
    }
}

/// Small graphs always have a hub, and never fill the lanes or the lists.
#[test]
fn each_method_gives_the_answers_of_one_index_at_size() {
    let mut used = BTreeSet::new();
    for (skew, nodes, memory) in [(4, 5_000, 1 << 30), (1, 15_000, 1 << 30), (1, 3_000, 1 << 20)] {
        let (random, folder) = (&mut Rng::with_seed(nodes), scratch());
        let mut node = || (nodes as f64 * random.f64().powi(skew)) as u64;
        let text: String =
            (0..90_000).map(|row| format!("{},{},{}\n", node(), node(), row / 3)).collect();
        let pairs: Vec<_> = (0..1500).map(|_| (node(), node())).collect();
        let (read, keep) = (ReadOptions::default(), Retention::default());
        let single = compile(None, &text, &read, &keep, None).unwrap();
        let sliced =
            compile(None, &text, &read, &keep, Some((&folder.path().join("graph"), 22_000)))
                .unwrap();
        let mut setup = Setup::default();
        setup.resources.memory = memory;
        for (method, gap, hops) in [
            (Method::Search, None, None),
            (Method::Auto, Some(900), None),
            (Method::Sweep, None, Some(4)),
        ] {
            let mut options = Options::default();
            (options.method, options.max_gap, options.max_hops) =
                (method, gap.map(|it| it.to_string()), hops);
            let session = Session::new(&sliced, &options, &setup).unwrap();
            let answers =
                session.reachable(uptrail_api::Pairs::printed(pairs.iter().copied())).unwrap();
            assert!(
                answers == single.reachable(pairs.iter().copied(), &options).unwrap(),
                "{nodes} {options:?}"
            );
            used.extend(
                session.statistics().settled.into_iter().filter(|it| it.1 > 0).map(|it| it.0),
            );
        }
    }
    assert!(
        used.is_superset(&["lists to a hub", "lists to the middle", "sweep of slices"].into()),
        "{used:?}"
    );
}

#[test]
fn counts_of_pairs_fill_all_lanes() {
    let (random, folder) = (&mut Rng::with_seed(0), scratch());
    let shape = Shape {
        nodes: 1300,
        highest: 2000,
        values: Values::Integers,
        ends: true,
        ..Shape::arbitrary(random)
    };
    let (text, read, keep) =
        (shape.rows(5000, 0..shape.highest, random), shape.read(), Retention::default());
    let single = compile(None, &text, &read, &keep, None).unwrap();
    let sliced =
        compile(None, &text, &read, &keep, Some((&folder.path().join("graph"), 900))).unwrap();
    for (gap, span) in [(None, None), (Some("300"), None), (None, Some("500"))] {
        let mut options = Options::default();
        (options.method, options.max_gap, options.max_span) =
            (Method::Sweep, gap.map(Into::into), span.map(Into::into));
        for by in [uptrail_api::Direction::Forward, uptrail_api::Direction::Backward] {
            assert!(
                single.count_pairs_by(by, &options).unwrap()
                    == sliced.count_pairs_by(by, &options).unwrap()
            );
        }
    }
}

#[test]
fn a_reader_keeps_its_generation_and_a_stale_one_cannot_be_added_to() {
    let (folder, read, keep) = (scratch(), ReadOptions::default(), Retention::default());
    let place = (&*folder.path().join("graph"), 1);
    let old = compile(None, "a,b,1\nb,c,2\n", &read, &keep, Some(place)).unwrap();
    let new = compile(None, "a,b,2\nb,c,1\n", &read, &keep, Some(place)).unwrap();
    let reaches = |graph: &Graph| graph.reachable([("a", "c")], &Options::default()).unwrap();
    assert_eq!([reaches(&old), reaches(&new)], [[true], [false]]);

    let error = compile(Some(old), "c,d,3\n", &read, &keep, Some(place)).err().unwrap();
    assert!(error.to_string().contains("has been written since it was opened"), "{error}");
    // The old generation went with its last reader.
    assert_eq!(place.0.read_dir().unwrap().count(), 3);
}
