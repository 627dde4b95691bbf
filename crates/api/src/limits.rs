//! How much of the machine to use, as a user says it.

use std::path::PathBuf;

use clap::Args;
use rayon::{ThreadPool, ThreadPoolBuilder};
use uptrail_io::machine::atomic::scratch_file;
use uptrail_io::{Error, Resources, Result};

/// Threads, memory and scratch space. Whatever is left unset follows from the machine.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct Limits {
    /// How many threads to use. The default is all cores.
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), display_order = 101)]
    pub threads: Option<u16>,
    /// The memory budget, such as 4GiB. The default is 60% of what is allowed.
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_size, display_order = 102)]
    pub memory: Option<usize>,
    /// Where to put what does not fit in memory. The default is the system's folder, but the
    /// command puts it beside a new index.
    #[arg(long, global = true, value_name = "DIR", display_order = 103)]
    pub temp_dir: Option<PathBuf>,
}

fn parse_size(text: &str) -> Result<usize, &'static str> {
    let size = text.parse::<bytesize::ByteSize>().map(|size| size.as_u64() as usize);
    size.map_err(|_| "give a size such as 512MiB or 4GiB")
}

impl Limits {
    /// The memory and scratch space.
    pub fn resources(&self) -> Resources {
        let mut resources = Resources::default();
        resources.memory = self.memory.unwrap_or(resources.memory);
        resources.temp_dir = self.temp_dir.clone().unwrap_or(resources.temp_dir);
        resources
    }

    /// Fails if the folder that was named cannot be written, before any work would find that out.
    pub fn check(&self) -> Result<()> {
        self.temp_dir.as_deref().map(scratch_file).transpose().map(drop)
    }

    /// Threads to [install](ThreadPool::install) the work on.
    pub fn thread_pool(&self) -> Result<ThreadPool> {
        let pool =
            ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from)).build();
        pool.map_err(|error| {
            Error::usage(format!("cannot start the threads ({error}); lower --threads"))
        })
    }
}
