//! `uptrail info`

use clap::{Args, ValueEnum};
use uptrail_api::{Format, Result};

use crate::args::{Common, FormatOr, GraphArgs};
use crate::console::Console;
use crate::extensions::TEXT;
use crate::output::Output;

/// Show a graph's size, its leveled graph's size, and its values' type and range
#[derive(Args)]
#[command(after_help = "\
Examples:
  uptrail info transfers.upt
  uptrail info transfers.csv --value time --format json")]
pub struct Info {
    /// The format [default: a line for each figure]
    #[arg(long, value_parser = FormatOr::<Object>::parser())]
    format: Option<FormatOr<Object>>,
    #[command(flatten)]
    graph: GraphArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Object {
    /// One object
    Json,
}

impl Info {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        common.check_inputs([&self.graph.path])?;
        let output = Output::create(common.output_file(), common, console)?;
        let (graph, setup) = self.graph.load(false, common.resources()?, console)?;
        let table = graph.info_table_within(setup.resources);
        let named = self.format.map(|format| format.table().unwrap_or(Format::Jsonl));
        let format = named.or(output.has_extension("json").then_some(Format::Jsonl));
        if format.is_some()
            || ["csv", "tsv", "jsonl", "parquet"].iter().any(|it| output.has_extension(it))
        {
            return output.table(format, table);
        }
        output.text(TEXT, &table.into_listing()?)
    }
}
