//! Times of day and durations: nanoseconds that belong to no date.

use std::io::Write;

use jiff::SignedDuration;

use super::date::clock_reading;
use super::key::{DAY, Key, SECOND};
use super::number::Decimal;

const UNITS: [(&[&str], i128); 8] = [
    (&["w", "week", "weeks"], 7 * DAY),
    (&["d", "day", "days"], DAY),
    (&["h", "hr", "hour", "hours"], 3600 * SECOND),
    (&["m", "min", "minute", "minutes"], 60 * SECOND),
    (&["s", "sec", "second", "seconds"], SECOND),
    (&["ms"], 1_000_000),
    (&["us", "µs"], 1000),
    (&["ns"], 1),
];

/// A cell read as a time of day or a duration.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub nanos: Key,
    /// Whether it is written as a clock shows it.
    pub is_clock: bool,
}

impl Span {
    /// Reads `09:15`, `-0:00:05`, `1h30m`, `2 days 01:30:00` or `PT90M`.
    pub fn parse(text: &[u8]) -> Option<Self> {
        if let Some(nanos) = clock_reading(text) {
            return Some(Self { nanos, is_clock: true });
        }
        let text = str::from_utf8(text).ok()?;
        let negative_clock =
            || clock_reading(text.strip_prefix('-')?.as_bytes()).map(|nanos| -nanos);
        let nanos = negative_clock()
            .or_else(|| days_and_clock(text))
            .or_else(|| with_units(text))
            .or_else(|| iso(text))?;
        Some(Self { nanos, is_clock: false })
    }
}

/// As Python and pandas print one. Only the days have a sign: `-1 days +23:00:00` is minus an hour.
fn days_and_clock(text: &str) -> Option<Key> {
    let (days, clock) = text.split_once(" day")?;
    let clock = clock_reading(clock.trim_start_matches(['s', ',', ' ', '+']).as_bytes())?;
    Some(Key::from(days.parse::<i32>().ok()?) * DAY + clock)
}

fn iso(text: &str) -> Option<Key> {
    let duration: SignedDuration =
        Some(text).filter(|text| text.starts_with("PT"))?.parse().ok()?;
    Some(duration.as_nanos())
}

/// Nanoseconds in a text such as `1d 12h`. A day is 24 hours.
fn with_units(text: &str) -> Option<Key> {
    let mut rest = Some(text.trim()).filter(|text| !text.is_empty())?;
    if rest == "0" {
        return Some(0);
    }
    // A leading minus is the whole duration's.
    let sign = if rest.starts_with('-') { -1 } else { 1 };
    rest = Some(rest.strip_prefix('-').unwrap_or(rest)).filter(|rest| !rest.is_empty())?;
    let mut total: Key = 0;
    while !rest.is_empty() {
        let (amount, tail) = rest.split_at(rest.find(char::is_alphabetic)?);
        let (unit, tail) =
            tail.split_at(tail.find(|c: char| !c.is_alphabetic()).unwrap_or(tail.len()));
        let (_, nanos) = UNITS.iter().find(|(names, _)| names.contains(&unit))?;
        let amount = Decimal::parse(amount.trim().as_bytes(), b'.')
            .filter(|it| it.digits >= 0 && it.unit.is_none())?;
        let scaled = Decimal { digits: amount.digits.checked_mul(*nanos)?, ..amount };
        total = total.checked_add(scaled.floor(0).0)?;
        rest = tail.trim_start();
    }
    Some(sign * total)
}

/// Appends `HH:MM:SS`, with as many digits for the hours and a fraction as it takes.
pub(super) fn write(key: Key, out: &mut Vec<u8>) {
    let (seconds, nanos) =
        (key.unsigned_abs() / SECOND as u128, key.unsigned_abs() % SECOND as u128);
    let sign = if key < 0 { "-" } else { "" };
    let _ = write!(out, "{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if nanos > 0 {
        out.extend(format!(".{nanos:09}").trim_end_matches('0').bytes());
    }
}
