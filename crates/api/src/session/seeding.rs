//! Seeds, as nodes of the graph.

use std::collections::HashSet;
use std::ops::Range;

use uptrail_compile::{NodeId, Rank};
use uptrail_io::pairs::read_seeds;
use uptrail_io::{Result, Side};

use super::state::{Session, Setup};
use crate::seeds::{Between, Seeds};

/// A seed, and its own window if it has one.
pub(super) type Seed = (NodeId, Option<Range<Rank>>);

impl Session<'_> {
    /// The `seeds` at this `side` of paths, in their order.
    pub(super) fn seed_rows(&self, seeds: Seeds, side: Side) -> Result<Vec<Seed>> {
        let named = seeds.names.iter().map(|name| Ok((self.node(side, name)?, None)));
        let mut rows: Vec<Seed> = named.collect::<Result<_>>()?;
        let (Setup { read, resources, progress }, values) = (self.setup, self.graph.values());
        for input in seeds.inputs {
            let (before, name) =
                (rows.len(), input.as_path().map(|path| path.display().to_string()));
            self.as_subject(|subject| {
                read_seeds(input, (read, resources, *progress), subject, |seed| {
                    let node = self.node_at(&|| format!("{}:", (seed.place)()), seed.name)?;
                    rows.push((node, seed.window.map(|bounds| values.window(bounds))));
                    Ok(())
                })
            })?;
            if let Some(name) = name.filter(|_| rows.len() == before) {
                progress.warn(&format!("{name} names no node"));
            }
        }
        Ok(rows)
    }

    /// The same for seeds that are taken together, each once.
    pub(super) fn seed_nodes(&self, seeds: Seeds, side: Side) -> Result<Vec<NodeId>> {
        let rows = self.seed_rows(seeds, side)?;
        if rows.iter().any(|(_, window)| window.is_some()) {
            self.setup.progress.warn(
                "the seeds' columns min_value and max_value count only for reach --each; use \
                 --min-value and --max-value for one window",
            );
        }
        let mut known = HashSet::new();
        Ok(rows.into_iter().map(|(node, _)| node).filter(|&node| known.insert(node)).collect())
    }

    pub(super) fn nodes_between(&self, between: Between) -> Result<[Option<Vec<NodeId>>; 2]> {
        let nodes =
            |seeds: Option<Seeds>, side| seeds.map(|it| self.seed_nodes(it, side)).transpose();
        Ok([nodes(between.from, Side::Source)?, nodes(between.to, Side::Target)?])
    }
}
