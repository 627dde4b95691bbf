//! A program written against release 1b9dc77, which names the items that it added.
//!
//! It is a record of the release, so it is added to and never edited. `tools/release check` runs it
//! on the release itself.

use std::io::Write;

use uptrail_api::{
    Best, Between, Cells, Checks, Direction, Edge, Format, Generated, Generator, Graph, GraphFile,
    Info, Input, Limits, ListOptions, Message, Monitor, Options, OutputFile, PairFlags, Pairs,
    Path, Picture, Progress, ReadOptions, Resources, Result, Retention, Seeds, Session, Setup,
    Shape, Silent, Statistics, Table, Value, escape_for_terminal, guard_data, guard_index,
    guard_inputs, parse_count, quiet_caught_panics, read_nodes, refuse_overwriting,
};

const TRIPS: &str = "source,target,at,until,sum\na,b,1,2,10\nb,c,3,5,9\nc,a,6,6,8\n";

fn reading() -> ReadOptions {
    let mut read = ReadOptions::default();
    (read.value, read.end_value, read.amount) =
        (Some("at".into()), vec!["until".into()], Some("sum".into()));
    read
}

fn trips() -> Graph {
    Graph::compile(
        vec![Input::bytes("trips", TRIPS.into())],
        &reading(),
        None,
        &Resources::default(),
        &Silent,
    )
    .unwrap()
}

fn csv(table: Table<'_>) -> String {
    let mut bytes = Vec::new();
    table.write(&mut bytes, "memory", Format::Csv, &Silent).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn a_graph_gives_rings_traces_and_lists() -> Result<()> {
    let (graph, mut options) = (trips(), Options::default());
    (options.min_gap, options.min_amount, options.max_amount) =
        (Some("1".into()), Some("1".into()), None);
    (options.min_ratio, options.max_ratio) = (Some("80%".into()), Some("1".into()));
    options.check()?;
    options.check_countable()?;
    assert_eq!(graph.rings(&options)?, ["a"]);
    let edges: Vec<Edge> = graph.trace(Between::named(&["a"], &["c"]), &options)?;
    let Edge { source, target, value, row, end, amount, .. } = edges[1].clone();
    assert_eq!([source, target, value, end.unwrap(), amount.unwrap()], ["b", "c", "3", "5", "9"]);
    assert_eq!(row, 2);

    let mut list = ListOptions::default();
    (list.rings, list.min_hops, list.limit) = (true, Some(2), Some(5));
    list.check(&options)?;
    let paths: Vec<Path> = graph.list_paths(Between { from: None, to: None }, list, &options)?;
    assert_eq!([&paths[0].ends, &paths[0].amounts], [&["2", "5", "6"], &["10", "9", "8"]]);
    assert_eq!(
        graph.reach_each(&["c"], Direction::Forward, &options)?,
        [("c".into(), "a".into(), "6".into())]
    );

    let Info { value_parts, ends, amount_type, ignore_case, .. } = graph.info();
    assert_eq!(
        (value_parts, ends, amount_type.as_deref(), ignore_case),
        (1, true, Some("integer"), false)
    );
    assert!(graph.contains("a") && graph.info_table().into_listing()?.starts_with("nodes: 3\n"));
    Ok(())
}

#[test]
fn a_session_gives_typed_values_tables_and_pictures() -> Result<()> {
    let (graph, monitor) = (trips(), Monitor::default());
    let mut options = PairFlags::default().added_to(Options::default());
    options.path = Some(Best::Earliest);
    Best::Earliest.check(options.order)?;
    let setup = Setup::new(ReadOptions::default(), Resources::default(), &monitor);
    let session = Session::new(&graph, &options, &setup)?;
    let (a_to_c, list) = (|| Between::named(&["a"], &["c"]), ListOptions::default());

    assert_eq!(session.reachable(Pairs::printed([("a", "c"), ("x", "a")]))?, [true, false]);
    assert!(matches!(monitor.take_messages()[..], [Message::Warning(_)]));
    let columns = [("source", Cells::printed(["a"])), ("target", Cells::printed(["b"]))];
    let paths: Vec<Option<Path<Value>>> = session.paths(Input::columns("pairs", columns))?;
    assert_eq!(paths[0].as_ref().unwrap().values, [Value::Integer(1)]);
    let seeds = Seeds::named(["c"]).and(Input::bytes("seeds", b"c\n".into()));
    assert_eq!(session.reach(seeds, Direction::Forward)?, [("a".into(), Value::Integer(6))]);
    assert_eq!(session.reach_each(&["c"], Direction::Forward)?.len(), 1);
    assert_eq!((session.rings()?.len(), session.count_pairs()?), (1, 5));
    assert_eq!(session.count_pairs_by(Direction::Backward)?[0], ("a".into(), 2));
    assert_eq!(session.count_paths()?.to_string(), "6");
    assert_eq!((session.trace(a_to_c())?.len(), session.list_paths(a_to_c(), list)?.len()), (2, 1));

    for (table, header) in [
        (
            session.pairs_table(Pairs::one("a", "c")),
            "source,target,reachable,hops,nodes,values,rows,ends,amounts",
        ),
        (session.nodes_table().for_terminal(), "node"),
        (session.rings_table(), "node,hops,nodes,values,rows,ends,amounts"),
        (session.reach_table(&["a"], Direction::Forward), "node,value"),
        (session.reach_each_table(&["a"], Direction::Backward), "seed,node,value"),
        (session.trace_table(a_to_c()), "source,target,value,row,end,amount"),
        (session.list_table(a_to_c(), list), "source,target,hops,nodes,values,rows,ends,amounts"),
        (session.count_pairs_table(Some(Direction::Forward)), "node,pairs"),
        (session.count_paths_table(), "paths,exact"),
    ] {
        assert_eq!(csv(table).lines().next(), Some(header));
    }
    assert_eq!(session.nodes_table().into_arrow()?.1[0].num_rows(), 3);
    let pictures: [Picture<'_>; 4] = [
        session.paths_picture(Pairs::one("a", "c"))?,
        session.rings_picture()?,
        session.trace_picture(a_to_c())?,
        session.list_picture(a_to_c(), list)?,
    ];
    assert!(
        pictures.iter().all(|it| it.to_svg().contains("<svg") && it.to_dot().contains("digraph"))
    );
    let Statistics { settled, instruction_set, .. } = session.statistics();
    assert!(!settled.is_empty() && instruction_set.is_some());
    monitor.cancel();
    assert!(monitor.interrupted());
    Ok(())
}

#[test]
fn edges_are_added_and_files_are_guarded() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let (index, data) = (folder.path().join("g.upt"), folder.path().join("more.csv"));
    let mut file = OutputFile::create(&data)?;
    file.write_all(b"source,target,at,until,sum\na,d,7,8,1\n").unwrap();
    assert!(!file.is_terminal());
    file.commit()?;

    let mut limits = Limits::default();
    (limits.threads, limits.memory, limits.temp_dir) = (Some(1), Some(64 << 20), None);
    limits.check()?;
    let (resources, mut retention) = (limits.resources(), Retention::default());
    (retention.min_value, retention.max_value) = (Some("3".into()), None);
    let parts =
        vec![GraphFile::Index(trips()), GraphFile::open(&data, Checks::Checksums, &resources)?];
    let combine =
        || Graph::combine(parts, &reading(), &retention, Some(&index), &resources, &Silent);
    assert_eq!(limits.thread_pool()?.install(combine)?.info().edges, 3);

    assert!(guard_data(&data).is_err() && guard_index(&index).is_err());
    assert!(guard_inputs(&data, [data.as_path()]).is_err());
    assert!(refuse_overwriting(&data, [data.as_path()]).is_err());
    Ok(())
}

#[test]
fn the_helpers_are_there() -> Result<()> {
    quiet_caught_panics();
    assert_eq!(parse_count("10k"), Ok(10_000));
    assert!(!escape_for_terminal("\x1b").contains('\x1b'));
    let nodes = read_nodes(
        Input::bytes("nodes", b"a\nb\n".into()),
        &ReadOptions::default(),
        &Resources::default(),
    )?;
    assert_eq!(nodes, ["a", "b"]);
    let generator = Generator::new(Shape::Uniform, Some(5), 20, 1, &Resources::default())?
        .with_extras(true, true);
    let (mut npy, mut records) = (Vec::new(), Vec::new());
    generator.edges().write_npy(&mut npy, "memory")?;
    generator.edges().write_records(&mut records, "memory")?;
    assert!(npy.starts_with(b"\x93NUMPY"));
    assert_eq!(records.len(), 20 * (2 * 4 + 3 * 8));
    let pairs: Generated<'_> = generator.pairs(3);
    assert_eq!(csv(pairs.into_table()).lines().count(), 4);
    Ok(())
}
