//! The question that a command asks.

use std::path::PathBuf;

use clap::Args;
use uptrail_api::Options;

#[derive(Args)]
pub struct QuestionArgs {
    #[command(flatten)]
    options: Options,
    /// A path may start or end at these nodes (one a line, or a column node), but not pass through
    #[arg(long, value_name = "FILE")]
    pub avoid: Option<PathBuf>,
}

impl QuestionArgs {
    /// The options, with the file of nodes to avoid.
    pub fn options(&self) -> Options {
        let mut options = self.options.clone();
        options.avoid_files.extend(self.avoid.clone());
        options
    }
}
