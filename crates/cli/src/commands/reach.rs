//! `uptrail reach`

use clap::{ArgGroup, Args};
use uptrail_api::{Direction, Format, Result, Session};

use crate::args::{Common, GraphArgs, QuestionArgs};
use crate::console::Console;
use crate::output::Output;

/// List what some nodes reach, or what reaches them
#[derive(Args)]
#[command(group = ArgGroup::new("seeds").required(true), after_help = "\
Examples:
  uptrail reach transfers.upt --from alice --from bob --max-value 2024-03-31
  uptrail reach transfers.upt --to carol --max-hops 3")]
pub struct Reach {
    /// List each node reached from any of these, with the best last value
    #[arg(long, value_name = "A", group = "seeds", allow_negative_numbers = true)]
    from: Vec<String>,
    /// List each node that reaches any of these, with the best first value
    #[arg(long, value_name = "A", group = "seeds", allow_negative_numbers = true)]
    to: Vec<String>,
    /// The table's format [default: by the extension of -o, else csv]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    graph: GraphArgs,
    #[command(flatten)]
    question: QuestionArgs,
}

impl Reach {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        common.check_inputs(self.question.avoid.iter().chain([&self.graph.path]))?;
        let resources = common.resources()?;
        let options = self.question.options(&self.graph, &resources)?;
        let output = Output::create(common.output_file(), common, console)?;
        let (graph, setup) = self.graph.load(false, resources, console)?;
        let session = Session::new(&graph, &options, &setup)?;
        let (seeds, direction) = if self.to.is_empty() {
            (&self.from, Direction::Forward)
        } else {
            (&self.to, Direction::Backward)
        };
        output.table(self.format, session.reach_table(seeds, direction))?;
        console.record(session.statistics());
        Ok(())
    }
}
