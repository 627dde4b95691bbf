//! Files at the edge of a program: one that may be an index, and one that appears when whole.

use std::io::IsTerminal;
use std::io::{self, Cursor, Read, Write};
use std::path::Path;

use uptrail_compile::{Checks, LeveledGraph};
use uptrail_io::machine::atomic::{AtomicFile, scratch_file};
use uptrail_io::{Input, IoContext, Resources, Result};

use crate::graph::Graph;

/// What a file turned out to hold.
pub enum GraphFile {
    /// An index or a folder of slices, now open.
    Index(Graph),
    /// Anything else, which may be edges to compile.
    Edges(Input),
}

impl GraphFile {
    /// Tells an index from an edge file. `-` is standard input, from which an index is copied to a
    /// scratch file.
    pub fn open(path: &Path, checks: Checks, resources: &Resources) -> Result<Self> {
        if path == Path::new("-") {
            Self::from_standard_input(checks, resources)
        } else if Graph::is_at(path) {
            Graph::open(path, checks).map(Self::Index)
        } else {
            Ok(Self::Edges(Input::path(path)))
        }
    }

    fn from_standard_input(checks: Checks, resources: &Resources) -> Result<Self> {
        const NAME: &str = "standard input";
        let mut start = Vec::new();
        io::stdin().take(4).read_to_end(&mut start).about(NAME)?;
        let is_index = LeveledGraph::starts_an_index(&start);
        let mut stream = Cursor::new(start).chain(io::stdin());
        if !is_index {
            return Ok(Self::Edges(Input::reader(NAME, stream)));
        }
        let mut file = scratch_file(&resources.temp_dir)?;
        io::copy(&mut stream, &mut file).about(NAME)?;
        Ok(Self::Index(Graph::of_index(LeveledGraph::from_file(&file, NAME.into(), checks)?)))
    }
}

/// A file that replaces its destination when committed, and vanishes otherwise, even on a kill.
pub struct OutputFile(AtomicFile);

impl OutputFile {
    /// Starts a file that will become `path`.
    pub fn create(path: &Path) -> Result<Self> {
        AtomicFile::create(path).map(Self)
    }

    /// Whether it is a terminal, as `/dev/stdout` may be.
    pub fn is_terminal(&self) -> bool {
        self.0.file().is_terminal()
    }

    /// Puts the file in place.
    pub fn commit(self) -> Result<()> {
        self.0.commit()
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
