//! What is to be drawn.

use roaring::RoaringBitmap;
use uptrail_compile::{Edge, LeveledGraph, NodeId};
use uptrail_io::Side;
use uptrail_io::value::{Domain, Key, ValueType, key_float};
use uptrail_io::write::escape_for_terminal;
use uptrail_reach::Path;

/// No more paths than this could be drawn whole.
const MOST_LEADING: usize = 2000;

/// Some edges of a graph, with their sources and targets marked.
pub struct Picture<'a> {
    pub(super) graph: &'a LeveledGraph,
    /// The positions of the edges, each once; and those that paths have added, as a set.
    positions: Vec<u32>,
    added: RoaringBitmap,
    /// The sources and the targets.
    pub(super) marked: [RoaringBitmap; 2],
    /// The paths that are drawn before all else, if not all can be.
    pub(super) leading: Vec<Path>,
    /// Whether those stand out from the other edges.
    pub(super) is_highlighted: bool,
}

impl<'a> Picture<'a> {
    pub(crate) fn new(graph: &'a LeveledGraph) -> Self {
        Self::of_edges(graph, Vec::new(), Default::default())
    }

    pub(crate) fn of_edges(
        graph: &'a LeveledGraph,
        positions: Vec<u32>,
        ends: [Vec<NodeId>; 2],
    ) -> Self {
        Self {
            graph,
            positions,
            added: RoaringBitmap::new(),
            marked: ends.map(RoaringBitmap::from_iter),
            leading: Vec::new(),
            is_highlighted: false,
        }
    }

    /// Adds a path, and marks its source and its target as `marks` says.
    pub(crate) fn add_path(&mut self, path: &Path, marks: [bool; 2]) {
        let positions = path.edges.iter().map(|edge| edge.position);
        self.positions.extend(positions.filter(|&position| self.added.insert(position)));
        for side in Side::BOTH.into_iter().filter(|&side| marks[side]) {
            self.marked[side].insert(path.end(side));
        }
        if self.leading.len() < MOST_LEADING {
            self.leading.push(path.clone());
        }
    }

    /// Makes a path of edges that it has already stand out.
    pub(crate) fn highlight(&mut self, path: Path) {
        self.leading = vec![path];
        self.is_highlighted = true;
    }

    /// The first so many nodes that are marked as this `side`, and are that side of an edge.
    pub(crate) fn marked_ends(&self, side: Side, most: usize) -> Vec<NodeId> {
        let mut unseen = self.marked[side].clone();
        let ends = self.positions.iter().map(|&it| self.graph.edges()[it as usize][side]);
        ends.filter(|&node| unseen.remove(node)).take(most).collect()
    }

    pub(super) fn positions(&self) -> &[u32] {
        &self.positions
    }

    /// `source`, `target` or both, if `node` is marked.
    pub(super) fn role(&self, node: NodeId) -> Option<&'static str> {
        match self.marked.each_ref().map(|nodes| nodes.contains(node)) {
            [true, true] => Some("source and target"),
            [true, false] => Some("source"),
            [false, true] => Some("target"),
            [false, false] => None,
        }
    }

    /// The size of an edge's amount, roughly, if edges have any.
    pub(super) fn weight(&self, position: u32) -> Option<f64> {
        let amounts = self.graph.amounts()?;
        Some(roughly(amounts.domain, amounts.key(position)).abs().min(f64::MAX))
    }

    /// An edge's label, if edges have any, with control characters and direction marks spelled out.
    pub(super) fn label(&self, position: u32) -> Option<String> {
        let text = self.graph.labels()?.show(position);
        Some(if text.is_empty() { "(empty)".into() } else { escape_for_terminal(&text) })
    }

    /// Its value and end, its amount, its label and its row, on a line each.
    pub(super) fn details(&self, edge: &Edge) -> String {
        let (graph, values) = (self.graph, self.graph.values());
        let mut text = values.show(edge.ranks[Side::Source]);
        if graph.has_ends() {
            text += &format!(" to {}", values.show(edge.ranks[Side::Target]));
        }
        if let Some(amounts) = graph.amounts() {
            text += &format!("\namount {}", amounts.domain.show(amounts.key(edge.position)));
        }
        text.extend(self.label(edge.position).map(|label| format!("\nlabel {label}")));
        text + &format!("\nrow {}", graph.rows()[edge.position as usize])
    }
}

/// The number that `key` stands for, as a float.
pub(super) fn roughly(domain: Domain<'_>, key: Key) -> f64 {
    match domain.value_type {
        ValueType::Float32 | ValueType::Float64 => key_float(key),
        ValueType::BigInteger => domain.show(key).parse().unwrap_or(0.0),
        ValueType::Decimal { scale } => key as f64 / 10_f64.powi(scale.into()),
        _ => key as f64,
    }
}
