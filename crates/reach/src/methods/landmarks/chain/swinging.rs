//! Marks the nodes under a zigzag without gaps, by a few scans from one edge of the chain.
//!
//! A node's lowest valley and highest peak open all that any arrival does. A scan improves both
//! along every edge, and where paths are short a handful reach nearly all that can be reached.

use std::hint::select_unpredictable as select;

use pulp::Simd;
use uptrail_io::{Result, Side};

use super::choice::{Mark, Member};
use crate::gaps::Turn;
use crate::scan::{Crossing, Label, Scan, Track};
use crate::support::{Pages, clamped};
use crate::view::View;

/// The scans end when one adds no more than a node in so many to those that are reached.
const SETTLED: usize = 200;
/// Paths are taken to be long if so many scans have not reached a node in so many, or if the last
/// number have not settled.
const FIRST_SCANS: usize = 5;
const FEW_NODES: usize = 100;
const MOST_SCANS: usize = 12;

/// For each turn, the arrival that opens most by it. More is better, and 0 is none.
type Widest = [u32; 2];

/// A mark of 1 for the nodes that are joined to `root` as this `side` of a path. `None` if paths
/// are too long for scans.
pub(super) fn marks(view: &View<'_>, root: &Member, side: Side) -> Result<Option<Pages<Mark>>> {
    let mut scan = Scan::new(&Track::of_edges(view), side.opposite(), Swing);
    let widest = &mut *scan.values;
    widest[clamped(widest, root.edge.ends[side])][root.turn as usize] =
        root.turn.width(root.edge.ranks[side]);
    let mut reached = 0;
    for scans in 1..=MOST_SCANS {
        scan.cross(view.positions())?;
        let widest = &*scan.values;
        view.context.progress.step(0)?;
        let before =
            std::mem::replace(&mut reached, widest.iter().flatten().filter(|&&it| it != 0).count());
        if (reached - before) * SETTLED <= reached {
            return Ok(Some(as_marks(view, side, widest)));
        }
        if scans == FIRST_SCANS && reached * FEW_NODES < view.nodes {
            break;
        }
    }
    Ok(None)
}

fn as_marks(view: &View<'_>, side: Side, widest: &[Widest]) -> Pages<Mark> {
    let counts = [Turn::Up, Turn::Down].map(|turn| view.rule.may_stop(side.opposite(), turn));
    let mut marks = Pages::zeroed(widest.len());
    for (mark, widths) in marks.iter_mut().zip(widest) {
        *mark = widths.iter().zip(counts).any(|(&width, counts)| counts && width != 0).into();
    }
    marks
}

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
        [0, 1].map(|turn| held[turn].max(arriving[turn]))
    }
}
