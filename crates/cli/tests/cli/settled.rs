//! Roles and spelling are settled once, and hold for all that is added or asked.

use crate::{Folder, field};

/// Compiles the first of `files` with `flags`, and adds the second with none, to `g.upt`.
fn add([old, new]: [&str; 2], flags: &str) -> String {
    format!("uptrail compile {old} {flags} -o g.upt; uptrail compile g.upt {new} -o g.upt")
}

#[test]
fn several_files_are_read_by_the_same_columns_or_not_at_all() {
    let folder = field();
    for files in ["internal.csv internal-normal.csv", "internal-normal.csv internal.csv"] {
        let compile = format!("uptrail compile {files} --value UnixTimestamp -o g.upt");
        folder.fails(&compile, 1, &["\"ParentTxFrom\"", "\"From\"", "one by one"]);
    }
    folder.ok(
        "uptrail compile internal.csv --source From --target TxTo --value UnixTimestamp -o g.upt",
    );
    folder.ok("uptrail compile g.upt internal-normal.csv -o g.upt");
    let reached = folder.ok("uptrail reach g.upt --to 0xexchange | cut -d, -f1 | sort");
    assert_eq!(reached, "0xmixer\n0xpool\n0xthief\nnode\n");

    folder.write("a.csv", "src_ip,dst_ip,time\na,b,1\n");
    folder.write("b.csv", "time,from,to,dst_ip,src_ip\n2,x,y,c,b\n");
    folder.ok("uptrail compile a.csv b.csv -o g.upt");
    assert!(folder.reaches("g.upt", ["a", "c"]));
    folder.write("a.csv", "time,from,to\n1,1,2\n").write("b.csv", "2,2,3\n");
    folder.warns("uptrail compile a.csv b.csv -o g.upt", &["no header", "by position"]);
}

#[test]
fn an_index_lends_its_columns_to_added_files() {
    let folder = Folder::new();
    folder.write("a.csv", "from,to,seq,time,paid\nb,a,1,9,5\n");
    folder.write("b.csv", "paid,time,seq,to,from\n4,1,2,b,c\n");
    folder.ok(&add(["a.csv", "b.csv"], "--source to --target from --value seq --amount paid"));
    assert!(folder.reaches("g.upt --max-ratio 0.8", ["a", "c"]));
    folder.write("a.txt", "1 10 20\n").write("b.txt", "2 20 30\n");
    folder.ok(&add(["a.txt", "b.txt"], "--value 1"));
    assert!(folder.reaches("g.upt", ["10", "30"]));
    folder.write("a.csv", "from,to,time\na,b,1\n").write("b.csv", "from,to,amount\nb,c,2\n");
    folder.fails(&add(["a.csv", "b.csv"], ""), 1, &["\"amount\"", "\"time\"", "--value"]);
}

#[test]
fn bounds_are_read_by_the_decimal_mark_of_the_edges() {
    let folder = field();
    folder.ok("uptrail compile decimal-comma.csv --value time --amount amount -o g.upt");
    for graph in ["decimal-comma.csv --value time --amount amount", "g.upt"] {
        let query = format!("uptrail query {graph} --from a --to c");
        let answer = folder.warns(&format!("{query} --min-amount 1.000"), &["read as 1000"]);
        assert!(answer.ends_with("false\n"));
        assert!(folder.reaches(&format!("{graph} --min-amount 1,000"), ["a", "c"]));
        assert!(
            folder.reaches(&format!("{graph} --min-amount 949.5 --min-ratio 0.600"), ["a", "c"])
        );
        folder.fails(&format!("{query} --max-ratio 1.000"), 2, &["--decimal-point"]);
    }
    let falling = "decimal-comma.csv --value amount --order decreasing";
    for (bound, expected) in
        [("--min-value", "false"), ("--max-gap", "true"), ("--min-gap", "false")]
    {
        let query = format!("uptrail query {falling} --from a --to c {bound} 1.000");
        assert!(folder.warns(&query, &["read as 1000"]).trim().ends_with(expected), "{bound}");
    }
    folder.write("p.tsv", "source\ttarget\tmin_value\na\tc\t1.000\n");
    assert!(folder.ok(&format!("uptrail query {falling} p.tsv")).contains("false"));
    folder.write("s.csv", "node,min_value\na,1.000\n");
    let each =
        folder.warns(&format!("uptrail reach {falling} --from-file s.csv --each"), &["1000"]);
    assert_eq!(each.lines().count(), 2);
    folder.ok("uptrail compile decimal-comma.csv --value amount --min-value 1.000 -o g.upt");
    assert!(folder.ok("uptrail info g.upt").contains("edges: 1\n"));
}

#[test]
fn added_numbers_are_read_as_the_earlier_ones() {
    let folder = field();
    folder.ok(&add(["added-old.tsv", "added-new.tsv"], ""));
    assert!(folder.reaches("g.upt", ["a", "c"]));
    folder.fails(&add(["added-new.tsv", "added-old.tsv"], ""), 1, &["decimal commas", "anew"]);
    folder.write("whole.tsv", "source\ttarget\tamount\na\tb\t950\n");
    folder.fails(&add(["whole.tsv", "added-new.tsv"], ""), 1, &["--decimal-comma"]);
    folder.write("e.jsonl", r#"{"source":"b","target":"c","amount":1.500}"#);
    folder.ok(&add(["added-old.tsv", "e.jsonl"], ""));
    assert!(!folder.reaches("g.upt", ["a", "c"]));
    folder.write("point.csv", "source,target,amount\nb,c,2.5\n");
    folder.warns(&add(["added-old.tsv", "point.csv"], ""), &["with a decimal point"]);
    folder.fails(
        "uptrail info g.upt >/dev/null; uptrail rings g.upt --min-value 1.000",
        2,
        &["in doubt"],
    );
}

#[test]
fn added_dates_are_read_as_the_earlier_ones() {
    let folder = Folder::new();
    for (old, new, flags) in [
        ("25/03/2024", "01/04/2024", ""),
        ("24-03-25", "24-04-01", "--date-format %y-%m-%d"),
        ("25032024", "01042024", "--date-format day-first"),
        ("1711324800", "1711929600", "--date-format unix"),
        ("24-03-25", "2024-04-01", "--date-format %y-%m-%d"),
    ] {
        folder.write("a.csv", format!("a,b,{old}\n")).write("b.csv", format!("b,c,{new}\n"));
        folder.ok(&add(["a.csv", "b.csv"], flags));
        assert!(folder.reaches("g.upt --min-gap 7d --max-gap 7d", ["a", "c"]), "{old}");
    }
    folder.write("e.csv", "from,to,leaves,arrives\na,b,02/03/2024,25/03/2024\n");
    assert!(
        folder
            .reaches("e.csv --value leaves --end-value arrives --min-value 01/03/2024", ["a", "b"])
    );
    let typed = "text-dates.parquet --value day --value dep --end-value arr --date-format %d/%m/%Y";
    assert!(field().reaches(typed, ["a", "b"]));
}

#[test]
fn currencies_are_kept_apart() {
    let folder = field();
    let flags = "--value time --amount amount";
    folder.fails(&add(["dollars.csv", "yen.csv"], flags), 1, &["different currencies", "¥ and $"]);
    folder.ok("uptrail compile yen.csv --value time --amount amount -o yen.upt");
    folder.fails("uptrail compile g.upt yen.upt -o g.upt", 1, &["different currencies"]);
    folder.warns("uptrail rings g.upt --min-amount €5", &["is in €"]);
}

#[test]
fn a_symmetric_file_does_not_make_added_ones_undirected() {
    let folder = field();
    folder.ok("uptrail compile symmetric.mtx directed.csv --value 3 -o together.upt");
    folder.ok(&add(["symmetric.mtx", "directed.csv --value 3"], ""));
    assert!(!folder.reaches("g.upt", ["3", "2"]) && folder.reaches("g.upt", ["1", "3"]));
    assert_eq!(folder.read("g.upt"), folder.read("together.upt"));
}

#[test]
fn a_decimal_comma_in_another_column_proves_nothing() {
    let folder = Folder::new();
    let info = "uptrail info e.csv --value time --amount sum";
    folder.write("e.csv", "from;to;time;sum\na;b;1.685;106,0\n");
    folder.fails(info, 1, &["no row settles which"]);
    folder.write("e.csv", "from,to,time,sum\na,b,1.685,\"106,0\"\n");
    assert!(folder.warns(info, &["another column has decimal commas"]).contains("1.685"));
}
