//! Which of two readings the numbers and the dates of a graph have.

use serde::{Deserialize, Serialize};

/// What is known of one choice: point or comma, month first or day first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Convention {
    /// No cell had two readings.
    #[default]
    Unknown,
    /// Nothing settled cells such as `1.500`, and they were read with a point.
    Presumed,
    /// A decimal point, or the month first.
    First,
    /// A decimal comma, or the day first.
    Second,
    /// Both have been proven, in different columns or files.
    Mixed,
}

impl Convention {
    pub(super) fn of(reading: usize) -> Self {
        [Self::First, Self::Second][reading]
    }

    pub(super) fn reading(self) -> Option<usize> {
        [Self::First, Self::Second].iter().position(|&it| it == self)
    }

    /// What is known of the cells of both.
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unknown, known) | (known, Self::Unknown) => known,
            (Self::Presumed, Self::First) | (Self::First, Self::Presumed) => Self::First,
            _ if self == other => self,
            _ => Self::Mixed,
        }
    }

    fn or(self, fallback: Self) -> Self {
        if self == Self::Unknown { fallback } else { self }
    }
}

/// Both choices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Notation {
    pub numbers: Convention,
    pub dates: Convention,
}

impl Notation {
    pub(super) fn of(of_times: bool, convention: Convention) -> Self {
        match of_times {
            true => Self { dates: convention, ..Self::default() },
            false => Self { numbers: convention, ..Self::default() },
        }
    }

    pub(super) fn get(self, of_times: bool) -> Convention {
        if of_times { self.dates } else { self.numbers }
    }

    /// What is known of the cells of both.
    pub fn join(self, other: Self) -> Self {
        Self { numbers: self.numbers.join(other.numbers), dates: self.dates.join(other.dates) }
    }

    /// With what it leaves unknown taken from `fallback`.
    pub fn or(self, fallback: Self) -> Self {
        Self { numbers: self.numbers.or(fallback.numbers), dates: self.dates.or(fallback.dates) }
    }
}
