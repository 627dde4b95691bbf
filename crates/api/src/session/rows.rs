//! Rows about nodes: their order, and their table.

use rayon::prelude::*;
use uptrail_compile::slices::{Id, Register};
use uptrail_compile::{LeveledGraph, NodeId, NodeNames};
use uptrail_io::write::{Field, Stretch, TableSink};
use uptrail_io::{Column, Progress, Result};

use crate::table::STRETCH_ROWS;

/// What has numbered the nodes, and knows their names.
enum Naming<'a> {
    Index(NodeNames<'a>),
    Slices(Register<'a>),
}

impl Naming<'_> {
    fn name(&self, node: u32) -> String {
        match self {
            Self::Index(names) => names.get(node).to_string(),
            Self::Slices(register) => register.name(node).to_string(),
        }
    }

    fn column(&self, nodes: impl Iterator<Item = u32>) -> Column {
        match self {
            Self::Index(names) => names.column(nodes),
            Self::Slices(register) => register.column(nodes),
        }
    }
}

/// Something for each of some nodes. They start out ordered by name.
pub(super) struct NodeRows<'a, T> {
    naming: Naming<'a>,
    pub rows: Vec<(u32, T)>,
}

impl<'a, T: Send + Sync> NodeRows<'a, T> {
    pub fn of_index(graph: &'a LeveledGraph, mut rows: Vec<(NodeId, T)>) -> Self {
        let names = graph.names();
        // Nodes are numbered in a few groups sorted by name, which a merge sort makes use of.
        rows.par_sort_by_key(|row| names.get(row.0));
        Self { naming: Naming::Index(names), rows }
    }

    pub fn of_slices(register: Register<'a>, mut rows: Vec<(Id, T)>) -> Self {
        rows.par_sort_by_cached_key(|row| register.name(row.0));
        Self { naming: Naming::Slices(register), rows }
    }

    pub fn into_named(self) -> impl Iterator<Item = (String, T)> {
        self.rows.into_iter().map(move |(node, own)| (self.naming.name(node), own))
    }

    /// Writes `node`, and `fields` whose `columns` are made of what each node has.
    pub fn write(
        &self,
        fields: Vec<Field>,
        columns: impl Fn(&[(u32, T)]) -> Vec<Column> + Sync,
        progress: &dyn Progress,
        sink: &mut dyn TableSink,
    ) -> Result<()> {
        progress.phase("write", Some(self.rows.len() as u64));
        sink.begin([Field::text("node")].into_iter().chain(fields).collect())?;
        self.append(columns, sink)
    }

    /// The same for a table that has begun.
    pub fn append(
        &self,
        columns: impl Fn(&[(u32, T)]) -> Vec<Column> + Sync,
        sink: &mut dyn TableSink,
    ) -> Result<()> {
        sink.append(&mut self.rows.chunks(STRETCH_ROWS).map(|rows| -> Stretch<'_> {
            Box::new(|| {
                let nodes = self.naming.column(rows.iter().map(|row| row.0));
                [nodes].into_iter().chain(columns(rows)).collect()
            })
        }))
    }
}

impl<'a> NodeRows<'a, ()> {
    /// Some `nodes` of `graph`, with nothing for them.
    pub fn of_nodes(graph: &'a LeveledGraph, nodes: impl IntoIterator<Item = NodeId>) -> Self {
        Self::of_index(graph, nodes.into_iter().map(|node| (node, ())).collect())
    }

    pub fn into_nodes(self) -> Vec<u32> {
        self.rows.into_iter().map(|(node, ())| node).collect()
    }

    /// Writes `node` alone.
    pub fn write_names(&self, progress: &dyn Progress, sink: &mut dyn TableSink) -> Result<()> {
        self.write(Vec::new(), |_| Vec::new(), progress, sink)
    }
}
