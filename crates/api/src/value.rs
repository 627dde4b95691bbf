//! An edge's value, end or amount, with its type.

use std::fmt;

use uptrail_compile::{KeyColumn, LeveledGraph, Rank};
use uptrail_io::value::{DAY, Domain, Key, ValueType, float_key, key_float};

/// A value as the graph holds it. It prints as the command prints it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A whole number.
    Integer(i64),
    /// An exact number: `digits` / 10<sup>`scale`</sup>. Whole numbers past 64 bits have scale 0.
    Decimal {
        /// All digits, without the point.
        digits: i128,
        /// How many of them follow the point.
        scale: u8,
    },
    /// A whole number of a column in which some have more than 38 digits, spelled out. So is a span
    /// of more, which between decimals has a point.
    BigInteger(String),
    /// A single-precision float.
    Float32(f32),
    /// A double-precision float.
    Float64(f64),
    /// A day.
    Date {
        /// Days since 1970-01-01.
        days: i64,
    },
    /// A moment.
    Timestamp {
        /// Nanoseconds since 1970 began.
        nanos: i128,
        /// Whether that is in UTC, or on a clock in an unknown zone.
        zoned: bool,
    },
    /// A clock's reading without a date, which may pass 24:00.
    TimeOfDay {
        /// Nanoseconds since midnight.
        nanos: i128,
    },
    /// A length of time.
    Duration {
        /// The length in nanoseconds.
        nanos: i128,
    },
    /// A value of several columns, the most significant first. It prints with colons between them.
    Parts(Vec<Value>),
}

impl Value {
    pub(crate) fn of_rank(graph: &LeveledGraph, rank: Rank) -> Self {
        Self::of_parts(graph.values().parts().map(|part| Self::of_cell(part, rank)))
    }

    /// A value of one part is that part.
    pub(crate) fn of_parts(mut parts: impl Iterator<Item = Self>) -> Self {
        match [parts.next(), parts.next()] {
            [Some(only), None] => only,
            first_two => Self::Parts(first_two.into_iter().flatten().chain(parts).collect()),
        }
    }

    pub(crate) fn of_cell(column: KeyColumn<'_>, cell: u32) -> Self {
        Self::of_key(column.domain, column.key(cell))
    }

    pub(crate) fn of_key(domain: Domain<'_>, key: Key) -> Self {
        match domain.value_type {
            ValueType::Integer => Self::Integer(key as i64),
            ValueType::Decimal { scale } => Self::Decimal { digits: key, scale },
            ValueType::BigInteger => Self::BigInteger(domain.show(key)),
            ValueType::TimeOfDay => Self::TimeOfDay { nanos: key },
            ValueType::Duration => Self::Duration { nanos: key },
            ValueType::Float32 => Self::Float32(key_float(key) as f32),
            ValueType::Float64 => Self::Float64(key_float(key)),
            ValueType::Date => Self::Date { days: key.div_euclid(DAY) as i64 },
            ValueType::Time { zoned, .. } => Self::Timestamp { nanos: key, zoned },
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match *self {
            Self::Integer(number) => ValueType::Integer.show(number.into()),
            Self::Decimal { digits, scale } => ValueType::Decimal { scale }.show(digits),
            Self::BigInteger(ref digits) => digits.clone(),
            Self::Parts(ref parts) => {
                parts.iter().map(Self::to_string).collect::<Vec<_>>().join(":")
            }
            Self::TimeOfDay { nanos } | Self::Duration { nanos } => ValueType::Duration.show(nanos),
            Self::Float32(number) => ValueType::Float32.show(float_key(number.into())),
            Self::Float64(number) => ValueType::Float64.show(float_key(number)),
            Self::Date { days } => ValueType::Date.show(Key::from(days) * DAY),
            Self::Timestamp { nanos, zoned } => {
                ValueType::Time { zoned, fine: true, implied_utc: false }.show(nanos)
            }
        })
    }
}
