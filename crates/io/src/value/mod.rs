//! Edge values: numbers and times, held as integer keys that compare exactly as they do.

mod bound;
mod date;
mod number;
mod survey;

use std::fmt;
use std::io::Write;

pub use bound::{Bound, Gap};
pub use survey::Hints;
pub(crate) use survey::{Spelling, Survey, looks_like_date, looks_like_value};

use crate::column::push_integer;

/// A value as an integer of the same order. Its [`ValueType`] says what it stands for.
pub type Key = i128;

/// Marks an empty cell. No value has this key: 38 digits stop short of it.
pub const MISSING: Key = Key::MIN;

pub(crate) const SECOND: i128 = 1_000_000_000;
pub(crate) const DAY: i128 = 86_400 * SECOND;

/// What the values of a column are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueType {
    /// Whole numbers that fit `i64`. The key is the number.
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
    },
}

/// The key of a float: its bits, arranged to sort as it does. NaN is [`MISSING`]; -0 equals 0.
pub fn float_key(value: f64) -> Key {
    if value.is_nan() {
        return MISSING;
    }
    let magnitude = Key::from(value.abs().to_bits());
    if value < 0.0 { -magnitude } else { magnitude }
}

pub(crate) fn key_float(key: Key) -> f64 {
    f64::from_bits(key.unsigned_abs() as u64).copysign(key as f64)
}

impl ValueType {
    /// Whether values are dates or times.
    pub fn is_time(self) -> bool {
        matches!(self, Self::Date | Self::Time { .. })
    }

    fn is_float(self) -> bool {
        matches!(self, Self::Float32 | Self::Float64)
    }

    /// Appends the value of `key`: a plain number, or ISO 8601.
    pub fn write(self, key: Key, out: &mut Vec<u8>) {
        match self {
            Self::Integer => push_integer(key, out),
            Self::Decimal { scale } => number::write_decimal(key, scale.into(), out),
            Self::Float32 => drop(write!(out, "{:?}", key_float(key) as f32)),
            Self::Float64 => drop(write!(out, "{:?}", key_float(key))),
            Self::Date => date::write(key, false, out),
            Self::Time { zoned, .. } => {
                date::write(key, true, out);
                out.extend(zoned.then_some(b'Z'));
            }
        }
    }

    /// Appends the value of `key` as JSON: a number where it can be one, else a string.
    pub fn write_json(self, key: Key, out: &mut Vec<u8>) {
        let is_string = self.is_time() || self.is_float() && !key_float(key).is_finite();
        out.extend(is_string.then_some(b'"'));
        self.write(key, out);
        out.extend(is_string.then_some(b'"'));
    }

    /// The value of `key`, spelled out.
    pub fn show(self, key: Key) -> String {
        let mut text = Vec::new();
        self.write(key, &mut text);
        String::from_utf8_lossy(&text).into_owned()
    }

    /// How far apart two values are.
    #[inline]
    pub fn distance(self, a: Key, b: Key) -> Gap {
        if self.is_float() && a != b {
            // The bits of a float that is not negative sort as the float does.
            Gap((key_float(a) - key_float(b)).abs().to_bits().into())
        } else {
            Gap(a.abs_diff(b))
        }
    }
}

impl fmt::Display for ValueType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Integer | Self::Decimal { scale: 0 } => "integer",
            Self::Decimal { .. } => "decimal",
            Self::Float32 | Self::Float64 => "float",
            Self::Date => "date",
            Self::Time { zoned: false, .. } => "timestamp",
            Self::Time { zoned: true, .. } => "timestamp with zone",
        })
    }
}
