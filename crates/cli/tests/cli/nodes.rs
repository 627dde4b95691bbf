//! Files of seeds and of nodes to avoid, which have one reader.

use crate::field;

#[test]
fn a_table_with_a_column_node_can_be_avoided() {
    let folder = field();
    assert!(!folder.reaches("edges.csv --avoid avoid.csv", ["a", "c"]));
    for format in ["csv", "tsv", "jsonl", "parquet"] {
        folder.ok(&format!("uptrail reach edges.csv --from a --max-hops 1 -o out.{format}"));
        assert!(
            !folder.reaches(&format!("edges.csv --avoid out.{format}"), ["a", "c"]),
            "{format}"
        );
    }
    for table in ["address,reason\nb,exchange\n", "exchange\tb\n"] {
        let query = "uptrail query edges.csv --from a --to c --avoid t.csv";
        folder.write("t.csv", table).fails(query, 1, &["t.csv, line", "called node"]);
    }
}

#[test]
fn every_shape_of_list_names_the_same_node_as_seed_and_as_avoided() {
    let folder = field();
    for list in [
        "b",
        "node\nb\n",
        "Our suspects\nnode\nb\n",
        "Suspects, March\n\nNode\nb\n",
        "node,,\nb,,\n,,\n",
        "Suspects;;\nnode;;\nb;;\n",
        "b,,\n",
        "\"b\"\n",
        "reason|node\nexchange|b\n",
        "[{\"node\": \"b\"}]",
    ] {
        folder.write("n.txt", list);
        let reached = folder.ok("uptrail reach edges.csv --from-file n.txt | cut -d, -f1");
        assert_eq!(reached, "node\nc\n", "{list}");
        assert!(!folder.reaches("edges.csv --avoid n.txt", ["a", "c"]), "{list}");
    }
}

#[test]
fn seeds_that_wait_on_disk_keep_their_order() {
    let folder = field();
    folder.write("n.txt", "b\n".repeat(70_000) + "a\nb\n");
    let each = folder.ok(
        "uptrail reach edges.csv --from-file n.txt --each --memory 4MiB | cut -d, -f1,2 | uniq -c",
    );
    assert_eq!(
        each.split_whitespace().collect::<Vec<_>>().join(" "),
        "1 seed,node 70000 b,c 1 a,b 1 a,c 1 b,c"
    );
}
