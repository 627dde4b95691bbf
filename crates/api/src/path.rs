//! A path that was found, and a drawing of some.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;

use uptrail_compile::LeveledGraph;
use uptrail_io::Side;
use uptrail_io::write::dot_string;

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
}

impl Path<Value> {
    pub(crate) fn new(graph: &LeveledGraph, path: &uptrail_reach::Path) -> Self {
        let values_at =
            |side: Side| path.edges.iter().map(move |edge| Value::of_rank(graph, edge.ranks[side]));
        let amounts =
            |column| path.edges.iter().map(|edge| Value::of_cell(column, edge.position)).collect();
        Self {
            nodes: path.nodes().map(|node| graph.names().get(node).to_string()).collect(),
            values: values_at(Side::Source).collect(),
            rows: path.rows(graph).collect(),
            ends: if graph.has_ends() { values_at(Side::Target).collect() } else { Vec::new() },
            amounts: graph.amounts().map_or_else(Vec::new, amounts),
        }
    }

    pub(crate) fn printed(self) -> Path {
        let [values, ends, amounts] = [self.values, self.ends, self.amounts]
            .map(|list| list.iter().map(Value::to_string).collect());
        Path { nodes: self.nodes, values, rows: self.rows, ends, amounts }
    }
}

/// The union of `paths` for Graphviz, each edge once.
pub fn draw_dot<V: Display>(paths: &[Path<V>]) -> String {
    let (mut text, mut ids, mut drawn) = (String::new(), HashMap::new(), HashSet::new());
    for path in paths {
        for name in &path.nodes {
            let id = ids.len();
            if *ids.entry(name).or_insert(id) == id {
                text += &format!("  {id} [label={}];\n", dot_string(name));
            }
        }
        for (hop, row) in path.rows.iter().enumerate() {
            let (from, to) = (ids[&path.nodes[hop]], ids[&path.nodes[hop + 1]]);
            if drawn.insert((from, row)) {
                let end = path.ends.get(hop).map(|end| format!(" to {end}")).unwrap_or_default();
                let amount =
                    path.amounts.get(hop).map(|it| format!("\namount {it}")).unwrap_or_default();
                let label = dot_string(&format!("{}{end}{amount}\nrow {row}", path.values[hop]));
                text += &format!("  {from} -> {to} [label={label}];\n");
            }
        }
    }
    format!("digraph paths {{\n  rankdir=LR;\n{text}}}\n")
}
