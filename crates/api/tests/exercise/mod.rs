//! Uses an unchecked index in every way. Errors and wrong answers are allowed; a panic is not.
//! The fuzz target for indexes runs this too.

use std::io::Write;

use uptrail_api::{
    Best, Between, Checks, Direction, ExportOptions, Form, Graph, Input, ListOptions, Method,
    Options, Order, Session, Setup, Silent,
};
use uptrail_compile::LeveledGraph;

static SETUP: std::sync::LazyLock<Setup> = std::sync::LazyLock::new(Setup::default);

/// One of the answers that show edges and paths.
fn cases(session: &Session<'_>, names: &[String], which: usize) {
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let between = || Between::named(&names, &names[names.len() / 2..]);
    let mut list = ListOptions::default();
    (list.limit, list.rings) = (Some(50), which == 3);
    let picture = match which {
        0 => session.rings_picture(),
        1 => session.trace_picture(between()),
        2 | 3 => session.list_picture(between(), list),
        4 => return drop(session.trace_table(between()).into_arrow()),
        _ => return drop(session.reach_each_table(&names[..], Direction::Backward).into_arrow()),
    };
    let _ = picture.map(|picture| (picture.to_svg(), picture.to_dot()));
}

/// Whether the index passed `verify`; `None` if it did not open.
pub fn everything(bytes: &[u8]) -> Option<bool> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    let leveled = LeveledGraph::open(file.path(), Checks::Header).ok()?;
    let names: Vec<String> = (0..leveled.nodes().min(4) as u32)
        .map(|node| leveled.names().get(node).to_string())
        .collect();
    for (node, edge) in (0..).zip(leveled.incoming().edges) {
        leveled.successors(node % 4, Some(edge.rank)).for_each(drop);
    }
    let graph = Graph::open(&file, Checks::Header).unwrap();
    let info = graph.info();
    let pairs = names.iter().flat_map(|a| names.iter().map(move |b| format!("\"{a}\",\"{b}\"\n")));
    let pairs = format!("source,target\n{}", pairs.collect::<String>());

    // The bytes pick the question, so that all are tried in the long run.
    let mut pick =
        bytes.iter().fold(0_usize, |sum, &byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
    let mut choose = |choices: usize| {
        let choice = pick % choices;
        pick /= choices;
        choice
    };
    let mut options = Options::default();
    options.order = [
        Order::Increasing,
        Order::NonDecreasing,
        Order::Decreasing,
        Order::NonIncreasing,
        Order::Alternating,
    ][choose(if info.ends { 2 } else { 5 })];
    options.min_gap = (choose(4) == 0).then(|| "1".into());
    if info.amount_type.is_some() {
        options.max_ratio = (choose(2) == 0).then(|| "1".into());
        options.min_amount = (choose(3) == 0).then(|| "3".into());
    }
    if info.labels.is_some() {
        options.same_label = choose(4) > 0;
        options.only_label.extend((choose(3) == 0).then(|| "0".into()));
    }
    options.max_hops = (choose(3) == 0).then_some(3);
    options.max_gap = (choose(3) == 0).then(|| ["2", "2d"][choose(2)].into());
    options.max_span = (choose(3) == 0).then(|| ["3", "3d"][choose(2)].into());
    options.max_value = match info.value_range.filter(|_| choose(3) == 0) {
        Some(_) if info.value_parts > 1 => Some("5".into()),
        range => range.map(|[_, highest]| highest),
    };
    options.avoid = names.iter().filter(|_| choose(6) == 0).cloned().collect();
    let best = [Best::FewestHops, Best::Earliest, Best::LatestStart, Best::ShortestSpan][choose(4)];
    options.path = best.check(options.order).is_ok().then_some(best);
    for method in [Method::Auto, Method::Sweep, Method::Search, Method::Landmarks] {
        options.method = method;
        let Ok(session) = Session::new(&graph, &options, &SETUP) else { break };
        let _ = session.paths(Input::bytes("pairs", pairs.clone().into()));
        let _ = session.reachable(Input::bytes("pairs", pairs.clone().into()));
        let _ = session.distances(Input::bytes("pairs", pairs.clone().into()), &Default::default());
        if matches!(method, Method::Auto | Method::Sweep) {
            measures(&session, choose(3));
        }
        if method == Method::Auto {
            let _ = (session.count_pairs(), session.count_paths());
            cases(&session, &names, choose(6));
        }
    }
    let seeds: Vec<&str> = names.iter().take(1).map(String::as_str).collect();
    let _ = graph.reach(&seeds, [Direction::Forward, Direction::Backward][choose(2)], &options);
    if choose(4) == 0 {
        let dir = SETUP.resources.temp_dir.join(format!(
            "uptrail-exercise-{}-{:?}",
            std::process::id(),
            std::thread::current().id()
        ));
        let mut export = ExportOptions::default();
        (export.order, export.form, export.max_edges) =
            (options.order, [Form::Full, Form::Compact][choose(2)], Some(5000));
        let _ = graph.export(&dir, &export, &Silent);
        let _ = std::fs::remove_dir_all(dir);
    }
    if choose(16) == 0 {
        let again = vec![Input::path(file.path())];
        let _ = Graph::compile(again, &SETUP.read, None, &SETUP.resources, &Silent);
    }
    Some(graph.verify(&Silent).is_ok())
}

fn measures(session: &Session<'_>, choice: usize) {
    let mut closeness = uptrail_api::ClosenessOptions::default();
    closeness.measure = ["hops", "span", "arrival"][choice].parse().unwrap();
    let _ = session.closeness(&closeness);
    let _ = session.betweenness(Default::default(), Default::default());
    let _ = session.distances_between(Default::default(), &Default::default());
}
