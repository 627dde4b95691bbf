//! Seeds, as nodes of the graph.

use std::ops::Range;

use roaring::RoaringBitmap;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::spool::{Spool, Stored};
use uptrail_io::pairs::{NodeReader, NodeRow};
use uptrail_io::{Result, Side};

use super::state::{Session, Setup};
use crate::listed::find_listed;
use crate::seeds::{Between, Seeds};

/// A seed, and where its own window starts and ends.
pub(super) type SeedRow = [u32; 3];

/// The rows that are put away together.
const PIECE_ROWS: usize = 1 << 16;

impl Session<'_> {
    /// Shows `take` the `seeds` at this `side` of paths, in their order, each with its own window
    /// if it has one.
    fn for_each_seed(
        &self,
        seeds: Seeds,
        side: Side,
        mut take: impl FnMut(NodeId, Option<Range<Rank>>) -> Result<()>,
    ) -> Result<()> {
        for name in &seeds.names {
            take(self.node(side, name)?, None)?;
        }
        let (Setup { read, resources, progress }, values) = (self.setup, self.graph.values());
        for input in seeds.inputs {
            let mut if_empty =
                input.as_path().map(|path| format!("{} names no node", path.display()));
            let take_row = |row: NodeRow<'_>| {
                let node = match find_listed(self.graph, row.name) {
                    Some(node) => node,
                    None => self.node_at(&|| format!("{}:", (row.place)()), row.name)?,
                };
                if_empty = None;
                take(node, row.window.map(|bounds| values.window(bounds)))
            };
            self.as_subject(|subject| {
                NodeReader { options: read, resources, progress: *progress, subject }
                    .read(input, take_row)
            })?;
            if_empty.inspect(|warning| progress.warn(warning));
        }
        Ok(())
    }

    /// The `seeds` with their windows, each as often as it is named. All are checked before any is
    /// answered, so those past a share of the memory budget wait in a scratch file.
    pub(super) fn seed_rows(&self, seeds: Seeds, side: Side) -> Result<Vec<Stored<SeedRow>>> {
        let resources = &self.setup.resources;
        let spool = Spool::new(resources.memory / 8, &resources.temp_dir);
        let (mut pieces, mut rows) = (Vec::new(), Vec::new());
        self.for_each_seed(seeds, side, |node, window| {
            let Range { start, end } = window.unwrap_or(0..Rank::MAX);
            rows.push([node, start, end]);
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
        let (mut nodes, mut known, mut has_windows) = (Vec::new(), RoaringBitmap::new(), false);
        self.for_each_seed(seeds, side, |node, window| {
            has_windows |= window.is_some();
            nodes.extend(known.insert(node).then_some(node));
            Ok(())
        })?;
        if has_windows {
            self.setup.progress.warn(
                "the seeds' columns min_value and max_value count only for reach --each; use \
                 --min-value and --max-value for one window",
            );
        }
        Ok(nodes)
    }

    pub(super) fn nodes_between(&self, between: Between) -> Result<[Option<Vec<NodeId>>; 2]> {
        let nodes =
            |seeds: Option<Seeds>, side| seeds.map(|it| self.seed_nodes(it, side)).transpose();
        Ok([nodes(between.from, Side::Source)?, nodes(between.to, Side::Target)?])
    }
}
