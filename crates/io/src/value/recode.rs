//! Brings the keys of two columns to one scale, so that they can be compared.

use super::domain::Domain;
use super::key::{Key, MISSING, SECOND, ValueType, float_key, key_float};
use super::number::{Decimal, MAX_DIGITS, infinity};

/// No key of an exact number is as far from zero.
const TOO_LONG: u128 = 10_u128.pow(MAX_DIGITS as u32);

impl ValueType {
    /// The narrowest type that holds the values of both, if they can be compared at all.
    pub fn join(self, other: Self) -> Option<Self> {
        use ValueType::*;
        Some(match (self, other) {
            _ if self == other => self,
            (Integer | Decimal { scale: 0 }, BigInteger) => BigInteger,
            (BigInteger, Integer | Decimal { scale: 0 }) => BigInteger,
            (BigInteger, _) | (_, BigInteger) => return None,
            (Integer, Decimal { scale }) | (Decimal { scale }, Integer) => Decimal { scale },
            (Decimal { scale }, Decimal { scale: finer }) => Decimal { scale: scale.max(finer) },
            _ if self.is_number() && other.is_number() => Float64,
            (Date, time @ Time { zoned: false, .. }) | (time @ Time { zoned: false, .. }, Date) => {
                time
            }
            (
                Time { zoned, fine, implied_utc },
                Time { zoned: also, fine: finer, implied_utc: too },
            ) if zoned == also => {
                Time { zoned, fine: fine || finer, implied_utc: implied_utc && too }
            }
            _ if self.is_span() && other.is_span() => Duration,
            _ => return None,
        })
    }

    /// The digits after the point, of exact numbers.
    pub(super) fn decimals(self) -> u8 {
        if let Self::Decimal { scale } = self { scale } else { 0 }
    }

    /// The key of the sum of two keys that are no places in a list, if there is one.
    pub(crate) fn sum(self, a: Key, b: Key) -> Option<Key> {
        if self.is_float() {
            return Some(float_key(key_float(a) + key_float(b))).filter(|&sum| sum != MISSING);
        }
        a.checked_add(b).filter(|sum| sum.unsigned_abs() < TOO_LONG)
    }
}

impl Domain<'_> {
    /// Whether each key stands for the same value in `wider`.
    pub(crate) fn has_keys_of(self, wider: Domain<'_>) -> bool {
        let (from, to) = (self.value_type, wider.value_type);
        match from.is_float() || to.is_float() || self.is_big() || wider.is_big() {
            true => from == to && self.big_values == wider.big_values,
            false => from.decimals() == to.decimals(),
        }
    }

    /// The key that the value of `key` has in `wider`, whose type is a [join](ValueType::join) of
    /// this one. `None` if it cannot be held exactly.
    pub(crate) fn recode(self, key: Key, wider: Domain<'_>) -> Option<Key> {
        if wider.is_big() {
            return wider.big_values.binary_search(&self.big(key)).ok().map(|place| place as Key);
        }
        if wider.value_type.is_float() {
            // By its printout, so that a single-precision 0.1 is the double 0.1.
            let text = self.show(key).into_bytes();
            let float = infinity(&text).or_else(|| Decimal::parse(&text, b'.')?.as_printed_float());
            return float.map(float_key);
        }
        let more_decimals = wider.value_type.decimals() - self.value_type.decimals();
        key.checked_mul(Key::pow(10, more_decimals.into()))
            .filter(|it| it.unsigned_abs() < TOO_LONG)
    }

    /// The nearest count of nanoseconds, if `key` is a number of seconds.
    pub(crate) fn nanos_of_seconds(self, key: Key) -> Option<Key> {
        if self.value_type == ValueType::Integer {
            return Some(key * SECOND);
        }
        let (tenths, _) = Decimal::parse(self.show(key).as_bytes(), b'.')?.floor(10);
        (tenths.unsigned_abs() < TOO_LONG).then(|| (tenths + 5).div_euclid(10))
    }
}
