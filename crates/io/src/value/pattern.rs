//! Dates and times in a format that the user gives. Patterns are read by jiff.

use std::borrow::Cow;

use jiff::fmt::strtime::BrokenDownTime;
use jiff::tz::TimeZone;

use super::date::{Moment, midnight};
use super::key::{DAY, Key, SECOND};
use super::number::Decimal;
use super::span::Span;

/// Why a cell is no value, to be said after the cell.
pub(crate) type Reason = Cow<'static, str>;

#[derive(Clone, Debug)]
pub(super) enum Pattern {
    /// A count since 1970 began, in units of this many nanoseconds, perhaps with a fraction.
    Unix(Key),
    /// The pattern, then its variants for what C's `%z` takes and jiff's does not.
    Strptime(Vec<String>),
}

/// A pattern without a date gives a time of day.
pub(super) enum Matched {
    Moment(Moment),
    Span(Span),
}

impl Pattern {
    /// `None` if `format` is no pattern.
    pub fn new(format: &str) -> Option<Self> {
        Some(match format {
            "unix" | "%s" | "%s.%f" | "%s%.f" => Self::Unix(SECOND),
            "unix-ms" => Self::Unix(1_000_000),
            "unix-us" => Self::Unix(1000),
            "unix-ns" => Self::Unix(1),
            _ if format.contains("%z") => Self::Strptime(
                ["%z", "%:z", "%:::z", "Z%z"].map(|it| format.replace("%z", it)).into(),
            ),
            _ if format.contains('%') => Self::Strptime(vec![format.to_owned()]),
            _ => return None,
        })
    }

    pub fn parse(&self, text: &[u8]) -> Result<Matched, Reason> {
        let matched = match self {
            Self::Unix(unit) => unix_time(text, *unit).map(instant),
            Self::Strptime(variants) => strptime(variants, text),
        };
        matched.map_err(|why| {
            format!("does not match --date-format ({})", why.replace(char::is_control, "?")).into()
        })
    }
}

fn instant(key: Key) -> Matched {
    Matched::Moment(Moment {
        readings: [Some(key); 2],
        has_clock: true,
        at_midnight: key % DAY == 0,
        zoned: true,
    })
}

fn unix_time(text: &[u8], unit: Key) -> Result<Key, String> {
    const LAST_YEAR_ENDS: Key = 253_402_300_800 * SECOND;
    let count =
        Decimal::parse(text, b'.').filter(|it| it.unit.is_none()).ok_or("it is not a number")?;
    match count.floor(unit.ilog10() as u8) {
        (nanos, _) if nanos.abs() >= LAST_YEAR_ENDS => {
            Err("it is past the year 9999; for a finer unit give unix-ms, unix-us or unix-ns"
                .into())
        }
        (nanos, true) => Ok(nanos),
        (_, false) => Err("it is finer than a nanosecond".into()),
    }
}

fn strptime(variants: &[String], text: &[u8]) -> Result<Matched, String> {
    let variant = |pattern: &String| match pattern.contains("Z%z") {
        // The letter stands for an offset of zero.
        true => BrokenDownTime::parse(pattern.replace("Z%z", "Z"), text).map(|mut parts| {
            parts.set_offset(Some(jiff::tz::Offset::UTC));
            parts
        }),
        false => BrokenDownTime::parse(pattern, text),
    };
    let mut attempts = variants.iter().map(variant);
    let first = attempts.next().ok_or("the pattern is empty")?;
    let parts = first.or_else(|error| attempts.find_map(Result::ok).ok_or(error.to_string()))?;
    if parts.year().is_some_and(|year| (0..100).contains(&year)) && !has_four_digits(text) {
        return Err("%Y is a year of four digits; for two, write %y".into());
    }
    resolve(parts).map_err(|error| error.to_string())
}

/// Whether the text could hold a year such as 0001 in full.
fn has_four_digits(text: &[u8]) -> bool {
    text.split(|byte| !byte.is_ascii_digit())
        .any(|digits| digits.len() >= 4 && digits.starts_with(b"00"))
}

fn resolve(mut parts: BrokenDownTime) -> Result<Matched, jiff::Error> {
    if let Some(timestamp) = parts.timestamp() {
        let fraction = Key::from(parts.subsec_nanosecond().unwrap_or(0));
        return Ok(instant(
            timestamp.as_nanosecond()
                + if timestamp.as_second() < 0 { -fraction } else { fraction },
        ));
    }
    let has_clock = parts.hour().is_some() || parts.minute().is_some() || parts.second().is_some();
    let has_zone = parts.offset().is_some() || parts.iana_time_zone().is_some();
    let has_week =
        parts.iso_week().or(parts.sunday_based_week()).or(parts.monday_based_week()).is_some();
    let has_day = parts.day().is_some() || parts.day_of_year().is_some() || has_week;

    // As in C, a part that the pattern leaves out is the lowest it can be.
    parts.set_hour(parts.hour().or(Some(0)))?;
    parts.set_minute(parts.minute().or(Some(0)))?;
    parts.set_second(parts.second().or(Some(0)))?;
    let time = parts.to_time()?;
    let clock = time.duration_since(jiff::civil::Time::midnight()).as_nanos();
    if has_clock
        && !has_zone
        && !has_day
        && parts.year().is_none()
        && parts.month().is_none()
        && parts.weekday().is_none()
    {
        return Ok(Matched::Span(Span { nanos: clock, is_clock: true, has_units: false }));
    }
    if !has_day {
        parts.set_month(parts.month().or(Some(1)))?;
        parts.set_day(Some(1))?;
    }
    let date = parts.to_date()?;
    let reading = midnight(date) + clock;
    Ok(match (parts.offset(), parts.iana_time_zone()) {
        (Some(offset), _) => instant(reading - Key::from(offset.seconds()) * SECOND),
        // An hour that the clocks showed twice, or skipped, is an error and not a guess.
        (None, Some(zone)) => {
            let zoned = TimeZone::get(zone)?.to_ambiguous_timestamp(date.to_datetime(time));
            instant(zoned.unambiguous()?.as_nanosecond())
        }
        (None, None) => Matched::Moment(Moment {
            readings: [Some(reading); 2],
            has_clock,
            at_midnight: clock == 0,
            zoned: false,
        }),
    })
}
