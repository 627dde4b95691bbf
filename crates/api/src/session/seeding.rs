//! Seeds, as nodes of the graph.

use std::ops::Range;

use roaring::RoaringBitmap;
use uptrail_compile::{LeveledGraph, NodeId, Rank};
use uptrail_io::machine::spool::{Spool, Stored};
use uptrail_io::pairs::{NodeReader, NodeRow};
use uptrail_io::value::Key;
use uptrail_io::{Result, Side};

use super::indexed::Indexed;
use super::state::{Session, Setup, require_end, require_node};
use crate::listed::find_listed;
use crate::seeds::{Between, Seeds};

/// A seed, and where its own window starts and ends.
pub(super) type SeedRow = [u32; 3];

/// The rows that are put away together.
const PIECE_ROWS: usize = 1 << 16;

impl Session<'_> {
    /// Shows `take` the names of the `seeds` at this `side` of paths, in their order, each with its own
    /// bounds if it has any. Those are keys of `graph`.
    pub(super) fn for_each_seed(
        &self,
        (seeds, side): (Seeds, Side),
        graph: &LeveledGraph,
        mut take: impl FnMut(&str, Option<[Key; 2]>) -> Result<()>,
    ) -> Result<()> {
        let (Setup { read, resources, progress }, catalog) = (self.setup, self.catalog());
        for name in &seeds.names {
            take(require_end(&catalog, side, name)?, None)?;
        }
        for input in seeds.inputs {
            let mut if_empty =
                input.as_path().map(|path| format!("{} names no node", path.display()));
            let take_row = |row: NodeRow<'_>| {
                let name = match find_listed(&catalog, row.name) {
                    Some(name) => name,
                    None => {
                        require_node(&catalog, &|| format!("{}:", (row.place)()), row.name)?.into()
                    }
                };
                if_empty = None;
                take(&name, row.window)
            };
            self.as_subject(graph, |subject| {
                NodeReader { options: read, resources, progress: *progress, subject }
                    .read(input, take_row)
            })?;
            if_empty.inspect(|warning| progress.warn(warning));
        }
        Ok(())
    }

    /// The same for seeds that are taken together, and so have no bounds of their own.
    pub(super) fn for_each_joint_seed(
        &self,
        seeds: (Seeds, Side),
        mut take: impl FnMut(&str) -> Result<()>,
    ) -> Result<()> {
        let mut has_windows = false;
        self.for_each_seed(seeds, self.outline, |name, bounds| {
            has_windows |= bounds.is_some();
            take(name)
        })?;
        if has_windows {
            self.setup.progress.warn(
                "the seeds' columns min_value and max_value count only for reach --each; use \
                 --min-value and --max-value for one window",
            );
        }
        Ok(())
    }
}

/// A seed that only slices outside the window have is left out, as it is on no path.
impl Indexed<'_> {
    /// The `seeds` with their windows, each as often as it is named. All are checked before any is
    /// answered, so those past a share of the memory budget wait in a scratch file.
    pub(super) fn seed_rows(&self, seeds: Seeds, side: Side) -> Result<Vec<Stored<SeedRow>>> {
        let resources = &self.setup.resources;
        let spool = Spool::new(resources.memory / 8, &resources.temp_dir);
        let (mut pieces, mut rows) = (Vec::new(), Vec::new());
        let (names, values) = (self.graph.names(), self.graph.values());
        self.session.for_each_seed((seeds, side), self.graph, |name, bounds| {
            let Range { start, end } = bounds.map_or(0..Rank::MAX, |bounds| values.window(bounds));
            rows.extend(names.find(name.as_bytes()).map(|node| [node, start, end]));
            if rows.len() == PIECE_ROWS {
                pieces.push(spool.store(std::mem::take(&mut rows))?);
            }
            Ok(())
        })?;
        pieces.push(spool.store(rows)?);
        Ok(pieces)
    }

    /// Seeds that are taken together, each once.
    pub(super) fn seed_nodes(&self, seeds: Seeds, side: Side) -> Result<Vec<NodeId>> {
        let (mut nodes, mut known) = (Vec::new(), RoaringBitmap::new());
        self.session.for_each_joint_seed((seeds, side), |name| {
            let node = self.graph.names().find(name.as_bytes());
            nodes.extend(node.filter(|&node| known.insert(node)));
            Ok(())
        })?;
        Ok(nodes)
    }

    pub(super) fn nodes_between(&self, between: Between) -> Result<[Option<Vec<NodeId>>; 2]> {
        let nodes =
            |seeds: Option<Seeds>, side| seeds.map(|it| self.seed_nodes(it, side)).transpose();
        Ok([nodes(between.from, Side::Source)?, nodes(between.to, Side::Target)?])
    }
}
