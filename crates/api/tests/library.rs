//! What a Rust program can do beyond the release's interface.

use uptrail_api::{
    Cells, Graph, GraphFile, Input, Options, ReadOptions, Resources, Result, Retention, Silent,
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
