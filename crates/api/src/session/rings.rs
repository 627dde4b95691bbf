//! The nodes that reach themselves.

use uptrail_compile::NodeId;
use uptrail_io::Result;
use uptrail_io::write::Field;
use uptrail_reach::Batch;

use super::indexed::{Indexed, Nodes};
use super::path_columns::{path_columns, path_fields};
use super::state::Session;
use crate::picture::Picture;
use crate::table::Table;
use crate::words::Best;

/// The paths of so many rings are found, and held, together.
const BATCH_RINGS: usize = 1 << 18;

impl Session<'_> {
    /// Each node that reaches itself, ordered by name.
    pub fn rings(&self) -> Result<Vec<String>> {
        if let Some(sliced) = self.sliced() {
            return Ok(sliced.rings()?.named().collect());
        }
        let this = self.indexed(Nodes::OfWindow)?;
        Ok(this.ring_nodes()?.into_iter().map(|node| this.name_of(node)).collect())
    }

    /// [`Self::rings`] as `node`; then the columns of one ring each, if the options ask for a path.
    pub fn rings_table(&self) -> Table<'_> {
        Table::new(|sink| {
            if let Some(sliced) = self.sliced().filter(|_| self.options.path.is_none()) {
                return sliced.rings()?.write(Vec::new(), |_| Vec::new(), sink);
            }
            let this = self.indexed(Nodes::OfWindow)?;
            let (graph, nodes) = (this.graph, this.ring_nodes()?);
            let Some(best) = self.options.path else { return this.write_names(nodes, sink) };
            sink.begin([Field::text("node")].into_iter().chain(path_fields(graph)).collect())?;
            for nodes in nodes.chunks(BATCH_RINGS) {
                let rows: Vec<_> = nodes.iter().copied().zip(this.rings_at(nodes, best)?).collect();
                self.setup.progress.phase("write", None);
                this.append_nodes(
                    &rows,
                    |rows| path_columns(graph, rows.iter().map(|row| row.1.as_ref())),
                    sink,
                )?;
            }
            Ok(())
        })
    }

    /// One best ring of each node that has any.
    pub fn rings_picture(&self) -> Result<Picture<'_>> {
        let this = self.indexed(Nodes::OfWindow)?;
        let (best, mut picture) =
            (self.options.path.unwrap_or(Best::FewestHops), Picture::new(this.graph));
        for nodes in this.ring_nodes()?.chunks(BATCH_RINGS) {
            this.rings_at(nodes, best)?
                .iter()
                .flatten()
                .for_each(|it| picture.add_path(it, [true; 2]));
        }
        Ok(picture)
    }
}

impl Indexed<'_> {
    fn ring_nodes(&self) -> Result<Vec<NodeId>> {
        let all = 0..self.graph.nodes() as NodeId;
        Ok(self.sorted_by_name(self.with_context(|context| uptrail_reach::rings(context, all))?))
    }

    fn rings_at(&self, nodes: &[NodeId], best: Best) -> Result<Vec<Option<uptrail_reach::Path>>> {
        let pairs: Vec<_> = nodes.iter().map(|&node| [node; 2]).collect();
        let batch = Batch { pairs: &pairs, windows: &[] };
        self.with_context(|context| uptrail_reach::paths(context, batch, best.for_engine()))
    }
}
