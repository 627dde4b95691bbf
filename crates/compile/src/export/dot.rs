//! The export's two tables as a Graphviz drawing.

use uptrail_io::Result;
use uptrail_io::write::{Field, Stretches, TableSink, dot_string};

/// Takes the nodes, and after [`TableSink::begin`] the edges.
#[derive(Default)]
pub(super) struct Drawing {
    body: String,
    at_edges: bool,
}

impl Drawing {
    pub fn finish(self) -> String {
        format!("digraph leveled {{\n  rankdir=LR;\n{}}}\n", self.body)
    }
}

impl TableSink for Drawing {
    fn begin(&mut self, _: Vec<Field>) -> Result<()> {
        self.at_edges = true;
        Ok(())
    }

    fn append(&mut self, stretches: Stretches<'_, '_>) -> Result<()> {
        for columns in stretches.map(|stretch| stretch()) {
            for row in 0..columns[0].len() {
                let cell = |column: usize| {
                    String::from_utf8_lossy(columns[column].text(row, &mut Vec::new())).into_owned()
                };
                let [id, other, value, last] = [0, 1, 2, 3].map(cell);
                let label = |level: &str| dot_string(&format!("{other}, {level}"));
                self.body += &match last.as_str() {
                    "" if self.at_edges => format!("  {id} -> {other} [style=dashed];\n"),
                    _ if self.at_edges => {
                        format!("  {id} -> {other} [label={}];\n", dot_string(&value))
                    }
                    "start" => format!("  {id} [label={}, shape=box];\n", label("⊥")),
                    "arrival" => format!("  {id} [label={}];\n", label(&value)),
                    _ => format!("  {id} [label={}, style=dashed];\n", label(&value)),
                };
            }
        }
        Ok(())
    }
}
