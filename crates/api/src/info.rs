//! A graph in figures.

use uptrail_compile::slices::{Counts, Means, SlicedGraph};
use uptrail_compile::{LeveledGraph, Rank};
use uptrail_io::write::Field;
use uptrail_io::{Column, Resources, Result, Side, Silent};

use crate::graph::{Graph, Store};
use crate::table::{Table, count_cell, flag_cell, one_row, text_cell};

/// A graph in figures.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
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
    /// The size of the index, or of all slices.
    pub bytes: u64,
    /// How many columns a value is made of.
    pub value_parts: usize,
    /// Whether edges last until an end.
    pub ends: bool,
    /// The type of the amounts, if edges have any.
    pub amount_type: Option<String>,
    /// How many distinct labels there are, if edges have any.
    pub labels: Option<u64>,
    /// How many slices there are, if the graph is a folder of them.
    pub slices: Option<u64>,
}

impl Graph {
    /// The graph in figures. Slices are read to count their nodes, their labels and their leveled
    /// graph. If one cannot be read, those counts are zero; [`Self::info_within`] gives the error instead.
    pub fn info(&self) -> Info {
        let sliced = match &self.store {
            Store::Index(index) => return Info::of(index),
            Store::Slices(sliced) => sliced,
        };
        let resources = &Resources::default();
        let uncounted = |_| Info::of_slices(sliced, Counts::default(), resources);
        self.info_within(resources).or_else(uncounted).unwrap_or_default()
    }

    /// The same within `resources`.
    pub fn info_within(&self, resources: &Resources) -> Result<Info> {
        match &self.store {
            Store::Index(index) => Ok(Info::of(index)),
            Store::Slices(sliced) => {
                let counts = sliced.counts(Means { resources, progress: &Silent })?;
                Info::of_slices(sliced, counts, resources)
            }
        }
    }

    /// Its figures as a table of one row.
    pub fn info_table(&self) -> Table<'static> {
        self.info_table_within(Resources::default())
    }

    /// The same within `resources`.
    pub fn info_table_within(&self, resources: Resources) -> Table<'static> {
        let graph = self.clone();
        Table::new(move |sink| {
            one_row(graph.info_within(&resources)?.cells(graph.outline(&resources)?), sink)
        })
    }
}

/// The ranks of the lowest and the highest value that an edge starts with.
fn extreme_ranks(index: &LeveledGraph) -> Option<[Rank; 2]> {
    let last = index.edges().len().checked_sub(1)?;
    Some([0, index.edge_at(last as u32).ranks[Side::Source]])
}

impl Info {
    fn of(graph: &LeveledGraph) -> Self {
        let values = graph.values();
        let types: Vec<_> = values.parts().map(|part| part.domain.value_type.to_string()).collect();
        Self {
            nodes: graph.nodes() as u64,
            edges: graph.edges().len() as u64,
            leveled_nodes: graph.leveled_nodes(),
            leveled_edges: graph.leveled_edges(),
            value_type: types.join(":"),
            value_range: extreme_ranks(graph).map(|ranks| ranks.map(|rank| values.show(rank))),
            undirected: graph.is_undirected(),
            ignore_case: graph.names().are_folded(),
            bytes: graph.bytes(),
            value_parts: types.len(),
            ends: graph.has_ends(),
            amount_type: graph.amounts().map(|amounts| amounts.domain.value_type.to_string()),
            labels: graph.labels().map(|labels| labels.count() as u64),
            slices: None,
        }
    }

    /// All but the `counts` is in the manifest.
    fn of_slices(sliced: &SlicedGraph, counts: Counts, resources: &Resources) -> Result<Self> {
        let outline = Self::of(sliced.outline(resources)?);
        Ok(Self {
            nodes: counts.nodes,
            edges: sliced.edges(sliced.all()),
            leveled_nodes: counts.leveled_nodes,
            leveled_edges: counts.leveled_edges,
            bytes: sliced.bytes(sliced.all()),
            labels: outline.labels.map(|_| counts.labels),
            slices: Some(sliced.all().len() as u64),
            ..outline
        })
    }

    /// Values are shown as the graph's `outline` has them.
    fn cells(self, outline: &LeveledGraph) -> Vec<(Field, Column)> {
        let (values, extremes) = (outline.values(), extreme_ranks(outline));
        let value = |name: &str, rank| {
            (Field::new(name, values.field_type()), values.column(std::iter::once(rank)))
        };
        let mut cells = vec![
            count_cell("nodes", self.nodes),
            count_cell("edges", self.edges),
            count_cell("leveled_nodes", self.leveled_nodes),
            count_cell("leveled_edges", self.leveled_edges),
            text_cell("value_type", &self.value_type),
            value("min_value", extremes.map(|[lowest, _]| lowest)),
            value("max_value", extremes.map(|[_, highest]| highest)),
            flag_cell("undirected", self.undirected),
            count_cell("bytes", self.bytes),
            count_cell("format_version", outline.format_version().into()),
        ];
        cells.extend(self.ignore_case.then(|| flag_cell("ignore_case", true)));
        // A graph with one value to an edge has the columns that it always had, and no more.
        if self.value_parts > 1 || self.ends || self.amount_type.is_some() {
            cells.extend([
                count_cell("value_parts", self.value_parts as u64),
                flag_cell("ends", self.ends),
                flag_cell("amounts", self.amount_type.is_some()),
            ]);
        }
        cells.extend(self.ends.then(|| value("max_end", values.count().checked_sub(1))));
        cells.extend(self.amount_type.map(|amounts| text_cell("amount_type", &amounts)));
        cells.extend(self.labels.map(|labels| count_cell("labels", labels)));
        cells.extend(self.slices.map(|slices| count_cell("slices", slices)));
        cells
    }
}
