//! Edges with several values, ends and amounts.

use crate::{Folder, public_data};

/// A lands at 11:00. The 10:30 from there has left, the 11:00 only just not, and the 12:00 is safe.
const FLIGHTS: &str = "\
from,to,day,departs,arrives,minutes,fare
A,B,2024-03-01,09:00,11:00,120m,100.00
B,C,2024-03-01,10:30,11:30,60m,80.00
B,D,2024-03-01,11:00,11:00,0m,79.99
B,E,2024-03-01,12:00,25:00,780m,80.00
";

fn flights() -> Folder {
    let folder = Folder::new();
    folder.write("f.csv", FLIGHTS);
    folder.ok("uptrail compile f.csv --value departs --end-value arrives --amount fare -o f.upt");
    folder
}

/// The nodes that `reach` lists.
fn reached(folder: &Folder, flags: &str) -> String {
    folder.ok(&format!("uptrail reach {flags} | tail -n +2 | cut -d, -f1 | tr -d '\\n'"))
}

#[test]
fn the_next_edge_leaves_after_this_one_ends() {
    let folder = flights();
    for (flags, nodes) in [
        ("", "BE"),
        ("--order non-decreasing", "BDE"),
        ("--order non-decreasing --min-gap 1h", "BE"),
        ("--min-gap 61m", "B"),
        ("--order non-decreasing --max-gap 59m", "BD"),
        ("--max-value 24:59", "B"),
        ("--max-value 10:59", ""),
        ("--order non-decreasing --min-ratio 0.8 --max-ratio 1", "BE"),
        ("--order non-decreasing --max-ratio 79.99%", "BD"),
        ("--order non-decreasing --min-amount 79.995", "BE"),
        ("--max-amount 99", ""),
    ] {
        assert_eq!(reached(&folder, &format!("f.upt --from A {flags}")), nodes, "{flags}");
    }
    assert_eq!(folder.ok("uptrail reach f.upt --from A"), "node,value\nB,11:00:00\nE,25:00:00\n");
    assert_eq!(folder.ok("uptrail reach f.upt --to E"), "node,value\nA,09:00:00\nB,12:00:00\n");
    assert_eq!(folder.ok("uptrail count pairs f.upt"), "pairs\n5\n");
    assert_eq!(folder.ok("uptrail count paths f.upt"), "paths,exact\n5,true\n");
}

#[test]
fn a_date_and_a_time_of_day_are_one_timestamp_however_the_end_is_given() {
    let folder = flights();
    for end in ["--end-value arrives", "--duration minutes", "--end-value day --end-value arrives"]
    {
        let reach =
            folder.ok(&format!("uptrail reach f.csv --value day --value departs {end} --from A"));
        assert_eq!(reach, "node,value\nB,2024-03-01T11:00:00\nE,2024-03-02T01:00:00\n", "{end}");
    }
}

#[test]
fn a_path_has_ends_and_amounts_after_its_rows() {
    let folder = flights();
    folder.write("p.csv", "source,target,ends\nA,E,x\nA,C,y\n");
    assert_eq!(
        folder.ok("uptrail query f.upt p.csv --path"),
        r#"source,target,reachable,hops,nodes,values,rows,ends,amounts,ends_input
A,E,true,2,"[""A"",""B"",""E""]","[""09:00:00"",""12:00:00""]","[1,4]","[""11:00:00"",""25:00:00""]","[100.00,80.00]",x
A,C,false,,,,,,,y
"#
    );
    let header = |flags: &str| {
        folder.ok(&format!("uptrail query f.csv p.csv --value departs {flags} --path | sed -n 1p"))
    };
    assert!(header("--amount fare").ends_with("rows,amounts,ends\n"));
    let shown = folder.on_a_terminal("uptrail query f.upt --from A --to E --path");
    assert!(shown.contains("B → E  12:00:00 to 25:00:00   80.00  row 4"), "{shown}");
    let drawn = folder.ok("uptrail query f.upt --from A --to E --format dot");
    assert!(drawn.contains(r"09:00:00 to 11:00:00\namount 100.00\nrow 1"), "{drawn}");
}

#[test]
fn ties_are_ordered_by_the_next_value_and_limits_speak_of_the_first() {
    let folder = Folder::new();
    folder.write("t.csv", "from,to,block,index\na,b,7,10\nb,c,7,9\nb,d,7,11\nd,e,9,0\n");
    folder.ok("uptrail compile t.csv --value block --value index -o t.upt && uptrail verify t.upt");
    assert_eq!(folder.ok("uptrail reach t.upt --from a"), "node,value\nb,7:10\nd,7:11\ne,9:0\n");
    for (flags, nodes) in [
        ("--max-gap 0", "bd"),
        ("--max-value 7", "bd"),
        ("--min-gap 1", "b"),
        ("--order decreasing", "bc"),
    ] {
        assert_eq!(reached(&folder, &format!("t.upt --from a {flags}")), nodes, "{flags}");
    }
    let path = folder.ok("uptrail query t.upt --from a --to d --path --format jsonl");
    assert!(path.contains(r#""values":["7:10","7:11"]"#), "{path}");
    folder.ok(
        "uptrail reach t.upt --from a -o r.parquet && uptrail export t.upt --format neo4j -o out",
    );
    let nodes = folder.ok("cat out/nodes.csv");
    assert!(
        nodes.starts_with("id:ID,node,level:string,kind") && nodes.contains("d,7:11,arrival"),
        "{nodes}"
    );
}

#[test]
fn info_tells_what_edges_carry_after_the_columns_that_it_always_had() {
    let folder = flights();
    let info = folder.ok("uptrail info f.upt");
    assert!(info.contains("min_value: 09:00:00\nmax_value: 12:00:00\n"), "{info}");
    let more = "format_version: 1\nvalue_parts: 1\nends: true\namounts: true\nmax_end: 25:00:00\namount_type: decimal\n";
    assert!(info.ends_with(more), "{info}");
    let info = folder.ok("uptrail info f.csv --value fare --value day");
    assert!(info.contains("value_type: decimal:date\nmin_value: 79.99:2024-03-01\n"), "{info}");
    assert!(info.ends_with("value_parts: 2\nends: false\namounts: false\n"), "{info}");
    assert!(folder.ok("uptrail info f.csv --value departs").ends_with("format_version: 1\n"));
}

#[test]
fn every_format_can_carry_them() {
    let folder = Folder::new();
    let generate = "uptrail generate paper --nodes 30 --edges 400 --durations --amounts -o";
    let ask = |file: &str, flags: &str| {
        folder.ok(&format!("{generate} {file}"));
        folder.ok(&format!("uptrail count pairs {file} {flags} --by source --min-ratio 0.1"))
    };
    let named = "--duration duration --amount amount";
    let expected = ask("e.csv", named);
    assert_ne!(expected, ask("e.csv", "--value value --amount amount"));
    for (file, flags) in [
        ("e.tsv", named),
        ("e.jsonl", named),
        ("e.parquet", named),
        ("e.npy", "--duration 4 --amount 5"),
        ("e.bin", "--binary u32,u32,i64,i64,i64 --duration 4 --amount 5"),
    ] {
        assert_eq!(ask(file, flags), expected, "{file}");
    }
}

#[test]
fn what_has_no_meaning_is_refused_with_its_cure() {
    let folder = flights();
    folder.ok("uptrail compile f.csv --value departs -o plain.upt");
    for (line, words) in [
        ("reach f.upt --from A --order decreasing", ["--order decreasing", "non-decreasing"]),
        ("count pairs f.upt --order alternating", ["--order alternating", "without ends"]),
        ("export f.upt --order non-increasing -o out", ["--order non-increasing", "increasing"]),
        ("reach plain.upt --from A --max-ratio 1", ["--max-ratio", "--amount"]),
        ("reach plain.upt --from A --min-amount 1", ["--min-amount", "--amount"]),
        ("reach f.upt --from A --min-amount 1.8 --max-amount 1.2", ["is above", "--max-amount"]),
        ("reach f.upt --from A --min-ratio 1 --max-ratio 80%", ["is above", "--max-ratio"]),
        ("reach f.upt --from A --min-gap 2h --max-gap 90m", ["is above", "--max-gap"]),
        ("reach f.upt --from A --min-ratio -1", ["--min-ratio", "negative"]),
        ("reach f.upt --from A --min-amount 1h", ["--min-amount", "is not a number\n"]),
        ("reach f.upt --from A --amount fare", ["--amount", "uptrail compile"]),
        ("info f.csv --end-value arrives --duration minutes", ["--duration", "give one"]),
    ] {
        folder.fails(&format!("uptrail {line}"), 2, &words);
    }
    let old = folder.read("f.upt");
    for (flags, words) in [
        ("--value arrives --end-value departs", ["f.csv, line 2", "before the edge's value"]),
        ("--value departs --amount minutes", ["f.csv, line 2", "is not a number"]),
    ] {
        folder.fails(&format!("uptrail compile f.csv {flags} -o f.upt"), 1, &words);
        assert!(folder.read("f.upt") == old);
    }
}

#[test]
fn public_graphs_give_their_known_answers() {
    let Some(data) = public_data() else { return };
    let folder = Folder::new();
    std::os::unix::fs::symlink(data, folder.path("data")).unwrap();
    let tokens = "data/token-transfers.csv.gz --value block_number --value log_index";
    assert_eq!(folder.ok(&format!("uptrail count pairs {tokens}")), "pairs\n524626\n");

    let subway =
        "data/subway.csv.gz data/subway.arrivals.csv --value departure --end-value arrival";
    let journeys = folder.ok(&format!(
        "uptrail query {subway} --order non-decreasing --path=earliest --format jsonl"
    ));
    assert_eq!(journeys.lines().count(), 4308);
    for line in journeys.lines() {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        let last_end = row["ends"].as_array().and_then(|ends| ends.last()?.as_str());
        assert_eq!(last_end, row["arrival"].as_str(), "{line}");
    }

    let accounts = "gzip -dc data/ring-transactions.csv.gz | tail -n +2 | cut -d, -f2 | sort -u";
    folder.ok(&format!("(echo source,target; {accounts} | sed 's/.*/&,&/') > selves.csv"));
    let rings = "data/ring-transactions.csv.gz selves.csv --value date --amount amount --min-ratio 0.8 --max-ratio 1";
    assert_eq!(
        folder.ok(&format!("uptrail query {rings} | grep true | cut -d, -f1 | sort")),
        folder.ok("tail -n +2 data/ring-transactions.rings.csv | cut -d, -f1 | sort -u"),
    );
}
