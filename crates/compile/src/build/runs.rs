//! Regroups the value-ordered edges by source or by target: a stable counting sort in two levels.

use rayon::prelude::*;
use uptrail_io::Result;

use super::buckets::{Run, Sizes, Splitters};
use super::job::Job;
use crate::index::format::Section;
use crate::index::{HalfEdge, NodeId, Rank};

/// A node, and the rank and other end of one of its edges.
type Record = [u32; 3];

/// Groups by the source if `end` is 0, and by the target if it is 1.
pub(super) fn group(end: usize, job: &Job<'_>) -> Result<()> {
    let (phase, offsets, section) = [
        ("group by source", Section::OutOffsets, Section::OutEdges),
        ("group by target", Section::InOffsets, Section::InEdges),
    ][end];
    job.progress.phase(phase, Some(2 * job.edges as u64));
    let offsets: &[u32] = job.output.read(offsets);
    let sizes = Sizes::new(job.edges, size_of::<Record>(), job.thread_memory);
    let bounds = bounds(offsets, sizes.bucket);
    let runs = distribute(end, &bounds, sizes.run, job)?;

    bounds.par_windows(2).with_max_len(1).enumerate().try_for_each(|(bucket, nodes)| {
        let offsets = &offsets[nodes[0] as usize..=nodes[1] as usize];
        let (start, len) =
            (offsets[0] as usize, (offsets[offsets.len() - 1] - offsets[0]) as usize);
        let half = |&[_, rank, node]: &Record| HalfEdge { rank, node };
        if len > 2 * sizes.bucket {
            // Only a lone hub is this large. Its edges are in order already, and may not fit.
            let mut written = start;
            for run in &runs {
                let edges: Vec<_> = run.piece(bucket)?.iter().map(half).collect();
                job.output.write(section, written, &edges)?;
                written += edges.len();
            }
        } else {
            let mut next: Vec<u32> = offsets.iter().map(|offset| offset - offsets[0]).collect();
            let mut edges = bytemuck::zeroed_vec(len);
            for run in &runs {
                for record in &*run.piece(bucket)? {
                    let slot = &mut next[(record[0] - nodes[0]) as usize];
                    edges[*slot as usize] = half(record);
                    *slot += 1;
                }
            }
            job.output.write(section, start, &edges)?;
        }
        job.progress.step(len as u64)
    })
}

/// Cuts the nodes into ranges of about `size` edges, or a single node of more.
fn bounds(offsets: &[u32], size: usize) -> Vec<NodeId> {
    let (nodes, mut first, mut bounds) = (offsets.len() - 1, 0, vec![0]);
    while first < nodes {
        // Nodes with no edge on this side still need a counter each.
        let candidates = &offsets[first + 1..=nodes.min(first + 2 * size)];
        first += candidates.partition_point(|&end| (end - offsets[first]) as usize <= size).max(1);
        bounds.push(first as NodeId);
    }
    bounds
}

fn distribute(
    end: usize,
    bounds: &[NodeId],
    run_len: usize,
    job: &Job<'_>,
) -> Result<Vec<Run<Record>>> {
    let cuts = bounds.get(1..bounds.len() - 1).unwrap_or_default();
    let splitters = Splitters::new(cuts.to_vec(), |&node| node.into());
    let (values, ties) = (job.output.values(), job.output.ties());
    let edges: &[[NodeId; 2]] = job.output.read(Section::Edges);
    let run = |(index, edges): (usize, &[[NodeId; 2]])| {
        let first = index * run_len;
        let mut rank = values.rank_at(first as u32);
        let record = |(offset, edge): (usize, &[NodeId; 2])| {
            rank = if ties.get(first + offset) { rank } else { (first + offset) as Rank };
            [edge[end], rank, edge[1 - end]]
        };
        let records: Vec<Record> = edges.iter().enumerate().map(record).collect();
        job.progress.step(records.len() as u64)?;
        let bucket = |record: &Record| splitters.bucket(&record[0], record[0].into());
        Run::new(&records, splitters.buckets(), bucket, &job.spool)
    };
    edges.par_chunks(run_len).with_max_len(1).enumerate().map(run).collect()
}
