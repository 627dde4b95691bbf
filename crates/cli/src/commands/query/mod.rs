//! `uptrail query`

mod chain;

use std::path::PathBuf;

use clap::Args;
use uptrail_api::{Input, PairFlags, Pairs, Result, Session};

use crate::args::{Common, Drawing, FormatOr, GraphArgs, PairsArgs, QuestionArgs};
use crate::console::Console;
use crate::extensions::TEXT;
use crate::output::Output;

/// Answer a file of pairs, or one pair
#[derive(Args)]
#[command(
    override_usage = "\
uptrail query [OPTIONS] <GRAPH> <PAIRS>
       uptrail query [OPTIONS] <GRAPH> --from <A> --to <B>",
    after_help = "\
Examples:
  uptrail query transfers.upt pairs.csv -o answers.csv
  uptrail query transfers.csv --value time --from alice --to bob --path
  uptrail query transfers.upt pairs.csv --min-value 2024-03-01 --max-gap 36h --path=earliest"
)]
pub struct Query {
    /// The source of a single pair
    #[arg(long, value_name = "A", requires = "to", allow_negative_numbers = true)]
    from: Option<String>,
    /// Its target
    #[arg(long, value_name = "B", requires = "from", allow_negative_numbers = true)]
    to: Option<String>,
    #[command(flatten)]
    flags: PairFlags,
    /// The table's format [default: by the extension of -o, else csv]
    #[arg(long, value_parser = FormatOr::<Drawing>::parser())]
    format: Option<FormatOr<Drawing>>,
    #[command(flatten)]
    graph: GraphArgs,
    /// The pairs: columns source and target, or else the first two; - is standard input
    #[arg(help_heading = None, required_unless_present = "from", conflicts_with = "from")]
    pairs: Option<PathBuf>,
    #[command(flatten)]
    question: QuestionArgs,
    #[command(flatten)]
    layout: PairsArgs,
}

impl Query {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        common.check_inputs(
            self.pairs.iter().chain(&self.question.avoid).chain([&self.graph.path]),
        )?;
        let resources = common.resources()?;
        let options = self.flags.added_to(self.question.options());
        let output = Output::create(common.output_file(), common, console)?;
        let (format, drawing) = (self.format, output.drawing(self.format));
        options.check()?;

        let (graph, mut setup) = self.graph.load(self.pairs.is_some(), resources, console)?;
        self.layout.apply(&mut setup.read);
        let session = Session::new(&graph, &options, &setup)?;
        let ends @ [from, to] =
            [&self.from, &self.to].map(|end| end.as_deref().unwrap_or_default());
        let pairs =
            self.pairs.as_ref().map_or_else(|| Pairs::one(from, to), |it| Input::path(it).into());

        let is_for_a_person = format.is_none() && self.pairs.is_none() && output.is_terminal();
        if let Some(drawing) = drawing {
            output.picture(drawing, &session.paths_picture(pairs)?)?;
        } else if is_for_a_person && options.path.is_some() {
            let path = session.paths(pairs)?.pop().flatten();
            output.text(TEXT, &chain::chain(ends, path.as_ref()))?;
        } else {
            output.table(format.and_then(FormatOr::table), session.pairs_table(pairs))?;
        }
        console.record(session.statistics());
        Ok(())
    }
}
