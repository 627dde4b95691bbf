//! The part of a picture that a reader can take in.
//!
//! Whole paths come first, then the marked nodes, and then the nodes through which most flows to and
//! from those already chosen. Of the edges among them, the largest amounts are kept, or without
//! amounts the first few between each two nodes.

use std::collections::{HashMap, HashSet};

use roaring::RoaringBitmap;
use uptrail_compile::{Edge, NodeId};
use uptrail_io::Side;

use super::subject::Picture;

const MOST_NODES: usize = 50;
const MOST_EDGES: usize = 300;
/// Each look at all edges adds up to so many nodes.
const NODES_AT_ONCE: usize = 6;

pub(super) struct Choice {
    /// In value order.
    pub edges: Vec<Edge>,
    /// From top to bottom: sources, then the others as they first appear, then targets.
    pub nodes: Vec<NodeId>,
    /// The positions of the edges on leading paths.
    pub leading: HashSet<u32>,
    /// The nodes of the whole picture.
    pub all_nodes: u64,
    /// Whether some edges among the chosen nodes are left out.
    pub is_thinned: bool,
}

impl Choice {
    pub fn new(picture: &Picture<'_>) -> Self {
        let ends = || picture.positions().iter().map(|&it| picture.graph.edges()[it as usize]);
        let all: RoaringBitmap = ends().flatten().collect();
        let (mut nodes, leading) = whole_paths(picture);
        let marked =
            Side::BOTH.into_iter().flat_map(|side| picture.marked_ends(side, MOST_NODES / 4));
        nodes.extend(marked.take(MOST_NODES - nodes.len()));
        if all.len() <= MOST_NODES as u64 {
            nodes.extend(&all);
        }
        while (nodes.len() as u64) < all.len() && add_neighbours(picture, &mut nodes) {}

        let mut positions = edges_among(picture, &nodes, &leading);
        let is_thinned = positions.len() > MOST_EDGES;
        positions.truncate(MOST_EDGES);
        positions.sort_unstable();
        let edges: Vec<_> = positions.into_iter().map(|it| picture.graph.edge_at(it)).collect();
        Self { nodes: rows(picture, &edges), edges, leading, all_nodes: all.len(), is_thinned }
    }
}

/// The nodes and edges of as many leading paths as fit, and in any case of the start of the first.
fn whole_paths(picture: &Picture<'_>) -> (HashSet<NodeId>, HashSet<u32>) {
    let (mut nodes, mut positions) = (HashSet::new(), HashSet::new());
    for (nth, path) in picture.leading.iter().enumerate() {
        let edges = &path.edges
            [..if nth == 0 { path.edges.len().min(MOST_NODES - 1) } else { path.edges.len() }];
        let ends = edges.iter().flat_map(|edge| edge.ends);
        let new: HashSet<_> = ends.filter(|node| !nodes.contains(node)).collect();
        if nodes.len() + new.len() <= MOST_NODES && positions.len() + edges.len() <= MOST_EDGES {
            nodes.extend(new);
            positions.extend(edges.iter().map(|edge| edge.position));
        }
    }
    (nodes, positions)
}

/// Adds those that are joined most heavily to `nodes`, and says whether there were any.
fn add_neighbours(picture: &Picture<'_>, nodes: &mut HashSet<NodeId>) -> bool {
    let chosen = RoaringBitmap::from_iter(nodes.iter());
    // With only one side marked, the picture grows from there along the paths.
    let [has_sources, has_targets] = picture.marked.each_ref().map(|nodes| !nodes.is_empty());
    let leads_away = [has_targets && !has_sources, has_sources && !has_targets];
    let mut flows = HashMap::<NodeId, f64>::new();
    for &position in picture.positions() {
        let ends = picture.graph.edges()[position as usize];
        let [from, to] = ends.map(|node| chosen.contains(node));
        if from != to && !leads_away[usize::from(to)] {
            *flows.entry(ends[usize::from(from)]).or_default() +=
                picture.weight(position).unwrap_or(1.0);
        }
    }
    let mut flows: Vec<_> = flows.into_iter().collect();
    flows.sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
    flows.truncate(NODES_AT_ONCE.min(MOST_NODES - nodes.len()));
    nodes.extend(flows.iter().map(|&(node, _)| node));
    !flows.is_empty()
}

/// Their positions, the most important first.
fn edges_among(picture: &Picture<'_>, nodes: &HashSet<NodeId>, leading: &HashSet<u32>) -> Vec<u32> {
    let nodes = RoaringBitmap::from_iter(nodes);
    let is_among =
        |&&it: &&u32| picture.graph.edges()[it as usize].iter().all(|&end| nodes.contains(end));
    let mut repeats = HashMap::<[NodeId; 2], f64>::new();
    let ranked = |&position: &u32| {
        let repeats = repeats.entry(picture.graph.edges()[position as usize]).or_default();
        *repeats += 1.0;
        (!leading.contains(&position), picture.weight(position).unwrap_or(-*repeats), position)
    };
    let mut edges: Vec<_> = picture.positions().iter().filter(is_among).map(ranked).collect();
    edges.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)).then(a.2.cmp(&b.2)));
    edges.into_iter().map(|(.., position)| position).collect()
}

/// The nodes of `edges`. Those of leading paths keep their order, which draws a path as stairs.
fn rows(picture: &Picture<'_>, edges: &[Edge]) -> Vec<NodeId> {
    let mut unplaced: HashSet<_> = edges.iter().flat_map(|edge| edge.ends).collect();
    let of_paths =
        picture.leading.iter().filter(|_| !picture.is_highlighted).flat_map(|it| &it.edges);
    let appearances = of_paths.chain(edges).flat_map(|edge| edge.ends);
    let mut nodes: Vec<_> = appearances.filter(|node| unplaced.remove(node)).collect();
    if picture.is_highlighted || picture.leading.is_empty() {
        let [sources, targets] = &picture.marked;
        nodes.sort_by_key(|&node| (!sources.contains(node), targets.contains(node)));
    }
    nodes
}
