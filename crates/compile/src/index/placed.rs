//! Finds each edge in both CSRs without searching.
//!
//! Runs are in value order. So when the edges are taken in that order, each is the next of its
//! source's run and the next of its target's.

use uptrail_io::Side;

use super::graph::LeveledGraph;
use super::ids::{NodeId, Rank};

/// An edge, and where the index has it.
#[derive(Clone, Copy, Debug)]
pub struct PlacedEdge {
    /// Its source and its target.
    pub ends: [NodeId; 2],
    /// Its value.
    pub rank: Rank,
    /// Its position in value order.
    pub position: usize,
    /// Its place in the CSR of each side. Both are in bounds.
    pub places: [usize; 2],
}

impl LeveledGraph {
    /// All edges in value order. This takes 8 bytes a node.
    pub fn placed_edges(&self) -> impl Iterator<Item = PlacedEdge> + Send {
        let (edges, ties) = (self.edges(), self.ties());
        let mut next = Side::BOTH.map(|side| self.csr(side).offsets.to_vec());
        let mut rank = 0;
        edges.iter().enumerate().filter_map(move |(position, &ends)| {
            rank = if ties.get(position) { rank } else { position as Rank };
            // Only a damaged index has an edge without a place.
            let mut place = |side: Side| {
                let next = next[side].get_mut(ends[side] as usize)?;
                let place = Some(*next as usize).filter(|&place| place < edges.len())?;
                *next += 1;
                Some(place)
            };
            let places = [place(Side::Source)?, place(Side::Target)?];
            Some(PlacedEdge { ends, rank, position, places })
        })
    }
}
