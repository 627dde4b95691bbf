//! A graph: compiled, opened, saved and exported.

use std::path::Path;
use std::sync::Arc;

use uptrail_compile::export::{self, ExportOptions};
use uptrail_compile::{Checks, LeveledGraph, Rank};
use uptrail_io::{Progress, Result, Side};

/// A compiled graph. Node ids are text. A clone shares the index.
#[derive(Clone)]
pub struct Graph {
    pub(crate) leveled: Arc<LeveledGraph>,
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
    /// `integer`, `decimal`, `float`, `date`, `timestamp`, `timestamp with zone`, `time of day`
    /// or `duration`. The types of several parts are joined by colons.
    pub value_type: String,
    /// The lowest and highest value, if there are edges.
    pub value_range: Option<[String; 2]>,
    /// Whether each row gave an edge both ways.
    pub undirected: bool,
    /// Whether ids are folded to lower case.
    pub ignore_case: bool,
    /// The size of the index.
    pub bytes: u64,
    /// How many columns a value is made of.
    pub value_parts: usize,
    /// Whether edges last until an end.
    pub ends: bool,
    /// The type of the amounts, if edges have any.
    pub amount_type: Option<String>,
    /// How many distinct labels there are, if edges have any.
    pub labels: Option<u64>,
}

impl Graph {
    /// Maps an index. The file must not be changed in place while the graph is open.
    pub fn open(path: impl AsRef<Path>, checks: Checks) -> Result<Self> {
        Ok(Self { leveled: LeveledGraph::open(path.as_ref(), checks)?.into() })
    }

    /// Writes the index to `path`, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.leveled.save(path.as_ref())
    }

    /// Checks every byte and invariant of the index.
    pub fn verify(&self, progress: &dyn Progress) -> Result<()> {
        self.leveled.verify(progress)
    }

    /// The graph in figures.
    pub fn info(&self) -> Info {
        let (graph, values) = (&self.leveled, self.leveled.values());
        let types: Vec<_> = values.parts().map(|part| part.domain.value_type.to_string()).collect();
        Info {
            nodes: graph.nodes() as u64,
            edges: graph.edges().len() as u64,
            leveled_nodes: graph.leveled_nodes(),
            leveled_edges: graph.leveled_edges(),
            value_type: types.join(":"),
            value_range: self.extreme_ranks().map(|ranks| ranks.map(|rank| values.show(rank))),
            undirected: graph.is_undirected(),
            ignore_case: graph.names().are_folded(),
            bytes: graph.bytes(),
            value_parts: types.len(),
            ends: graph.has_ends(),
            amount_type: graph.amounts().map(|amounts| amounts.domain.value_type.to_string()),
            labels: graph.labels().map(|labels| labels.count() as u64),
        }
    }

    /// Whether a question would take `id` for one of its nodes.
    pub fn contains(&self, id: &str) -> bool {
        self.leveled.names().find(id.trim().as_bytes()).is_some()
    }

    /// The ranks of the lowest and the highest value that an edge starts with.
    pub(crate) fn extreme_ranks(&self) -> Option<[Rank; 2]> {
        let last = self.leveled.edges().len().checked_sub(1)?;
        let last = self.leveled.edges_at(last..last + 1).next()?;
        Some([0, last.ranks[Side::Source]])
    }

    /// Writes the leveled graph to the folder `dir`, which appears only once it is whole.
    pub fn export(
        &self,
        dir: impl AsRef<Path>,
        options: &ExportOptions,
        progress: &dyn Progress,
    ) -> Result<()> {
        export::export(&self.leveled, dir.as_ref(), options, progress)
    }
}
