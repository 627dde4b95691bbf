//! Ids that would join or split nodes, and lists of them.

use crate::{Folder, field};

#[test]
fn a_mark_for_a_missing_id_gets_a_warning_and_a_cure() {
    let folder = field();
    let answer =
        folder.warns("uptrail query missing-ids.csv --from ann --to bob", &["--missing 'NA'"]);
    assert!(answer.ends_with("true\n"));
    folder.fails("uptrail info missing-ids.csv --missing NA", 1, &["line 2", "empty"]);
    for mark in ["NULL", "\\N", "nan"] {
        folder
            .write("e.csv", format!("a,{mark},1\n"))
            .warns("uptrail info e.csv", &[mark, "--missing"]);
    }
    folder.write("e.csv", "1,-1,1\n-1,2,2\n1,2,0\n1,3,5\n2,3,6\n");
    folder.write("p.csv", "source,target,max_value\n1,3,NA\n1,-1,9\n1,2,9\n");
    let line = "uptrail query e.csv p.csv --missing -1 --missing 0 --missing NA --skip-bad-rows";
    assert_eq!(
        folder.warns(line, &["3 bad rows", "1 bad row"]),
        "source,target,reachable,max_value\n1,3,true,NA\n1,2,false,9\n"
    );
}

#[test]
fn letter_case_can_be_ignored_and_the_index_remembers() {
    let folder = field();
    let [a, b, c] = ["A", "b", "C"].map(|digit| format!("0x{}", digit.repeat(40)));
    folder.warns("uptrail compile address-case.csv -o exact.upt", &["0xbBbB", "--ignore-case"]);
    folder.fails("uptrail info exact.upt --ignore-case", 2, &["is an index"]);
    folder.ok("uptrail compile address-case.csv --ignore-case -o g.upt && uptrail verify g.upt");
    assert!(
        folder.reaches("g.upt", [&a, &c])
            && folder.ok("uptrail info g.upt").ends_with("ignore_case: true\n")
    );
    folder.write("p.csv", format!("{a},{c}\n")).write("avoid.txt", b.to_uppercase());
    assert!(folder.ok("uptrail query g.upt p.csv").ends_with(&format!("{a},{c},true\n")));
    assert!(!folder.reaches("g.upt --avoid avoid.txt", [&a, &c]));
    folder.write("e.csv", "a,ÉCOLE,1\nécole,0xAB,2\n");
    assert!(
        folder.reaches("e.csv --ignore-case", ["A", "0xab"])
            && !folder.reaches("e.csv", ["a", "0xAB"])
    );
}

#[test]
fn a_file_that_says_undirected_gets_a_warning() {
    let folder = field();
    folder
        .write("flag.csv", "from,to,time,directed\na,b,1,False\n")
        .write("konect.txt", "% sym positive\n1 2 3\n");
    for file in ["undirected-type.csv", "flag.csv", "konect.txt"] {
        folder.warns(&format!("uptrail info {file}"), &[file, "--undirected"]);
    }
    assert!(folder.reaches("undirected-type.csv --undirected", ["a", "c"]));
}

#[test]
fn a_list_of_nodes_may_be_a_folder_or_packed() {
    let folder = Folder::new();
    folder
        .write("e.csv", "a,b,1\nb,c,2\n")
        .write("list/_SUCCESS", "\0")
        .write("list/0.txt", "\nNA\n");
    assert!(folder.reaches("e.csv --avoid list --missing NA", ["a", "c"]));
    folder.ok("echo b | gzip > list/1.gz && uptrail reach e.csv --from a -o nodes.parquet");
    for list in ["list", "nodes.parquet"] {
        assert!(
            !folder.reaches(&format!("e.csv --avoid {list} --missing NA"), ["a", "c"]),
            "{list}"
        );
    }
}
