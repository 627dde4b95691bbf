//! Regroups the value-ordered edges by source or by target: a stable counting sort in two levels.

use rayon::prelude::*;
use uptrail_io::{Result, Side};

use super::buckets::{Pile, Sizes, Splitters, node_bounds};
use super::workshop::Workshop;
use crate::index::format::Section;
use crate::index::{Edge, HalfEdge, NodeId};

/// A node, and the rank and other end of one of its edges.
type Record = [u32; 3];

/// Writes the runs of the nodes at this side of the edges.
pub(super) fn by(side: Side, shop: &Workshop<'_>) -> Result<()> {
    shop.progress.phase(["group by source", "group by target"][side], Some(2 * shop.edges as u64));
    let offsets: &[u32] = shop.output.read(Section::offsets(side));
    let section = Section::runs(side);
    let sizes = Sizes::new(shop.edges, size_of::<Record>(), shop.thread_memory);
    let bounds = node_bounds(offsets.len() - 1, sizes.bucket, |node| offsets[node] as usize);
    let piles = distribute(side, &bounds, sizes.pile, shop)?;

    bounds.par_windows(2).with_max_len(1).enumerate().try_for_each(|(bucket, nodes)| {
        let offsets = &offsets[nodes[0] as usize..=nodes[1] as usize];
        let (start, len) =
            (offsets[0] as usize, (offsets[offsets.len() - 1] - offsets[0]) as usize);
        let half = |&[_, rank, node]: &Record| HalfEdge { rank, node };
        if len > 2 * sizes.bucket {
            // Only a lone hub is this large. Its edges are in order already, and may not fit.
            let mut written = start;
            for pile in &piles {
                let edges: Vec<_> = pile.piece(bucket)?.iter().map(half).collect();
                shop.output.write(section, written, &edges)?;
                written += edges.len();
            }
        } else {
            let mut next: Vec<u32> = offsets.iter().map(|offset| offset - offsets[0]).collect();
            let mut edges = bytemuck::zeroed_vec(len);
            for pile in &piles {
                for record in &*pile.piece(bucket)? {
                    let slot = &mut next[(record[0] - nodes[0]) as usize];
                    edges[*slot as usize] = half(record);
                    *slot += 1;
                }
            }
            shop.output.write(section, start, &edges)?;
        }
        shop.progress.step(len as u64)
    })
}

fn distribute(
    side: Side,
    bounds: &[NodeId],
    pile_len: usize,
    shop: &Workshop<'_>,
) -> Result<Vec<Pile<Record>>> {
    let cuts = bounds.get(1..bounds.len() - 1).unwrap_or_default();
    let splitters = Splitters::new(cuts.to_vec(), |&node| node.into());
    let pile = |first: usize| {
        let edges = shop.output.edges_at(first..shop.edges.min(first + pile_len));
        let record = |Edge { ends, ranks, .. }| [ends[side], ranks[side], ends[side.opposite()]];
        let records: Vec<Record> = edges.map(record).collect();
        shop.progress.step(records.len() as u64)?;
        let bucket = |record: &Record| splitters.bucket(&record[0], record[0].into());
        Pile::new(records, splitters.buckets(), bucket, &shop.spool)
    };
    (0..shop.edges).into_par_iter().step_by(pile_len).with_max_len(1).map(pile).collect()
}
