//! The steps that the commands about nodes, edges and lists have in common.

use std::path::PathBuf;

use clap::Args;
use uptrail_api::{Options, Result, Session};

use crate::args::{Common, GraphArgs, QuestionArgs};
use crate::console::Console;
use crate::output::Output;

/// A graph, and a question about it.
#[derive(Args)]
pub struct Asking {
    #[command(flatten)]
    graph: GraphArgs,
    #[command(flatten)]
    question: QuestionArgs,
}

impl Asking {
    /// Has `answer` write to the output. The command also reads `files`, and may `complete` or refuse
    /// the options before the graph is loaded.
    pub fn run<'a>(
        &'a self,
        (common, console): (&Common, &Console),
        files: impl IntoIterator<Item = &'a PathBuf>,
        complete: impl FnOnce(&mut Options) -> Result<()>,
        answer: impl FnOnce(&Session<'_>, Output<'_>) -> Result<()>,
    ) -> Result<()> {
        common.check_inputs(
            files.into_iter().chain(&self.question.avoid).chain([&self.graph.path]),
        )?;
        let resources = common.resources()?;
        let mut options = self.question.options();
        complete(&mut options)?;
        let output = Output::create(common.output_file(), common, console)?;
        let (graph, setup) = self.graph.load(false, resources, console)?;
        let session = Session::new(&graph, &options, &setup)?;
        answer(&session, output)?;
        console.record(session.statistics());
        Ok(())
    }
}
