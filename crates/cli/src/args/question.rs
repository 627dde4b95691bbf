//! The question that a command asks.

use std::path::PathBuf;

use clap::Args;
use uptrail_api::{Input, Options, Resources, Result, read_nodes};

use super::graph::GraphArgs;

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
    pub fn options(&self, graph: &GraphArgs, resources: &Resources) -> Result<Options> {
        let mut options = self.options.clone();
        if let Some(path) = &self.avoid {
            options.avoid = read_nodes(Input::path(path), &graph.input, resources)?;
        }
        Ok(options)
    }
}
