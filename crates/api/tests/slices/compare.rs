//! Asks two graphs everything.

use fastrand::Rng;
use uptrail_api::{
    Best, Between, BetweennessOptions, ClosenessMeasure, ClosenessOptions, Direction, Format,
    Graph, Info, Input, ListOptions, Message, Monitor, Options, Seeds, Session, Setup, Silent,
    Table,
};

use crate::arbitrary::Shape;

/// Files and nodes to ask about.
struct Asked {
    pairs: String,
    bounded_pairs: String,
    bounded_seeds: String,
    nodes: [String; 3],
}

impl Asked {
    fn new(shape: &Shape, graph: &Graph, random: &mut Rng) -> Self {
        let mut known = || {
            (0..20).map(|_| shape.node(random)).find(|it| graph.contains(it)).unwrap_or_default()
        };
        let (nodes, seeds) = ([(); 3].map(|()| known()), [(); 4].map(|()| known()));
        let pairs: Vec<_> =
            (0..40).map(|_| format!("{},{}", shape.node(random), shape.node(random))).collect();
        let mut bounded = |row: &String| {
            format!("{row},{},{}\n", shape.own_bound(random), shape.own_bound(random))
        };
        Self {
            pairs: format!("source,target\n{}\nnobody,1\n", pairs.join("\n")),
            bounded_pairs: "source,target,min_value,max_value\n".to_owned()
                + &pairs.iter().map(&mut bounded).collect::<String>(),
            bounded_seeds: "node,min_value,max_value\n".to_owned()
                + &seeds.iter().map(&mut bounded).collect::<String>(),
            nodes,
        }
    }
}

fn file(text: &str) -> Input {
    Input::bytes("asked.csv", text.as_bytes().to_vec())
}

/// Its lines, or its error.
fn lines(table: Table<'_>) -> Vec<String> {
    let mut text = Vec::new();
    match table.write(&mut text, "memory", Format::Csv, &Silent) {
        Ok(()) => String::from_utf8(text).unwrap().lines().map(Into::into).collect(),
        Err(error) => vec![error.to_string()],
    }
}

/// Sums of floats depend a little on the order of the nodes.
fn rounded(table: Table<'_>) -> Vec<String> {
    let round =
        |line: String| match line.split_once(',').map(|(node, it)| (node, it.parse::<f64>())) {
            Some((node, Ok(number))) => format!("{node},{:.5e}", number * 1.000_000_123),
            _ => line,
        };
    lines(table).into_iter().map(round).collect()
}

/// Of paths that are equally good, either may be given. So only the first cells count.
fn first_cells(table: Table<'_>, cells: usize) -> Vec<String> {
    lines(table)
        .iter()
        .map(|line| line.split(',').take(cells).collect::<Vec<_>>().join(","))
        .collect()
}

/// What each command gives, and then the warnings.
fn answers(graph: &Graph, options: &Options, asked: &Asked) -> Vec<(&'static str, Vec<String>)> {
    let (monitor, mut setup, mut with_paths) =
        (Monitor::default(), Setup::default(), options.clone());
    (setup.progress, with_paths.path) = (&monitor, Some(Best::FewestHops));
    let (session, for_paths) =
        match [options, &with_paths].map(|it| Session::new(graph, it, &setup)) {
            [Ok(session), Ok(for_paths)] => (session, for_paths),
            [Err(error), _] | [_, Err(error)] => return vec![("options", vec![error.to_string()])],
        };
    let [a, b, c] = asked.nodes.each_ref().map(String::as_str);
    let (between, (mut closeness, mut sample)) =
        (|| Between::named(&[a, b], &[c]), <(ClosenessOptions, BetweennessOptions)>::default());
    (closeness.measure, sample.sample) = (ClosenessMeasure::Arrival, Some(3));
    let mut short = ListOptions::default();
    short.limit = Some(300);
    let mut listed = lines(session.list_table(between(), short));
    // Another order of ties would give another 300.
    listed.truncate(if listed.len() > 300 { 0 } else { 300 });
    listed.sort();
    // Likewise the two edges of an undirected row.
    let mut traced = lines(session.trace_table(between()));
    traced.chunk_by_mut(|a, b| a.split(',').nth(3) == b.split(',').nth(3)).for_each(<[_]>::sort);

    let mut all = vec![
        ("query", lines(session.pairs_table(file(&asked.pairs)))),
        ("one pair", lines(session.pairs_table(uptrail_api::Pairs::one(a, b)))),
        ("own windows", lines(session.pairs_table(file(&asked.bounded_pairs)))),
        ("rings", lines(session.rings_table())),
        ("typed rings", vec![format!("{:?}", session.rings().ok())]),
        ("count pairs", lines(session.count_pairs_table(None))),
        ("count paths", lines(session.count_paths_table())),
        ("nodes", lines(session.nodes_table())),
        ("paths", first_cells(for_paths.pairs_table(file(&asked.pairs)), 4)),
        ("ring paths", first_cells(for_paths.rings_table(), 2)),
        ("trace", traced),
        ("list", listed),
        (
            "distances",
            lines(session.distances_table(file(&asked.bounded_pairs), &Default::default())),
        ),
        (
            "all distances",
            lines(session.distances_between_table(Between::default(), &Default::default())),
        ),
        ("closeness", rounded(session.closeness_table(&closeness))),
        ("betweenness", rounded(session.betweenness_table(Between::default(), sample))),
    ];
    for way in [Direction::Forward, Direction::Backward] {
        all.extend([
            ("reach", lines(session.reach_table(&[a, b], way))),
            ("typed reach", vec![format!("{:?}", session.reach(&[c], way).ok())]),
            ("each", lines(session.reach_each_table(Seeds::from(file(&asked.bounded_seeds)), way))),
            ("typed each", vec![format!("{:?}", session.reach_each(&[a, c, a], way).ok())]),
            ("count by", lines(session.count_pairs_table(Some(way)))),
        ]);
    }
    let warning = |message| match message {
        // A window may hold the end of an edge, and no value. Suggestions come from a few slices.
        Message::Warning(text) if !text.starts_with("no edge is in") => {
            Some(text.split("; did").next()?.to_owned())
        }
        _ => None,
    };
    all.push(("warnings", monitor.take_messages().into_iter().filter_map(warning).collect()));
    all
}

/// Compares the figures of two `graphs`, and their answers under so many arbitrary `questions`.
pub fn require_same(
    graphs: [&Graph; 2],
    shape: &Shape,
    questions: usize,
    random: &mut Rng,
    story: &str,
) {
    graphs[1].verify(&Silent).unwrap();
    let figures = |mut info: Info| {
        (info.bytes, info.slices) = (0, None);
        info
    };
    assert_eq!(figures(graphs[0].info()), figures(graphs[1].info()), "{story}");
    for nth in 0..questions {
        let options = if nth == 0 { Options::default() } else { shape.options(random) };
        let asked = Asked::new(shape, graphs[0], random);
        let [single, sliced] = graphs.map(|graph| answers(graph, &options, &asked));
        for (single, sliced) in single.into_iter().zip(sliced) {
            assert_eq!(single, sliced, "{:?} slices, {options:?}\n{story}", graphs[1].slices());
        }
    }
}
