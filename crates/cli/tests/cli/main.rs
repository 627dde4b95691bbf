//! The `uptrail` command, run as a user runs it.

mod adding;
mod carried;
mod cases;
mod clocks;
mod commands;
mod containers;
mod docs;
mod durability;
mod filters;
mod folders;
mod ids;
mod json;
mod labels;
mod limits;
mod lists;
mod measures;
mod nodes;
mod outputs;
mod reading;
mod rivals;
mod roles;
mod settled;
mod slices;
mod spans;
mod statements;
mod typed;
mod values;
mod writing;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_uptrail");

fn here(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli").join(path)
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Invented rows in the shapes of public files and bug reports.
fn field() -> Folder {
    Folder::like(&here("field"))
}

/// A scratch folder to run commands in.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Ran {
    status: Option<i32>,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With copies of the files in `dir`.
    fn like(dir: &Path) -> Self {
        let folder = Self::new();
        folder.ok(&format!("cp -R '{}/.' .", dir.display()));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Runs a line of shell, in which `uptrail` is the program under test.
    fn run(&self, line: &str) -> Ran {
        let path = format!(
            "{}:{}",
            Path::new(PROGRAM).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        let mut shell = Command::new("bash");
        shell.args(["-o", "pipefail", "-ec", line]).env("PATH", path).current_dir(&self.0);
        let output = shell.stdin(Stdio::null()).output().unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!err.contains("panicked"), "{line}\n{err}");
        Ran { status: output.status.code(), out, err }
    }

    /// The output of a line that must succeed.
    #[track_caller]
    fn ok(&self, line: &str) -> String {
        let ran = self.run(line);
        assert_eq!(ran.status, Some(0), "{line}\n{}", ran.err);
        ran.out
    }

    /// The output of a line that must succeed, and warn with all of `words`.
    #[track_caller]
    fn warns(&self, line: &str, words: &[&str]) -> String {
        let ran = self.run(line);
        let warnings = ran.err.split_once("warning:").unwrap_or_default().1;
        assert!(
            ran.status == Some(0) && words.iter().all(|word| warnings.contains(word)),
            "{line}\n{ran:?}"
        );
        ran.out
    }

    /// Whether the first node reaches the second in `graph`, which is a file and its flags. There
    /// must be no warning.
    #[track_caller]
    fn reaches(&self, graph: &str, [from, to]: [&str; 2]) -> bool {
        let ran = self.run(&format!("uptrail query {graph} --from '{from}' --to '{to}' --quiet"));
        assert!(ran.status == Some(0) && ran.err.is_empty(), "{graph}\n{ran:?}");
        ran.out.ends_with(",true\n")
    }

    /// What a line that must succeed shows on a terminal.
    #[track_caller]
    fn on_a_terminal(&self, line: &str) -> String {
        self.write("terminal.sh", line);
        let spawn = r#"import pty, sys; sys.exit(pty.spawn(["bash", "-e", "terminal.sh"]) != 0)"#;
        self.ok(&format!("python3 -c '{spawn}'")).replace("\r\n", "\n")
    }

    /// Checks that a line fails with `status`, prints no data, and says all of `words`.
    #[track_caller]
    fn fails(&self, line: &str, status: i32, words: &[&str]) {
        let ran = self.run(line);
        let says_all = words.iter().all(|word| ran.err.contains(word));
        assert!(ran.status == Some(status) && ran.out.is_empty() && says_all, "{line}\n{ran:?}");
    }
}

/// The folder of public graphs, if the environment names one.
fn public_data() -> Option<PathBuf> {
    let folder = std::env::var_os("UPTRAIL_PUBLIC_DATA").map(PathBuf::from);
    if folder.is_none() {
        skipped("UPTRAIL_PUBLIC_DATA does not name a folder of public graphs");
    }
    folder
}

/// Says so past the test harness, which hides what passing tests print.
fn skipped(why: &str) {
    let _ = writeln!(std::io::stderr(), "skipped: {why}");
}
