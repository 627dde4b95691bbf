//! A list as source or target.

use crate::{Folder, field};

fn row(from: &str, to: &str, time: u32) -> String {
    format!("{{\"from\":{from},\"to\":{to},\"time\":{time}}}\n")
}

fn numbers(count: u32) -> String {
    format!("{:?}", (0..count).collect::<Vec<_>>())
}

#[test]
fn each_pair_of_members_is_an_edge_with_the_rows_number() {
    let graph = "utxo.jsonl --source input_addresses --target output_addresses";
    assert!(field().ok(&format!("uptrail count pairs {graph}")).ends_with("7\n"));
    let folder = Folder::new();
    let rows = [
        row("\"A\"", r#"["b","b"," C"]"#, 1),
        row("[]", r#"["x"]"#, 2),
        row(r#"[["c"],[7]]"#, "8", 3),
    ];
    folder.write("e.jsonl", rows.concat());
    folder.ok("uptrail compile e.jsonl --ignore-case -o g.upt; uptrail verify g.upt");
    let info = folder.ok("uptrail info g.upt");
    assert!(info.contains("nodes: 5\n") && info.contains("\nedges: 5\n"), "{info}");
    assert!(folder.ok("uptrail query g.upt --from a --to 8 --path").contains("\"[1,3]\""));
}

#[test]
fn a_row_is_bad_as_a_whole_and_once() {
    let folder = Folder::new();
    for bad in ["[1,null,null]", "null", r#"[{"address":1}]"#] {
        folder.write("e.jsonl", row("[1]", "[2]", 1) + &row(bad, "[3,4]", 2));
        folder.fails("uptrail info e.jsonl", 1, &["line 2", "\"from\""]);
        let info = folder.warns("uptrail info e.jsonl --skip-bad-rows", &["1 bad row:"]);
        assert!(info.contains("\nedges: 1\n"));
    }
}

#[test]
fn a_row_may_give_a_million_edges() {
    let folder = Folder::new();
    folder.write("e.jsonl", row(&numbers(400), &numbers(400), 1));
    assert!(folder.ok("uptrail info e.jsonl").contains("\nedges: 160000\n"));
    folder.write("e.jsonl", row(&numbers(1001), &numbers(1000), 1));
    folder.fails("uptrail info e.jsonl", 1, &["line 1", "limit of 1000000"]);
}

#[test]
fn a_list_in_delimited_text_gets_a_warning() {
    let folder = Folder::new();
    folder.write("e.csv", "from,to,time\n\"['a', 'b']\",['c'],1\n");
    folder.warns("uptrail info e.csv", &["one node", "Parquet"]);
}
