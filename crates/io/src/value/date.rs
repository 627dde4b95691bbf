//! Dates and times as people write them.
//!
//! One scan takes a cell apart whatever its spelling, which is much faster than trying patterns
//! in turn. The calendar is jiff's.

use std::io::Write;

use jiff::SignedDuration;
use jiff::civil::Date;

use super::key::{DAY, Key, SECOND};

const EPOCH: Date = Date::constant(1970, 1, 1);
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// A cell read as a date or time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Moment {
    /// Its key if months come first, and if days do. At least one is there.
    pub readings: [Option<Key>; 2],
    pub has_clock: bool,
    /// Whether its clock shows 00:00, in whatever zone.
    pub at_midnight: bool,
    pub zoned: bool,
}

impl Moment {
    pub fn parse(text: &[u8]) -> Option<Self> {
        let mut scan = Scanner(text);
        if scan.word(&WEEKDAYS).is_some() {
            scan.skip(b"., ");
        }
        let (year, a, b, either_way) = scan.date()?;
        scan.skip(b"Tt_, ");
        scan.eat("at ");
        let has_clock = !scan.0.is_empty();
        let clock = if has_clock { scan.clock(2).filter(|&clock| clock <= DAY)? } else { 0 };
        let offset = scan.zone()?;
        let year = match year {
            Some(year) => year,
            None => scan.skip(b" ").number(4..=4)?,
        };
        let key = |month: i64, day: i64| {
            let date = Date::new(year as i16, month as i8, day as i8).ok()?;
            Some(midnight(date) + clock - offset.unwrap_or(0))
        };
        let first = key(a, b);
        let readings = [first, if either_way { key(b, a) } else { first }];
        let moment = Self { readings, has_clock, at_midnight: clock == 0, zoned: offset.is_some() };
        (scan.0.is_empty() && readings != [None; 2]).then_some(moment)
    }

    /// Eight digits, or seven where a leading zero was lost: `31012024`.
    pub fn of_digits(text: &[u8], order: usize) -> Option<Self> {
        let mut scan = Scanner(text);
        let digits = scan.number(7..=8).filter(|_| scan.0.is_empty())?;
        let (parts, year) = ([digits / 1_000_000, digits / 10_000 % 100], digits % 10_000);
        let date = Date::new(year as i16, parts[order] as i8, parts[1 - order] as i8).ok()?;
        let moment = Self {
            readings: [Some(midnight(date)); 2],
            has_clock: false,
            at_midnight: true,
            zoned: false,
        };
        (1900..2100).contains(&year).then_some(moment)
    }
}

/// Nanoseconds in `9:15`, `9:15 PM` or `27:40:30.5`.
pub(super) fn clock_reading(text: &[u8]) -> Option<Key> {
    let mut scan = Scanner(text);
    let has_colon = text.get(scan.digits()) == Some(&b':') && scan.digits() < 6;
    has_colon.then(|| scan.clock(5))?.filter(|_| scan.0.is_empty())
}

pub(super) fn midnight(date: Date) -> Key {
    date.duration_since(EPOCH).as_nanos()
}

/// Appends `key` in ISO 8601, or as a bare count of nanoseconds if it is past the calendar.
pub(super) fn write(key: Key, with_clock: bool, out: &mut Vec<u8>) {
    let moment = i64::try_from(key.div_euclid(SECOND)).ok().and_then(|seconds| {
        let since = SignedDuration::from_secs(seconds);
        let rest = SignedDuration::from_nanos(key.rem_euclid(SECOND) as i64);
        EPOCH.at(0, 0, 0, 0).checked_add(since).ok()?.checked_add(rest).ok()
    });
    let _ = match moment {
        Some(moment) if with_clock => write!(out, "{moment}"),
        Some(moment) => write!(out, "{}", moment.date()),
        None => write!(out, "{key}"),
    };
}

struct Scanner<'a>(&'a [u8]);

impl Scanner<'_> {
    /// The year (unless it follows the clock), two more numbers, and whether those could be day
    /// and month as well as month and day.
    fn date(&mut self) -> Option<(Option<i64>, i64, i64, bool)> {
        if let Some(month) = self.word(&MONTHS) {
            let day = self.skip(b".-/ ").number(1..=2)?;
            self.ordinal().skip(b",-/ ");
            let clock_first = self.0.get(..3).is_some_and(|next| next.contains(&b':'));
            let year = if clock_first { None } else { Some(self.year()?) };
            return Some((year, month, day, false));
        }
        let width = self.digits();
        let first = self.number(1..=8)?;
        if width == 8 && self.0.first() == Some(&b'T') {
            return Some((Some(first / 10_000), first / 100 % 100, first % 100, false));
        }
        let mark = *self.ordinal().0.first().filter(|mark| b"-/. ".contains(mark))?;
        let named = self.skip(&[mark, b' ']).word(&MONTHS);
        let second = named.or_else(|| self.number(1..=2).filter(|_| mark != b' '))?;
        if named.is_some() {
            self.skip(b"-/., ");
        } else {
            self.0 = self.0.strip_prefix(&[mark])?;
            self.skip(b" ");
        }
        match width {
            4 => Some((Some(first), second, self.number(1..=2)?, false)),
            // 21-11-05 is as likely to start with its year as to end with it.
            1 | 2 if named.is_none() && mark == b'-' && self.digits() == 2 => None,
            1 | 2 if named.is_some() => Some((Some(self.year()?), second, first, false)),
            1 | 2 => Some((Some(self.year()?), first, second, true)),
            _ => None,
        }
    }

    /// Two digits mean 1969 to 2068, as in POSIX.
    fn year(&mut self) -> Option<i64> {
        let short = self.number(2..=2).map(|year| year + if year < 69 { 2000 } else { 1900 });
        short.or_else(|| self.number(4..=4))
    }

    /// Nanoseconds since midnight.
    fn clock(&mut self, hour_digits: usize) -> Option<Key> {
        let (mut hour, minute, second) = if let Some(packed) = self.number(6..=6) {
            (packed / 10_000, packed / 100 % 100, Some(packed % 100))
        } else {
            let hour = self.number(1..=hour_digits)?;
            let minute = self.eat(":").then(|| self.number(2..=2))??;
            (hour, minute, if self.eat(":") { Some(self.number(2..=2)?) } else { None })
        };
        let mut nanos = 0;
        if second.is_some() && (self.eat(".") || self.eat(",")) {
            let (digits, rest) = self.0.split_at(self.digits());
            if digits.is_empty() || digits.iter().skip(9).any(|&digit| digit != b'0') {
                return None;
            }
            let padded = digits.iter().chain(&[b'0'; 9]).take(9);
            nanos = padded.fold(0, |nanos, digit| nanos * 10 + i64::from(digit - b'0'));
            self.0 = rest;
        }
        self.skip(b" ");
        let _ = self.eat("\u{202f}") || self.eat("\u{a0}");
        let afternoon = self.eat("pm") || self.eat("p.m.");
        if afternoon || self.eat("am") || self.eat("a.m.") {
            hour = (1..=12).contains(&hour).then_some(hour % 12 + 12 * i64::from(afternoon))?;
        }
        let second = second.unwrap_or(0);
        let clock = Key::from((hour * 60 + minute) * 60 + second) * SECOND + Key::from(nanos);
        (minute < 60 && second < 60).then_some(clock)
    }

    /// The offset from UTC if one is given; `None` if it is malformed.
    fn zone(&mut self) -> Option<Option<Key>> {
        self.skip(b" ");
        let mut offset = (self.eat("z") || self.eat("utc") || self.eat("gmt")).then_some(0);
        let west = self.eat("-");
        if west || self.eat("+") {
            let (hours, minutes) = match self.number(4..=4) {
                Some(packed) => (packed / 100, packed % 100),
                None => (self.number(1..=2)?, if self.eat(":") { self.number(2..=2)? } else { 0 }),
            };
            let size = (hours < 24 && minutes < 60).then_some((hours * 60 + minutes) * 60)?;
            offset = Some(Key::from(if west { -size } else { size }) * SECOND);
        }
        // A zone's name after its offset, as in `+02:00[Europe/Paris]`, adds nothing.
        if offset.is_some() && matches!(self.0, [b'[', .., b']'] | [b' ', b'(', .., b')']) {
            self.0 = &[];
        }
        Some(offset)
    }

    fn digits(&self) -> usize {
        self.0.iter().take_while(|byte| byte.is_ascii_digit()).count()
    }

    fn number(&mut self, widths: std::ops::RangeInclusive<usize>) -> Option<i64> {
        let (digits, rest) = self.0.split_at(Some(self.digits()).filter(|n| widths.contains(n))?);
        self.0 = rest;
        Some(digits.iter().fold(0, |number, digit| number * 10 + i64::from(digit - b'0')))
    }

    /// The position from 1 of the name that comes next, whole or cut to three letters or more.
    fn word(&mut self, names: &[&str]) -> Option<i64> {
        let len = self.0.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        let (word, rest) = self.0.split_at(Some(len).filter(|&len| len >= 3)?);
        let starts = |name: &&str| {
            name.as_bytes().get(..len).is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        let index = names.iter().position(starts)?;
        self.0 = rest;
        Some(index as i64 + 1)
    }

    fn ordinal(&mut self) -> &mut Self {
        if self.0.first().is_some_and(u8::is_ascii_alphabetic) {
            let _ = ["st", "nd", "rd", "th"].iter().any(|suffix| self.eat(suffix));
        }
        self
    }

    fn eat(&mut self, text: &str) -> bool {
        let next = self.0.get(..text.len());
        let found = next.is_some_and(|next| next.eq_ignore_ascii_case(text.as_bytes()));
        if found {
            self.0 = &self.0[text.len()..];
        }
        found
    }

    fn skip(&mut self, any_of: &[u8]) -> &mut Self {
        self.0 = &self.0[self.0.iter().take_while(|byte| any_of.contains(byte)).count()..];
        self
    }
}
