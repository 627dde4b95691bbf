//! Marks the nodes under a zigzag without gaps, by a few passes from one edge of the chain.
//!
//! A node's lowest valley and highest peak open all that any arrival does. A pass improves both
//! along every edge, and where paths are short a handful reach nearly all that can be reached.

use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::choice::{Mark, Member};
use crate::gaps::Turn;
use crate::scan::{Flow, TieMode, pass};
use crate::support::{BitSlice, clamped};
use crate::view::View;

/// The passes end when one adds no more than a node in so many to those that are reached.
const SETTLED: usize = 200;
/// Paths are taken to be long if so many passes have not reached a node in so many, or if the last
/// number have not settled.
const FIRST_PASSES: usize = 5;
const FEW_NODES: usize = 100;
const MOST_PASSES: usize = 12;

/// For each turn, the arrival that opens most by it. More is better, and 0 is none.
type Widest = [u32; 2];

/// A mark of 1 for the nodes that are joined to `root` as this `side` of a path. `None` if paths
/// are too long for passes.
pub(super) fn marks(view: &View<'_>, root: &Member, side: Side) -> Result<Option<Pages<Mark>>> {
    let mut pages = Pages::<Widest>::zeroed(view.nodes);
    let widest = &mut *pages;
    widest[clamped(widest, root.edge.ends[side])][root.turn as usize] =
        root.turn.width(root.edge.ranks[side]);
    let mut reached = 0;
    for passes in 1..=MOST_PASSES {
        let flow = Swing { avoided: view.rule.avoided(), widest };
        pass(view, side.opposite(), TieMode::Strict, view.window.clone(), flow);
        view.context.progress.step(0)?;
        let before =
            std::mem::replace(&mut reached, widest.iter().flatten().filter(|&&it| it != 0).count());
        if (reached - before) * SETTLED <= reached {
            return Ok(Some(as_marks(view, side, widest)));
        }
        if passes == FIRST_PASSES && reached * FEW_NODES < view.nodes {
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

struct Swing<'a> {
    avoided: BitSlice<'a>,
    widest: &'a mut [Widest],
}

impl Flow for Swing<'_> {
    type Cargo = Widest;

    #[inline(always)]
    fn load(&self, from: NodeId, rank: Rank) -> Widest {
        let widest = if self.avoided.contains(from) {
            [0; 2]
        } else {
            self.widest[clamped(self.widest, from)]
        };
        [Turn::Up, Turn::Down].map(|next| {
            let turn = next.opposite();
            next.width(rank) * u32::from(widest[turn as usize] > turn.width(rank))
        })
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, cargo: Widest, _: Rank) {
        let widest = &mut self.widest[clamped(self.widest, to)];
        *widest = [0, 1].map(|turn| widest[turn].max(cargo[turn]));
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(self.widest, node as usize);
    }
}
