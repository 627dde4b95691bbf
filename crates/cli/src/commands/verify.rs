//! `uptrail verify`

use std::path::PathBuf;

use clap::Args;
use uptrail_api::{Checks, Error, Graph, GraphFile, Progress, Result};

use crate::args::Common;
use crate::console::Console;

/// Check every byte and invariant of an index
#[derive(Args)]
#[command(after_help = "\
Examples:
  uptrail verify transfers.upt")]
pub struct Verify {
    /// The index, or a folder of slices; - is standard input
    index: PathBuf,
}

impl Verify {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        let graph = match GraphFile::open(&self.index, Checks::Header, &common.resources()?)? {
            GraphFile::Index(graph) => graph,
            GraphFile::Edges(_) if self.index.as_os_str() == "-" => {
                return Err(Error::data("standard input is not an uptrail index"));
            }
            // This says what is wrong with the file.
            GraphFile::Edges(_) => Graph::open(&self.index, Checks::Header)?,
        };
        graph.verify(console)?;
        console.note(&format!("{}: ok", self.index.display()));
        Ok(())
    }
}
