//! `uptrail compile`

use std::path::PathBuf;

use clap::Args;
use uptrail_api::{
    Checks, Graph, GraphFile, Progress, ReadOptions, Result, Retention, Slicing, guard_data,
    guard_inputs,
};

use crate::args::{Common, refuse_sharing_stdin};
use crate::console::Console;
use crate::extensions::{INDEX, warn_of_extension};

/// Compile edge files into an index, to be queried many times
#[derive(Args)]
#[command(after_help = "\
Examples:
  uptrail compile transfers.csv --value time -o transfers.upt
  uptrail compile parts/ --memory 4GiB --temp-dir /scratch -o all.upt
  uptrail compile all.upt today.csv --value time --min-value 2024-03-01 -o all.upt
  uptrail compile dump/ --slice-edges 10M -o year
  uptrail compile year today.csv -o year
  uptrail compile edges.bin --binary u32,u32,i64 -o edges.upt")]
pub struct Compile {
    /// Edge files, folders of them, or compiled graphs to add to; - is standard input
    #[arg(value_name = "EDGES", required = true)]
    edges: Vec<PathBuf>,
    #[command(flatten)]
    retention: Retention,
    #[command(flatten)]
    slicing: Slicing,
    #[command(flatten)]
    input: ReadOptions,
}

impl Compile {
    pub fn run(&self, common: &Common, console: &Console) -> Result<()> {
        let index = common.required_output("the index")?;
        refuse_sharing_stdin(&self.edges)?;
        guard_inputs(index, self.edges.iter().map(PathBuf::as_path))?;
        if !common.force {
            guard_data(index)?;
        }
        warn_of_extension(Some(index), INDEX, console);
        let mut resources = common.resources()?;
        if common.limits.temp_dir.is_none() {
            // The system's folder is often small, or itself in memory.
            resources.temp_dir =
                index.parent().filter(|dir| *dir != "").unwrap_or(".".as_ref()).to_owned();
        }
        let open = |path: &PathBuf| GraphFile::open(path, Checks::Header, &resources);
        let parts = self.edges.iter().map(open).collect::<Result<_>>()?;
        let (read, output) = (&self.input, Some(index));
        let graph = Graph::combine_as(
            parts,
            read,
            &self.retention,
            self.slicing,
            output,
            &resources,
            console,
        )?;
        console.note(&format!("{}: {}", index.display(), describe(&graph)));
        Ok(())
    }
}

/// The nodes of slices would have to be counted first.
fn describe(graph: &Graph) -> String {
    if let Some(slices) = graph.slices() {
        return format!(
            "{} edges in {slices} slice{}",
            graph.edges(),
            if slices == 1 { "" } else { "s" }
        );
    }
    let info = graph.info();
    format!("{} nodes, {} edges, {}", info.nodes, info.edges, bytesize::ByteSize(info.bytes))
}
