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
    /// Twice the number of the state before it, plus the next [`Turn`]. Under a zigzag each edge
    /// has two states, which 32 bits cannot always number.
    parent_and_turn: u64,
}

impl State {
    pub fn turn(&self) -> Turn {
        if self.parent_and_turn % 2 == Turn::Up as u64 { Turn::Up } else { Turn::Down }
    }

    /// The number of the state before it, unless it is the first edge of a path.
    pub fn parent(&self) -> Option<usize> {
        Some((self.parent_and_turn / 2) as usize).filter(|&parent| parent != NO_PARENT)
    }
}

pub(super) const NO_PARENT: usize = usize::MAX / 2;

/// What the states that follow one state have in common.
#[derive(Clone, Copy)]
pub(super) struct Descent {
    pub parent: usize,
    pub hops: u32,
    /// The turn after them.
    pub turn: Turn,
}

impl Descent {
    #[inline(always)]
    pub fn state(self, edge: HalfEdge, place: usize) -> State {
        let Self { parent, hops, turn } = self;
        State { edge, place: place as u32, hops, parent_and_turn: 2 * parent as u64 + turn as u64 }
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

#[test]
fn a_state_keeps_a_parent_past_32_bits() {
    let descent = Descent { parent: 1 << 32 | 5, hops: 2, turn: Turn::Down };
    let state = descent.state(HalfEdge::zeroed(), 0);
    assert_eq!((state.parent(), state.turn()), (Some(descent.parent), Turn::Down));
}
