//! Slices that other processes compile, as Spark's executors do. The Python package uses this, and
//! it is no part of the stable interface.

use std::path::{Path, PathBuf};

use uptrail_compile::Checks;
use uptrail_compile::slices::{Means, SliceWriter, SlicedGraph, write_apart};
use uptrail_io::{Input, Progress, ReadOptions, Resources, Result, edges};

use crate::graph::{Graph, Store};

/// Holds a folder while its slices are compiled. If it is dropped first, the folder stays as it was.
pub struct Assembly {
    writer: SliceWriter,
    path: PathBuf,
}

impl Assembly {
    /// `slice_edges` is kept for later additions.
    pub fn begin(path: &Path, slice_edges: u64) -> Result<Self> {
        Ok(Self { writer: SliceWriter::begin(path, slice_edges)?, path: path.to_owned() })
    }

    /// The folder and the generation that [`compile_slice`] is to be given.
    pub fn place(&self) -> (&Path, u64) {
        (self.writer.folder(), self.writer.generation())
    }

    /// Makes the graph of the slices, by their `receipts` in the order of their values.
    pub fn commit(
        mut self,
        receipts: &[String],
        resources: &Resources,
        progress: &dyn Progress,
    ) -> Result<Graph> {
        self.writer.adopt(receipts, Means { resources, progress })?;
        Graph::open(&self.path, Checks::Header)
    }
}

/// Compiles `input`, whose rows have these `numbers` in the whole graph, as one slice of an
/// [`Assembly`]: `place` is that one's, and then the slice's number. It gives a receipt.
pub fn compile_slice(
    input: Input,
    numbers: &[u32],
    place: (&Path, u64, usize),
    options: &ReadOptions,
    (resources, progress): (&Resources, &dyn Progress),
) -> Result<String> {
    let mut list = edges::read(vec![input], options, resources, progress)?;
    list.renumber(numbers)?;
    write_apart(list, place, Means { resources, progress })
}

/// A tiny graph of the same types, on which options can be tried without reading any slice.
pub fn outline(graph: &Graph, resources: &Resources) -> Result<Graph> {
    Ok(Graph { store: Store::Index(graph.outline(resources)?.clone()) })
}

/// The generation of a `graph` in slices, and its fingerprint. It stays in its folder for as long as
/// the graph is open.
pub fn generation(graph: &Graph) -> Option<(u64, u64)> {
    match &graph.store {
        Store::Index(_) => None,
        Store::Slices(sliced) => Some((sliced.generation(), sliced.fingerprint())),
    }
}

/// Opens that generation in another process.
pub fn open_generation(folder: &Path, generation: u64, checks: Checks) -> Result<Graph> {
    SlicedGraph::open_generation(folder, generation, checks).map(Graph::of_slices)
}
