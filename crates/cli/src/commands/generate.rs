//! `uptrail generate`

use std::path::{Path, PathBuf};

use clap::Args;
use uptrail_api::{Error, Format, Generated, Generator, Progress, Result, Shape, parse_count};

use crate::args::Common;
use crate::console::Console;
use crate::output::Output;

/// Make a random test graph, and pairs to ask of it
#[derive(Args)]
#[command(after_help = "\
The extension picks the format: .npy, .bin (u32,u32,i64 records), or that of any table.

Examples:
  uptrail generate skewed --edges 10M -o edges.npy --pairs 1M --pairs-out pairs.csv
  uptrail generate paper --nodes 100 --edges 300 --seed 7")]
pub struct Generate {
    /// The family of graphs
    shape: Shape,
    /// How many nodes [default: a tenth of the edges; dense a twentieth, grid a hundredth]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    nodes: Option<u64>,
    /// How many edges; 10M and 1e7 are understood
    #[arg(long, value_name = "M", value_parser = parse_count)]
    edges: u64,
    /// Add a column duration, log-uniform from 1 to a million
    #[arg(long)]
    durations: bool,
    /// Add a column amount, likewise
    #[arg(long)]
    amounts: bool,
    /// The same seed gives the same files
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Also make this many pairs, uniform over senders and receivers
    #[arg(long, value_name = "K", value_parser = parse_count, requires = "pairs_out")]
    pairs: Option<u64>,
    /// Where the pairs go
    #[arg(long, value_name = "FILE", requires = "pairs")]
    pairs_out: Option<PathBuf>,
    /// The format of the edges
    #[arg(long)]
    format: Option<Format>,
}

impl Generate {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        let absolute = |path: &Path| std::path::absolute(path).ok();
        if self.pairs_out.as_deref().is_some_and(|it| {
            absolute(it) == absolute(common.output_file().unwrap_or("-".as_ref()))
        }) {
            return Err(Error::usage("the edges and the pairs need different files"));
        }
        let generator =
            Generator::new(self.shape, self.nodes, self.edges, self.seed, &common.resources()?)?
                .with_extras(self.durations, self.amounts);
        let edges = Output::create(common.output_file(), common, console)?;
        let pairs = self
            .pairs_out
            .as_deref()
            .map(|path| Output::create(Some(path).filter(|it| *it != "-"), common, console));
        let pairs = pairs.transpose()?;
        console.phase("generate edges", Some(self.edges));
        write(edges, self.format, generator.edges())?;
        if let Some((output, count)) = pairs.zip(self.pairs) {
            console.phase("generate pairs", Some(count));
            write(output, None, generator.pairs(count))?;
        }
        Ok(())
    }
}

fn write(mut output: Output<'_>, format: Option<Format>, rows: Generated<'_>) -> Result<()> {
    let name = output.name.clone();
    match format {
        None if output.has_extension("npy") => rows.write_npy(&mut output, &name)?,
        None if output.has_extension("bin") => rows.write_records(&mut output, &name)?,
        _ => return output.table(format, rows.into_table()),
    }
    output.commit()
}
