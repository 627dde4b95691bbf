//! `uptrail query`

mod show;

use std::path::PathBuf;

use clap::Args;
use uptrail_api::frontend::{AnswerTable, Consumer, Session};
use uptrail_api::{Best, Delimiter, Input, Method, ReadOptions, Result, Unknown};
use uptrail_io::write::Format;

use crate::args::{Common, GraphArgs, QuestionArgs, either};
use crate::console::Console;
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
    /// Add one best path: fewest-hops, earliest, latest-start or shortest-span
    #[arg(long = "path", id = "best", value_name = "BEST", num_args = 0..=1, require_equals = true, default_missing_value = "fewest-hops")]
    best: Option<Best>,
    /// What a pair with a node not in the graph gives: false or error
    #[arg(long, value_name = "WHAT", default_value = "false")]
    unknown: Unknown,
    /// csv, tsv, jsonl, parquet, excel-csv, or dot to draw the paths [default: by the extension of -o, else csv]
    #[arg(long, value_parser = |name: &str| if name == "dot" { Ok(Style::Dot) } else { name.parse().map(Style::Table) })]
    format: Option<Style>,
    /// auto, sweep or search. For benchmarks: it never changes an answer
    #[arg(long, default_value = "auto")]
    method: Method,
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

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Table(Format),
    Dot,
}

#[derive(Args)]
#[command(next_help_heading = "Options for the pairs file")]
struct PairsArgs {
    /// The source's column; repeat for an id of several columns
    #[arg(long, value_name = "COL")]
    pairs_source: Vec<String>,
    /// The target's column, likewise
    #[arg(long, value_name = "COL")]
    pairs_target: Vec<String>,
    /// What stands between its fields
    #[arg(long, value_name = "CHAR")]
    pairs_delimiter: Option<Delimiter>,
    /// It has a header
    #[arg(long, overrides_with = "pairs_no_header")]
    pairs_header: bool,
    /// It has no header
    #[arg(long)]
    pairs_no_header: bool,
    /// Its text encoding
    #[arg(long, value_name = "NAME")]
    pairs_encoding: Option<String>,
}

impl PairsArgs {
    fn apply(&self, read: &mut ReadOptions) {
        for (given, columns) in
            [(&self.pairs_source, &mut read.source), (&self.pairs_target, &mut read.target)]
        {
            if !given.is_empty() {
                columns.clone_from(given);
            }
        }
        read.delimiter = self.pairs_delimiter.or(read.delimiter);
        read.header = either(self.pairs_header, self.pairs_no_header).or(read.header);
        read.encoding = self.pairs_encoding.clone().or(read.encoding.take());
    }
}

impl Query {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        common.check_inputs(
            self.pairs.iter().chain(&self.question.avoid).chain([&self.graph.path]),
        )?;
        let (mut options, resources) = (self.question.options()?, common.resources()?);
        let output = Output::create(common.output_file(), console)?;
        let style = self.format.or(output.has_extension("dot").then_some(Style::Dot));
        options.path = self.best.or((style == Some(Style::Dot)).then_some(Best::FewestHops));
        (options.unknown, options.method) = (self.unknown, self.method);
        options.check(false)?;

        let (graph, mut read) = self.graph.load(self.pairs.is_some(), &resources, console)?;
        self.layout.apply(&mut read);
        let session = Session::new(&graph, &options, &read, &resources, console)?;
        let ends = [&self.from, &self.to].map(|end| end.as_deref().unwrap_or_default());
        let ask = |consume: &mut Consumer<'_>| {
            match &self.pairs {
                Some(path) => session.query(Input::path(path), options.path, consume)?,
                None => session.query_one(ends, options.path, consume)?,
            }
            console.settled(session.settled());
            Ok(())
        };

        let is_chain =
            style.is_none() && self.pairs.is_none() && self.best.is_some() && output.is_terminal();
        if is_chain || style == Some(Style::Dot) {
            let mut paths = Vec::new();
            ask(&mut |_, answered| {
                paths.extend(answered.iter().flat_map(|chunk| chunk.paths(&graph)).flatten());
                Ok(())
            })?;
            let text =
                if is_chain { show::chain(ends, paths.first()) } else { show::drawing(&paths) };
            return output.text(text.as_bytes());
        }
        let format = if let Some(Style::Table(format)) = style { Some(format) } else { None };
        output.table(format, |sink| {
            let mut table = AnswerTable::new(&graph, options.path.is_some(), sink);
            ask(&mut |carried, answered| table.append(carried, answered))
        })
    }
}
