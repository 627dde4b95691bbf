//! However `compile` ends, the old index is whole and nothing else is left.

use std::process::{Command, Stdio};
use std::time::Instant;

use crate::{Folder, PROGRAM};

/// With an old index at `g.upt`, which is returned.
fn prepared() -> (Folder, Vec<u8>) {
    let folder = Folder::new();
    folder.ok("uptrail generate skewed --edges 400000 -o e.npy && echo a,b,1 | uptrail compile - -o g.upt");
    let old = folder.read("g.upt");
    (folder, old)
}

#[test]
fn a_kill_at_any_moment_leaves_the_old_index_or_the_new() {
    kill_while_compiling(&["e.npy"]);
}

#[test]
fn so_does_a_kill_while_the_index_is_added_to() {
    kill_while_compiling(&["g.upt", "e.npy"]);
}

fn kill_while_compiling(inputs: &[&str]) {
    let (folder, old) = prepared();
    let start = || {
        let mut command = Command::new(PROGRAM);
        command.arg("compile").args(inputs).args(["-o", "g.upt", "--memory", "6MiB"]);
        command.current_dir(&folder.0).stderr(Stdio::null()).spawn().unwrap()
    };
    let clock = Instant::now();
    assert!(start().wait().unwrap().success());
    let (duration, new) = (clock.elapsed(), folder.read("g.upt"));
    let mut interrupted = 0;
    for (step, signal) in (0..12).zip(["KILL", "INT"].into_iter().cycle()) {
        folder.write("g.upt", &old);
        let mut child = start();
        std::thread::sleep(duration * step / 12);
        folder.ok(&format!("kill -{signal} {}", child.id()));
        child.wait().unwrap();
        let index = folder.read("g.upt");
        assert!(index == old || index == new, "step {step}");
        interrupted += usize::from(index == old);
        for name in
            folder.names().iter().filter(|name| !["e.npy", "g.upt"].contains(&name.as_str()))
        {
            // On Linux only a whole index has a temporary name, for an instant before its rename.
            // Elsewhere an unfinished one has too, and must never pass for an index.
            let is_unfinished = !cfg!(target_os = "linux")
                && folder.run(&format!("uptrail verify {name}")).status == Some(1);
            assert!(name.starts_with(".uptrail-"), "{name} is left");
            assert!(is_unfinished || folder.read(name) == new, "{name} is not whole");
            std::fs::remove_file(folder.path(name)).unwrap();
        }
    }
    assert!(interrupted > 0);
}

#[test]
fn failed_writes_leave_the_old_index() {
    let (folder, old) = prepared();
    // A limit on file size, in KiB, fails writes as a full disk does: here the index's or the
    // spill's.
    for (limit, memory, culprit) in [
        (0, "1GiB", "g.upt"),
        (9000, "1GiB", "g.upt"),
        (100, "6MiB", "spill"),
        (9000, "6MiB", "g.upt"),
    ] {
        let line = format!(
            "trap '' XFSZ; ulimit -f {limit}; uptrail compile e.npy -o g.upt --memory {memory}"
        );
        folder.fails(&line, 1, &[culprit, "too large"]);
        assert!(folder.read("g.upt") == old);
        assert_eq!(folder.names(), ["e.npy", "g.upt"]);
    }
    folder.fails(
        "trap '' XFSZ; ulimit -f 15500; uptrail export e.npy -o out",
        1,
        &["out", "too large"],
    );
    assert_eq!(folder.names(), ["e.npy", "g.upt"]);
}
