//! Numbers for counting paths: exact while they fit 128 bits, and then without a limit on size.

use std::fmt;

use uptrail_io::Error;

/// How many paths there are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PathCount {
    /// A count below 2¹²⁸.
    Exact(u128),
    /// About `mantissa` × 10<sup>exponent</sup>.
    Approximate {
        /// At least 1, and below 10.
        mantissa: f64,
        /// The power of ten.
        exponent: u64,
    },
}

impl fmt::Display for PathCount {
    /// All digits, or scientific notation with seven significant ones.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exact(count) => count.fmt(f),
            Self::Approximate { mantissa, exponent } if mantissa >= 9.999_999_5 => {
                write!(f, "1.000000e{}", exponent + 1)
            }
            Self::Approximate { mantissa, exponent } => write!(f, "{mantissa:.6}e{exponent}"),
        }
    }
}

/// What counting needs. There is no subtraction, which would cancel a float's digits.
pub(super) trait Number: Copy + PartialEq {
    const ZERO: Self;
    const ONE: Self;

    /// `None` if the sum does not fit.
    fn plus(self, other: Self) -> Option<Self>;
}

impl Number for u128 {
    const ZERO: Self = 0;
    const ONE: Self = 1;

    #[inline]
    fn plus(self, other: Self) -> Option<Self> {
        self.checked_add(other)
    }
}

/// `digits` × 2<sup>256·`scale`</sup>, with `digits` from 1 up to 2²⁵⁶ unless the number is 0.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Huge {
    digits: f64,
    scale: u64,
}

const BASE: f64 = f64::from_bits((1023 + 256) << 52);

impl Number for Huge {
    const ZERO: Self = Self { digits: 0.0, scale: 0 };
    const ONE: Self = Self { digits: 1.0, scale: 0 };

    #[inline]
    fn plus(self, other: Self) -> Option<Self> {
        let (large, small) = if self.scale >= other.scale { (self, other) } else { (other, self) };
        let digits = match large.scale - small.scale {
            0 => large.digits + small.digits,
            1 => large.digits + small.digits / BASE,
            _ => large.digits,
        };
        Some(if digits < BASE {
            Self { digits, ..large }
        } else {
            Self { digits: digits / BASE, scale: large.scale + 1 }
        })
    }
}

impl From<Huge> for PathCount {
    fn from(Huge { digits, scale }: Huge) -> Self {
        // log₁₀ 2 in units of 2⁻⁶⁴: a double would lose the mantissa of a huge power.
        const LOG_2: u128 = 5_553_023_288_523_357_132;
        let power = u128::from(256 * scale) * LOG_2;
        let log = digits.log10() + power as u64 as f64 / 2_f64.powi(64);
        Self::Approximate {
            mantissa: 10_f64.powf(log.fract()),
            exponent: (power >> 64) as u64 + log as u64,
        }
    }
}

/// Why a count ended early.
pub(super) enum Halt {
    Overflow,
    Failed(Error),
}

#[inline]
pub(super) fn add<N: Number>(a: N, b: N) -> Result<N, Halt> {
    a.plus(b).ok_or(Halt::Overflow)
}
