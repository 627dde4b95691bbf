//! Seeds, as nodes of the graph.

use std::ops::Range;

use roaring::RoaringBitmap;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::pairs::{NodeReader, NodeRow};
use uptrail_io::{Result, Side};

use super::state::{Session, Setup};
use crate::listed::find_listed;
use crate::seeds::{Between, Seeds};

/// A seed, and its own window if it has one.
pub(super) type Seed = (NodeId, Option<Range<Rank>>);

impl Session<'_> {
    /// Shows `take` the `seeds` at this `side` of paths, in their order.
    fn for_each_seed(&self, seeds: Seeds, side: Side, mut take: impl FnMut(Seed)) -> Result<()> {
        for name in &seeds.names {
            take((self.node(side, name)?, None));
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
                take((node, row.window.map(|bounds| values.window(bounds))));
                Ok(())
            };
            self.as_subject(|subject| {
                NodeReader { options: read, resources, progress: *progress, subject }
                    .read(input, take_row)
            })?;
            if_empty.inspect(|warning| progress.warn(warning));
        }
        Ok(())
    }

    /// The `seeds` with their windows, each as often as it is named.
    pub(super) fn seed_rows(&self, seeds: Seeds, side: Side) -> Result<Vec<Seed>> {
        let mut rows = Vec::new();
        self.for_each_seed(seeds, side, |seed| rows.push(seed)).map(|()| rows)
    }

    /// Seeds that are taken together, each once.
    pub(super) fn seed_nodes(&self, seeds: Seeds, side: Side) -> Result<Vec<NodeId>> {
        let (mut nodes, mut known, mut has_windows) = (Vec::new(), RoaringBitmap::new(), false);
        self.for_each_seed(seeds, side, |(node, window)| {
            has_windows |= window.is_some();
            nodes.extend(known.insert(node).then_some(node));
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
