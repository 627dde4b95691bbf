//! A path that was found, and a drawing of some.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;

use uptrail_compile::LeveledGraph;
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
}

impl Path<Value> {
    pub(crate) fn new(graph: &LeveledGraph, path: &uptrail_reach::Path) -> Self {
        Self {
            nodes: path.nodes().map(|node| graph.names().get(node).to_string()).collect(),
            values: path.edges.iter().map(|edge| Value::of_rank(graph, edge.ranks[0])).collect(),
            rows: path.rows(graph).collect(),
        }
    }

    pub(crate) fn printed(self) -> Path {
        let values = self.values.iter().map(Value::to_string).collect();
        Path { nodes: self.nodes, values, rows: self.rows }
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
        for ((ends, value), row) in path.nodes.windows(2).zip(&path.values).zip(&path.rows) {
            let (from, to) = (ids[&ends[0]], ids[&ends[1]]);
            if drawn.insert((from, row)) {
                text += &format!(
                    "  {from} -> {to} [label={}];\n",
                    dot_string(&format!("{value}\nrow {row}"))
                );
            }
        }
    }
    format!("digraph paths {{\n  rankdir=LR;\n{text}}}\n")
}
