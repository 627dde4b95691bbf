//! Which way a question about single nodes goes.

use clap::ValueEnum;
use uptrail_io::Side;

/// Along the edges or against them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Direction {
    /// From sources towards targets.
    #[value(name = "source", help = "As the source")]
    Forward,
    /// From targets towards sources.
    #[value(name = "target", help = "As the target")]
    Backward,
}

uptrail_io::parsed_as_word!(Direction, "--by");

impl Direction {
    /// The side of the paths that the nodes asked about are at.
    pub(crate) fn origin(self) -> Side {
        match self {
            Self::Forward => Side::Source,
            Self::Backward => Side::Target,
        }
    }
}
