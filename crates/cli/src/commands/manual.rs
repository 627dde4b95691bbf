//! `uptrail manual`

use std::path::PathBuf;

use clap::Args;
use uptrail_api::{Error, ErrorKind, Result};

/// Write a manual page for each command
#[derive(Args)]
#[command(after_help = "\
Examples:
  uptrail manual ~/.local/share/man/man1")]
pub struct Manual {
    /// The folder, which is made if need be
    folder: PathBuf,
}

impl Manual {
    pub fn run(&self, definition: clap::Command) -> Result<()> {
        let written = std::fs::create_dir_all(&self.folder)
            .and_then(|()| clap_mangen::generate_to(definition, &self.folder));
        written.map_err(|error| {
            let message = format!("cannot write in {}: {error}", self.folder.display());
            Error::new(ErrorKind::Io(error.kind()), message)
        })
    }
}
