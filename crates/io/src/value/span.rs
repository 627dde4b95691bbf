//! Times of day and durations: nanoseconds that belong to no date.

use std::io::Write;

use super::date::clock_reading;
use super::key::{DAY, Key, SECOND};
use super::number::Decimal;

const UNITS: [(&[&str], i128); 8] = [
    (&["w", "wk", "wks", "week", "weeks"], 7 * DAY),
    (&["d", "day", "days"], DAY),
    (&["h", "hr", "hrs", "hour", "hours"], 3600 * SECOND),
    (&["m", "min", "mins", "minute", "minutes"], 60 * SECOND),
    (&["s", "sec", "secs", "second", "seconds"], SECOND),
    (&["ms", "millisecond", "milliseconds"], 1_000_000),
    (&["us", "µs", "microsecond", "microseconds"], 1000),
    (&["ns", "nanosecond", "nanoseconds"], 1),
];

/// A cell read as a time of day or a duration.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub nanos: Key,
    /// Whether it is written as a clock shows it.
    pub is_clock: bool,
    /// Whether it is written as `1h30m` is, which no time of day would be.
    pub has_units: bool,
}

impl Span {
    /// Reads `09:15`, `-0:00:05`, `1h30m`, `2 days 01:30:00` or `P0DT1H30M`.
    pub fn parse(text: &[u8]) -> Option<Self> {
        if let Some(nanos) = clock_reading(text) {
            return Some(Self { nanos, is_clock: true, has_units: false });
        }
        let text = str::from_utf8(text).ok()?;
        let negative_clock =
            || clock_reading(text.strip_prefix('-')?.as_bytes()).map(|nanos| -nanos);
        if let Some(nanos) = negative_clock().or_else(|| days_and_clock(text)) {
            return Some(Self { nanos, is_clock: false, has_units: false });
        }
        // A lone 5M may as well be months, or millions.
        let is_doubtful = text.chars().filter(|c| c.is_alphabetic()).eq(['M']);
        let nanos = iso(text).or_else(|| with_units(text).filter(|_| !is_doubtful))?;
        Some(Self { nanos, is_clock: false, has_units: true })
    }
}

/// As Python and pandas print one. Only the days have a sign: `-1 days +23:00:00` is minus an hour.
fn days_and_clock(text: &str) -> Option<Key> {
    let (days, clock) = text.split_once(" day")?;
    let clock = clock_reading(clock.trim_start_matches(['s', ',', ' ', '+']).as_bytes())?;
    Some(Key::from(days.parse::<i32>().ok()?) * DAY + clock)
}

/// ISO 8601, unless it has years or months, whose length is not fixed.
fn iso(text: &str) -> Option<Key> {
    // pandas gives the days alone a sign: `P-1DT23H0M0S` is minus an hour.
    if let Some((days, rest)) = text.strip_prefix("P-").and_then(|it| it.split_once("DT")) {
        let rest: jiff::SignedDuration = format!("PT{rest}").parse().ok()?;
        return Some(rest.as_nanos() - Key::from(days.parse::<u32>().ok()?) * DAY);
    }
    let is_iso = text.trim_start_matches(['-', '+']).starts_with('P');
    let span: jiff::Span = Some(text).filter(|_| is_iso)?.parse().ok()?;
    let days_are_fixed = jiff::SpanRelativeTo::days_are_24_hours();
    Some(span.to_duration(days_are_fixed).ok()?.as_nanos())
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
        let (_, nanos) = UNITS
            .iter()
            .find(|(names, _)| names.iter().any(|name| name.eq_ignore_ascii_case(unit)))?;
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
