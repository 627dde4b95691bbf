//! `uptrail distances`

use std::path::PathBuf;

use clap::Args;
use uptrail_api::{DistanceOptions, Format, Input, Result, Session, Unknown};

use crate::args::{Common, EndArgs, GraphArgs, PairsArgs, QuestionArgs};
use crate::console::Console;
use crate::output::Output;

/// Give the fewest hops, earliest arrival, latest start and shortest span of some pairs, or of all
#[derive(Args)]
#[command(
    override_usage = "\
uptrail distances [OPTIONS] <GRAPH> <PAIRS>
       uptrail distances [OPTIONS] <GRAPH> [--from <A>]... [--to <B>]...",
    after_help = "\
Examples:
  uptrail distances contacts.upt pairs.csv
  uptrail distances contacts.upt --from alice --measure hops --measure span
  uptrail distances contacts.upt --measure earliest -o all-pairs.parquet"
)]
pub struct Distances {
    #[command(flatten)]
    ends: EndArgs,
    #[command(flatten)]
    which: DistanceOptions,
    /// What a pair with a node not in the graph gives
    #[arg(long, value_name = "WHAT", value_enum, default_value_t)]
    unknown: Unknown,
    /// The table's format [default: by the extension of -o, else csv]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    graph: GraphArgs,
    /// The pairs: columns source and target, or else the first two; - is standard input
    #[arg(help_heading = None, conflicts_with = "ends")]
    pairs: Option<PathBuf>,
    #[command(flatten)]
    question: QuestionArgs,
    #[command(flatten)]
    layout: PairsArgs,
}

impl Distances {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        let files = self.pairs.iter().chain(self.ends.files()).chain(&self.question.avoid);
        common.check_inputs(files.chain([&self.graph.path]))?;
        let resources = common.resources()?;
        let mut options = self.question.options();
        options.unknown = self.unknown;
        options.check()?;
        self.which.check(&options)?;
        let output = Output::create(common.output_file(), common, console)?;

        let (graph, mut setup) = self.graph.load(self.pairs.is_some(), resources, console)?;
        self.layout.apply(&mut setup.read);
        let session = Session::new(&graph, &options, &setup)?;
        let table = match &self.pairs {
            Some(pairs) => session.distances_table(Input::path(pairs), &self.which),
            None => session.distances_between_table(self.ends.between(), &self.which),
        };
        output.table(self.format, table)?;
        console.record(session.statistics());
        Ok(())
    }
}
