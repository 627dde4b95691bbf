//! What the released commands printed, and the indexes that they wrote.
//!
//! Each `commands.txt` and `files/` is a record of a release, so they are added to and never edited.
//! `tools/release check` runs a test on its release itself. `UPTRAIL_PROGRAMS` may name the folder of
//! another `uptrail` to test.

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
    let own = Path::new(env!("CARGO_BIN_EXE_uptrail")).parent().unwrap();
    let programs = std::env::var("UPTRAIL_PROGRAMS").unwrap_or_else(|_| own.display().to_string());
    let path = format!("{programs}:{}", std::env::var("PATH").unwrap());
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

/// Holds the command to the record in a `folder` of this one, which has at least so many `lines`.
fn replay(folder: &str, lines: usize, comparable: fn(&str) -> String) {
    let record = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/release").join(folder);
    let copy = tempfile::tempdir().unwrap();
    for file in fs::read_dir(record.join("files")).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), copy.path().join(file.file_name())).unwrap();
    }
    let transcript = fs::read_to_string(record.join("commands.txt")).unwrap();
    assert!(examples(&transcript).count() >= lines);
    for Example { line, printed } in examples(&transcript) {
        assert_eq!(comparable(&print(line, copy.path())).trim_end(), printed.trim_end(), "{line}");
    }
}

#[test]
fn the_commands_of_26213be_print_what_they_did() {
    replay(".", 100, without_marks);
}

#[test]
fn the_commands_of_1b9dc77_print_what_they_did() {
    replay("1b9dc77", 50, str::to_owned);
}
