//! Numbers as people write them, read without rounding.

use super::key::Key;
use super::unit::Unit;

/// The most digits that a key holds.
pub(super) const MAX_DIGITS: i32 = 38;

/// The number `digits` × 10<sup>-scale</sup>.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Decimal {
    pub digits: i128,
    pub scale: i32,
    /// The currency or percent sign that stood beside it.
    pub unit: Option<Unit>,
}

impl Decimal {
    /// Reads `text`, with `point` as the decimal mark and the other of `.` and `,` for grouping.
    pub fn parse(text: &[u8], point: u8) -> Option<Self> {
        let Signed { magnitude: text, negative, unit } = Signed::split(text)?;
        let mut digits = Digits::default();
        let mut rest = digits.whole_part(text, point)?;
        let mut scale = 0;
        if rest.first() == Some(&point) {
            let len = digits.take(&rest[1..])?;
            (scale, rest) = (i32::try_from(len).ok()?, &rest[1 + len..]);
        }
        match rest {
            [] => {}
            _ if scale == 0 && is_dash(rest) => {}
            [b'e' | b'E', exponent @ ..] => {
                scale -= i32::from(str::from_utf8(exponent).ok()?.parse::<i16>().ok()?);
            }
            _ => return None,
        }
        let value = if negative { -digits.value } else { digits.value };
        digits.any.then_some(Self { digits: value, scale: scale - digits.dropped_zeros, unit })
    }

    /// How many digits stand before the point.
    pub fn whole_digits(self) -> i32 {
        self.digits.unsigned_abs().checked_ilog10().map_or(0, |log| log as i32 + 1 - self.scale)
    }

    /// The greatest key at `scale` that is not above this number, and whether it equals it.
    /// A number out of range gives a key beyond all values.
    pub fn floor(self, scale: u8) -> (Key, bool) {
        let shift = i32::from(scale) - self.scale;
        let factor = 10_i128.checked_pow(shift.unsigned_abs());
        match factor {
            _ if self.digits == 0 || shift == 0 => (self.digits, true),
            _ if shift > 0 => match factor.and_then(|factor| self.digits.checked_mul(factor)) {
                Some(key) => (key, true),
                None => ((Key::MAX - 1) * self.digits.signum(), false),
            },
            Some(factor) => (self.digits.div_euclid(factor), self.digits % factor == 0),
            None => (self.digits.signum().min(0), false),
        }
    }

    /// The nearest float of type `F`.
    pub fn to_float<F: std::str::FromStr + Default>(self) -> F {
        format!("{}e{}", self.digits, -self.scale).parse().unwrap_or_default()
    }

    /// The double of which this is a printout, if it is one: then rounding to it loses nothing.
    pub fn as_printed_float(self) -> Option<f64> {
        let float: f64 = self.to_float();
        let Some(places) = self.digits.unsigned_abs().checked_ilog10() else { return Some(0.0) };
        let same = |text: String| {
            Self::parse(text.as_bytes(), b'.').is_some_and(|it| it.reduced() == self.reduced())
        };
        (same(format!("{float:e}")) || same(format!("{float:.*e}", places as usize)))
            .then_some(float)
    }

    fn reduced(self) -> (i128, i32) {
        let (mut digits, mut scale) = (self.digits, self.scale);
        while digits != 0 && digits % 10 == 0 {
            (digits, scale) = (digits / 10, scale - 1);
        }
        (digits, scale)
    }
}

/// The number `1.125` as `1125e-3`, which no decimal mark can leave in doubt.
pub(crate) fn without_point(number: &str) -> Option<String> {
    let (whole, fraction) = number.split_at_checked(number.len().checked_sub(4)?)?;
    let fraction =
        fraction.strip_prefix('.').filter(|it| it.bytes().all(|it| it.is_ascii_digit()))?;
    Some(format!("{whole}{fraction}e-3"))
}

/// The infinity that `text` names, if any.
pub(super) fn infinity(text: &[u8]) -> Option<f64> {
    let named = text.last().is_some_and(u8::is_ascii_alphabetic);
    str::from_utf8(text).ok().filter(|_| named)?.parse().ok().filter(|it: &f64| it.is_infinite())
}

#[derive(Default)]
struct Digits {
    value: i128,
    any: bool,
    /// Zeros that came after the 38th digit.
    dropped_zeros: i32,
}

impl Digits {
    /// Appends the digits that `text` starts with, and says how many they were.
    fn take(&mut self, text: &[u8]) -> Option<usize> {
        let len = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
        for &byte in &text[..len] {
            if self.value < 10_i128.pow(MAX_DIGITS as u32 - 1) {
                self.value = self.value * 10 + i128::from(byte - b'0');
            } else if byte == b'0' {
                self.dropped_zeros += 1;
            } else {
                return None;
            }
        }
        self.any |= len > 0;
        Some(len)
    }

    /// Reads up to the decimal mark. Groups must be threes, or India's twos before a last three.
    fn whole_part<'a>(&mut self, text: &'a [u8], point: u8) -> Option<&'a [u8]> {
        let lead = self.take(text)?;
        let mut rest = &text[lead..];
        if rest.first().is_none_or(|&byte| byte == point) {
            return Some(rest);
        }
        let other = if point == b'.' { "," } else { "." };
        let marks = [other, " ", "'", "’", "_", "\u{a0}", "\u{202f}", "\u{2009}"];
        let Some(mark) = marks.into_iter().find(|mark| rest.starts_with(mark.as_bytes())) else {
            return Some(rest);
        };
        let mut group = 0;
        while let Some(after) = rest.strip_prefix(mark.as_bytes()) {
            group = self.take(after)?;
            if group != 3 && (group, mark) != (2, ",") {
                return None;
            }
            rest = &after[group..];
        }
        ((1..=3).contains(&lead) && text[0] != b'0' && group == 3).then_some(rest)
    }
}

/// What stands for no cents in `1500.-`, and for zero in `$ -`.
const DASHES: [&str; 4] = ["--", "-", "–", "—"];

fn is_dash(text: &[u8]) -> bool {
    DASHES.iter().any(|dash| dash.as_bytes() == text)
}

/// A number taken apart.
struct Signed<'a> {
    magnitude: &'a [u8],
    negative: bool,
    unit: Option<Unit>,
}

impl<'a> Signed<'a> {
    /// Splits off a sign and a unit, in either order.
    #[inline]
    fn split(text: &'a [u8]) -> Option<Self> {
        match text {
            [b'0'..=b'9'] | [b'0'..=b'9', .., b'0'..=b'9'] => {
                Some(Self { magnitude: text, negative: false, unit: None })
            }
            _ => Self::split_text(str::from_utf8(text).ok()?),
        }
    }

    fn split_text(mut text: &'a str) -> Option<Self> {
        let (mut sign, mut unit) = (None, None);
        loop {
            text = text.trim();
            let is_nil = sign.map_or(is_dash(text.as_bytes()), |minus| minus && text.is_empty());
            if is_nil && unit.is_some() {
                return Some(Self { magnitude: b"0", negative: false, unit });
            }
            if let Some((negative, rest)) = split_sign(text) {
                if sign.replace(negative).is_some() {
                    return None;
                }
                text = rest;
            } else if unit.is_none()
                && let Some((found, rest)) = Unit::split_off(text)
            {
                (unit, text) = (Some(found), rest);
            } else {
                return Some(Self {
                    magnitude: text.as_bytes(),
                    negative: sign == Some(true),
                    unit,
                });
            }
        }
    }
}

/// Whether the sign of `-1`, `1-`, `(1)`, `1 DR`, `+1` or `1 CR` is a minus, and the rest.
fn split_sign(text: &str) -> Option<(bool, &str)> {
    let trailing = text.strip_suffix('-').filter(|rest| !rest.ends_with(['.', ',', '-']));
    let bracketed = || text.strip_prefix('(')?.strip_suffix(')');
    let negated = text.strip_prefix(['-', '−']).or(trailing).or_else(bracketed);
    let negated = negated.or(text.strip_suffix(" DR"));
    let positive = || text.strip_prefix('+').or(text.strip_suffix(" CR"));
    negated.map(|rest| (true, rest)).or_else(|| positive().map(|rest| (false, rest)))
}

/// Appends `key` × 10<sup>-scale</sup>. Money keeps its zeros (`3.50`); long fractions drop them.
pub(super) fn write_decimal(key: Key, scale: usize, out: &mut Vec<u8>) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(key.unsigned_abs());
    let (whole, mut fraction) = digits.split_at(digits.len().saturating_sub(scale));
    let mut zeros = scale - fraction.len();
    if scale > 4 {
        fraction = fraction.trim_end_matches('0');
        zeros = if fraction.is_empty() { 1 } else { zeros };
    }
    out.extend((key < 0).then_some(b'-'));
    out.extend_from_slice(if whole.is_empty() { b"0" } else { whole.as_bytes() });
    out.extend((scale > 0).then_some(b'.'));
    out.extend(std::iter::repeat_n(b'0', zeros));
    out.extend_from_slice(fraction.as_bytes());
}
