//! The library's front door.

use std::fmt::Display;
use std::path::Path as FilePath;

use uptrail_compile::export::{self, ExportOptions};
use uptrail_compile::{Checks, LeveledGraph};
use uptrail_io::{Cells, Input, Progress, ReadOptions, Resources, Result, Silent, edges};
use uptrail_reach::PathCount;

use crate::direction::Direction;
use crate::options::Options;
use crate::session::Session;
use crate::words::Best;

/// A compiled graph. Node ids are text, and values come back as the command prints them.
pub struct Graph {
    pub(crate) leveled: Box<LeveledGraph>,
}

/// A graph in figures.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Info {
    /// Nodes of the base graph.
    pub nodes: u64,
    /// Edges of the base graph. An undirected row that is no self-loop gives two.
    pub edges: u64,
    /// Nodes of the leveled graph, by the paper's Definition 1.
    pub leveled_nodes: u64,
    /// Edges of the leveled graph, by the paper's Definition 1.
    pub leveled_edges: u64,
    /// `integer`, `decimal`, `float`, `date`, `timestamp` or `timestamp with zone`.
    pub value_type: String,
    /// The lowest and highest value, if there are edges.
    pub value_range: Option<[String; 2]>,
    /// Whether each row gave an edge both ways.
    pub undirected: bool,
    /// The size of the index.
    pub bytes: u64,
}

/// A path that was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Path {
    /// From the source to the target.
    pub nodes: Vec<String>,
    /// The value of each edge.
    pub values: Vec<String>,
    /// The data row of each edge in the input, from 1.
    pub rows: Vec<u32>,
}

impl Path {
    pub(crate) fn new(graph: &LeveledGraph, path: &uptrail_reach::Path) -> Self {
        let values = graph.values();
        Self {
            nodes: path.nodes.iter().map(|&node| graph.names().get(node).to_string()).collect(),
            values: path
                .ranks
                .iter()
                .map(|&rank| values.value_type.show(values.key(rank)))
                .collect(),
            rows: path.rows(graph).collect(),
        }
    }
}

fn pair_rows<S: Display, T: Display>(pairs: impl IntoIterator<Item = (S, T)>) -> Input {
    let (sources, targets): (Cells, Cells) = pairs.into_iter().unzip();
    Input::columns("pairs", [("source", sources), ("target", targets)])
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
    pub fn compile(
        inputs: Vec<Input>,
        options: &ReadOptions,
        index: Option<&FilePath>,
        resources: &Resources,
        progress: &dyn Progress,
    ) -> Result<Self> {
        // Created first, so that a place that cannot be written is noticed before any reading.
        let target = uptrail_compile::Target::new(index, resources)?;
        let list = edges::read(inputs, options, resources, progress)?;
        Ok(Self { leveled: uptrail_compile::build(list, target, resources, progress)?.into() })
    }

    /// Maps an index. The file must not be changed in place while the graph is open.
    pub fn open(path: impl AsRef<FilePath>, checks: Checks) -> Result<Self> {
        LeveledGraph::open(path.as_ref(), checks).map(Self::from_leveled)
    }

    #[doc(hidden)]
    pub fn from_leveled(leveled: LeveledGraph) -> Self {
        Self { leveled: leveled.into() }
    }

    /// Writes the index to `path`, whole or not at all.
    pub fn save(&self, path: impl AsRef<FilePath>) -> Result<()> {
        self.leveled.save(path.as_ref())
    }

    /// Checks every byte and invariant of the index.
    pub fn verify(&self, progress: &dyn Progress) -> Result<()> {
        self.leveled.verify(progress)
    }

    /// The graph in figures.
    pub fn info(&self) -> Info {
        let (graph, values) = (&self.leveled, self.leveled.values());
        Info {
            nodes: graph.nodes() as u64,
            edges: graph.edges().len() as u64,
            leveled_nodes: graph.leveled_nodes(),
            leveled_edges: graph.leveled_edges(),
            value_type: values.value_type.to_string(),
            value_range: values.extremes().map(|keys| keys.map(|key| values.value_type.show(key))),
            undirected: graph.is_undirected(),
            bytes: graph.bytes(),
        }
    }

    fn ask<T>(&self, options: &Options, ask: impl FnOnce(&Session<'_>) -> Result<T>) -> Result<T> {
        ask(&Session::new(self, options, &ReadOptions::default(), &Resources::default(), &Silent)?)
    }

    /// For each (source, target), whether there is a path. One large batch is far faster than
    /// many small ones.
    pub fn reachable<S: Display, T: Display>(
        &self,
        pairs: impl IntoIterator<Item = (S, T)>,
        options: &Options,
    ) -> Result<Vec<bool>> {
        self.ask(options, |session| session.reachable(pair_rows(pairs)))
    }

    /// For each (source, target), a best path if there is one.
    pub fn paths<S: Display, T: Display>(
        &self,
        pairs: impl IntoIterator<Item = (S, T)>,
        options: &Options,
    ) -> Result<Vec<Option<Path>>> {
        let (best, mut paths) = (options.path.unwrap_or(Best::FewestHops), Vec::new());
        self.ask(options, |session| {
            session.query(pair_rows(pairs), Some(best), &mut |_, answered| {
                paths.extend(answered.iter().flat_map(|chunk| chunk.paths(self)));
                Ok(())
            })
        })?;
        Ok(paths)
    }

    /// Each node reached from any of `seeds` with its best last value, or going backward, each
    /// node that reaches any of them with its best first value. Ordered by name.
    pub fn reach(
        &self,
        seeds: &[&str],
        direction: Direction,
        options: &Options,
    ) -> Result<Vec<(String, String)>> {
        let (names, values) = (self.leveled.names(), self.leveled.values());
        let reached = self.ask(options, |session| session.reach(seeds, direction))?;
        let spell =
            |(node, rank)| (names.get(node).to_string(), values.value_type.show(values.key(rank)));
        Ok(reached.into_iter().map(spell).collect())
    }

    /// How many (s, t), s ≠ t, have a path.
    pub fn count_pairs(&self, options: &Options) -> Result<u64> {
        self.ask(options, |session| session.count_pairs())
    }

    /// For every node, how many others it reaches (forward) or is reached by. Ordered by name.
    pub fn count_pairs_by(
        &self,
        direction: Direction,
        options: &Options,
    ) -> Result<Vec<(String, u32)>> {
        let counts = self.ask(options, |session| session.count_pairs_by(direction))?;
        Ok(counts
            .into_iter()
            .map(|(node, count)| (self.leveled.names().get(node).to_string(), count))
            .collect())
    }

    /// How many paths there are.
    pub fn count_paths(&self, options: &Options) -> Result<PathCount> {
        self.ask(options, |session| session.count_paths())
    }

    /// Writes the leveled graph to the folder `dir`, which appears only once it is whole.
    pub fn export(
        &self,
        dir: impl AsRef<FilePath>,
        options: &ExportOptions,
        progress: &dyn Progress,
    ) -> Result<()> {
        export::export(&self.leveled, dir.as_ref(), options, progress)
    }
}
