//! `uptrail info`

use clap::Args;
use uptrail_api::Result;
use uptrail_api::frontend::info_table;
use uptrail_io::write::{Field, Format, Stretch, TableSink};

use crate::args::{Common, GraphArgs};
use crate::console::Console;
use crate::output::Output;

/// Show a graph's size, its leveled graph's size, and its values' type and range
#[derive(Args)]
#[command(after_help = "\
Examples:
  uptrail info transfers.upt
  uptrail info transfers.csv --value time --format json")]
pub struct Info {
    /// json, or the format of any table [default: a line for each figure]
    #[arg(long, value_parser = |name: &str| if name == "json" { Ok(Format::Jsonl) } else { name.parse() })]
    format: Option<Format>,
    #[command(flatten)]
    graph: GraphArgs,
}

impl Info {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        common.check_inputs([&self.graph.path])?;
        let output = Output::create(common.output_file(), console)?;
        let (graph, _) = self.graph.load(false, &common.resources()?, console)?;
        let format = self.format.or(output.has_extension("json").then_some(Format::Jsonl));
        if format.is_some()
            || ["csv", "tsv", "jsonl", "parquet"].iter().any(|it| output.has_extension(it))
        {
            return output.table(format, |sink| info_table(&graph, sink));
        }
        let mut listing = Listing::default();
        info_table(&graph, &mut listing)?;
        output.text(&listing.text)
    }
}

/// A table of one row, as a line for each column.
#[derive(Default)]
struct Listing {
    fields: Vec<Field>,
    text: Vec<u8>,
}

impl TableSink for Listing {
    fn begin(&mut self, fields: Vec<Field>) -> Result<()> {
        self.fields = fields;
        Ok(())
    }

    fn append<'a>(
        &mut self,
        stretches: &mut (dyn Iterator<Item = Stretch<'a>> + Send),
    ) -> Result<()> {
        for (field, column) in self.fields.iter().zip(stretches.flat_map(|stretch| stretch())) {
            self.text.extend(format!("{}: ", field.0).bytes());
            column.write(0, &mut self.text);
            self.text.push(b'\n');
        }
        Ok(())
    }
}
