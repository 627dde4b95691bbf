//! What a Rust program can do beyond the release's interface.

use uptrail_api::{Cells, Graph, Input, Options, ReadOptions, Resources, Result, Silent};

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
