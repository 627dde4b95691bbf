//! The nodes that reach themselves.

use uptrail_compile::NodeId;
use uptrail_io::Result;
use uptrail_io::write::{Field, TableSink};
use uptrail_reach::Batch;

use super::indexed::{Indexed, Nodes};
use super::path_columns::{path_columns, path_fields};
use super::rows::NodeRows;
use super::state::Session;
use crate::picture::Picture;
use crate::table::Table;
use crate::words::Best;

/// The paths of so many rings are found, and held, together.
const BATCH_RINGS: usize = 1 << 18;

impl Session<'_> {
    /// Each node that reaches itself, ordered by name.
    pub fn rings(&self) -> Result<Vec<String>> {
        Ok(self.ring_rows()?.into_named().map(|(node, ())| node).collect())
    }

    /// [`Self::rings`] as `node`; then the columns of one ring each, if the options ask for a path.
    pub fn rings_table(&self) -> Table<'_> {
        Table::new(|sink| match self.options.path {
            None => self.ring_rows()?.write_names(self.setup.progress, sink),
            Some(best) => self.indexed(Nodes::OfWindow)?.write_rings(best, sink),
        })
    }

    fn ring_rows(&self) -> Result<NodeRows<'_, ()>> {
        match self.sliced() {
            Some(sliced) => sliced.rings(),
            None => self.indexed(Nodes::OfWindow)?.ring_rows(),
        }
    }

    /// One best ring of each node that has any.
    pub fn rings_picture(&self) -> Result<Picture<'_>> {
        let this = self.indexed(Nodes::OfWindow)?;
        let (best, mut picture) =
            (self.options.path.unwrap_or(Best::FewestHops), Picture::new(this.graph));
        for nodes in this.ring_rows()?.into_nodes().chunks(BATCH_RINGS) {
            this.rings_at(nodes, best)?
                .iter()
                .flatten()
                .for_each(|it| picture.add_path(it, [true; 2]));
        }
        Ok(picture)
    }
}

impl<'a> Indexed<'a> {
    fn ring_rows(&self) -> Result<NodeRows<'a, ()>> {
        let all = 0..self.graph.nodes() as NodeId;
        let nodes = self.with_context(|context| uptrail_reach::rings(context, all))?;
        Ok(NodeRows::of_nodes(self.graph, nodes))
    }

    /// Writes each node that is on a ring, with its `best` one.
    fn write_rings(&self, best: Best, sink: &mut dyn TableSink) -> Result<()> {
        let (graph, nodes) = (self.graph, self.ring_rows()?.into_nodes());
        sink.begin([Field::text("node")].into_iter().chain(path_fields(graph)).collect())?;
        for nodes in nodes.chunks(BATCH_RINGS) {
            let rings = nodes.iter().copied().zip(self.rings_at(nodes, best)?).collect();
            self.setup.progress.phase("write", None);
            NodeRows::of_index(graph, rings)
                .append(|rows| path_columns(graph, rows.iter().map(|row| row.1.as_ref())), sink)?;
        }
        Ok(())
    }

    fn rings_at(&self, nodes: &[NodeId], best: Best) -> Result<Vec<Option<uptrail_reach::Path>>> {
        let pairs: Vec<_> = nodes.iter().map(|&node| [node; 2]).collect();
        let batch = Batch { pairs: &pairs, windows: &[] };
        self.with_context(|context| uptrail_reach::paths(context, batch, best.for_engine()))
    }
}
