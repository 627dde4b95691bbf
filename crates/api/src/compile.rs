//! Edge files and indexes to a graph.

use std::fmt::Display;
use std::path::Path;

use arrow_schema::Schema;
use uptrail_compile::{Checks, LeveledGraph, Target};
use uptrail_io::edges::{self, Source};
use uptrail_io::{Cells, Input, Progress, ReadOptions, Resources, Result, Silent, UsedColumns};

use crate::files::GraphFile;
use crate::graph::Graph;
use crate::retention::Retention;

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
        self.leveled.reading().used_columns(name, schema, options)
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
        // Created first, so that a place that cannot be written is noticed before any reading.
        let target = Target::new(index, resources)?;
        let sources = parts.into_iter().map(source_of).collect::<Result<Vec<_>>>()?;
        let mut list = edges::read(sources, options, resources, progress)?;
        retention.apply(&mut list, options, progress)?;
        Ok(Self { leveled: uptrail_compile::build(list, target, resources, progress)?.into() })
    }
}

fn source_of(part: GraphFile) -> Result<Source> {
    let graph = match part {
        GraphFile::Index(graph) => graph,
        GraphFile::Edges(input) => match input.as_path().filter(|it| LeveledGraph::is_index(it)) {
            Some(path) => Graph::open(path, Checks::Header)?,
            None => return Ok(Source::File(input)),
        },
    };
    // However it was opened: damage would pass for sound under the new index's checksums.
    graph.leveled.check_sums()?;
    Ok(Source::Index(vec![graph.leveled]))
}
