//! Each end of a search counts ranks from its own side of the window, so that both run the same
//! code: a *depth* is `rank - start` going forward, and `end - 1 - rank` going backward.

use std::ops::Range;

use uptrail_compile::Rank;
use uptrail_io::Side;

use crate::gaps::{Gaps, Turn};

/// Past every depth.
pub(super) const NEVER: u32 = u32::MAX;

/// The depth of `rank`, which is in `window`, seen from `side`.
#[inline(always)]
pub(super) fn depth_of(side: Side, window: &Range<Rank>, rank: Rank) -> u32 {
    [rank.wrapping_sub(window.start), window.end.wrapping_sub(rank).wrapping_sub(1)][side]
}

/// The ranks of a range of depths, which may reach past the window.
#[inline(always)]
pub(super) fn ranks_of(side: Side, window: &Range<Rank>, depths: Range<u32>) -> Range<Rank> {
    let [from, to] = [depths.start, depths.end].map(|depth| depth.min(window.end - window.start));
    match side {
        Side::Source => window.start + from..window.start + to,
        Side::Target => window.end - to..window.end - from,
    }
}

/// The depths at which an end may leave, by `turn`, a node that it has come to at `rank`.
#[inline(always)]
pub(super) fn depths_after(
    gaps: &Gaps<'_>,
    side: Side,
    window: &Range<Rank>,
    rank: Rank,
    turn: Turn,
) -> Range<u32> {
    let depth = depth_of(side, window, rank);
    let way = if turn == Turn::away_from(side) { Turn::Up } else { Turn::Down };
    way.stretch(depth, gaps.too_near(rank, turn)..gaps.not_too_far(rank, turn))
}

/// The end from which values rise, or else the other. Inner loops are compiled once for each.
pub(super) const fn end(rises: bool) -> Side {
    if rises { Side::Source } else { Side::Target }
}
