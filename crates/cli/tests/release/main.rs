//! What the released command printed, and the indexes that it wrote.
//!
//! `commands.txt` and `files/` are a record of the release, so they are added to and never edited.
//! `tools/release check` runs this test on the release itself.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

/// A line of shell, and what it printed. Failure adds a last line such as `[exit 2]`.
struct Example<'a> {
    line: &'a str,
    printed: &'a str,
}

fn examples(transcript: &str) -> impl Iterator<Item = Example<'_>> {
    transcript.split("\n$ ").skip(1).map(|example| {
        let (line, printed) = example.split_once('\n').unwrap_or((example, ""));
        Example { line, printed }
    })
}

fn print(line: &str, folder: &Path) -> String {
    let programs = Path::new(env!("CARGO_BIN_EXE_uptrail")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let output = Command::new("bash")
        .args(["-o", "pipefail", "-ec", line])
        .env("PATH", path)
        .current_dir(folder)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    match output.status.code().unwrap() {
        0 => printed,
        status => format!("{printed}[exit {status}]"),
    }
}

/// A drawing for Graphviz has the release's nodes and edges, and further lines that mark its ends.
fn without_marks(printed: &str) -> String {
    printed.split_inclusive('\n').filter(|line| !line.contains(", xlabel=")).collect()
}

#[test]
fn the_releases_commands_print_what_they_did() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release");
    let folder = tempfile::tempdir().unwrap();
    for file in fs::read_dir(here.join("files")).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    let transcript = fs::read_to_string(here.join("commands.txt")).unwrap();
    assert!(examples(&transcript).count() > 100);
    for Example { line, printed } in examples(&transcript) {
        let now = without_marks(&print(line, folder.path()));
        assert_eq!(now.trim_end(), printed.trim_end(), "{line}");
    }
}
