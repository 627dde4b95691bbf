//! Rows about the nodes of one index: their order, and their table.

use rayon::prelude::*;
use uptrail_compile::NodeId;
use uptrail_io::write::{Field, Stretch, TableSink};
use uptrail_io::{Column, Result};

use super::indexed::Indexed;
use crate::table::STRETCH_ROWS;

impl Indexed<'_> {
    pub(super) fn sorted_by_name(&self, nodes: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
        let rows = self.by_name(nodes.into_iter().map(|node| (node, ())).collect());
        rows.into_iter().map(|(node, ())| node).collect()
    }

    pub(super) fn by_name<T: Send>(&self, mut rows: Vec<(NodeId, T)>) -> Vec<(NodeId, T)> {
        let names = self.graph.names();
        // Nodes are numbered in a few groups sorted by name, which a merge sort makes use of.
        rows.par_sort_by_key(|row| names.get(row.0));
        rows
    }

    /// Writes `node` alone.
    pub(super) fn write_names(&self, nodes: Vec<NodeId>, sink: &mut dyn TableSink) -> Result<()> {
        let rows: Vec<_> = nodes.into_iter().map(|node| (node, ())).collect();
        self.write_nodes(&rows, Vec::new(), |_| Vec::new(), sink)
    }

    /// Writes `node`, and `fields` whose `columns` are made of what each node has.
    pub(super) fn write_nodes<T: Sync>(
        &self,
        rows: &[(NodeId, T)],
        fields: Vec<Field>,
        columns: impl Fn(&[(NodeId, T)]) -> Vec<Column> + Copy + Send + Sync,
        sink: &mut dyn TableSink,
    ) -> Result<()> {
        self.setup.progress.phase("write", Some(rows.len() as u64));
        sink.begin([Field::text("node")].into_iter().chain(fields).collect())?;
        self.append_nodes(rows, columns, sink)
    }

    /// The same for a table that has begun.
    pub(super) fn append_nodes<T: Sync>(
        &self,
        rows: &[(NodeId, T)],
        columns: impl Fn(&[(NodeId, T)]) -> Vec<Column> + Copy + Send + Sync,
        sink: &mut dyn TableSink,
    ) -> Result<()> {
        let names = self.graph.names();
        sink.append(&mut rows.chunks(STRETCH_ROWS).map(|rows| -> Stretch<'_> {
            Box::new(move || {
                let nodes = names.column(rows.iter().map(|row| row.0));
                [nodes].into_iter().chain(columns(rows)).collect()
            })
        }))
    }
}
