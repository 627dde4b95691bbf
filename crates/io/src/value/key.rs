//! Numbers and times, held as integer keys that compare exactly as they do.

use std::fmt;

/// A value as an integer of the same order. Its [`ValueType`] says what it stands for.
pub type Key = i128;

/// Marks an empty cell. No value has this key: 38 digits stop short of it.
pub const MISSING: Key = Key::MIN;

pub(crate) const SECOND: i128 = 1_000_000_000;
/// The keys that a day spans.
pub const DAY: i128 = 86_400 * SECOND;

/// What the values of a column are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ValueType {
    /// Whole numbers that fit `i64`. The key is the number.
    #[default]
    Integer,
    /// Exact numbers of up to 38 digits. The key is the number times 10<sup>scale</sup>.
    Decimal {
        /// Digits after the point.
        scale: u8,
    },
    /// Single-precision floats. The key is that of the equal double.
    Float32,
    /// Double-precision floats. See [`float_key`].
    Float64,
    /// Days. The key is nanoseconds since 1970, at midnight.
    Date,
    /// Moments. The key is nanoseconds since 1970.
    Time {
        /// Whether they are instants (held in UTC) or readings of a clock in an unknown zone.
        zoned: bool,
        /// Whether they may be finer than a microsecond.
        fine: bool,
        /// Whether they are known to be in UTC although they are shown without a zone, as
        /// Parquet's INT96 times are.
        implied_utc: bool,
    },
    /// Readings of a clock without a date, which in a timetable pass 24:00. The key is nanoseconds.
    TimeOfDay,
    /// Lengths of time. The key is nanoseconds.
    Duration,
    /// Whole numbers of up to 78 digits. The key is a place in a list of them, so only a
    /// [`Domain`](super::Domain) can say what it stands for.
    BigInteger,
}

/// A distance between values, comparable with others of the same [`ValueType`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gap {
    /// What lies above the lowest 128 bits. It is zero but between big integers.
    pub(super) high: (u8, u128),
    pub(super) low: u128,
}

impl Gap {
    /// The distance of a value from itself.
    pub const ZERO: Self = Self { high: (0, 0), low: 0 };

    /// The distance between two keys that are evenly spaced, and so far apart.
    #[inline]
    pub fn of(low: u128) -> Self {
        Self { high: (0, 0), low }
    }
}

/// The key of a float: its bits, arranged to sort as it does. NaN is [`MISSING`]; -0 equals 0.
pub fn float_key(value: f64) -> Key {
    if value.is_nan() {
        return MISSING;
    }
    let magnitude = Key::from(value.abs().to_bits());
    if value < 0.0 { -magnitude } else { magnitude }
}

/// The float whose key this is.
pub fn key_float(key: Key) -> f64 {
    f64::from_bits(key.unsigned_abs() as u64).copysign(key as f64)
}

impl ValueType {
    /// Whether values are dates or times.
    pub fn is_time(self) -> bool {
        matches!(self, Self::Date | Self::Time { .. })
    }

    /// Whether values are times of day or durations.
    pub fn is_span(self) -> bool {
        matches!(self, Self::TimeOfDay | Self::Duration)
    }

    /// Whether values are numbers of any kind.
    pub fn is_number(self) -> bool {
        !self.is_time() && !self.is_span()
    }

    /// Whether its keys stand for floats.
    pub fn is_float(self) -> bool {
        matches!(self, Self::Float32 | Self::Float64)
    }

    /// Whether two values are as far apart as their keys.
    pub fn is_evenly_spaced(self) -> bool {
        !self.is_float() && self != Self::BigInteger
    }

    /// How far apart two values are.
    #[inline]
    pub fn distance(self, a: Key, b: Key) -> Gap {
        if self.is_float() && a != b {
            // The bits of a float that is not negative sort as the float does.
            Gap::of((key_float(a) - key_float(b)).abs().to_bits().into())
        } else {
            Gap::of(a.abs_diff(b))
        }
    }
}

impl fmt::Display for ValueType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Integer | Self::Decimal { scale: 0 } | Self::BigInteger => "integer",
            Self::TimeOfDay => "time of day",
            Self::Duration => "duration",
            Self::Decimal { .. } => "decimal",
            Self::Float32 | Self::Float64 => "float",
            Self::Date => "date",
            Self::Time { zoned: false, .. } => "timestamp",
            Self::Time { zoned: true, .. } => "timestamp with zone",
        })
    }
}
