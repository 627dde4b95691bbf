//! The ends of windows and the sizes of gaps, typed as the value column is.

use num_bigint::BigInt;

use super::big::Big;
use super::date::Moment;
use super::hints::{Hints, numbers};
use super::key::{DAY, Gap, Key, ValueType, float_key};
use super::notation::Convention;
use super::number::{Decimal, infinity};
use super::span::Span;

/// One end of an inclusive window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// The lowest value allowed.
    Min,
    /// The highest value allowed.
    Max,
}

impl Bound {
    /// The key that leaves this end of a window open.
    pub fn open(self) -> Key {
        match self {
            Self::Min => Key::MIN,
            Self::Max => Key::MAX,
        }
    }
}

impl ValueType {
    /// The outermost key that the bound `text` allows, or why `text` is no bound on this type.
    ///
    /// A bare date as a maximum takes in that whole day. Against zoned times, no zone means UTC.
    pub fn bound(self, text: &[u8], end: Bound, hints: &Hints) -> Result<Key, &'static str> {
        // A file of pairs may have millions of these, and they have no second reading.
        if self == Self::Integer
            && (1..=18).contains(&text.len())
            && text.iter().all(u8::is_ascii_digit)
        {
            return Ok(text
                .iter()
                .fold(0_i64, |number, digit| 10 * number + i64::from(digit - b'0'))
                .into());
        }
        if self.is_time() {
            let moment = hints.moment(text).or_else(|| Hints::default().moment(text));
            let moment = moment.ok_or("is not a date such as 2024-03-01, as the values are")?;
            if moment.zoned
                && !matches!(
                    self,
                    Self::Time { zoned: true, .. } | Self::Time { implied_utc: true, .. }
                )
            {
                return Err("has a time zone, but the values have none");
            }
            let key = choose(moment.readings, hints.tie_break(true))
                .ok_or("leaves day and month in doubt (write 2024-03-01, or see --date-format)")?;
            return Ok(key + if end == Bound::Max && !moment.has_clock { DAY - 1 } else { 0 });
        }
        if self.is_span() {
            return Ok(hints
                .span(text)
                .ok_or("is not a time such as 09:15:00 or 90s, as the values are")?
                .nanos);
        }
        if let Some(infinite) = infinity(text) {
            return Ok(if infinite > 0.0 { Key::MAX } else { -Key::MAX });
        }
        Ok(self.round(number(text, hints)?, end))
    }

    /// The gap that `text` names (`500`, or `36h` between times), or why it names none. One that
    /// lies between two distances is rounded as a bound at this `end` is.
    pub fn gap(self, text: &str, end: Bound, hints: &Hints) -> Result<Gap, &'static str> {
        let size = if self.is_time() || self.is_span() {
            let span = Span::parse(text.trim().as_bytes());
            span.ok_or("is not a duration such as 90s, 36h or 1d12h, as times need")?.nanos
        } else {
            let number = number(text.trim().as_bytes(), hints)?;
            if number.digits < 0 {
                return Err("is negative");
            }
            // Floats of either width are subtracted as doubles.
            (if self.is_float() { Self::Float64 } else { self }).round(number, end)
        };
        u128::try_from(size).map(Gap::of).map_err(|_| "is negative")
    }

    fn round(self, number: Decimal, end: Bound) -> Key {
        let (floor, exact) = match self {
            Self::Float32 => (float_key(number.to_float::<f32>().into()), true),
            Self::Float64 => (float_key(number.to_float()), true),
            Self::Decimal { scale } => number.floor(scale),
            _ => number.floor(0),
        };
        floor + Key::from(end == Bound::Min && !exact)
    }
}

/// Whether `a` is more than `b`, if both are numbers or both are lengths of time.
pub fn is_above(a: &str, b: &str, hints: &Hints) -> bool {
    let [a, b] = [a, b].map(|text| text.trim().as_bytes());
    if let Some((a, b)) = Span::parse(a).zip(Span::parse(b)) {
        return a.nanos > b.nanos;
    }
    let exact = |text: &[u8]| match (Big::parse_long(text), infinity(text)) {
        (Some(long), _) => Some((long.number(), 0)),
        (_, Some(infinite)) => {
            Some((BigInt::from(infinite.signum() as i8), 2 * i32::from(i16::MIN)))
        }
        _ => number(text, hints).ok().map(|number| (number.digits.into(), number.scale)),
    };
    exact(a).zip(exact(b)).is_some_and(|((a, a_scale), (b, b_scale))| {
        let shifted = |digits: BigInt, by: i32| digits * BigInt::from(10).pow(by.max(0) as u32);
        shifted(a, b_scale - a_scale) > shifted(b, a_scale - b_scale)
    })
}

pub(super) fn number(text: &[u8], hints: &Hints) -> Result<Decimal, &'static str> {
    let readings = numbers(text);
    if readings == [None; 2] {
        let is_time = Span::parse(text).is_some() || Moment::parse(text).is_some();
        return Err(if is_time {
            "is not a number, as the values are; if they are Unix times, read the edges with --date-format %s, or unix-ms, unix-us or unix-ns"
        } else {
            "is not a number, as the values are"
        });
    }
    let may_presume = text.contains(&b'.') && hints.usual.numbers != Convention::Mixed;
    let reading = hints.tie_break(false).or(may_presume.then_some(0));
    choose(readings, reading)
        .ok_or("leaves the decimal mark in doubt (pass --decimal-point or --decimal-comma)")
}

/// The only reading there is, or else the chosen one.
fn choose<T: Copy + PartialEq>(readings: [Option<T>; 2], chosen: Option<usize>) -> Option<T> {
    match readings {
        [Some(a), Some(b)] if a != b => readings[chosen?],
        [a, b] => a.or(b),
    }
}
