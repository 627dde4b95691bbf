//! Tables and drawings.

use crate::Folder;

fn awkward() -> Folder {
    let folder = Folder::new();
    folder.write("e.csv", "source,target,value\n007,\"=a,\"\"b\"\"\",2024-03-01\n");
    folder.write("p.csv", "case,source,target,reachable\n01,007,\"=a,\"\"b\"\"\",x\n2,007,007,\n");
    folder
}

#[test]
fn ids_stay_text_in_every_format() {
    let folder = awkward();
    let csv = "source,target,reachable,case,reachable_input\n007,\"=a,\"\"b\"\"\",true,01,x\n007,007,false,2,\n";
    let ran = folder.run("uptrail query e.csv p.csv -q");
    assert_eq!((&*ran.out, ran.err.matches("excel-csv").count()), (csv, 1));
    let excel = format!("\u{feff}{}", csv.replace('\n', "\r\n").replace('=', "'="));
    assert_eq!(folder.ok("uptrail query e.csv p.csv --format excel-csv"), excel);
    assert!(
        folder
            .ok("uptrail query e.csv p.csv -o a.tsv && cat a.tsv")
            .ends_with("007\t007\tfalse\t2\t\n")
    );

    let lines = folder.ok("uptrail query e.csv p.csv --path -o a.jsonl && cat a.jsonl");
    let rows: Vec<serde_json::Value> =
        lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(rows[0]["nodes"], serde_json::json!(["007", "=a,\"b\""]));
    assert_eq!((&rows[0]["values"][0], &rows[0]["hops"]), (&"2024-03-01".into(), &1.into()));
    assert_eq!(
        (&rows[1]["case"], &rows[1]["reachable"], &rows[1]["rows"]),
        (&"2".into(), &false.into(), &().into())
    );

    let again =
        folder.ok("uptrail query e.csv p.csv -o a.parquet && uptrail query e.csv a.parquet");
    assert!(
        again.ends_with("007,\"=a,\"\"b\"\"\",true,true,01,x\n007,007,false,false,2,\n"),
        "{again}"
    );
}

#[test]
fn drawings_escape_their_labels() {
    let folder = awkward();
    let paths = folder.ok("uptrail query e.csv p.csv --format dot");
    assert!(
        paths.contains(r#"1 [label="=a,\"b\""];"#)
            && paths.contains(r#"0 -> 1 [label="2024-03-01\nrow 1"];"#),
        "{paths}"
    );
    let leveled =
        folder.ok("uptrail export e.csv --form full --format dot -o d && cat d/graph.dot");
    assert!(
        leveled.contains(r#"[label="=a,\"b\", 2024-03-01"]"#) && leveled.matches("->").count() == 1,
        "{leveled}"
    );
}

#[test]
fn an_export_for_neo4j_has_its_headers_and_scripts() {
    let folder = awkward();
    let headers = folder.ok("uptrail export e.csv --format neo4j -o n && head -qn1 n/nodes.csv n/edges.csv && ls n | xargs");
    let files = "edges.csv load.neo4j.sh nodes.csv query.cypher query.gql query.ladybug.cypher";
    assert_eq!(
        headers,
        format!("id:ID,node,level:date,kind\n:START_ID,:END_ID,value:date,row:long\n{files}\n")
    );
    // With the target in a pattern, Neo4j could search once for each of its arrivals.
    assert_eq!(folder.ok("grep -v ^// n/query.cypher | grep -F '$target' | cut -c-6"), "RETURN\n");
    folder.fails("uptrail export e.csv -o n", 1, &["exists already"]);
    folder.fails("uptrail export e.csv -o m --form full --max-edges 0", 1, &["--form compact"]);
    folder.fails("uptrail export e.csv -o m --order up-down", 2, &["up-down"]);
    assert_eq!(folder.names(), ["e.csv", "n", "p.csv"]);
}

#[test]
fn an_export_for_neo4j_spells_infinity_as_java_does() {
    let folder = awkward();
    let export = "printf 'from,to,value\\ninf,b,-inf\\nb,c,1.5\\nc,d,inf\\n' > f.csv \
        && uptrail export f.csv --form full --format neo4j -o n";
    folder.ok(export);
    let levels = folder.ok("tail -n+2 n/nodes.csv | cut -d, -f2,3 | LC_ALL=C sort | xargs");
    assert_eq!(levels, "b, b,-Infinity c, c,1.5 d, d,Infinity inf,\n");
    let values = folder.ok("cut -d, -f3 n/edges.csv | LC_ALL=C sort -u | xargs");
    assert_eq!(values, "-Infinity 1.5 Infinity value:double\n");
}

#[test]
fn an_input_is_never_written_over_and_a_failure_leaves_nothing() {
    let folder = awkward();
    folder.fails(
        "ln p.csv link.csv && uptrail query e.csv p.csv -o link.csv",
        2,
        &["also an input"],
    );
    folder.fails("uptrail query e.csv - -o p.csv < p.csv", 2, &["also an input"]);
    folder.fails("uptrail query e.csv p.csv >> p.csv", 2, &["also an input"]);
    folder.fails("uptrail compile e.csv -o ./e.csv", 2, &["also an input"]);
    folder.write("link.csv", "source,target\n007\n").fails(
        "uptrail query e.csv p.csv -o out.csv",
        1,
        &["line 2"],
    );
    assert_eq!(folder.names(), ["e.csv", "link.csv", "p.csv"]);
}

#[test]
fn many_batches_keep_their_order_and_a_closed_pipe_is_quiet() {
    let folder = Folder::new();
    folder.ok("uptrail generate skewed --edges 3000 -o e.npy --pairs 400000 --pairs-out p.csv");
    folder.ok("uptrail query e.npy p.csv -o a.csv && uptrail query e.npy p.csv --memory 8MiB | cmp - a.csv");
    assert!(folder.ok("cut -d, -f1,2 a.csv").as_bytes() == folder.read("p.csv"));
    let ran = folder.run("uptrail query e.npy p.csv -q | head -n 1");
    assert_eq!((ran.status, &*ran.out, &*ran.err), (Some(0), "source,target,reachable\n", ""));
}

#[test]
fn each_command_has_a_manual_page_with_its_flags() {
    let folder = awkward();
    let pages = folder.ok("uptrail manual man/man1 && cd man/man1 && grep -l 'max..gap' * | xargs");
    assert!(
        pages.contains("uptrail-query.1") && pages.contains("uptrail-count-pairs.1"),
        "{pages}"
    );
    folder.ok("test -s man/man1/uptrail.1");
    folder.fails("uptrail manual e.csv", 1, &["cannot write in e.csv"]);
}

#[test]
fn a_long_id_is_drawn_in_pieces_that_graphviz_takes() {
    let folder = Folder::new();
    let id = "é\\".repeat(9000);
    folder.write("e.csv", format!("from,to,time\n{id},b,1\n"));
    let dot = folder.ok("uptrail list e.csv --format dot");
    assert!(dot.split('"').all(|piece| piece.len() < 16_000));
    assert!(dot.replace("\" + \"", "").replace("\\n", "").contains(&id.replace('\\', "\\\\")));
}
