//! Integers too long for a key, such as Ethereum's 256-bit amounts.

use std::fmt;

use bytemuck::{Pod, Zeroable};
use num_bigint::{BigInt, Sign};

use super::key::Gap;
use super::number::{Decimal, MAX_DIGITS};

/// The digits of 2²⁵⁶.
pub(super) const MAX_BIG_DIGITS: usize = 78;
const BYTES: usize = 33;

/// An integer of up to 78 digits plus 2²⁶³, big-endian, so that its bytes sort as it does.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
pub struct Big([u8; BYTES]);

impl Big {
    /// Reads what it prints.
    pub fn parse(text: &str) -> Option<Self> {
        let fits = text.trim_start_matches('-').len() <= MAX_BIG_DIGITS;
        text.parse().ok().filter(|_| fits).map(Self::new)
    }

    /// Reads plain digits that are too many for a key.
    #[inline]
    pub(super) fn parse_long(text: &[u8]) -> Option<Self> {
        if text.len() <= MAX_DIGITS as usize {
            return None;
        }
        let unsigned = text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text);
        let digits = &unsigned[unsigned.iter().take_while(|&&byte| byte == b'0').count()..];
        let is_long = (MAX_DIGITS as usize + 1..=MAX_BIG_DIGITS).contains(&digits.len());
        if !is_long || !digits.iter().all(u8::is_ascii_digit) {
            return None;
        }
        let size = BigInt::parse_bytes(digits, 10)?;
        Some(Self::new(if text[0] == b'-' { -size } else { size }))
    }

    /// The greatest integer that is not above `number`, and whether it equals it. A number out of
    /// range gives one beyond all values.
    pub(super) fn floor(number: Decimal) -> (Self, bool) {
        if number.whole_digits() > MAX_BIG_DIGITS as i32 {
            return (Self([if number.digits > 0 { u8::MAX } else { 0 }; BYTES]), false);
        }
        if number.scale > 0 || number.digits == 0 {
            let (floor, exact) = number.floor(0);
            return (Self::new(floor.into()), exact);
        }
        (Self::new(number.digits * BigInt::from(10).pow(number.scale.unsigned_abs())), true)
    }

    fn offset() -> BigInt {
        BigInt::from(1) << (8 * BYTES - 1)
    }

    pub(super) fn new(number: BigInt) -> Self {
        Self(right_aligned(&(number + Self::offset())))
    }

    pub(super) fn number(self) -> BigInt {
        BigInt::from_bytes_be(Sign::Plus, &self.0) - Self::offset()
    }

    pub(super) fn zero() -> Self {
        Self::new(BigInt::ZERO)
    }

    pub(super) fn distance(self, other: Self) -> Gap {
        let bytes = right_aligned(&(self.number() - other.number()));
        let word = |bytes: &[u8]| bytes.iter().fold(0, |word, &byte| word << 8 | u128::from(byte));
        Gap { high: (bytes[0], word(&bytes[1..17])), low: word(&bytes[17..]) }
    }
}

/// The magnitude of a number that fits.
fn right_aligned(number: &BigInt) -> [u8; BYTES] {
    let mut bytes = [0; BYTES];
    let magnitude = number.magnitude().to_bytes_be();
    bytes[BYTES - magnitude.len()..].copy_from_slice(&magnitude);
    bytes
}

impl fmt::Display for Big {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number().fmt(f)
    }
}
