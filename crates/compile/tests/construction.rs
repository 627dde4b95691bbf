//! The index and the exports against a literal run of the paper's Algorithm 1.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use fastrand::Rng;
use uptrail_compile::export::{ExportOptions, Form, export};
use uptrail_compile::{LeveledGraph, Target};
use uptrail_io::{Input, ReadOptions, Resources, Silent};

/// A source, a target, a value and an end.
type Row = (u32, u32, i64, i64);
/// A node and its level; `None` is ⊥.
type Leveled = (u32, Option<i64>);

fn compile(rows: &[Row]) -> LeveledGraph {
    let line = |(from, to, value, end): &Row| format!("{from},{to},{value},{end}\n");
    let text: String = rows.iter().map(line).collect();
    let mut options = ReadOptions::default();
    options.value = Some("3".into());
    options.end_value.extend(rows.iter().any(|row| row.2 != row.3).then(|| "4".into()));
    let (input, resources) = (Input::bytes("rows", text.into_bytes()), Resources::default());
    let list = uptrail_io::edges::read(vec![input], &options, &resources, &Silent).unwrap();
    let graph =
        uptrail_compile::build(list, Target::new(None, &resources).unwrap(), &resources, &Silent)
            .unwrap();
    graph.verify(&Silent).unwrap();
    graph
}

fn instant((from, to, value): (u32, u32, i64)) -> Row {
    (from, to, value, value)
}

fn random_rows(seed: u64, with_ends: bool) -> Vec<Row> {
    let mut random = Rng::with_seed(seed);
    let (nodes, spread, len) = (random.u32(1..8), random.i64(0..6), random.usize(..24));
    let row = |_| {
        let value = random.i64(-spread..=spread);
        let length = if with_ends { random.i64(0..3) } else { 0 };
        (random.u32(..nodes), random.u32(..nodes), value, value + length)
    };
    (0..len).map(row).collect()
}

/// The leveled nodes, and the leveled edges with the row that each comes from.
fn algorithm_1(
    rows: &[Row],
    before: fn(&i64, &i64) -> bool,
) -> (BTreeSet<Leveled>, Vec<(Leveled, Leveled, usize)>) {
    let mut levels: HashMap<u32, BTreeSet<Option<i64>>> = HashMap::new();
    for node in rows.iter().flat_map(|row| [row.0, row.1]) {
        levels.insert(node, [None].into());
    }
    for &(_, v, _, end) in rows {
        levels.get_mut(&v).unwrap().insert(Some(end));
    }
    let nodes =
        levels.iter().flat_map(|(&v, all)| all.iter().map(move |&level| (v, level))).collect();
    let mut edges = Vec::new();
    for (row, &(u, v, j, end)) in rows.iter().enumerate() {
        for &level in levels[&u].iter().filter(|level| level.is_none_or(|level| before(&level, &j)))
        {
            edges.push(((u, level), (v, Some(end)), row + 1));
        }
    }
    edges.sort();
    (nodes, edges)
}

#[test]
fn the_papers_example_has_seven_nodes_and_six_edges() {
    let graph = compile(&[(1, 3, 100), (3, 2, 300), (1, 2, 600), (2, 3, 400)].map(instant));
    assert_eq!((graph.leveled_nodes(), graph.leveled_edges()), (7, 6));
}

#[test]
fn nodes_and_successors_are_those_of_algorithm_1() {
    for seed in 0..500 {
        let rows = random_rows(seed, seed % 3 == 0);
        let graph = compile(&rows);
        let leveled = |node, level: Option<u32>| -> Leveled {
            (
                graph.names().get(node).to_string().parse().unwrap(),
                level.map(|it| graph.values().key(it) as i64),
            )
        };
        let (mut nodes, mut edges) = (BTreeSet::new(), Vec::new());
        for node in 0..graph.nodes() as u32 {
            let levels: BTreeSet<_> =
                graph.incoming().run(node).iter().map(|it| Some(it.rank)).chain([None]).collect();
            for level in levels {
                nodes.insert(leveled(node, level));
                let successors = graph.successors(node, level);
                edges.extend(
                    successors
                        .map(|edge| (leveled(node, level), leveled(edge.node, Some(edge.rank)))),
                );
            }
        }
        edges.sort();
        let (expected_nodes, expected_edges) = algorithm_1(&rows, i64::lt);
        assert_eq!(
            (graph.leveled_nodes(), graph.leveled_edges()),
            (nodes.len() as u64, edges.len() as u64)
        );
        assert_eq!(nodes, expected_nodes, "seed {seed}");
        assert_eq!(
            edges,
            expected_edges.iter().map(|edge| (edge.0, edge.1)).collect::<Vec<_>>(),
            "seed {seed}"
        );
    }
}

#[test]
fn a_hubs_leveled_edges_are_counted_without_being_made() {
    const DEGREE: u32 = 100_000;
    let rows = (1..=DEGREE)
        .flat_map(|at| [(at, 0, 2 * i64::from(at)), (0, DEGREE + at, 2 * i64::from(at) + 1)]);
    let degree = u64::from(DEGREE);
    assert_eq!(
        compile(&rows.map(instant).collect::<Vec<_>>()).leveled_edges(),
        degree * (degree + 1) / 2 + 2 * degree
    );
}

fn table(dir: &Path, name: &str, header: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(dir.join(name)).unwrap();
    assert_eq!(text.lines().next(), Some(header));
    text.lines().skip(1).map(|line| line.split(',').map(str::to_owned).collect()).collect()
}

/// The (s, t) for which a start of s reaches an arrival of t.
fn joined<T: Ord + Copy>(
    starts: &[(u32, T)],
    edges: &[(T, T)],
    arrival: impl Fn(T) -> Option<u32>,
) -> BTreeSet<(u32, u32)> {
    let mut pairs = BTreeSet::new();
    for &(source, start) in starts {
        let (mut seen, mut stack) = (BTreeSet::new(), vec![start]);
        while let Some(at) = stack.pop() {
            pairs.extend(arrival(at).map(|target| (source, target)));
            stack.extend(
                edges.iter().filter(|edge| edge.0 == at && seen.insert(edge.1)).map(|edge| edge.1),
            );
        }
    }
    pairs
}

#[test]
fn the_full_export_is_algorithm_1_and_the_compact_one_reaches_the_same() {
    let orders = [
        ("increasing", i64::lt as fn(&i64, &i64) -> bool),
        ("non-decreasing", i64::le),
        ("decreasing", i64::gt),
        ("non-increasing", i64::ge),
    ];
    for (seed, (order, before)) in (0..300).zip(orders.into_iter().cycle()) {
        let rises = before(&0, &1);
        let rows = random_rows(seed, rises && seed % 3 == 0);
        let (graph, (nodes, edges)) = (compile(&rows), algorithm_1(&rows, before));
        let starts: Vec<_> =
            nodes.iter().filter(|node| node.1.is_none()).map(|&node| (node.0, node)).collect();
        let ends: Vec<_> = edges.iter().map(|edge| (edge.0, edge.1)).collect();
        let expected = joined(&starts, &ends, |(node, level)| level.map(|_| node));
        for form in [Form::Full, Form::Compact] {
            let (dir, mut options) = (tempfile::tempdir().unwrap(), ExportOptions::default());
            (options.form, options.order) = (form, order.parse().unwrap());
            export(&graph, dir.path(), &options, &Silent).unwrap();
            let node_rows = table(dir.path(), "nodes.csv", "id,node,level,kind");
            let edge_rows = table(dir.path(), "edges.csv", "from,to,value,row");
            let id = |text: &String| text.parse::<usize>().unwrap();
            assert!(
                node_rows
                    .iter()
                    .enumerate()
                    .all(|(at, row)| id(&row[0]) == at && row[2].is_empty() == (row[3] == "start"))
            );
            let leveled = |at: usize| -> Leveled {
                (node_rows[at][1].parse().unwrap(), node_rows[at][2].parse().ok())
            };
            if form == Form::Full {
                let mut got: Vec<_> = edge_rows
                    .iter()
                    .map(|row| (leveled(id(&row[0])), leveled(id(&row[1])), id(&row[3])))
                    .collect();
                got.sort();
                assert_eq!(got, edges, "seed {seed}");
                assert_eq!(
                    ((0..node_rows.len()).map(leveled).collect(), node_rows.len()),
                    (nodes.clone(), nodes.len())
                );
                assert!(edge_rows.iter().all(|row| row[2] == rows[id(&row[3]) - 1].2.to_string()));
            } else {
                assert!(
                    node_rows.len() <= graph.nodes() + 2 * rows.len()
                        && edge_rows.len() <= 3 * rows.len()
                );
            }
            let of_kind = |at: usize, kind: &str| (node_rows[at][3] == kind).then(|| leveled(at).0);
            let starts: Vec<_> =
                (0..node_rows.len()).filter_map(|at| Some((of_kind(at, "start")?, at))).collect();
            let links: Vec<_> = edge_rows.iter().map(|row| (id(&row[0]), id(&row[1]))).collect();
            assert_eq!(
                joined(&starts, &links, |at| of_kind(at, "arrival")),
                expected,
                "seed {seed}, {form:?}"
            );

            // The size that is checked beforehand is the size that is written.
            let Some(fewer) = edge_rows.len().checked_sub(1) else { continue };
            options.max_edges = Some(fewer as u64);
            let refusal = export(&graph, &dir.path().join("more"), &options, &Silent).unwrap_err();
            assert!(refusal.to_string().contains(&format!("would have {} edges", edge_rows.len())));
        }
    }
}

#[test]
fn many_windows_are_each_as_one_alone() {
    for seed in 0..100 {
        let graph = compile(&random_rows(seed, seed % 2 == 0));
        let keys = (-8..9).chain([i128::MIN, i128::MAX]);
        let bounds: Vec<_> =
            keys.clone().flat_map(|min| keys.clone().map(move |max| [min, max])).collect();
        let alone: Vec<_> = bounds.iter().map(|&bounds| graph.values().window(bounds)).collect();
        assert_eq!(graph.values().windows(&bounds), alone, "seed {seed}");
    }
}
