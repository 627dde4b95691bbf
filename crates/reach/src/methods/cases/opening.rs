//! What some origins reach, and by which edges, where values go one way and only a greatest gap
//! limits them. It costs one scan: the foremost scan of Wu and others (VLDB 2014), with a deadline.
//!
//! An origin is always open. Another node is open from an arrival until the gap has passed, and
//! paths use just the edges that leave open nodes.

use std::hint::select_unpredictable as select;

use pulp::Simd;
use rayon::prelude::*;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use crate::gaps::{Gaps, Turn};
use crate::methods::method::Method;
use crate::methods::tasks::Reached;
use crate::need::{Needs, needs};
use crate::scan::{Crossing, Label, Scan, Track};
use crate::support::{Bits, Pages};

pub(crate) struct OpenScan;

impl OpenScan {
    pub(super) const NEEDS: Needs = needs! {
        yes: MaxGap;
        no: Zigzag, Ends, MinGap, MaxSpan, Filter, Ratio, HopLimit, OwnWindows, Path, FewestHops, ShortestSpan;
    };

    /// A bit for each position in value order: whether paths use that edge from `origins`, or from
    /// any node. They are at this `side` as the caller sees it. `track` is the edges, and exact.
    pub(super) fn cone(
        track: &Track<'_>,
        side: Side,
        origins: Option<&[NodeId]>,
    ) -> Result<Pages<u64>> {
        let mut pages = track.view.context.array::<u64>(track.view.edges.len().div_ceil(64), 8)?;
        let words = &mut *pages;
        scan(track, side, origins, |_, is_used, Crossing { position, .. }| {
            words[position as usize / 64] |= u64::from(is_used) << (position % 64);
        })?;
        Ok(pages)
    }
}

impl Method<Reached<'_>> for OpenScan {
    const NAME: &'static str = "reach";
    const HONOURS: Needs = Self::NEEDS;

    fn settle(&mut self, task: &mut Reached<'_>) -> Result<()> {
        let Reached { view, side, ref seeds, ref mut best } = *task;
        scan(&Track::of_edges(view).exact(), side, Some(seeds), |is_first, is_used, edge| {
            if is_first & is_used && (edge.to as usize) < view.nodes {
                best.push((edge.to, edge.rank));
            }
        })?;
        best.par_sort_unstable();
        Ok(())
    }
}

/// Tells `visit` of each edge whether no path has come to its far end yet, and whether one uses it.
fn scan(
    track: &Track<'_>,
    side: Side,
    origins: Option<&[NodeId]>,
    visit: impl FnMut(bool, bool, Crossing),
) -> Result<()> {
    let (view, from) = (track.view, track.view.orient_side(side));
    let origins = match origins {
        Some(nodes) => Bits::of(view.nodes, nodes.iter().copied()),
        None => Bits::of(view.nodes, 0..view.nodes as NodeId),
    };
    let label = Deadline { gaps: &view.rule.gaps, turn: Turn::away_from(from), origins, visit };
    Scan::on_zeros(track, from, label, view.context.array(view.nodes, 8)?).cross(track.steps())?;
    view.context.progress.step(0)
}

/// For each node, how many ranks the scan may have crossed before it closes.
struct Deadline<'a, F> {
    gaps: &'a Gaps<'a>,
    turn: Turn,
    origins: Bits,
    visit: F,
}

impl<F: FnMut(bool, bool, Crossing)> Label for Deadline<'_, F> {
    type Value = u32;

    const NEUTRAL: u32 = 0;
    const REPEATS_TIES: bool = true;

    #[inline(always)]
    fn link(&self, _: impl Simd, deadline: u32, Crossing { from, rank, .. }: Crossing) -> u32 {
        let last = self.gaps.ranks() - 1;
        let crossed: Rank = if self.turn == Turn::Up { rank } else { last.wrapping_sub(rank) };
        let is_open = (crossed < deadline) | self.origins.contains(from);
        // An unused edge asks about rank 0 in place of its own, so that no more is tabulated.
        let lasts = self.gaps.not_too_far(select(is_open, rank, 0), self.turn);
        select(is_open, crossed.saturating_add(lasts), 0)
    }

    #[inline(always)]
    fn merge(&self, _: impl Simd, held: u32, arriving: u32, _: Crossing) -> u32 {
        held.max(arriving)
    }

    #[inline(always)]
    fn observe(&mut self, &held: &u32, &arriving: &u32, edge: Crossing) {
        (self.visit)(held == 0, arriving != 0, edge);
    }
}
