//! A path or an edge that was found.

use uptrail_compile::{Labels, LeveledGraph};
use uptrail_io::Side;

use crate::value::Value;

/// A path that was found. Its values are text, or from a [`Session`](crate::Session), [`Value`]s.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Path<V = String> {
    /// From the source to the target.
    pub nodes: Vec<String>,
    /// The value of each edge.
    pub values: Vec<V>,
    /// The data row of each edge in the input, from 1.
    pub rows: Vec<u32>,
    /// The end of each edge. Empty unless the graph has ends.
    pub ends: Vec<V>,
    /// The amount of each edge. Empty unless the graph has amounts.
    pub amounts: Vec<V>,
    /// The label of each edge. Empty unless the graph has labels.
    pub labels: Vec<String>,
}

impl Path<Value> {
    pub(crate) fn new(graph: &LeveledGraph, path: &uptrail_reach::Path) -> Self {
        let values_at =
            |side: Side| path.edges.iter().map(move |edge| Value::of_rank(graph, edge.ranks[side]));
        let amounts =
            |column| path.edges.iter().map(|edge| Value::of_cell(column, edge.position)).collect();
        let labels = |all: Labels<'_>| path.edges.iter().map(|it| all.show(it.position)).collect();
        Self {
            nodes: path.nodes().map(|node| graph.names().get(node).to_string()).collect(),
            values: values_at(Side::Source).collect(),
            rows: path.rows(graph).collect(),
            ends: if graph.has_ends() { values_at(Side::Target).collect() } else { Vec::new() },
            amounts: graph.amounts().map_or_else(Vec::new, amounts),
            labels: graph.labels().map_or_else(Vec::new, labels),
        }
    }

    pub(crate) fn printed(self) -> Path {
        let [values, ends, amounts] = [self.values, self.ends, self.amounts]
            .map(|list| list.iter().map(Value::to_string).collect());
        Path { nodes: self.nodes, values, rows: self.rows, ends, amounts, labels: self.labels }
    }
}

/// An edge of a trace. Its values are text, or from a [`Session`](crate::Session), [`Value`]s.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge<V = String> {
    /// The node that it leaves.
    pub source: String,
    /// The node that it enters.
    pub target: String,
    /// Its value.
    pub value: V,
    /// Its data row in the input, from 1.
    pub row: u32,
    /// Its end, if the graph has ends.
    pub end: Option<V>,
    /// Its amount, if the graph has amounts.
    pub amount: Option<V>,
    /// Its label, if the graph has labels.
    pub label: Option<String>,
}

impl Edge<Value> {
    /// The edge at `position` in value order.
    pub(crate) fn new(graph: &LeveledGraph, position: u32) -> Self {
        let edge = graph.edge_at(position);
        let [source, target] = edge.ends.map(|node| graph.names().get(node).to_string());
        Self {
            source,
            target,
            value: Value::of_rank(graph, edge.ranks[Side::Source]),
            row: graph.rows()[position as usize],
            end: graph.has_ends().then(|| Value::of_rank(graph, edge.ranks[Side::Target])),
            amount: graph.amounts().map(|amounts| Value::of_cell(amounts, position)),
            label: graph.labels().map(|labels| labels.show(position)),
        }
    }

    pub(crate) fn printed(self) -> Edge {
        let Self { source, target, value, row, end, amount, label } = self;
        let [end, amount] = [end, amount].map(|value| value.map(|it| it.to_string()));
        Edge { source, target, value: value.to_string(), row, end, amount, label }
    }
}
