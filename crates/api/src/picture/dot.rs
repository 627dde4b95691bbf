//! A picture for Graphviz.

use std::collections::HashMap;

use uptrail_io::write::dot_string;

use super::subject::Picture;

impl Picture<'_> {
    /// All of it in Graphviz's language.
    pub fn to_dot(&self) -> String {
        let (mut nodes, mut edges, mut marks) = (String::new(), String::new(), String::new());
        let mut ids = HashMap::new();
        for edge in self.positions().iter().map(|&position| self.graph.edge_at(position)) {
            let [from, to] = edge.ends.map(|node| {
                let id = ids.len();
                *ids.entry(node).or_insert_with(|| {
                    let name = dot_string(&self.graph.names().get(node).to_string());
                    nodes += &format!("  {id} [label={name}];\n");
                    if let Some(role) = self.role(node) {
                        marks += &format!("  {id} [shape=box, style=bold, xlabel=\"{role}\"];\n");
                    }
                    id
                })
            });
            edges += &format!("  {from} -> {to} [label={}];\n", dot_string(&self.details(&edge)));
        }
        format!("digraph paths {{\n  rankdir=LR;\n{nodes}{edges}{marks}}}\n")
    }
}
