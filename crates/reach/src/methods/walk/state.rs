//! What a walk reaches, and what its visitor says to that.

use bytemuck::{Pod, Zeroable};
use uptrail_compile::HalfEdge;

use crate::gaps::Turn;

/// A state that the walk has reached.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct State {
    /// Where the edge has led, and at which rank.
    pub edge: HalfEdge,
    /// Where the CSR has the edge.
    pub place: u32,
    /// The edges of the path, this one included.
    pub hops: u32,
    /// The next [`Turn`], as its number.
    turn: u32,
    /// The state before it, or [`NO_PARENT`] for the first edge of a path.
    pub(super) parent: u32,
}

impl State {
    pub fn turn(&self) -> Turn {
        if self.turn == Turn::Up as u32 { Turn::Up } else { Turn::Down }
    }
}

pub(super) const NO_PARENT: u32 = u32::MAX;

/// What the states that follow one state have in common.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub parent: u32,
    pub hops: u32,
    /// The turn after them.
    pub turn: Turn,
}

impl Origin {
    #[inline(always)]
    pub fn state(self, edge: HalfEdge, place: usize) -> State {
        let Self { parent, hops, turn } = self;
        State { edge, place: place as u32, hops, turn: turn as u32, parent }
    }
}

/// What a visitor wants done after a state.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Then {
    Continue,
    /// Do not go on from this state.
    Prune,
    Stop,
}

/// Which states a visitor sees.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sight {
    /// The ends of paths, but perhaps not those that an earlier one at their node dominates.
    BestPaths,
    AllPaths,
    /// Also those at which a path from the walk's side cannot stop.
    AllStates,
}
