//! How the values along a path may follow each other.

use std::fmt;

use clap::ValueEnum;
use uptrail_io::{Error, Result, word_of};

use crate::index::LeveledGraph;

/// How each value of a path compares with the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Order {
    /// v₁ < v₂ < v₃ …
    #[default]
    Increasing,
    /// v₁ ≤ v₂ ≤ v₃ …
    NonDecreasing,
    /// v₁ > v₂ > v₃ …
    Decreasing,
    /// v₁ ≥ v₂ ≥ v₃ …
    NonIncreasing,
    /// v₁ < v₂ > v₃ < …
    UpDown,
    /// v₁ > v₂ < v₃ > …
    DownUp,
    /// Either zigzag.
    Alternating,
}

impl Order {
    /// Whether values go one way only.
    pub fn is_monotone(self) -> bool {
        !matches!(self, Self::UpDown | Self::DownUp | Self::Alternating)
    }

    /// Whether equal values may not follow each other.
    pub fn is_strict(self) -> bool {
        !matches!(self, Self::NonDecreasing | Self::NonIncreasing)
    }

    /// Refuses an order that has no meaning on `graph`.
    pub fn check(self, graph: &LeveledGraph) -> Result<()> {
        if !graph.has_ends() || matches!(self, Self::Increasing | Self::NonDecreasing) {
            return Ok(());
        }
        Err(Error::usage(format!(
            "--order {self} has no meaning for edges that last until an end; use increasing or \
             non-decreasing, or compile the graph without ends"
        )))
    }

    /// Whether values never rise.
    pub fn falls(self) -> bool {
        matches!(self, Self::Decreasing | Self::NonIncreasing)
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&word_of(self))
    }
}

uptrail_io::parsed_as_word!(Order, "--order");
