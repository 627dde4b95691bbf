//! How much of the machine to use, as a user says it.

use std::path::PathBuf;

use clap::Args;
use rayon::{ThreadPool, ThreadPoolBuilder};
use uptrail_io::machine::atomic::scratch_file;
use uptrail_io::{Error, Resources, Result};

/// The share of the budget that a thread needs. About a quarter of that goes to its stack, its
/// buffers and the allocator's room for it, which no method counts.
const THREAD_BYTES: usize = 64 << 20;
/// So many threads may run under any budget.
const ALWAYS_AFFORDABLE: usize = 2;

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

    /// Threads to [install](ThreadPool::install) the work on. They are no more than the memory
    /// budget can hold.
    pub fn thread_pool(&self) -> Result<ThreadPool> {
        let most = (self.resources().memory / THREAD_BYTES).max(ALWAYS_AFFORDABLE);
        let wanted = self.threads.map_or_else(default_threads, usize::from);
        let pool = ThreadPoolBuilder::new().num_threads(wanted.min(most)).build();
        pool.map_err(|error| {
            Error::usage(format!("cannot start the threads ({error}); lower --threads"))
        })
    }
}

/// As many as rayon would start.
fn default_threads() -> usize {
    let named = std::env::var("RAYON_NUM_THREADS").ok().and_then(|text| text.parse().ok());
    named.or_else(|| std::thread::available_parallelism().ok()).map_or(1, std::num::NonZero::get)
}

#[test]
fn a_budget_limits_the_threads() {
    for (threads, mebibytes, started) in [(64, 512, 8), (64, 1, 2), (1, 1, 1), (5, 4096, 5)] {
        let limits =
            Limits { threads: Some(threads), memory: Some(mebibytes << 20), temp_dir: None };
        assert_eq!(limits.thread_pool().unwrap().current_num_threads(), started);
    }
}
