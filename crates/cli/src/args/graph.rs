//! The graph that a command is about.

use std::path::PathBuf;

use clap::Args;
use uptrail_api::{
    Checks, Error, Graph, GraphFile, Progress, ReadOptions, Resources, Result, Setup,
};

#[derive(Args)]
pub struct GraphArgs {
    /// An index, a folder of slices, or an edge file to compile on the spot; - is standard input
    #[arg(id = "graph", value_name = "GRAPH", help_heading = None)]
    pub path: PathBuf,
    /// Skip the checksums of an index: faster to start, but damage goes unnoticed
    #[arg(long)]
    no_verify: bool,
    #[command(flatten)]
    pub input: ReadOptions,
}

impl GraphArgs {
    /// The graph, and how to read what is asked of it. `has_pairs` if that includes a file.
    pub fn load<'a>(
        &self,
        has_pairs: bool,
        resources: Resources,
        progress: &'a dyn Progress,
    ) -> Result<(Graph, Setup<'a>)> {
        let checks = if self.no_verify { Checks::Header } else { Checks::Checksums };
        progress.phase("open", None);
        let (graph, read) = match GraphFile::open(&self.path, checks, &resources)? {
            GraphFile::Edges(edges) => {
                let graph = Graph::compile(vec![edges], &self.input, None, &resources, progress)?;
                (graph, self.spelling())
            }
            GraphFile::Index(graph) => {
                self.refuse_edge_flags(&graph, has_pairs)?;
                // With no edge file for them to describe, the flags describe the pairs file.
                (graph, self.input.clone())
            }
        };
        Ok((graph, Setup::new(read, resources, progress)))
    }

    /// The flags that hold for pairs and bounds even when they were given for an edge file.
    fn spelling(&self) -> ReadOptions {
        let mut read = ReadOptions::default();
        read.date_format = self.input.date_format.clone();
        read.decimal_comma = self.input.decimal_comma;
        read.missing = self.input.missing.clone();
        read.skip_bad_rows = self.input.skip_bad_rows;
        read
    }

    fn refuse_edge_flags(&self, index: &Graph, has_pairs: bool) -> Result<()> {
        let input = &self.input;
        let misplaced = [
            ("--value", !input.values.is_empty()),
            ("--end-value", !input.end_value.is_empty()),
            ("--duration", input.duration.is_some()),
            ("--amount", input.amount.is_some()),
            ("--label", !input.label.is_empty()),
            ("--direction", input.direction.is_some()),
            ("--debit", input.debit.is_some()),
            ("--credit", input.credit.is_some()),
            ("--binary", input.binary.is_some()),
            ("--where", !input.filters.is_empty()),
            ("--undirected", input.undirected && !index.is_undirected()),
            ("--ignore-case", input.ignore_case && !index.ignores_case()),
            ("--source", !has_pairs && !input.source.is_empty()),
            ("--target", !has_pairs && !input.target.is_empty()),
        ];
        match misplaced.iter().find(|flag| flag.1) {
            Some((flag, _)) => Err(Error::usage(format!(
                "{flag} is for an edge file, and {} is an index; give it to uptrail compile",
                self.path.display()
            ))),
            None => Ok(()),
        }
    }
}
