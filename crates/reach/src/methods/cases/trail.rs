//! The path that a depth-first search is on, and the edges that it knows to be dead ends.
//!
//! A listed path may not repeat a node, so an edge that leads to a target may still be of no use:
//! every way on from it runs into the path so far. Finding that out again and again can take
//! exponential time. So, as in Johnson's algorithm for cycles (1975), an edge after which nothing
//! was found is *dead*, and is skipped.
//!
//! When a node that stood in the way leaves the path, the edges that died after it come back to
//! life. There is one exception. If paths may wait and nothing was found after that node, then a
//! path that comes to it later finds nothing either, so they stay dead.

use std::ops::Range;

use uptrail_compile::{Edge, NodeId};
use uptrail_io::Result;

use crate::gaps::Turn;
use crate::support::{Pages, Spill, clamped};
use crate::view::View;

/// An edge, by its place among the outgoing ones, and the turn after it.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub place: usize,
    pub turn: Turn,
}

impl Move {
    pub fn slot(self) -> usize {
        2 * self.place + self.turn as usize
    }
}

/// A node of the path.
pub(super) struct Frame {
    pub node: NodeId,
    /// The edges that are yet to be tried, and the turn after each of them.
    pub untried: Range<usize>,
    pub turn: Turn,
    /// Whether an edge after it has reached a target, or might have with more hops.
    pub is_fruitful: bool,
    /// Whether an edge was refused for coming back to it.
    is_obstacle: bool,
    entered_by: Option<Move>,
    /// How many edges were dead when it was entered.
    dead_before: usize,
}

pub(super) struct Trail<'a> {
    pub frames: Vec<Frame>,
    /// Those between the frames.
    pub edges: Vec<Edge>,
    /// For each node on the path, one more than its place among the frames.
    depths: Pages<u32>,
    is_dead: Pages<u64>,
    dead: Spill<'a, usize>,
    is_earlier_better: bool,
}

impl<'a> Trail<'a> {
    pub fn new(view: &'a View<'a>) -> Result<Self> {
        Ok(Self {
            frames: Vec::new(),
            edges: Vec::new(),
            depths: view.context.table(view.nodes)?,
            is_dead: view.context.table((2 * view.edges.len()).div_ceil(64))?,
            dead: view.context.list(),
            is_earlier_better: view.rule.lets_paths_wait() && !view.rule.is_zigzag(),
        })
    }

    #[inline(always)]
    pub fn is_dead(&self, step: Move) -> bool {
        self.is_dead[step.slot() / 64] >> (step.slot() % 64) & 1 != 0
    }

    /// If `node` is on the path, notes that it stands in the way, and says where it is.
    #[inline(always)]
    pub fn run_into(&mut self, node: NodeId) -> Option<usize> {
        let depth = self.depths[clamped(&self.depths, node)].checked_sub(1)? as usize;
        self.frames[depth].is_obstacle = true;
        Some(depth)
    }

    /// Goes on to `node`, by an edge unless it is the source.
    pub fn enter(
        &mut self,
        by: Option<(Move, Edge)>,
        node: NodeId,
        untried: Range<usize>,
        turn: Turn,
    ) {
        self.edges.extend(by.map(|(_, edge)| edge));
        self.frames.push(Frame {
            node,
            untried,
            turn,
            is_fruitful: false,
            is_obstacle: false,
            entered_by: by.map(|(step, _)| step),
            dead_before: self.dead.len(),
        });
        let index = clamped(&self.depths, node);
        self.depths[index] = self.frames.len() as u32;
    }

    /// Goes back from the last node.
    pub fn leave(&mut self) -> Result<()> {
        let Some(left) = self.frames.pop() else { return Ok(()) };
        self.edges.pop();
        let index = clamped(&self.depths, left.node);
        self.depths[index] = 0;
        let is_no_loss = self.is_earlier_better && !left.is_fruitful;
        if left.entered_by.is_none() || left.is_obstacle && !is_no_loss {
            for slot in &self.dead[left.dead_before..] {
                self.is_dead[slot / 64] &= !(1 << (slot % 64));
            }
            self.dead.truncate(left.dead_before);
        }
        match self.frames.last_mut().zip(left.entered_by) {
            Some((before, _)) if left.is_fruitful => before.is_fruitful = true,
            Some((_, step)) => {
                self.is_dead[step.slot() / 64] |= 1 << (step.slot() % 64);
                self.dead.push(step.slot())?;
            }
            None => {}
        }
        Ok(())
    }
}
