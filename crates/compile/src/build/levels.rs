//! Links each leveled node to its successors.
//!
//! The leveled nodes of `v` are the distinct ranks of the edges into it. The successors of
//! (`v`, ℓ) are the edges out of `v` above ℓ: a suffix of its run. One merge of the two runs finds
//! where each suffix starts, and the suffixes' lengths add up to the number of leveled edges
//! without any of those being made.

use rayon::prelude::*;
use uptrail_io::Result;

use super::job::Job;
use super::output::Counts;
use crate::index::format::Section;
use crate::index::{NodeId, Rank};

const CHUNK: usize = 1 << 16;

pub(super) fn link(job: &Job<'_>) -> Result<Counts> {
    job.progress.phase("link levels", Some(job.edges as u64));
    let out = job.output.csr(Section::OutOffsets, Section::OutEdges);
    let incoming = job.output.csr(Section::InOffsets, Section::InEdges);
    let chunk = |first: usize| {
        let end = job.edges.min(first + CHUNK);
        let (mut starts, mut counts) = (vec![0_u32; end - first], Counts::default());
        let mut node =
            incoming.offsets.partition_point(|&offset| offset as usize <= first) as NodeId - 1;
        let mut at = first;
        while at < end {
            let (arrivals, mut departures) = (incoming.range(node), out.range(node));
            if at > arrivals.start {
                departures = out.between(node, incoming.edges[at].rank..Rank::MAX);
            }
            let (begin, stop, mut next) = (at, arrivals.end.min(end), departures.start);
            // Written without a branch on the ranks, which would be mispredicted half the time.
            while at < stop && next < departures.end {
                starts[at - first] = next as u32;
                let follows = out.edges[next].rank > incoming.edges[at].rank;
                (at, next) = (at + usize::from(follows), next + usize::from(!follows));
            }
            starts[at - first..stop - first].fill(next as u32);
            for index in begin..stop {
                let is_new = index == arrivals.start
                    || incoming.edges[index - 1].rank != incoming.edges[index].rank;
                counts.arrivals += u64::from(is_new);
                counts.successors +=
                    u64::from(is_new) * (departures.end as u64 - u64::from(starts[index - first]));
            }
            (at, node) = (stop, node + 1);
        }
        job.output.write(Section::Successors, first, &starts)?;
        job.progress.step(starts.len() as u64).map(|()| counts)
    };
    (0..job.edges).into_par_iter().step_by(CHUNK).map(chunk).try_reduce(Counts::default, |a, b| {
        Ok(Counts { arrivals: a.arrivals + b.arrivals, successors: a.successors + b.successors })
    })
}
