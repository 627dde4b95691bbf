//! `uptrail export`

use clap::Args;
use uptrail_api::{ExportFormat, ExportOptions, Form, Order, Result};

use crate::args::{Common, GraphArgs};
use crate::console::Console;

/// Write the leveled graph to a folder, for a graph database
#[derive(Args)]
#[command(after_help = "\
Examples:
  uptrail export transfers.upt -o leveled
  uptrail export transfers.upt --form full --format neo4j -o leveled")]
pub struct Export {
    /// compact (linear in size) or full (the paper's graph, up to quadratic)
    #[arg(long, default_value = "compact")]
    form: Form,
    /// csv, neo4j, parquet or dot
    #[arg(long, default_value = "csv")]
    format: ExportFormat,
    /// increasing, non-decreasing, decreasing or non-increasing
    #[arg(long, default_value_t)]
    order: Order,
    /// Refuse to write more edges [default: 100000000 for the full form, 10000 for dot]
    #[arg(long, value_name = "N", value_parser = super::generate::parse_count)]
    max_edges: Option<u64>,
    #[command(flatten)]
    graph: GraphArgs,
}

impl Export {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        let dir = common.required_output("the folder")?;
        let mut options = ExportOptions::default();
        (options.form, options.format) = (self.form, self.format);
        (options.order, options.max_edges) = (self.order, self.max_edges);
        options.check()?;
        common.check_inputs([&self.graph.path])?;
        self.graph.load(false, &common.resources()?, console)?.0.export(dir, &options, console)
    }
}
