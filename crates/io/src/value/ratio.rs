//! Ratios between amounts, compared without rounding.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::bound::number;
use super::domain::Domain;
use super::hints::Hints;
use super::key::{Key, key_float};
use super::number::{Decimal, MAX_DIGITS};

/// A fraction that is not negative.
#[derive(Clone, Copy, Debug)]
pub struct Ratio {
    numerator: i128,
    /// A power of ten.
    denominator: i128,
    /// The nearest double, for amounts that are floats.
    float: f64,
}

impl Ratio {
    /// The same amount again.
    pub const ONE: Self = Self { numerator: 1, denominator: 1, float: 1.0 };

    /// The ratio that `text` names (`0.8` or `80%`), or why it names none.
    pub fn parse(text: &str, hints: &Hints) -> Result<Self, &'static str> {
        const NO_RATIO: &str = "is not a ratio such as 0.8 or 80%";
        let text = text.trim();
        let (digits, shift) = text.strip_suffix('%').map_or((text, 0), |digits| (digits, 2));
        if hints.regroups(digits.trim().as_bytes()) {
            return Err("leaves the decimal mark in doubt, since the edges have decimal commas \
                        (write it with a comma, or pass --decimal-point)");
        }
        let read = number(digits.trim().as_bytes(), hints).ok().filter(|it| it.unit.is_none());
        let ratio = read.map(|it| Decimal { scale: it.scale + shift, ..it }).ok_or(NO_RATIO)?;
        if ratio.digits < 0 {
            return Err("is negative");
        }
        let decimals = ratio.scale.clamp(0, MAX_DIGITS) as u8;
        let (numerator, is_exact) = ratio.floor(decimals);
        let denominator = i128::pow(10, decimals.into());
        let ratio = Self { numerator, denominator, float: ratio.to_float() };
        is_exact.then_some(ratio).ok_or("has more than 38 digits")
    }

    /// Whether it is greater than `other`.
    pub fn exceeds(self, other: Self) -> bool {
        BigInt::from(self.numerator) * other.denominator
            > BigInt::from(other.numerator) * self.denominator
    }
}

impl Domain<'_> {
    /// How the number `after` compares with `ratio` times the number `before`. Floats are
    /// multiplied as doubles, and all others exactly.
    #[inline]
    pub fn compare_to_share(self, after: Key, ratio: &Ratio, before: Key) -> Ordering {
        if self.value_type.is_float() {
            // Nothing of an infinite amount is nothing.
            let share = if ratio.float == 0.0 { 0.0 } else { ratio.float * key_float(before) };
            return key_float(after).partial_cmp(&share).unwrap_or(Ordering::Equal);
        }
        let narrow = |number: i128| i64::try_from(number).ok().map(i128::from);
        match [after, ratio.denominator, before, ratio.numerator].map(narrow) {
            [Some(a), Some(b), Some(c), Some(d)] if !self.is_big() => (a * b).cmp(&(c * d)),
            _ => self.compare_long(after, ratio, before),
        }
    }

    fn compare_long(self, after: Key, ratio: &Ratio, before: Key) -> Ordering {
        let products =
            after.checked_mul(ratio.denominator).zip(before.checked_mul(ratio.numerator));
        match products.filter(|_| !self.is_big()) {
            Some((left, right)) => left.cmp(&right),
            None => (self.big(after).number() * ratio.denominator)
                .cmp(&(self.big(before).number() * ratio.numerator)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::{Scale, ValueType, float_key};

    fn compare(value_type: ValueType, after: Key, ratio: &str, before: Key) -> Ordering {
        let ratio = Ratio::parse(ratio, &Hints::default()).unwrap();
        Scale::from(value_type).domain().compare_to_share(after, &ratio, before)
    }

    #[test]
    fn shares_of_exact_numbers_are_exact() {
        let cents = ValueType::Decimal { scale: 2 };
        for ratio in ["0.8", "80%", "8e-1", "0,8"] {
            let around = [80_003, 80_004, 80_005].map(|it| compare(cents, it, ratio, 100_005));
            assert_eq!(around, [Ordering::Less, Ordering::Equal, Ordering::Greater]);
        }
        let huge = 10_i128.pow(37);
        assert!(compare(cents, 9 * huge - 1, "1.125", 8 * huge).is_lt());
        assert!(compare(cents, -9 * huge, "1.125", -8 * huge).is_eq());
    }

    #[test]
    fn none_of_an_infinite_amount_is_zero() {
        assert!(compare(ValueType::Float64, float_key(1.0), "0", float_key(f64::INFINITY)).is_gt());
    }

    #[test]
    fn what_is_no_ratio_is_refused() {
        for text in ["-1", "$2", "half", "1e-50", "1e50", ""] {
            assert!(Ratio::parse(text, &Hints::default()).is_err(), "{text}");
        }
    }
}
