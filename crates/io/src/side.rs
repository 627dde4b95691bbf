//! The two ends of an edge, a pair or a search.

use std::ops::{Index, IndexMut};

/// One end of something that leads from a source to a target. It indexes any `[T; 2]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Where it starts. A search from here goes along the edges.
    Source,
    /// Where it ends. A search from here goes against them.
    Target,
}

impl Side {
    /// Both sides, in the order in which they index an array.
    pub const BOTH: [Self; 2] = [Self::Source, Self::Target];

    /// The other side.
    #[inline(always)]
    pub const fn opposite(self) -> Self {
        match self {
            Self::Source => Self::Target,
            Self::Target => Self::Source,
        }
    }

    /// The side that has less of something; the source if they have as much.
    #[inline(always)]
    pub fn with_less<T: PartialOrd>([source, target]: [T; 2]) -> Self {
        if target < source { Self::Target } else { Self::Source }
    }

    /// `source` or `target`.
    pub fn name(self) -> &'static str {
        ["source", "target"][self]
    }
}

impl<T> Index<Side> for [T; 2] {
    type Output = T;

    #[inline(always)]
    fn index(&self, side: Side) -> &T {
        &self[side as usize]
    }
}

impl<T> IndexMut<Side> for [T; 2] {
    #[inline(always)]
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self[side as usize]
    }
}
