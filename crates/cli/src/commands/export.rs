//! `uptrail export`

use clap::Args;
use uptrail_api::{ExportOptions, Result};

use crate::args::{Common, GraphArgs};
use crate::console::Console;

/// Write the leveled graph to a folder, for a graph database
#[derive(Args)]
#[command(after_help = "\
Examples:
  uptrail export transfers.upt -o leveled
  uptrail export transfers.upt --form full --format neo4j -o leveled")]
pub struct Export {
    #[command(flatten)]
    options: ExportOptions,
    #[command(flatten)]
    graph: GraphArgs,
}

impl Export {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        let dir = common.required_output("the folder")?;
        self.options.check()?;
        common.check_inputs([&self.graph.path])?;
        let (graph, setup) = self.graph.load(false, common.resources()?, console)?;
        graph.export_within(dir, &self.options, &setup.resources, console)
    }
}
