//! Compiles an edge list into an index.
//!
//! 1. [`census`] counts degrees and numbers the nodes, which fixes the place of every section.
//! 2. [`by_value`] sorts the edges by value.
//! 3. [`runs`] regroups them by source and by target. Regrouping is stable, so it yields the
//!    orders (source, value) and (target, value).
//! 4. [`levels`] merges each node's two runs to find where each leveled node's successors start.
//!
//! Each sort goes through [`buckets`], in memory or on disk alike, and ends in a total order. So
//! the index has the same bytes whatever the thread count and the memory budget.

mod buckets;
mod by_value;
mod census;
mod levels;
mod names;
mod output;
mod radix;
mod runs;

use std::path::Path;

use bytemuck::Zeroable;
use uptrail_io::edges::EdgeList;
use uptrail_io::machine::atomic::{AtomicFile, scratch_file};
use uptrail_io::machine::spool::Spool;
use uptrail_io::{Error, IoContext, Progress, Resources, Result};

use crate::index::format::{Header, Layout, Section, encode_type};
use crate::{Checks, LeveledGraph};
use census::Census;
use output::Output;

/// What every step needs.
struct Job<'a> {
    output: &'a Output<'a>,
    spool: Spool,
    edges: usize,
    /// Bytes that one thread may use for buffers.
    thread_memory: usize,
    progress: &'a dyn Progress,
}

/// Where an index is to be written.
pub struct Target {
    name: String,
    file: std::fs::File,
    lasting: Option<AtomicFile>,
}

impl Target {
    /// The index at `path`, to be replaced whole or not at all. Without a path, a nameless scratch
    /// file that lasts as long as the graph.
    pub fn new(path: Option<&Path>, resources: &Resources) -> Result<Self> {
        let Some(path) = path else {
            let name =
                format!("the scratch index in {} (see --temp-dir)", resources.temp_dir.display());
            return Ok(Self { name, file: scratch_file(&resources.temp_dir)?, lasting: None });
        };
        let name = path.display().to_string();
        if path.exists() && !path.is_file() {
            return Err(Error::usage(format!("{name} is not a regular file, as an index must be")));
        }
        let lasting = AtomicFile::create(path)?;
        Ok(Self { file: lasting.file().try_clone().about(&name)?, name, lasting: Some(lasting) })
    }
}

/// Compiles `edges` into `target`.
pub fn build(
    edges: EdgeList,
    target: Target,
    resources: &Resources,
    progress: &dyn Progress,
) -> Result<LeveledGraph> {
    write(edges, &target, resources, progress)?;
    let graph = LeveledGraph::from_file(&target.file, target.name, Checks::Header)?;
    if let Some(lasting) = target.lasting {
        progress.phase("sync", None);
        progress.step(0)?;
        lasting.commit_durably()?;
    }
    Ok(graph)
}

fn write(
    list: EdgeList,
    target: &Target,
    resources: &Resources,
    progress: &dyn Progress,
) -> Result<()> {
    let edges = list.len();
    let mut census = Census::take(&list, resources.memory, progress)?;
    let header = Header {
        nodes: census.slots.len() as u64,
        edges: edges as u64,
        lowest_key: census.lowest.to_le_bytes(),
        value_type: encode_type(list.value_type),
        value_width: census.value_width() as u8,
        undirected: list.undirected.into(),
        ..Header::zeroed()
    };
    let layout = Layout::plan(header, names::sizes(&list.names, &census.slots));
    let output = Output::create(&target.file, &target.name, layout)?;
    // A sixth of the budget is left when the nodes have had their half and the spool its third.
    let thread_memory = resources.memory / 6 / rayon::current_num_threads();
    let job = Job { output: &output, spool: list.spool.clone(), edges, thread_memory, progress };
    job.spool.require_space(by_value::record_size(&census) * edges)?;

    output.flushing_if(target.lasting.is_some(), || {
        let offsets = std::mem::take(&mut census.offsets);
        output.write(Section::OutOffsets, 0, &offsets[0])?;
        output.write(Section::InOffsets, 0, &offsets[1])?;
        drop(offsets);
        let (named, sorted) = rayon::join(
            || names::write(&list.names, &census.slots, &output),
            || by_value::sort(list.blocks, &list.names, &census, &job),
        );
        named.and(sorted)?;
        drop((list.names, census));
        runs::group(0, &job)?;
        runs::group(1, &job)?;
        let counts = levels::link(&job)?;
        output.seal(counts)
    })?;
    if job.spool.spilled() > 0 {
        let spilled = bytesize::ByteSize(job.spool.spilled());
        progress.note(&format!("{spilled} passed through {}", resources.temp_dir.display()));
    }
    Ok(())
}
