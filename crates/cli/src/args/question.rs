//! The question that a command asks.

use std::path::PathBuf;

use clap::Args;
use uptrail_api::{Input, Options, Result, read_lines};

#[derive(Args)]
pub struct QuestionArgs {
    #[command(flatten)]
    options: Options,
    /// A path may start or end at these nodes (one a line), but not pass through
    #[arg(long, value_name = "FILE")]
    pub avoid: Option<PathBuf>,
}

impl QuestionArgs {
    /// The options, with the avoided nodes read from their file.
    pub fn options(&self) -> Result<Options> {
        let mut options = self.options.clone();
        if let Some(path) = &self.avoid {
            options.avoid = read_lines(Input::path(path))?;
        }
        Ok(options)
    }
}
