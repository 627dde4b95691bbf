//! Marks the nodes under a zigzag without gaps, by a few scans from one edge of the chain.
//!
//! A node's lowest valley and highest peak open all that any arrival does. A scan improves both
//! along every edge, and where paths are short a handful reach nearly all that can be reached.

use std::hint::select_unpredictable as select;

use pulp::Simd;
use rayon::prelude::*;
use uptrail_io::{Result, Side};

use super::choice::{Mark, Member};
use crate::gaps::Turn;
use crate::methods::landmarks::relay::{Relay, Relayed};
use crate::scan::{Crossing, Label, Track};
use crate::support::{LEAST_SHARE, Pages, clamped};
use crate::view::View;

/// The scans end when one adds no more than a node in so many to those that are reached.
const SETTLED: usize = 200;
/// Paths are taken to be long if so many scans have not reached a node in so many, or if the last
/// number have not settled.
const FIRST_SCANS: usize = 5;
const FEW_NODES: usize = 100;
const MOST_SCANS: usize = 12;

/// For each turn, the arrival that opens most by it. More is better, and 0 is none.
pub(super) type Widest = [u32; 2];

/// A mark of 1 for the nodes that are joined to `root` as this `side` of a path. `None` if paths
/// are too long for scans. So many `runners` each take a leg of every scan.
pub(super) fn marks(
    view: &View<'_>,
    root: &Member,
    side: Side,
    runners: usize,
) -> Result<Option<Pages<Mark>>> {
    let mut relay = Relay::new(&Track::of_edges(view), side.opposite(), &Swing, runners);
    for scan in &mut relay.scans {
        let widest = &mut *scan.values;
        widest[clamped(widest, root.edge.ends[side])][root.turn as usize] =
            root.turn.width(root.edge.ranks[side]);
    }
    // Legs that are crossed at once do not lead into each other, so they take more scans.
    let (legs, slowness, mut reached) = (relay.legs(runners), runners.min(2), 0);
    for scans in 1..=MOST_SCANS * slowness {
        relay.cross(&legs)?;
        share_all(&mut relay);
        view.context.progress.step(0)?;
        let widest = &*relay.scans[0].values;
        let widths = widest.as_flattened().par_chunks(LEAST_SHARE);
        let now = widths.map(|widths| widths.iter().filter(|&&width| width != 0).count()).sum();
        let before = std::mem::replace(&mut reached, now);
        if (reached - before) * SETTLED <= reached {
            return Ok(Some(as_marks(view, side, widest)));
        }
        if scans == FIRST_SCANS * slowness && reached * FEW_NODES < view.nodes {
            break;
        }
    }
    Ok(None)
}

/// Gives each runner what any holds. A zigzag goes both ways, so their order does not matter.
fn share_all(relay: &mut Relay<'_, Swing>) {
    relay.hand_on();
    relay.for_some_nodes(|runners| {
        let Some((last, others)) = runners.split_last_mut() else { return };
        others.iter_mut().for_each(|values| values.copy_from_slice(last));
    });
}

fn as_marks(view: &View<'_>, side: Side, widest: &[Widest]) -> Pages<Mark> {
    let counts = [Turn::Up, Turn::Down].map(|turn| view.rule.may_stop(side.opposite(), turn));
    let mut marks = Pages::zeroed(widest.len());
    marks.par_iter_mut().zip(widest).with_min_len(LEAST_SHARE).for_each(|(mark, widths)| {
        *mark = widths.iter().zip(counts).any(|(&width, counts)| counts && width != 0).into();
    });
    marks
}

#[derive(Clone)]
struct Swing;

impl Label for Swing {
    type Value = Widest;

    const NEUTRAL: Widest = [0; 2];

    #[inline(always)]
    fn link(&self, _: impl Simd, held: Widest, Crossing { rank, .. }: Crossing) -> Widest {
        [Turn::Up, Turn::Down].map(|next| {
            let turn = next.opposite();
            select(held[turn as usize] > turn.width(rank), next.width(rank), 0)
        })
    }

    #[inline(always)]
    fn merge(&self, _: impl Simd, held: Widest, arriving: Widest, _: Crossing) -> Widest {
        Self::handed_on(held, arriving)
    }
}

impl Relayed for Swing {
    #[inline(always)]
    fn handed_on(earlier: Widest, later: Widest) -> Widest {
        [0, 1].map(|turn| earlier[turn].max(later[turn]))
    }
}
