//! Between an edge's position in value order, its ranks and its places in the CSRs.

use std::ops::Range;

use uptrail_io::Side;

use super::format::{Layout, Section};
use super::graph::LeveledGraph;
use super::ids::{NodeId, Rank};
use super::ties::Ties;
use super::values::Values;
use crate::gallop::gallop;

/// An edge, as it stands in value order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// Its source and its target.
    pub ends: [NodeId; 2],
    /// Its value and its end, which without ends is its value too.
    pub ranks: [Rank; 2],
    /// Its position in value order, which is in bounds.
    pub position: u32,
}

impl Edge {
    /// The edges at these positions of the index in `file`.
    pub(crate) fn all_at<'a>(
        layout: &Layout,
        file: &'a [u8],
        positions: Range<usize>,
    ) -> impl Iterator<Item = Self> + Send + use<'a> {
        let edges: &[[NodeId; 2]] = layout.view(file, Section::Edges);
        let spans: &[[Rank; 2]] = layout.view(file, Section::Spans);
        let ties = Ties::new(layout.view(file, Section::Ties), edges.len());
        let first = positions.start;
        let starts_in_a_tie = spans.is_empty() && ties.get(first);
        let mut rank =
            if starts_in_a_tie { Values::new(layout, file).rank_at(first as u32) } else { 0 };
        positions.map(move |position| {
            rank = if ties.get(position) { rank } else { position as Rank };
            let ranks = spans.get(position).copied().unwrap_or([rank; 2]);
            Self { ends: edges[position], ranks, position: position as u32 }
        })
    }
}

/// An edge, and where the CSRs have it.
#[derive(Clone, Copy, Debug)]
pub struct PlacedEdge {
    /// The edge.
    pub edge: Edge,
    /// Its place in the CSR of each side. Both are in bounds.
    pub places: [usize; 2],
}

impl LeveledGraph {
    /// The edges at these positions in value order.
    pub fn edges_at(&self, positions: Range<usize>) -> impl Iterator<Item = Edge> + Send {
        Edge::all_at(&self.layout, &self.file, positions)
    }

    /// Where the edges whose values have these `ranks` are in value order.
    pub fn positions_of(&self, ranks: Range<Rank>) -> Range<usize> {
        let first_from = |rank: Rank| match self.has_ends() {
            true => self.spans().partition_point(|span| span[Side::Source] < rank),
            false => self.edges().len().min(rank as usize),
        };
        let start = first_from(ranks.start);
        start..first_from(ranks.end).max(start)
    }

    /// All edges in value order. This takes 8 bytes a node.
    ///
    /// Runs are in that order too, so each edge is the next of its source's run, and without ends
    /// the next of its target's.
    pub fn placed_edges(&self) -> impl Iterator<Item = PlacedEdge> + Send {
        let len = self.edges().len();
        let mut next = Side::BOTH.map(|side| self.csr(side).offsets.to_vec());
        self.edges_at(0..len).filter_map(move |edge| {
            // Only a damaged index has an edge without a place.
            let mut next_place = |side: Side| {
                let next = next[side].get_mut(edge.ends[side] as usize)?;
                let place = Some(*next as usize).filter(|&place| place < len)?;
                *next += 1;
                Some(place)
            };
            let leaving = next_place(Side::Source)?;
            let entering = match self.has_ends() {
                true => self.place_of(Side::Target, &edge),
                false => next_place(Side::Target),
            };
            Some(PlacedEdge { edge, places: [leaving, entering?] })
        })
    }

    /// The edge at `place` in the run that `node` has as this `side` of edges. Of identical edges
    /// it is the one with the lowest row.
    pub fn edge_of(&self, side: Side, node: NodeId, place: usize) -> Edge {
        let edge = self.own_edge_of(side, node, place);
        Edge { position: self.first_identical(edge.position as usize) as u32, ..edge }
    }

    /// The edge at `position` in value order, which is in bounds.
    pub fn edge_at(&self, position: u32) -> Edge {
        let position = position as usize;
        let ranks = match self.spans().get(position) {
            Some(&ranks) => ranks,
            None if self.ties().get(position) => [self.values().rank_at(position as u32); 2],
            None => [position as Rank; 2],
        };
        Edge { ends: self.edges()[position], ranks, position: position as u32 }
    }

    /// The same, but of identical edges it is the one with the lowest row.
    pub fn first_edge_like(&self, position: u32) -> Edge {
        let is_tied = self.ties().get(position as usize);
        self.edge_at(if is_tied {
            self.first_identical(position as usize) as u32
        } else {
            position
        })
    }

    /// As [`Self::edge_of`], but each place has an edge of its own, even among identical ones.
    pub fn own_edge_of(&self, side: Side, node: NodeId, place: usize) -> Edge {
        let csr = self.csr(side);
        let (mut ends, mut ranks) = ([node; 2], [csr.edges[place].rank; 2]);
        ends[side.opposite()] = csr.arrival(place).node;
        ranks[side.opposite()] = csr.arrival(place).rank;
        let last = self.edges().len() - 1;
        let position = csr.positions.get(place).map(|&it| it as usize).unwrap_or_else(|| {
            let earlier = &csr.edges[csr.range(node).start.min(place)..place];
            let identical =
                gallop(earlier.len(), |nth| earlier[earlier.len() - 1 - nth] == csr.edges[place]);
            self.first_in_tie(last.min(ranks[side] as usize), ends) + identical
        });
        Edge { ends, ranks, position: position.min(last) as u32 }
    }

    /// The position of the first edge with these `ends` among those of `rank`, if edges have no ends.
    fn first_in_tie(&self, rank: usize, ends: [NodeId; 2]) -> usize {
        if !self.ties().get(rank + 1) {
            return rank;
        }
        let (edges, values) = (self.edges(), self.values());
        let is_before = |position: usize| {
            edges[position] < ends && values.compare(rank as Rank, position as Rank).is_eq()
        };
        rank + gallop(edges.len() - 1 - rank, |nth| is_before(rank + nth))
    }

    /// The place in the CSR of `side` whose [own edge](Self::own_edge_of) this is. Only a damaged
    /// index has none.
    pub fn place_of(&self, side: Side, edge: &Edge) -> Option<usize> {
        let (csr, rank) = (self.csr(side), edge.ranks[side]);
        let level = csr.between(edge.ends[side], rank..rank.saturating_add(1));
        let nth = if csr.positions.is_empty() {
            let (position, far) = (edge.position as usize, edge.ends[side.opposite()]);
            let first = csr.edges[level.clone()].partition_point(|it| it.node < far);
            first + position - self.first_identical(position)
        } else {
            csr.positions[level.clone()].binary_search(&edge.position).ok()?
        };
        Some(level.start + nth).filter(|place| level.contains(place))
    }

    /// The first position of an edge that differs from the one at `position` in its row alone.
    fn first_identical(&self, position: usize) -> usize {
        let (edges, spans, values, amounts) =
            (self.edges(), self.spans(), self.values(), self.amounts());
        let amount = |position: usize| amounts.map(|amounts| amounts.key(position as u32));
        let labels = self.labels();
        let label = |position: usize| labels.map(|labels| labels.of_edge(position as u32));
        let is_identical = |other: usize| {
            edges[other] == edges[position]
                && spans.get(other) == spans.get(position)
                && (self.has_ends() || values.compare(other as Rank, position as Rank).is_eq())
                && amount(other) == amount(position)
                && label(other) == label(position)
        };
        position - gallop(position, |nth| is_identical(position - 1 - nth))
    }
}
