//! Flags, exit statuses, and the promise that old indexes open.

use crate::{Folder, here, root};

fn examples() -> Folder {
    let folder = Folder::like(&root().join("data"));
    folder.ok("uptrail compile transfers.csv --value time -o t.upt");
    folder
}

#[test]
fn indexes_of_format_version_1_open_whole() {
    let folder = Folder::like(&here("fixtures"));
    folder.ok("uptrail verify v1-text.upt && uptrail verify - < v1-numbers.upt");
    let path = folder.ok("uptrail query v1-text.upt --from harbor-imports --to northgate-holdings --path --format jsonl");
    assert!(
        path.ends_with(
            "\"values\":[\"2024-03-01T09:12:00\",\"2024-03-02T10:41:00\"],\"rows\":[1,5]}\n"
        ),
        "{path}"
    );
    assert_eq!(
        folder.ok("uptrail reach v1-numbers.upt --from 1 --order non-decreasing"),
        "node,value\n1,3.0\n2,3.0\n3,1.5\n"
    );
    let laden = "uptrail verify v1-laden.upt; uptrail query v1-laden.upt --from a --to c --path --format jsonl";
    let carried =
        r#""values":["1:7","3:8"],"rows":[1,3],"ends":["3:7","4:8"],"amounts":[9.50,7.00]}"#;
    assert!(folder.ok(laden).trim_end().ends_with(carried));
}

#[test]
fn info_gives_the_papers_counts() {
    let folder = examples();
    let info: serde_json::Value =
        serde_json::from_str(&folder.ok("uptrail info paper.csv --format json")).unwrap();
    let figures = ["nodes", "edges", "leveled_nodes", "leveled_edges", "min_value", "max_value"];
    assert_eq!(figures.map(|name| info[name].as_u64().unwrap()), [3, 4, 7, 6, 100, 600]);
    assert!(folder.ok("uptrail info t.upt").contains("value_type: timestamp\n"));
    assert_eq!(folder.ok("uptrail count paths paper.csv"), "paths,exact\n7,true\n");
}

#[test]
fn bad_usage_is_status_2_and_bad_data_status_1() {
    let folder = examples();
    for (line, status, word) in [
        ("query t.upt", 2, "PAIRS"),
        ("query t.upt pairs.csv --from a --to b", 2, "cannot be used"),
        ("query - -", 2, "standard input"),
        ("query t.upt pairs.csv --order sideways", 2, "non-decreasing"),
        ("query t.upt pairs.csv --order up-down --path=earliest", 2, "up-down"),
        ("query t.upt pairs.csv --min-value 5", 2, "not a date"),
        ("query t.upt pairs.csv --min-value 03/04/2024", 2, "--date-format"),
        ("query t.upt pairs.csv --max-gap 36", 2, "36h"),
        ("query paper.csv pairs.csv --max-gap -1", 2, "negative"),
        ("query t.upt pairs.csv --value amount", 2, "is an index"),
        ("query t.upt pairs.csv --undirected", 2, "is an index"),
        ("count paths t.upt --order non-decreasing", 2, "--max-hops"),
        ("reach t.upt", 2, "--from"),
        ("reach t.upt --from a --to b", 2, "cannot be used"),
        ("compile paper.csv", 2, "-o"),
        ("generate grid --edges 5000000000", 2, "limit"),
        ("generate grid --edges 5 --nodes 3000000000", 2, "limit"),
        ("query t.upt --from nobody --to cedar-trust", 1, "nobody"),
        ("reach t.upt --to nobody", 1, "nobody"),
        ("query absent.upt pairs.csv", 1, "absent.upt"),
        ("query t.upt pairs.csv -o absent/out.csv", 1, "absent/out.csv"),
        ("verify pairs.csv", 1, "not an uptrail index"),
        ("query t.upt t.upt", 1, "is an uptrail index"),
    ] {
        folder.fails(&format!("uptrail {line}"), status, &[word]);
    }
}

#[test]
fn checksums_are_checked_unless_waived() {
    let folder = examples();
    let mut bytes = folder.read("t.upt");
    let end = bytes.len() - 1;
    bytes[end] ^= 1;
    folder.write("t.upt", bytes).fails("uptrail query t.upt pairs.csv", 1, &["t.upt is damaged"]);
    assert_eq!(folder.ok("uptrail query t.upt pairs.csv --no-verify").lines().count(), 6);
}

#[test]
fn bounds_and_gaps_are_typed_as_the_values_are() {
    let folder = Folder::new();
    let last = |values: [&str; 2], flags: &str| {
        folder.write("e.csv", format!("a,b,{}\nb,c,{}\n", values[0], values[1]));
        folder.ok(&format!("uptrail query e.csv --from a --to c {flags}")).ends_with("true\n")
    };
    let times = ["2024-03-01T12:00Z", "2024-03-02T23:59:59.5Z"];
    for (values, yes, no) in [
        (times, "--max-value 2024-03-02", "--max-value 2024-03-02T23:59:59"),
        (times, "--min-value 2024-03-01T13:00+01:00", "--min-value 2024-03-01T13:00"),
        (times, "--max-gap 1d12h", "--max-gap '35h 59m 59.4s'"),
        (["0.10", "0.30"], "--max-gap 0.2", "--max-gap 0.199"),
        (["-2", "5"], "--min-value -2.5", "--min-value -1.5"),
        (["-2", "5"], "--max-value 1e99", "--max-value 4.99"),
        (["1e-300", "1e300"], "--max-gap 1e300", "--max-gap 1e299"),
    ] {
        assert!(last(values, yes) && !last(values, no), "{yes}, {no}");
    }
}

#[test]
fn a_seed_gives_one_graph_in_every_format() {
    let folder = Folder::new();
    for shape in ["skewed", "tied", "uniform", "dense", "grid", "paper"] {
        let compile = |file: &str, flags: &str, threads: u8| {
            folder.ok(&format!(
                "uptrail generate {shape} --nodes 90 --edges 70000 --seed 3 -o {file} --threads {threads}
                 uptrail compile {file} {flags} -o g.upt && uptrail verify g.upt"
            ));
            folder.read("g.upt")
        };
        let expected = compile("e.csv", "", 1);
        assert!(
            compile("e.npy", "", 3) == expected
                && compile("e.bin", "--binary u32,u32,i64", 2) == expected
        );
        let nodes = if shape == "grid" { 81 } else { 90 };
        assert!(
            folder.ok("uptrail info g.upt").starts_with(&format!("nodes: {nodes}\nedges: 70000\n"))
        );
    }
    assert_eq!(folder.ok("awk -F, 'NR > 1 && ($1 == $2 || $3 > 1000)' e.csv"), "");
}

#[test]
fn help_stats_and_completions_say_something() {
    let folder = examples();
    for command in [
        "",
        "compile",
        "query",
        "reach",
        "count pairs",
        "count paths",
        "export",
        "info",
        "verify",
        "generate",
        "completions",
    ] {
        assert!(
            folder.ok(&format!("uptrail {command} --help")).contains("Examples:\n  uptrail"),
            "{command}"
        );
    }
    assert!(folder.ok("uptrail completions zsh").contains("--max-hops"));
    let ran = folder.run("uptrail query t.upt pairs.csv --method sweep --stats");
    assert!(ran.err.contains("time     open") && ran.err.contains("settled  sweep"), "{ran:?}");
    assert_eq!(ran.out, folder.ok("uptrail query t.upt pairs.csv"));
    assert_eq!(folder.run("uptrail info transfers.csv --value time --quiet").err, "");
}

#[test]
fn the_best_instructions_are_used_unless_the_environment_forbids_them() {
    #[cfg(target_arch = "x86_64")]
    let best: &[&str] = match is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
        true => &["avx2", "avx512"],
        false => &["portable"],
    };
    #[cfg(not(target_arch = "x86_64"))]
    let best = [if cfg!(target_arch = "aarch64") { "neon" } else { "portable" }];

    let folder = examples();
    let sweep = |environment: &str| {
        let ran = folder
            .run(&format!("{environment} uptrail query t.upt pairs.csv --method sweep --stats"));
        let name =
            ran.err.lines().find_map(|line| line.strip_prefix("simd")).unwrap().trim().to_owned();
        (name, ran.out)
    };
    let (usual, answers) = sweep("env -u UPTRAIL_SIMD");
    assert!(best.contains(&usual.as_str()), "{usual}");
    assert_eq!(sweep("UPTRAIL_SIMD=portable"), ("portable".to_owned(), answers));
}

#[test]
fn a_terminal_shows_one_path_as_a_chain_of_hops() {
    let folder = Folder::new();
    folder.write("e.csv", "from,to,value\na,middle,5\nmiddle,z\x1b,1000\n");
    let shown = |flags: &str| folder.on_a_terminal(&format!("uptrail query e.csv -q {flags}"));
    assert_eq!(
        shown(r"--from a --to $'z\e' --path"),
        "a reaches z\\u{1b} in 2 hops\n  a      → middle      5  row 1\n  middle → z\\u{1b}  1000  row 2\n"
    );
    assert_eq!(
        shown("--from a --to middle --path"),
        "a reaches middle in 1 hop\n  a → middle  5  row 1\n"
    );
    assert_eq!(shown("--from middle --to a --path"), "middle does not reach a\n");
    assert_eq!(shown("--from a --to middle"), "source,target,reachable\na,middle,true\n");
    assert!(shown("--from a --to middle --path --format csv").starts_with("source,target"));
}

#[test]
fn the_pairs_file_has_flags_of_its_own() {
    let folder = Folder::new();
    folder.write("e.csv", "x;y;z\n1:a;č;1\nč;source;2\nsource;target;3\n");
    let edges = "e.csv --source x --target y --delimiter ';'";
    for (pairs, flags, expected) in [
        (
            &b"p,q,r\nsource,1,a\n"[..],
            "--pairs-source q --pairs-source r --pairs-target p",
            "1:a,source,true\n",
        ),
        (b"1:a~source\n", "--pairs-delimiter '~'", "1:a,source,true\n"),
        (b"1:a,1:a\ntarget,source\n", "--pairs-header", "target,source,false\n"),
        (b"source,target\n", "--pairs-no-header", "source,target,true\n"),
        (b"source,target\n", "--pairs-no-header --pairs-header", ""),
        (b"1:a,\xe8\n", "--pairs-encoding windows-1250", "1:a,č,true\n"),
    ] {
        folder.write("p.csv", pairs);
        let answers = folder.ok(&format!("uptrail query {edges} p.csv {flags}"));
        assert_eq!(answers.strip_prefix("source,target,reachable\n"), Some(expected), "{flags}");
    }
    let line = format!("uptrail query {edges} p.csv --pairs-source nowhere");
    folder.fails(&line, 1, &["p.csv", "nowhere", "--pairs-source"]);
}

#[test]
fn of_two_opposite_flags_the_last_counts() {
    let folder = Folder::new();
    folder.write("e.csv", "1;2;1,500\n2;3;2,500\n");
    let info =
        |flags: &str| folder.ok(&format!("uptrail info e.csv --source 1 --target 2 {flags}"));
    let first = info("--no-header --header --decimal-point --decimal-comma");
    assert!(first.contains("\nedges: 1\n") && first.contains("max_value: 2.5"), "{first}");
    let second = info("--header --no-header --decimal-comma --decimal-point");
    assert!(second.contains("\nedges: 2\n") && second.contains("max_value: 2500"), "{second}");
}
