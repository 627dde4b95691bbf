//! Links each leveled node to its successors.
//!
//! The leveled nodes of `v` are the distinct ranks of the edges into it. The successors of
//! (`v`, ℓ) are the edges out of `v` above ℓ: a suffix of its run. One merge of the two runs finds
//! where each suffix starts, and the suffixes' lengths add up to the number of leveled edges
//! without any of those being made.

use rayon::prelude::*;
use uptrail_io::{Result, Side};

use super::output::Counts;
use super::workshop::Workshop;
use crate::index::format::Section;
use crate::index::{NodeId, Rank};

const CHUNK: usize = 1 << 16;

pub(super) fn link(shop: &Workshop<'_>) -> Result<Counts> {
    shop.progress.phase("link levels", Some(shop.edges as u64));
    let out = shop.output.csr(Side::Source);
    let incoming = shop.output.csr(Side::Target);
    let chunk = |first: usize| {
        let end = shop.edges.min(first + CHUNK);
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
        shop.output.write(Section::Successors, first, &starts)?;
        shop.progress.step(starts.len() as u64).map(|()| counts)
    };
    (0..shop.edges).into_par_iter().step_by(CHUNK).map(chunk).try_reduce(Counts::default, |a, b| {
        Ok(Counts { arrivals: a.arrivals + b.arrivals, successors: a.successors + b.successors })
    })
}
