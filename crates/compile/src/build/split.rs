//! Writes the graph split by label, once the whole graph is written.
//!
//! The runs of a node's replicas take the places of its own run. So counting the labels in each
//! run gives the replicas and their offsets, and only then is the size of the index known.

use std::ops::Range;

use rayon::prelude::*;
use uptrail_io::edges::MAX_NODES;
use uptrail_io::machine::spool::Stored;
use uptrail_io::{Error, Result, Side};

use super::buckets::node_bounds;
use super::by_node;
use super::output::Output;
use super::workshop::Workshop;
use crate::index::format::Section;
use crate::index::{Csr, LabelId, Labels, NO_NODE, NodeId};

/// The edges that one thread takes at a time.
const CHUNK: usize = 1 << 14;
/// How many edges ahead their nodes are prefetched.
const AHEAD: usize = 8;

/// A label at a node, and how many of the node's edges have it, out and in.
type Replica = (LabelId, [u32; 2]);

/// The replicas of some nodes in a row.
struct Piece {
    nodes: Range<NodeId>,
    len: usize,
    /// For each node, the replicas of the piece up to its last.
    ends: Stored<u32>,
    labels: Stored<LabelId>,
    /// Where the run of each replica ends, by side.
    run_ends: [Stored<u32>; 2],
}

/// The replicas of all nodes.
pub(super) struct Split(Vec<Piece>);

impl Split {
    pub fn count(labels: Labels<'_>, shop: &Workshop<'_>) -> Result<Self> {
        shop.progress.phase("split by label", Some(2 * shop.edges as u64));
        let csr = Side::BOTH.map(|side| shop.output.csr(side));
        let edges_before = |node: usize| csr.iter().map(|csr| csr.offsets[node] as usize).sum();
        let bounds = node_bounds(shop.output.layout.header.nodes as usize, CHUNK, edges_before);
        let piece = |nodes: &[NodeId]| Piece::new(nodes[0]..nodes[1], csr, labels, shop);
        let split = Self(bounds.par_windows(2).map(piece).collect::<Result<_>>()?);
        if split.replicas() > MAX_NODES {
            return Err(Error::data(format!(
                "counted once for each label of their edges, the nodes are past the limit of \
                 {MAX_NODES}; split the input, or leave out --label"
            )));
        }
        Ok(split)
    }

    pub fn replicas(&self) -> usize {
        self.0.iter().map(|piece| piece.len).sum()
    }

    /// `whole` is the index, with room for the replicas.
    pub fn write(self, whole: &Output<'_>, shop: &Workshop<'_>) -> Result<()> {
        let Some((layout, labels)) = whole.layout.split().zip(whole.labels()) else {
            return Ok(());
        };
        let output = &whole.laid_out_as(layout)?;
        let mut first = 0;
        for piece in self.0 {
            piece.write(first, output)?;
            first += piece.len;
        }
        let shop = Workshop { output, spool: shop.spool.clone(), ..*shop };
        write_edges(whole.read(Section::Edges), labels, &shop)?;
        Side::BOTH.into_iter().try_for_each(|side| by_node::sort(side, &shop))
    }
}

impl Piece {
    fn new(
        nodes: Range<NodeId>,
        csr: [Csr<'_>; 2],
        of_edges: Labels<'_>,
        shop: &Workshop<'_>,
    ) -> Result<Self> {
        let (mut ends, mut labels, mut run_ends) = (Vec::new(), Vec::new(), [vec![], vec![]]);
        let mut places = csr.map(|csr| csr.offsets[nodes.start as usize]);
        let (first_places, mut replicas) = (places, Vec::new());
        for node in nodes.clone() {
            find_replicas(node, csr, of_edges, &mut replicas);
            for (label, degrees) in replicas.drain(..) {
                labels.push(label);
                for side in Side::BOTH {
                    places[side] += degrees[side];
                    run_ends[side].push(places[side]);
                }
            }
            ends.push(labels.len() as u32);
        }
        let edges = Side::BOTH.map(|side| u64::from(places[side] - first_places[side]));
        shop.progress.step(edges.iter().sum())?;
        let (spool, [out_ends, in_ends]) = (&shop.spool, run_ends);
        Ok(Self {
            nodes,
            len: labels.len(),
            ends: spool.store(ends)?,
            labels: spool.store(labels)?,
            run_ends: [spool.store(out_ends)?, spool.store(in_ends)?],
        })
    }

    /// Its replicas are numbered from `first`.
    fn write(&self, first: usize, output: &Output<'_>) -> Result<()> {
        let ends: Vec<_> = self.ends.load()?.iter().map(|end| first as NodeId + end).collect();
        output.write(Section::FirstReplicas, self.nodes.start as usize + 1, &ends)?;
        output.write(Section::ReplicaLabels, first, &self.labels.load()?)?;
        let write_offsets =
            |side| output.write(Section::offsets(side), first + 1, &self.run_ends[side].load()?);
        Side::BOTH.into_iter().try_for_each(write_offsets)
    }
}

/// Puts those of `node` in `replicas`, by label. A hub's edges are merged as they come, so that
/// they take no more room than its labels do.
fn find_replicas(node: NodeId, csr: [Csr<'_>; 2], labels: Labels<'_>, replicas: &mut Vec<Replica>) {
    let mut merged = 0;
    for side in Side::BOTH {
        let degrees = Side::BOTH.map(|own| u32::from(own == side));
        for positions in csr[side].positions[csr[side].range(node)].chunks(CHUNK) {
            replicas.extend(positions.iter().map(|&position| (labels.of_edge(position), degrees)));
            if replicas.len() > 2 * merged + CHUNK {
                merge(replicas);
                merged = replicas.len();
            }
        }
    }
    merge(replicas);
}

/// Leaves one for each label.
fn merge(replicas: &mut Vec<Replica>) {
    replicas.sort_unstable_by_key(|&(label, _)| label);
    replicas.dedup_by(|(label, degrees), (kept_label, kept)| {
        if label == kept_label {
            *kept = Side::BOTH.map(|side| kept[side] + degrees[side]);
        }
        label == kept_label
    });
}

/// Writes the `edges` of the whole graph as edges between replicas.
fn write_edges(edges: &[[NodeId; 2]], labels: Labels<'_>, shop: &Workshop<'_>) -> Result<()> {
    shop.progress.phase("split by label", Some(edges.len() as u64));
    let replicas = shop.output.replicas();
    let between_replicas = |position: usize| {
        if let Some(later) = edges.get(position + 2 * AHEAD) {
            (0..2).for_each(|end| replicas.prefetch(later[end], edges[position + AHEAD][end]));
        }
        let label = labels.of_edge(position as u32);
        edges[position].map(|node| replicas.find(node, label).unwrap_or(NO_NODE))
    };
    (0..edges.len()).into_par_iter().step_by(CHUNK).try_for_each(|first| {
        let chunk: Vec<_> = (first..edges.len().min(first + CHUNK)).map(between_replicas).collect();
        shop.output.write(Section::Edges, first, &chunk)?;
        shop.progress.step(chunk.len() as u64)
    })
}
