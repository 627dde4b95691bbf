//! Finds in one graph what an option's text stands for: values, gaps and nodes.

use std::ops::Range;

use roaring::RoaringBitmap;
use uptrail_compile::{LeveledGraph, Rank};
use uptrail_io::value::{Bound, Domain, Gap, Hints, Key};
use uptrail_io::{Error, Progress, Result, counted, quoted};

use crate::suggest::did_you_mean;

/// Reads options that are written as the graph's values are.
pub(crate) struct Spelled<'a> {
    pub graph: &'a LeveledGraph,
    pub hints: Hints,
}

impl Spelled<'_> {
    pub fn bound(&self, flag: &str, text: &Option<String>, end: Bound) -> Result<Key> {
        let bound =
            self.read(flag, text, |it, text| it.bound(text.trim().as_bytes(), end, &self.hints))?;
        Ok(bound.unwrap_or(end.open()))
    }

    pub fn gap(&self, flag: &str, text: &Option<String>) -> Result<Option<Gap>> {
        self.read(flag, text, |domain, text| domain.gap(text, Bound::Max, &self.hints))
    }

    fn read<T>(
        &self,
        flag: &str,
        text: &Option<String>,
        parse: impl Fn(Domain<'_>, &str) -> Result<T, &'static str>,
    ) -> Result<Option<T>> {
        // A graph with no edges has no type for an option to be wrong in.
        let Some(text) = text.as_deref().filter(|_| self.graph.nodes() > 0) else {
            return Ok(None);
        };
        let refuse = |why| Error::usage(format!("{flag} {} {why}", quoted(text)));
        parse(self.graph.values().domain(), text).map(Some).map_err(refuse)
    }
}

pub(crate) fn window(
    graph: &LeveledGraph,
    bounds: [Key; 2],
    progress: &dyn Progress,
) -> Range<Rank> {
    let values = graph.values();
    let window = values.window(bounds);
    if let Some(extremes) = values.extremes().filter(|_| window.is_empty()) {
        let [lowest, highest] = extremes.map(|key| values.domain().show(key));
        progress
            .warn(&format!("no edge is in the window; the values run from {lowest} to {highest}"));
    }
    window
}

pub(crate) fn avoided(
    names: &[String],
    graph: &LeveledGraph,
    progress: &dyn Progress,
) -> RoaringBitmap {
    let find = |name: &str| graph.names().find(name.trim().as_bytes());
    let (mut nodes, mut unknown) = (RoaringBitmap::new(), Vec::new());
    for name in names {
        // A list cut from a CSV file may have kept its quotes.
        let unquoted = || find(&name.strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\""));
        match find(name).or_else(unquoted) {
            Some(node) => drop(nodes.insert(node)),
            None => unknown.push(name),
        }
    }
    if !unknown.is_empty() {
        let first: Vec<_> = unknown.iter().take(5).map(quoted).collect();
        let count = counted(unknown.len() as u64, "node");
        progress.warn(&format!(
            "--avoid names {count} not in the graph, starting with {}{}",
            first.join(", "),
            did_you_mean(graph, unknown[0])
        ));
    }
    nodes
}
