//! A folder of slices: what is rewritten, what is opened, and what a mishap leaves.

use std::fs::{self, File};

use crate::{Folder, here};

const FIRST: &str = "g/slice-000001-00000.upt";
const SECOND: &str = "g/slice-000001-00001.upt";

/// A chain from 0 to 30, in three slices `g` and as one index. Edge n has the value n.
fn chain() -> Folder {
    let folder = Folder::new();
    folder.write(
        "chain.csv",
        (0..30).map(|it| format!("{it},{},{it}\n", it + 1)).collect::<String>(),
    );
    folder.ok(
        "uptrail compile chain.csv --slice-edges 10 -o g; uptrail compile chain.csv -o one.upt",
    );
    folder
}

#[test]
fn every_command_takes_a_folder() {
    let folder = chain();
    assert!(folder.ok("uptrail info g").ends_with("slices: 3\n"));
    assert!(folder.reaches("g", ["0", "30"]));
    folder.ok("uptrail verify g; uptrail compile g -o merged.upt; cmp merged.upt one.upt");
    folder.ok("uptrail export g -o a; uptrail export one.upt -o b; diff -r a b");
    folder.ok(
        "cmp <(uptrail trace g --to 25 --format svg) <(uptrail trace one.upt --to 25 --format svg)",
    );
    folder.ok("uptrail compile g --slice-edges 5 -o g; uptrail compile g -o merged.upt; cmp merged.upt one.upt");
    assert!(folder.ok("uptrail info g").ends_with("slices: 6\n"));
}

#[test]
fn a_tie_is_never_cut() {
    let folder = Folder::new();
    folder.write("tied.csv", "a,b,1\nb,c,1\nc,d,1\nd,e,1\ne,f,2\n");
    folder.ok("uptrail compile tied.csv --slice-edges 1 -o g");
    let edges = folder.ok("for slice in g/*.upt; do uptrail info $slice | grep ^edges; done");
    assert_eq!(edges, "edges: 4\nedges: 1\n");
}

#[test]
fn adding_rewrites_only_the_slices_that_change() {
    let folder = chain();
    let files_after = |line: &str| folder.ok(&format!("{line}; cd g; echo *"));
    folder
        .write("next.csv", "30,31,30\n")
        .write("later.csv", "31,32,31\n")
        .write("late.csv", "x,15,14\n");
    let kept = "slice-000001-00000.upt slice-000001-00001.upt slice-000001-00002.upt";
    // A full slice is left alone, and a small one takes more.
    assert_eq!(
        files_after("uptrail compile g next.csv -o g"),
        format!("manifest-000002.json {kept} slice-000002-00000.upt\n")
    );
    assert_eq!(
        files_after("uptrail compile g later.csv -o g"),
        format!("manifest-000003.json {kept} slice-000003-00000.upt\n")
    );
    assert_eq!(
        files_after("uptrail compile g late.csv --min-value 10 -o g"),
        "manifest-000004.json slice-000001-00002.upt slice-000003-00000.upt slice-000004-00000.upt\n"
    );
    assert!(folder.reaches("g", ["x", "32"]));
    folder.fails("uptrail compile g --min-value 99 -o g", 1, &["23 edges would be lost"]);
    folder.ok("uptrail verify g");
}

#[test]
fn a_slice_that_is_missing_swapped_or_damaged_is_named() {
    let mishaps = [
        (format!("rm {SECOND}"), "cannot read the slice"),
        (format!("cp {FIRST} {SECOND}"), "not the slice that the manifest lists"),
        (format!("truncate -s 700 {SECOND}"), "is cut off"),
        (format!("printf x | dd of={SECOND} bs=1 seek=600 conv=notrunc"), "is damaged"),
    ];
    for (mishap, what) in mishaps {
        let folder = chain();
        folder.write("late.csv", "x,15,14\n").ok(&mishap);
        for command in [
            "query g --from 0 --to 30",
            "rings g",
            "closeness g",
            "info g",
            "verify g",
            "compile g late.csv -o g",
        ] {
            folder.fails(&format!("uptrail {command}"), 1, &[SECOND, what]);
        }
        // A window needs only its own slices.
        assert!(
            folder.reaches("g --min-value 20", ["21", "30"])
                && folder.reaches("g --max-value 9", ["0", "5"])
        );
    }
}

#[test]
fn flags_that_the_graph_was_compiled_with_need_no_slice() {
    let folder = chain();
    folder.ok("uptrail compile chain.csv --undirected --ignore-case --slice-edges 20 -o both");
    folder.ok("rm both/slice-000001-00001.upt");
    assert!(folder.reaches("both --undirected --ignore-case --min-value 20", ["21", "30"]));
}

#[test]
fn a_manifest_that_is_missing_damaged_or_newer_is_refused() {
    for (mishap, words) in [
        ("rm", &["g has no manifest"][..]),
        ("truncate -s 50", &["manifest-000001.json is damaged"]),
        (r#"sed -i 's/"edges":10/"edges":11/'"#, &["manifest-000001.json", "fails its checksum"]),
        (r#"sed -i 's/"version": 1/"version": 2/'"#, &["version 2", "upgrade"]),
    ] {
        let folder = chain();
        folder.ok(&format!("{mishap} g/manifest-*"));
        folder.fails("uptrail rings g", 1, words);
        folder.ok("uptrail compile chain.csv --slice-edges 10 -o g; uptrail verify g");
    }
}

#[test]
fn the_first_version_of_the_manifest_opens_whole() {
    let folder = Folder::like(&here("slices-v1"));
    folder.ok("uptrail verify graph; uptrail compile graph -o merged.upt");
    folder.ok("uptrail compile edges.csv --value time --end-value until --amount amount --label token -o one.upt");
    folder.ok("cmp <(uptrail list graph) <(uptrail list one.upt); cmp <(uptrail list merged.upt) <(uptrail list one.upt)");
    assert!(
        folder.reaches("graph --same-label", ["alice", "dave"])
            && !folder.reaches("graph", ["dave", "bob"])
    );
}

#[test]
fn a_question_that_must_merge_too_much_is_refused_with_the_cure() {
    let folder = Folder::new();
    folder.ok(
        "uptrail generate skewed --edges 60k --nodes 500 -o e.csv --pairs 99 --pairs-out p.csv",
    );
    folder.ok("uptrail compile e.csv --slice-edges 6k -o g; uptrail compile e.csv -o one.upt");
    folder.fails(
        "uptrail query g p.csv --order up-down --memory 1MiB",
        1,
        &["--min-value", "--memory 3MiB", "one index"],
    );
    for asked in [
        "query G p.csv",
        "query G p.csv --max-gap 3000000",
        "rings G --max-span 9000000",
        "count pairs G",
        "query G p.csv --order up-down --min-value 800000000",
    ] {
        let [sliced, single] = ["g --memory 1MiB", "one.upt"]
            .map(|it| folder.ok(&format!("uptrail {}", asked.replace('G', it))));
        assert_eq!(sliced, single, "{asked}");
    }
}

#[test]
fn slices_do_not_go_among_other_files() {
    let folder = chain();
    folder.write("data/part.csv", "a,b,1\n");
    folder.fails("uptrail compile data --slice-edges 5 -o data", 2, &["data holds other files"]);
    folder.fails("uptrail compile chain.csv --slice-edges 5 -o one.upt", 2, &["one.upt is a file"]);
    folder.fails("uptrail compile chain.csv --slice-edges 0 -o new", 2, &["--slice-edges"]);
    folder.write("bad.csv", "a,b,1\nb,c,x\n").fails(
        "uptrail compile bad.csv --slice-edges 5 -o new",
        1,
        &["bad.csv"],
    );
    assert_eq!(folder.names(), ["bad.csv", "chain.csv", "data", "g", "one.upt"]);
}

#[test]
fn a_second_writer_is_refused() {
    let folder = chain();
    let writer = File::open(folder.path("g")).unwrap();
    writer.lock().unwrap();
    folder.fails("uptrail compile g chain.csv -o g", 1, &["g is being written by another process"]);
    assert!(folder.reaches("g", ["0", "30"]));
}

#[test]
fn a_reader_that_has_begun_finishes() {
    let folder = chain();
    // Opening the pipe waits until the reader has its graph. It has no slice open then.
    let answers = folder.ok("mkfifo pairs; uptrail query g pairs & exec 3>pairs
         uptrail compile g --min-value 25 -o g 3>&-; echo 0,30 >&3; exec 3>&-; wait $!");
    assert_eq!(answers, "source,target,reachable\n0,30,true\n");
    assert_eq!(folder.ok("uptrail compile g -o g; ls g | wc -l").trim(), "2");
}

/// Two generations, of which the second rewrites every slice.
fn before_adding() -> Folder {
    let folder = Folder::new();
    folder.ok("uptrail generate skewed --edges 20k -o old.csv; uptrail generate skewed --edges 5k --seed 1 -o new.csv");
    folder.ok("uptrail compile old.csv --slice-edges 2k -o old");
    folder
}

#[test]
fn a_kill_at_any_moment_leaves_the_old_graph_or_the_new() {
    let folder = before_adding();
    // It is killed as soon as so many more files have appeared.
    for files in [0, 1, 4, 9, 10, 11] {
        folder.ok("rm -rf g; cp -R old g");
        let mut writer = std::process::Command::new(crate::PROGRAM);
        let mut writer = writer
            .args(["compile", "g", "new.csv", "-qo", "g"])
            .current_dir(folder.path(""))
            .spawn()
            .unwrap();
        while fs::read_dir(folder.path("g")).unwrap().count() < 11 + files
            && writer.try_wait().unwrap().is_none()
        {}
        writer.kill().and_then(|()| writer.wait()).unwrap();
        let edges = folder.ok("uptrail verify g; uptrail info g | grep ^edges");
        assert!(["edges: 20000\n", "edges: 25000\n"].contains(&&*edges), "{edges}");
        // The next writer clears what is left.
        assert_eq!(folder.ok("uptrail compile g -o g; ls -A g | wc -l").trim(), "11");
    }
}

#[test]
fn a_failed_write_leaves_the_old_graph() {
    let folder = before_adding();
    // The first slice can be written, and the last grows past the limit.
    folder.ok("(head -2 new.csv; echo 1,2,1; seq -f 1,2,9999%05g 900) > ends.csv; cp -R old g");
    folder.fails(
        "trap '' XFSZ; ulimit -f 95; uptrail compile g ends.csv -o g",
        1,
        &["cannot write g/slice-000002"],
    );
    folder.ok("diff -r old g");
}
