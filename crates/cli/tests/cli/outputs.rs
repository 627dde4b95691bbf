//! Nothing is lost by where the output goes.

use std::os::unix::fs::MetadataExt;

use crate::Folder;

const ANSWER: &str = "pairs\n1\n";

fn prepared() -> Folder {
    let folder = Folder::new();
    folder.write("parts/0.csv", "a,b,1\n").write("parts/1.csv", "b,c,2\n");
    folder.ok("uptrail compile parts/0.csv -o g.upt");
    folder
}

#[test]
fn an_index_and_a_table_replace_each_other_only_by_force() {
    let folder = prepared();
    folder.fails("uptrail compile -o parts/*.csv", 2, &["parts/0.csv", "--force"]);
    assert_eq!(folder.read("parts/0.csv"), b"a,b,1\n");
    for command in ["count pairs parts", "generate grid --edges 9", "completions bash"] {
        folder.fails(&format!("uptrail {command} -o g.upt"), 2, &["is an index", "--force"]);
    }
    folder.write("empty", "").write("broken.upt", "x").ok("cp g.upt copy");
    for file in ["empty", "broken.upt", "copy", "parts/0.csv --force"] {
        folder.ok(&format!("uptrail compile parts/1.csv -o {file} && uptrail verify {file}"));
    }
    assert_eq!(folder.ok("uptrail count pairs copy -o g.upt --force && cat g.upt"), ANSWER);
}

#[test]
fn an_open_descriptor_is_written_to_and_not_replaced() {
    let folder = prepared();
    folder.ok("ln -s /dev/stderr link");
    let mut names = vec![("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/5", 5), ("link", 2)];
    names.extend(cfg!(target_os = "linux").then_some(("/proc/self/fd/5", 5)));
    for (name, number) in names {
        for redirection in [">", ">>"] {
            let line = format!(
                "rm -f log; {{ echo before >&{number}; uptrail count pairs g.upt -o {name}; echo after >&{number}; }} {number}{redirection}log; cat log"
            );
            assert_eq!(folder.ok(&line), format!("before\n{ANSWER}after\n"), "{name}");
        }
    }
    folder.fails("uptrail count pairs g.upt -o /dev/fd/77", 1, &["/dev/fd/77"]);
    folder.fails("uptrail compile parts -o /dev/stdout > x.upt", 2, &["regular file"]);
}

#[test]
fn a_replaced_file_keeps_its_owner_and_a_dangling_link_is_followed() {
    let folder = prepared();
    folder.ok("echo old > out.csv; chmod 640 out.csv; chown 123:456 out.csv 2>/dev/null || true");
    let identity =
        || folder.path("out.csv").metadata().map(|it| (it.uid(), it.gid(), it.mode())).unwrap();
    let before = identity();
    assert_eq!(folder.ok("uptrail count pairs g.upt -o out.csv && cat out.csv"), ANSWER);
    assert_eq!(identity(), before);
    let line = "ln -s ../new.csv parts/link && uptrail count pairs g.upt -o parts/link && test -L parts/link";
    assert_eq!(folder.ok(&format!("{line} && cat new.csv")), ANSWER);
}

#[test]
fn an_empty_folder_is_filled_and_not_replaced() {
    let folder = prepared();
    folder.ok("mkdir -m 700 out");
    let identity = || folder.path("out").metadata().map(|it| (it.ino(), it.mode())).unwrap();
    let before = identity();
    assert!(
        folder.ok("cd out && uptrail export ../g.upt -o . && ls -A").starts_with("edges.csv\n")
    );
    assert_eq!(identity(), before);
}

#[test]
fn a_terminal_gets_no_control_character_or_direction_mark() {
    let folder = Folder::new();
    folder
        .write("e.csv", "a,x\x1b\u{202e}\u{9b}y,1\n")
        .write("p.csv", "source,target,n\x07\na,x\x1b\u{202e}\u{9b}y,\x07\n");
    for line in [
        "reach e.csv --from a",
        "query e.csv p.csv --path",
        "query e.csv p.csv --path --format jsonl -o /dev/stdout",
        "query e.csv p.csv --format dot",
    ] {
        let shown = folder.on_a_terminal(&format!("uptrail {line} -q"));
        assert!(
            !shown.contains(['\x1b', '\x07', '\u{202e}', '\u{9b}']) && shown.contains("u{202e}"),
            "{shown}"
        );
    }
    assert!(folder.ok("uptrail reach e.csv --from a").contains("x\x1b\u{202e}"));
}

#[test]
fn an_extension_of_another_format_gets_a_warning() {
    let folder = prepared();
    for (flags, written) in [("a.json", "CSV"), ("a.PNG", "CSV"), ("a.parquet --format tsv", "TSV")]
    {
        folder.warns(&format!("uptrail count pairs g.upt -o {flags}"), &[written]);
    }
    for line in
        ["count pairs g.upt -o a.txt", "count pairs g.upt -o a.jsonl", "info g.upt -o a.json"]
    {
        assert_eq!(folder.run(&format!("uptrail {line}")).err, "");
    }
}

#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn a_file_system_without_fallocate_or_links_will_do() {
    let folder = prepared();
    let limited = format!("python3 '{}'", crate::here("without_calls.py").display());
    let linking = folder.run(&format!("{limited} ln g.upt link"));
    if linking.status == Some(77) {
        return crate::skipped("system calls cannot be filtered here");
    }
    assert_eq!(linking.status, Some(1));
    folder.ok(&format!(
        "{limited} uptrail compile parts -o g.upt && {limited} uptrail export g.upt -o out"
    ));
    assert_eq!(folder.ok("uptrail verify g.upt && uptrail count pairs g.upt"), "pairs\n3\n");
    assert_eq!(folder.names(), ["g.upt", "out", "parts"]);
}
