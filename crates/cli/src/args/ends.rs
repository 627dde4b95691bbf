//! Where paths start and end.

use std::path::PathBuf;

use clap::Args;
use uptrail_api::{Between, Input, Seeds};

#[derive(Args)]
#[group(id = "ends")]
pub struct EndArgs {
    /// A node that paths start at; repeat for more
    #[arg(long, value_name = "A", allow_negative_numbers = true)]
    from: Vec<String>,
    /// A file of such nodes: one a line, or a table with a column node
    #[arg(long, value_name = "FILE")]
    from_file: Vec<PathBuf>,
    /// A node that paths end at; repeat for more
    #[arg(long, value_name = "B", allow_negative_numbers = true)]
    to: Vec<String>,
    /// A file of such nodes
    #[arg(long, value_name = "FILE")]
    to_file: Vec<PathBuf>,
}

impl EndArgs {
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.from_file.iter().chain(&self.to_file)
    }

    pub fn between(&self) -> Between {
        Between { from: seeds(&self.from, &self.from_file), to: seeds(&self.to, &self.to_file) }
    }
}

fn seeds(names: &[String], files: &[PathBuf]) -> Option<Seeds> {
    let is_given = !names.is_empty() || !files.is_empty();
    is_given.then(|| files.iter().map(Input::path).fold(Seeds::named(names), Seeds::and))
}
