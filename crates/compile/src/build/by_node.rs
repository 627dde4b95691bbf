//! Makes the runs of an index with ends, amounts or labels, which also say where each edge is in
//! value order.
//!
//! Incoming edges go by their ends, so a stable regrouping of the value order would not do.

use std::ops::Range;

use uptrail_io::{Result, Side};

use super::sorter::{self, Sort};
use super::workshop::Workshop;
use crate::index::format::Section;
use crate::index::{Edge, HalfEdge};

/// The positions in one lot, and how many there are to a sampled one.
const LOT: usize = 1 << 11;
const SAMPLE_RATE: usize = 509;

/// A node, the rank of an edge at that node, its position, its other node and its rank there.
type Record = [u32; 5];

struct ByNode<'a> {
    side: Side,
    shop: &'a Workshop<'a>,
}

/// Writes the runs of the nodes at this side of the edges.
pub(super) fn sort(side: Side, shop: &Workshop<'_>) -> Result<()> {
    let lots = (0..shop.edges).step_by(LOT).map(|start| start..shop.edges.min(start + LOT));
    let phase = ["group by source", "group by target"][side];
    sorter::sort(phase, &ByNode { side, shop }, lots.collect(), shop)
}

impl ByNode<'_> {
    fn records(&self, positions: Range<usize>) -> impl Iterator<Item = Record> {
        let (output, near, far) = (self.shop.output, self.side, self.side.opposite());
        let edges = output.edges_at(positions);
        edges.map(move |Edge { ends, ranks, position }| {
            [ends[near], ranks[near], position, ends[far], ranks[far]]
        })
    }
}

impl Sort<5> for ByNode<'_> {
    type Lot = Range<usize>;

    fn len(positions: &Range<usize>) -> usize {
        positions.len()
    }

    fn sample(&self) -> Vec<Record> {
        let positions = (0..self.shop.edges).step_by(SAMPLE_RATE);
        positions.flat_map(|position| self.records(position..position + 1)).collect()
    }

    fn gather(&self, positions: Range<usize>, records: &mut Vec<Record>) -> Result<()> {
        records.extend(self.records(positions));
        Ok(())
    }

    fn write(&self, start: usize, records: &[Record]) -> Result<()> {
        let (output, side) = (self.shop.output, self.side);
        let edges: Vec<_> =
            records.iter().map(|&[_, rank, _, node, _]| HalfEdge { rank, node }).collect();
        output.write(Section::runs(side), start, &edges)?;
        let positions: Vec<_> = records.iter().map(|&[_, _, position, ..]| position).collect();
        output.write(Section::positions(side), start, &positions)?;
        if output.layout.has(Section::Spans) {
            let far_ranks: Vec<_> = records.iter().map(|&[.., far_rank]| far_rank).collect();
            output.write(Section::far_ranks(side), start, &far_ranks)?;
        }
        Ok(())
    }
}
