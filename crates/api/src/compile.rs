//! Edge files and indexes to a graph.

use std::fmt::Display;
use std::path::Path;

use arrow_schema::Schema;
use clap::Args;
use uptrail_compile::slices::{Means, SliceWriter, SlicedGraph, is_sliced};
use uptrail_compile::{Checks, Target};
use uptrail_io::edges::{self, EdgeList, Source};
use uptrail_io::{
    Cells, Error, Input, Progress, ReadOptions, Resources, Result, Silent, UsedColumns, parse_count,
};

use crate::files::GraphFile;
use crate::graph::{Graph, Store};
use crate::retention::{Retaining, Retention};

/// Whether a graph is cut into slices. The default is one index, unless the output is in slices already.
#[derive(Args, Clone, Copy, Debug, Default)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct Slicing {
    /// Write a folder of slices, each an index of about this many edges, such as 10M.
    #[arg(long, value_name = "N", value_parser = parse_count)]
    pub slice_edges: Option<u64>,
}

impl Graph {
    /// Compiles (source, target, value) triples. A value is whatever prints as a number or a date.
    pub fn from_edges<S: Display, T: Display, V: Display>(
        edges: impl IntoIterator<Item = (S, T, V)>,
    ) -> Result<Self> {
        let (sources, targets, values): (Cells, Cells, Cells) = edges.into_iter().collect();
        let input =
            Input::columns("edges", [("source", sources), ("target", targets), ("value", values)]);
        Self::compile(vec![input], &ReadOptions::default(), None, &Resources::default(), &Silent)
    }

    /// Compiles edge files into the index at `index`, which is replaced whole or not at all.
    /// Without one, the index is a scratch file that lasts as long as the graph.
    ///
    /// An input may be the path of an index, also of the one that is replaced.
    pub fn compile(
        inputs: Vec<Input>,
        options: &ReadOptions,
        index: Option<&Path>,
        resources: &Resources,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let parts = inputs.into_iter().map(GraphFile::Edges).collect();
        Self::combine(parts, options, &Retention::default(), index, resources, progress)
    }

    /// As [`UsedColumns::of_edges`], for a table that is to be added to this graph.
    pub fn used_columns(
        &self,
        name: &str,
        schema: &Schema,
        options: &ReadOptions,
    ) -> Result<UsedColumns> {
        self.conventions().reading.used_columns(name, schema, options)
    }

    /// As [`Self::compile`], from graphs that are open too, and of the edges that `retention`
    /// keeps. The rows of each part are numbered on from the highest before it.
    pub fn combine(
        parts: Vec<GraphFile>,
        options: &ReadOptions,
        retention: &Retention,
        index: Option<&Path>,
        resources: &Resources,
        progress: &dyn Progress,
    ) -> Result<Self> {
        Self::combine_as(parts, options, retention, Slicing::default(), index, resources, progress)
    }

    /// The same, perhaps into a folder of slices. If that folder is also the first of the `parts`, only
    /// the slices that change are written.
    pub fn combine_as(
        parts: Vec<GraphFile>,
        options: &ReadOptions,
        retention: &Retention,
        slicing: Slicing,
        output: Option<&Path>,
        resources: &Resources,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let (retaining, means) =
            (Retaining { retention, read: options, progress }, Means { resources, progress });
        let slice_edges = match (slicing.slice_edges, output) {
            (None, Some(folder)) if is_sliced(folder) => {
                Some(SlicedGraph::open(folder, Checks::Header)?.slice_edges())
            }
            (given, _) => given,
        };
        if let Some(slice_edges) = slice_edges {
            let folder = output
                .ok_or_else(|| Error::usage("--slice-edges needs a folder; name it with -o"))?;
            return write_slices(parts, &retaining, (folder, slice_edges), means);
        }
        write_index(parts, &retaining, output, means)
    }

    /// Writes it to `path` as one index, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        if let Store::Index(index) = &self.store {
            return index.save(path.as_ref());
        }
        let (retention, read, resources) = &Default::default();
        let retaining = Retaining { retention, read, progress: &Silent };
        let means = Means { resources, progress: &Silent };
        write_index(vec![GraphFile::Index(self.clone())], &retaining, Some(path.as_ref()), means)
            .map(drop)
    }
}

fn write_index(
    parts: Vec<GraphFile>,
    retaining: &Retaining<'_>,
    output: Option<&Path>,
    means: Means<'_>,
) -> Result<Graph> {
    // Created first, so that a place that cannot be written is noticed before any reading.
    let target = Target::new(output, means.resources)?;
    let mut list = read_parts(None, opened(parts)?, retaining.read, means)?;
    retaining.apply(&mut list)?;
    uptrail_compile::build(list, target, means.resources, means.progress).map(Graph::of_index)
}

fn write_slices(
    parts: Vec<GraphFile>,
    retaining: &Retaining<'_>,
    (folder, slice_edges): (&Path, u64),
    means: Means<'_>,
) -> Result<Graph> {
    // Declared first, so that it sweeps the folder last, when the old generation has been closed.
    let mut writer = SliceWriter::begin(folder, slice_edges)?;
    let mut parts = opened(parts)?;
    let own = |part: &GraphFile| match part {
        GraphFile::Index(Graph { store: Store::Slices(it) }) if it.is_in(folder) => {
            Some(it.clone())
        }
        _ => None,
    };
    if parts.iter().filter_map(own).any(|it| it.generation() + 1 != writer.generation()) {
        return Err(Error::data(format!(
            "{} has been written since it was opened, and that would be lost; open it again",
            folder.display()
        )));
    }
    if let Some(base) = parts.first().and_then(own).filter(|it| it.slice_edges() == slice_edges) {
        let new =
            read_parts(Some(base.outline_source()), parts.split_off(1), retaining.read, means)?;
        retaining.warn_of_doubts(&new)?;
        writer.add(&base, new, retaining, means)?;
    } else {
        let mut list = read_parts(None, std::mem::take(&mut parts), retaining.read, means)?;
        retaining.apply(&mut list)?;
        writer.replace(list, means)?;
    }
    SlicedGraph::open(folder, Checks::Header).map(Graph::of_slices)
}

/// The `parts`, with the paths of compiled graphs opened.
fn opened(parts: Vec<GraphFile>) -> Result<Vec<GraphFile>> {
    let open = |part| match &part {
        GraphFile::Edges(input)
            if let Some(path) = input.as_path().filter(|it| Graph::is_at(it)) =>
        {
            Graph::open(path, Checks::Header).map(GraphFile::Index)
        }
        _ => Ok(part),
    };
    parts.into_iter().map(open).collect()
}

/// The edges of `first`, and then of `parts`.
fn read_parts(
    first: Option<Source>,
    parts: Vec<GraphFile>,
    options: &ReadOptions,
    means: Means<'_>,
) -> Result<EdgeList> {
    let sources = first.map(Ok).into_iter().chain(parts.into_iter().map(source_of));
    edges::read(sources.collect::<Result<Vec<_>>>()?, options, means.resources, means.progress)
}

fn source_of(part: GraphFile) -> Result<Source> {
    match part {
        GraphFile::Edges(input) => Ok(Source::File(input)),
        GraphFile::Index(Graph { store: Store::Slices(sliced) }) => sliced.source(),
        GraphFile::Index(Graph { store: Store::Index(index) }) => {
            // However it was opened: damage would pass for sound under the new index's checksums.
            index.check_sums()?;
            Ok(Source::Index(vec![index]))
        }
    }
}
