//! `--label`, `--only-label` and `--same-label`.

use crate::{Folder, field};

const EDGES: &str = "source,target,value,chain,token
a,b,1,1,007
b,c,2,1,7
b,d,3,1,007
a,b,1,1,
b,d,4,1,
d,a,5,2,007
d,a,6,1,=1+1
";

fn labelled() -> Folder {
    let folder = Folder::new();
    folder.write("edges.csv", EDGES).ok("uptrail compile edges.csv --label token -o g.upt");
    folder
}

#[test]
fn a_ratio_stays_within_one_token() {
    let ask = "uptrail reach tokens.csv --value block_time --from 0xaa --amount amount \
        --min-ratio 0.9 --max-ratio 1 --label symbol";
    for option in ["--same-label", "--only-label USDC"] {
        let reached = field().ok(&format!("{ask} {option} | cut -d, -f1"));
        assert_eq!(reached, "node\n0xbb\n0xdd\n");
    }
}

#[test]
fn a_pair_is_counted_once_however_many_labels_join_it() {
    let folder = labelled();
    let by_source = folder.ok("uptrail count pairs g.upt --same-label --by source");
    assert_eq!(by_source, "node,pairs\na,2\nb,3\nc,0\nd,1\n");
    assert_eq!(folder.ok("uptrail rings g.upt --same-label"), "node\na\n");
    let by_both = "uptrail rings edges.csv --label chain --label token";
    assert_eq!(folder.ok(&format!("{by_both} --same-label")), "node\n");
    let two = "--only-label 1:007 --only-label 2:007";
    assert_eq!(folder.ok(&format!("{by_both} {two}")), "node\na\n");
}

#[test]
fn a_label_stays_text_in_every_output() {
    let folder = labelled();
    let paths = folder.ok("uptrail list g.upt --from a --to d --same-label --format jsonl");
    let labels: Vec<_> =
        paths.lines().map(|line| line.split_once("\"labels\":").unwrap().1).collect();
    assert_eq!(labels, [r#"["",""]}"#, r#"["007","007"]}"#]);
    let path = folder.ok("uptrail query g.upt --from b --to c --path");
    assert!(path.contains(",rows,labels\n") && path.ends_with(",[2],\"[\"\"7\"\"]\"\n"), "{path}");

    let trace = "uptrail trace g.upt --from b --max-hops 1";
    assert_eq!(
        folder.ok(trace),
        "source,target,value,row,label\nb,c,2,2,7\nb,d,3,3,007\nb,d,4,5,\n"
    );
    let json = folder.ok(&format!("{trace} --format jsonl | cut -d: -f6"));
    assert_eq!(json, "\"7\"}\n\"007\"}\n\"\"}\n");
    folder.ok(&format!("{trace} -o trace.parquet"));
    let again = "uptrail trace trace.parquet --value value --label label --from b | cut -d, -f5";
    assert_eq!(folder.ok(again), "label\n7\n007\n\n");
    assert!(folder.ok("uptrail trace g.upt --from d --format excel-csv").contains(",'=1+1"));
    let chain = folder.on_a_terminal("uptrail query g.upt --from b --to c --path");
    assert!(chain.contains("b → c  2  7  row 2"), "{chain}");
}

#[test]
fn pictures_show_labels() {
    let folder = labelled();
    let svg = folder.ok("uptrail trace g.upt --from a --format svg");
    for part in ["\nlabel 007\n", "class=\"edge label-0\"", ">(empty)</text>", ">=1+1</text>"] {
        assert!(svg.contains(part), "{part}\n{svg}");
    }
    assert!(folder.ok("uptrail trace g.upt --from a --format dot").contains("label 007"));
}

#[test]
fn an_empty_cell_is_a_label_and_an_unknown_one_gets_the_nearest() {
    let folder = labelled();
    assert_eq!(folder.ok("uptrail reach g.upt --from a --only-label ''"), "node,value\nb,1\nd,4\n");
    let none =
        folder.warns("uptrail reach g.upt --from a --only-label 0007", &["nearest is \"007\""]);
    assert_eq!(none, "node,value\n");
    assert!(folder.ok("uptrail info g.upt").ends_with("labels: 4\n"));
    let marked = "uptrail info edges.csv --label token --missing 7";
    assert!(folder.ok(marked).ends_with("labels: 3\n"));
}

#[test]
fn labels_are_never_guessed_and_what_needs_them_is_refused_with_the_cure() {
    let folder = labelled();
    for flag in ["--same-label", "--only-label 7"] {
        let name = flag.split(' ').next().unwrap();
        folder.fails(&format!("uptrail rings edges.csv {flag}"), 2, &[name, "with --label"]);
    }
    folder.fails("uptrail rings g.upt --label token", 2, &["--label", "uptrail compile"]);
    folder.fails("uptrail rings edges.csv --label coin", 1, &["no column \"coin\" for --label"]);
}

#[test]
fn added_files_are_read_by_the_same_column_and_dropped_labels_are_forgotten() {
    let folder = labelled();
    folder.write("more.csv", "token,source,target,value\n007,a,e,9\nnew,e,f,10\n");
    folder.ok("uptrail compile g.upt more.csv --min-value 5 -o more.upt; uptrail verify more.upt");
    assert!(folder.ok("uptrail info more.upt").ends_with("labels: 3\n"));
    let reached = folder.ok("uptrail reach more.upt --from d --same-label");
    assert_eq!(reached, "node,value\na,5\ne,9\n");
    folder.write("bare.csv", "source,target,value\na,e,9\n");
    folder.fails("uptrail compile g.upt bare.csv -o x.upt", 1, &["no labels", "--label"]);
}

#[test]
fn a_ratio_across_currencies_gets_a_hint() {
    let folder = Folder::new();
    for name in ["currency", "Symbol", "token_address", "Payment Currency"] {
        folder.write("e.csv", format!("from,to,time,amount,token_decimals,{name}\na,b,1,5,6,x\n"));
        let (read, column) = ("e.csv --value time --amount amount", format!("\"{name}\""));
        folder.ok(&format!("uptrail compile {read} -o g.upt"));
        for graph in [read, "g.upt"] {
            let ask = format!("uptrail rings {graph} --max-ratio 1");
            folder.warns(&ask, &[&format!("--label {column} and pass --same-label")]);
        }
        let ask = format!("uptrail rings {read} --label {column} --max-ratio 1");
        folder.warns(&ask, &[&column, "pass --same-label"]);
        for cure in [
            format!("--max-ratio 1 --label {column} --same-label"),
            format!("--max-ratio 1 --label {column} --only-label x"),
            format!("--max-ratio 1 --where {column}=x"),
            "--max-amount 9".into(),
        ] {
            assert!(folder.reaches(&format!("{read} {cure}"), ["a", "b"]));
        }
    }
}
