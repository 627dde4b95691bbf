//! How the values along a path may follow each other.

use std::fmt;
use std::str::FromStr;

use uptrail_io::{Error, Result, quoted};

/// How each value of a path compares with the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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

const NAMES: [(&str, Order); 7] = [
    ("increasing", Order::Increasing),
    ("non-decreasing", Order::NonDecreasing),
    ("decreasing", Order::Decreasing),
    ("non-increasing", Order::NonIncreasing),
    ("up-down", Order::UpDown),
    ("down-up", Order::DownUp),
    ("alternating", Order::Alternating),
];

impl Order {
    /// Whether values go one way only.
    pub fn is_monotone(self) -> bool {
        !matches!(self, Self::UpDown | Self::DownUp | Self::Alternating)
    }

    /// Whether equal values may not follow each other.
    pub fn is_strict(self) -> bool {
        !matches!(self, Self::NonDecreasing | Self::NonIncreasing)
    }

    /// Whether values never rise.
    pub fn falls(self) -> bool {
        matches!(self, Self::Decreasing | Self::NonIncreasing)
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(NAMES[*self as usize].0)
    }
}

impl FromStr for Order {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        NAMES.iter().find(|known| known.0 == name).map(|known| known.1).ok_or_else(|| {
            let names = NAMES.map(|known| known.0).join(", ");
            Error::usage(format!("--order {} is not one of {names}", quoted(name)))
        })
    }
}
