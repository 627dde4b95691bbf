//! `uptrail compile`

use std::path::PathBuf;

use clap::Args;
use uptrail_api::{
    Checks, Graph, GraphFile, Progress, ReadOptions, Result, Retention, guard_data, guard_inputs,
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
  uptrail compile edges.bin --binary u32,u32,i64 -o edges.upt")]
pub struct Compile {
    /// Edge files, folders of them, or indexes to add to; - is standard input
    #[arg(value_name = "EDGES", required = true)]
    edges: Vec<PathBuf>,
    #[command(flatten)]
    retention: Retention,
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
        let info =
            Graph::combine(parts, &self.input, &self.retention, Some(index), &resources, console)?
                .info();
        let size = bytesize::ByteSize(info.bytes);
        console.note(&format!(
            "{}: {} nodes, {} edges, {size}",
            index.display(),
            info.nodes,
            info.edges
        ));
        Ok(())
    }
}
