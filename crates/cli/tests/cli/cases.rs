//! `rings`, `trace`, `list`, and `reach` with files of seeds.

use crate::{Folder, public_data};

/// Rows 2 and 3 are identical, and row 6 comes too early to lead on.
fn moves() -> Folder {
    let folder = Folder::new();
    let rows = "a,b,1,2,100\nb,c,3,3,90\nb,c,3,3,90\nc,a,5,6,80\na,c,3,4,10\nc,d,2,2,5\nd,Times Sq,7,8,5\n";
    folder.write("e.csv", format!("source,target,value,end,amount\n{rows}"));
    folder.ok("uptrail compile e.csv --value value -o g.upt");
    folder.ok("uptrail compile e.csv --value value --end-value end --amount amount -o laden.upt");
    folder
}

#[test]
fn rings_come_by_name_with_a_path_each() {
    let folder = moves();
    assert_eq!(folder.ok("uptrail rings g.upt"), "node\na\n");
    assert_eq!(folder.ok("uptrail rings g.upt --max-gap 1"), "node\n");
    assert_eq!(
        folder.ok("uptrail rings laden.upt --path --min-ratio 0.8 --max-ratio 1 --format jsonl"),
        r#"{"node":"a","hops":3,"nodes":["a","b","c","a"],"values":[1,3,5],"rows":[1,2,4],"ends":[2,3,6],"amounts":[100,90,80]}"#.to_owned() + "\n"
    );
    folder.fails("uptrail rings g.upt --path=earliest --order up-down", 2, &["no meaning"]);
}

#[test]
fn a_trace_is_by_value_and_then_row() {
    let folder = moves();
    assert_eq!(
        folder.ok("uptrail trace laden.upt --from a --to c"),
        "source,target,value,row,end,amount\na,b,1,1,2,100\nb,c,3,2,3,90\nb,c,3,3,3,90\na,c,3,5,4,10\n"
    );
    let rows =
        |flags: &str| folder.ok(&format!("uptrail trace g.upt {flags} | cut -d, -f4 | xargs"));
    assert_eq!(rows("--from a --to c --max-hops 1"), "row 5\n");
    assert_eq!(rows("--to 'Times Sq'"), "row 6 7\n");
    assert_eq!(rows("--from b"), "row 2 3 4\n");
    assert_eq!(rows("--from d --to a"), "row\n");
    folder.fails("uptrail trace g.upt", 2, &["--from", "--to"]);
    folder.fails("uptrail trace g.upt --from z", 1, &["--from \"z\" is not a node"]);
}

#[test]
fn a_list_stops_at_its_limit_with_a_warning() {
    let folder = moves();
    let rows = |flags: &str| {
        folder.ok(&format!(
            "uptrail list g.upt {flags} --format tsv | tail -n +2 | cut -f6 | sort | xargs"
        ))
    };
    assert_eq!(rows("--from a --to c"), "[1,2] [1,3] [5]\n");
    assert_eq!(rows("--rings"), "[1,2,4] [1,3,4] [5,4]\n");
    assert_eq!(rows("--rings --min-hops 3"), "[1,2,4] [1,3,4]\n");
    assert_eq!(rows("--rings --to c"), "\n");
    let header = folder.ok("uptrail list laden.upt --from d --to a");
    assert_eq!(header, "source,target,hops,nodes,values,rows,ends,amounts\n");

    let cut = folder.warns("uptrail list g.upt --rings --limit 2", &["2 paths", "--limit"]);
    assert_eq!(cut.lines().count(), 3);
    assert!(folder.run("uptrail list g.upt --rings --limit 3").err.is_empty());
    folder.fails("uptrail list g.upt --min-hops 3 --max-hops 2", 2, &["--min-hops", "is above"]);
}

#[test]
fn tables_are_the_same_on_any_number_of_threads_and_within_a_budget() {
    let folder = Folder::new();
    folder.ok("uptrail generate skewed --edges 20k -o e.csv && uptrail compile e.csv -o g.upt");
    folder
        .ok("uptrail count pairs g.upt --by source -o all.csv && head -n 400 all.csv > seeds.csv");
    for command in [
        "list g.upt --to-file seeds.csv --limit 30k",
        "trace g.upt --from-file seeds.csv --max-gap 1e7",
        "reach g.upt --to-file seeds.csv --each --max-hops 2",
        "rings g.upt",
    ] {
        let [one, many] = ["--threads 1", "--threads 3 --memory 16MiB"]
            .map(|flags| folder.ok(&format!("uptrail {command} {flags}")));
        assert!(one == many && one.lines().count() > 100, "{command}");
        folder.ok(&format!("uptrail {command} -o t.parquet && test -s t.parquet"));
    }
}

#[test]
fn seeds_are_lines_or_a_column_called_node() {
    let folder = moves();
    let expected = folder.ok("uptrail reach g.upt --to 'Times Sq' --to b --each");
    assert_eq!(expected, "seed,node,value\nTimes Sq,c,2\nTimes Sq,d,7\nb,a,1\n");
    for text in [
        "Times Sq\n\nb\n",
        "node\r\nTimes Sq\r\nb\r\n",
        "\u{feff}\"Node\"\n\"Times Sq\"\n\"b\"\n",
        "\"node\",\"case\"\n\"Times Sq\",\"1\"\n\"b\",\"2\"\n",
        "Suspects in May,\n\n# exported today\nnode,case\nTimes Sq,1\nb,2\n",
        "sep=;\nnode;case\nTimes Sq;1\nb;2\n",
        "case,node\n1,Times Sq\n2,b\n",
        "node;note\nTimes Sq;\"x,y\"\nb;\n",
        "{\"node\":\"Times Sq\"}\n{\"node\":\"b\"}\n",
    ] {
        folder.write("seeds", text);
        assert_eq!(folder.ok("uptrail reach g.upt --to-file seeds --each"), expected, "{text}");
    }
    assert_eq!(
        folder.ok("echo b | uptrail reach g.upt --to 'Times Sq' --to-file - --each"),
        expected
    );
    folder.write("seeds", b"node,note\nTimes Sq,\x93\x8c\x8b\x9e\nb,\n");
    assert_eq!(
        folder.ok("uptrail reach g.upt --to-file seeds --each --encoding shift_jis"),
        expected
    );
    folder.ok("uptrail rings g.upt -o rings.parquet");
    assert_eq!(
        folder.ok("uptrail reach g.upt --from-file rings.parquet"),
        folder.ok("uptrail reach g.upt --from a")
    );

    folder.write("none", "").write("typo", "a\nB\n");
    assert_eq!(
        folder.warns("uptrail trace g.upt --from-file none --to c", &["none names no node"]),
        "source,target,value,row\n"
    );
    folder.fails(
        "uptrail reach g.upt --from-file typo",
        1,
        &["typo, line 2", "\"B\" is not a node"],
    );
    folder.fails("uptrail list g.upt --from-file typo -o typo", 2, &["typo"]);
    folder.fails("uptrail reach g.upt --from a --to-file none", 2, &["trace"]);
}

#[test]
fn a_node_called_node_is_no_header() {
    let folder = Folder::new();
    folder.write("e.csv", "source,target,value\nnode,a,1\nb,c,2\n").write("seeds", "node\nb\n");
    assert_eq!(folder.ok("uptrail reach e.csv --from-file seeds"), "node,value\na,1\nc,2\n");
}

#[test]
fn each_row_of_seeds_may_have_its_own_window() {
    let folder = moves();
    folder.write("seeds.csv", "node,min_value,max_value\na,2,\nb,,2\na,,1\n");
    let each = "uptrail reach g.upt --from-file seeds.csv --each";
    assert_eq!(folder.ok(each), "seed,node,value\na,a,5\na,c,3\na,b,1\n");
    assert_eq!(folder.ok(&format!("{each} --max-value 4")), "seed,node,value\na,c,3\na,b,1\n");
    folder.warns("uptrail reach g.upt --from-file seeds.csv", &["min_value", "--each"]);
    folder.write("seeds.csv", "node,min_value\na,1\nb,soon\n");
    folder.fails(each, 1, &["seeds.csv, line 3", "min_value"]);
}

#[test]
fn the_format_of_a_picture_goes_by_flag_or_extension() {
    let folder = moves();
    for command in
        ["trace g.upt --from a --to c", "list g.upt --from a --to c", "query g.upt --from a --to c"]
    {
        let svg = folder.ok(&format!("uptrail {command} --format svg"));
        assert!(svg.starts_with("<svg "), "{command}");
        assert_eq!(folder.ok(&format!("uptrail {command} -o x.svg && cat x.svg")), svg);
        let dot = folder.ok(&format!("uptrail {command} -o x.dot && cat x.dot"));
        let marks: Vec<_> = dot.lines().filter_map(|line| line.split_once("xlabel=")).collect();
        assert_eq!(
            marks.iter().map(|mark| mark.1).collect::<Vec<_>>(),
            ["\"source\"];", "\"target\"];"]
        );
    }
    assert!(folder.ok("uptrail rings g.upt --format dot").contains("source and target"));
}

#[test]
fn public_graphs_give_their_known_paths_and_chains() {
    let Some(data) = public_data() else { return };
    let folder = Folder::new();
    std::os::unix::fs::symlink(data, folder.path("data")).unwrap();
    let list = "uptrail list data/ring-transactions.csv.gz --value date --amount amount --min-ratio 0.8 --max-ratio 1";
    assert_eq!(folder.ok(list).lines().count(), 1 + 177_266);
    assert_eq!(
        folder.ok(&format!(
            "{list} --rings --format tsv | tail -n +2 | cut -f1,3,6 | tr '\\t' , | sort"
        )),
        folder.ok("tail -n +2 data/ring-transactions.rings.csv | tr -d '\"\\r' | sort"),
    );

    let reach = "uptrail reach data/cattle.csv.gz --value t --order non-decreasing --each --min-value 2005-08-02 --max-value 2005-10-31";
    for (flag, column) in [("--to-file", 2), ("--from-file", 3)] {
        let others =
            r#"awk -F, 'NR > 1 && $1 != $2 { print $1 }' | uniq -c | awk '{ print $2, $1 }'"#;
        assert_eq!(
            folder.ok(&format!("{reach} {flag} data/cattle.chains.csv | {others}")),
            folder.ok(&format!("awk -F, 'NR > 1 && ${column} > 0 {{ print $1, ${column} + 0 }}' data/cattle.chains.csv")),
        );
    }
}
