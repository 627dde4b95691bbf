//! Which way a question about single nodes goes.

use uptrail_io::Side;

/// Along the edges or against them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From sources towards targets.
    Forward,
    /// From targets towards sources.
    Backward,
}

impl Direction {
    /// The side of the paths that the nodes asked about are at.
    pub(crate) fn origin(self) -> Side {
        match self {
            Self::Forward => Side::Source,
            Self::Backward => Side::Target,
        }
    }
}
