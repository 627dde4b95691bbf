//! An index as an input of `compile`.

use crate::{Folder, root};

/// With `old.csv` and `new.csv` under the header `s,t,v,e,a`.
fn files(old: &str, new: &str) -> Folder {
    let folder = Folder::new();
    folder
        .write("old.csv", format!("s,t,v,e,a\n{old}"))
        .write("new.csv", format!("s,t,v,e,a\n{new}"));
    folder
}

/// Adding gives the very bytes that compiling all the files does.
#[track_caller]
fn check_adding(folder: &Folder, flags: &str) {
    let compile = format!("uptrail compile --source s --target t --value v {flags}");
    folder.ok(&format!("{compile} old.csv -o old.upt; {compile} new.csv -o new.upt"));
    folder.ok(&format!("{compile} old.csv new.csv -o all.upt"));
    for inputs in
        ["old.upt new.csv", "old.csv new.upt", "old.upt new.upt", "- new.csv < old.upt", "all.upt"]
    {
        folder.ok(&format!("{compile} {inputs} -o added.upt"));
        assert!(folder.read("added.upt") == folder.read("all.upt"), "{inputs} {flags}");
    }
}

#[test]
fn adding_a_file_gives_the_index_of_all_the_files() {
    let folder =
        files("a,B,5,6,10\n7,a,1,9,20\nB,B,5,5,1\n", "b,7,5,5,30\n8,a,0,2,10\na,B,5,6,10\n");
    for flags in [
        "",
        "--undirected",
        "--ignore-case",
        "--value a",
        "--end-value e --amount a",
        "--duration e --value a",
        "--label a",
        "--label e --label a --duration e --undirected",
    ] {
        check_adding(&folder, flags);
    }
}

#[test]
fn types_widen_as_they_do_between_files() {
    let big = "1".repeat(50);
    for (old, new) in [
        ("a,b,1,2,3\n".to_owned(), "b,c,1.5,2.25,0.125\n".to_owned()),
        (
            "a,b,2024-03-01,2024-03-02,1\n".into(),
            "b,c,2024-03-02 10:00,2024-03-02 11:00,1\n".into(),
        ),
        (format!("a,b,1,{big},{big}\n"), format!("b,c,2,3,2{big}\nc,d,2,2,-4\n")),
        ("a,b,1,2,3\n".into(), format!("b,c,{big},{big},{big}\n")),
        ("a,b,1,2,3\n".into(), String::new()),
        (String::new(), "a,b,09:00,10:00,3\n".into()),
    ] {
        check_adding(&files(&old, &new), "--end-value e --amount a");
    }
}

#[test]
fn many_blocks_are_added_to_within_a_budget() {
    let folder = Folder::new();
    folder.ok("uptrail generate skewed --edges 150000 --durations -o old.npy
        uptrail generate uniform --edges 2000 --durations -o new.npy
        flags='--value 3 --duration 4'
        uptrail compile old.npy new.npy $flags -o all.upt
        uptrail compile old.npy $flags -o g.upt
        rm old.npy
        uptrail compile g.upt new.npy $flags -o g.upt --memory 6MiB");
    assert!(folder.read("g.upt") == folder.read("all.upt"));
}

#[test]
fn an_index_remembers_how_its_rows_were_read() {
    let folder = files("a,b,1,1,1\n", "C,B,2,2,2\n");
    folder.ok("uptrail compile old.csv --value v --undirected --ignore-case -o g.upt");
    folder.ok("uptrail compile g.upt new.csv --value v -o g.upt");
    assert!(folder.reaches("g.upt", ["A", "c"]));
}

#[test]
fn the_releases_indexes_can_be_added_to() {
    let folder = Folder::like(&root().join("crates/cli/tests/release/files"));
    for name in
        ["date", "decimal", "empty", "float", "integer", "single", "undirected", "wide", "zoned"]
    {
        folder.ok(&format!("uptrail compile {name}.upt -o again.upt"));
        assert!(folder.read("again.upt") == folder.read(&format!("{name}.upt")), "{name}");
    }
    folder.ok("uptrail compile transfers.upt transfers.csv --value time -o added.upt");
    folder.ok("uptrail compile transfers.csv transfers.csv --value time -o all.upt");
    assert!(folder.read("added.upt") == folder.read("all.upt"));
}

#[test]
fn a_file_that_differs_is_refused_and_the_index_stays() {
    let folder = files("a,b,1,2,3\n", "b,c,3,4,5\n");
    folder.write("dates.csv", "s,t,v,e,a\nb,c,2024-03-01,2024-03-01,5\n");
    folder.write("floats.csv", "s,t,v,e,a\nb,c,3,4,1e-300\nb,c,3,4,1e300\n");
    folder.write("early.csv", "s,t,v,e,a\nb,c,3,2,5\n");
    folder.ok("uptrail compile old.csv --value v --end-value e --amount a -o g.upt");
    let old = folder.read("g.upt");
    let all = "--end-value e --amount a";
    for (rest, status, words) in [
        (
            "new.csv --amount a".to_owned(),
            1,
            &["new.csv has no ends", "g.upt has ends", "--end-value"][..],
        ),
        ("new.csv --end-value e".into(), 1, &["no amounts", "--amount"]),
        (format!("new.csv {all} --value a"), 1, &["2 value columns", "1 value column", "--value"]),
        (format!("dates.csv {all}"), 1, &["dates.csv", "values are of type date", "integer"]),
        (format!("floats.csv {all}"), 1, &["floats.csv", "amounts are of type float"]),
        (format!("early.csv {all}"), 1, &["early.csv, line 2", "before"]),
        (format!("new.csv {all} --undirected"), 2, &["g.upt", "without --undirected"]),
        (format!("new.csv {all} --ignore-case"), 2, &["g.upt", "without --ignore-case"]),
    ] {
        folder.fails(&format!("uptrail compile g.upt --value v {rest} -o g.upt"), status, words);
        assert!(folder.read("g.upt") == old, "{rest}");
    }
}

#[test]
fn damage_is_not_carried_into_a_new_index() {
    let folder = files("a,b,1,2,3\n", "");
    folder.ok("uptrail compile old.csv --value v -o g.upt");
    let mut index = folder.read("g.upt");
    index[600] ^= 1;
    folder.write("g.upt", index).fails("uptrail compile g.upt -o h.upt", 1, &["g.upt", "damaged"]);
}

#[test]
fn a_window_drops_edges_and_the_rest_keep_their_rows() {
    let big = "1".repeat(50);
    let folder = files(&format!("x,a,1,2,{big}\na,b,2,3,2{big}\n"), "b,c,4,5,7\nc,y,6,9,7\n");
    let compile = "uptrail compile --value v --end-value e --amount a";
    folder.ok(&format!("{compile} old.csv -o g.upt"));
    folder.ok(&format!("{compile} g.upt new.csv --min-value 2 --max-value 8 -o g.upt"));
    let path = folder.ok("uptrail query g.upt --from a --to c --path --format jsonl");
    assert!(path.contains(&format!(r#""rows":[2,3],"ends":[3,5],"amounts":[2{big},7]"#)), "{path}");
    assert!(folder.ok("uptrail verify g.upt; uptrail info g.upt").contains("nodes: 3\nedges: 2\n"));

    let old = folder.read("g.upt");
    for (window, status, words) in [
        ("--min-value 5 --max-value 4", 2, "swap them"),
        ("--min-value soon", 2, "--min-value \"soon\""),
        ("--min-value 50", 1, "no edge is in the window"),
    ] {
        folder.fails(&format!("uptrail compile g.upt {window} -o g.upt"), status, &[words]);
        assert!(folder.read("g.upt") == old);
    }
}
