//! What a Rust program can do beyond the release's interface.

use uptrail_api::{
    Between, Cells, Direction, Graph, GraphFile, Input, Options, ReadOptions, Resources, Result,
    Retention, Silent,
};

fn compile(input: Input) -> Result<Graph> {
    Graph::compile(vec![input], &ReadOptions::default(), None, &Resources::default(), &Silent)
}

#[test]
fn columns_of_any_length_are_found_by_name() {
    const HOPS: i64 = 70_000;
    let columns = [
        ("time", Cells::from((0..HOPS).map(|hop| hop as f64 / 2.0).collect::<Vec<_>>())),
        ("to", Cells::printed(1..=HOPS)),
        ("from", Cells::from((0..HOPS).collect::<Vec<_>>())),
    ];
    let graph = compile(Input::columns("chain", columns)).unwrap();
    assert_eq!(graph.info().value_type, "float");
    assert_eq!(
        graph.reachable([(0, HOPS), (HOPS, 0)], &Options::default()).unwrap(),
        [true, false]
    );
}

#[test]
fn bad_columns_are_named() {
    let refusal = |values: Vec<f64>| {
        let ends = ["source", "target"].map(|name| (name, Cells::printed(["a", "b"])));
        let columns = ends.into_iter().chain([("value", values.into())]);
        compile(Input::columns("mine", columns)).err().unwrap().to_string()
    };
    assert!(refusal(vec![1.0]).starts_with(r#"mine: column "value" has 1 cell, and"#));
    assert!(refusal(vec![1.0, f64::NAN]).starts_with(r#"mine, row 2, column "value""#));
}

#[test]
fn a_graph_with_ends_and_amounts_is_added_to_and_asked() {
    let mut read = ReadOptions::default();
    read.values = vec!["value".into()];
    read.duration = Some("length".into());
    read.amount = Some("amount".into());
    let day = |rows: &str| {
        let text = format!("source,target,value,length,amount\n{rows}");
        GraphFile::Edges(Input::bytes("day", text.into()))
    };
    let mut retention = Retention::default();
    retention.min_value = Some("1".into());
    let combine = |parts| {
        Graph::combine(parts, &read, &retention, None, &Resources::default(), &Silent).unwrap()
    };
    let monday = combine(vec![day("x,a,0,0,1\na,b,1,4,1000.05\n")]);
    let both = combine(vec![GraphFile::Index(monday), day("b,c,4,1,900\nb,c,6,1,800.04\n")]);

    let mut options = Options::default();
    options.min_ratio = Some("0.8".into());
    let path = both.paths([("a", "c")], &options).unwrap().remove(0).unwrap();
    assert_eq!(path.rows, [2, 4]);
    assert_eq!(path.ends, ["5", "7"]);
    assert_eq!(path.amounts, ["1000.05", "800.04"]);
    assert_eq!(both.info().nodes, 3);
}

#[test]
fn rings_traces_lists_and_each_seeds_reach() {
    let graph =
        Graph::from_edges([("a", "b", 1), ("b", "a", 2), ("b", "c", 3), ("a", "c", 4)]).unwrap();
    let options = Options::default();
    assert_eq!(graph.rings(&options).unwrap(), ["a"]);

    let trace = graph.trace(Between::named(&["b"], &["c"]), &options).unwrap();
    assert_eq!(trace.iter().map(|edge| edge.row).collect::<Vec<_>>(), [2, 3, 4]);
    assert_eq!((&*trace[0].source, &*trace[0].target, &*trace[0].value), ("b", "a", "2"));
    assert!(graph.trace(Between::default(), &options).is_err());

    let paths = graph.list_paths(Between::named(&["a"], &["c"]), Default::default(), &options);
    let rows: Vec<_> = paths.unwrap().into_iter().map(|path| path.rows).collect();
    assert_eq!(rows, [vec![4], vec![1, 3]]);

    let each = graph.reach_each(&["c", "b"], Direction::Backward, &options).unwrap();
    let each: Vec<_> =
        each.iter().map(|(seed, node, value)| format!("{seed} {node} {value}")).collect();
    assert_eq!(each, ["c a 4", "c b 3", "b a 1"]);
}
