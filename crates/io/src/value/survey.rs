//! Settles how a column of text spells its values, from all of its cells.
//!
//! A cell has up to two *readings*: a number with a decimal point or a decimal comma, a date with
//! the month first or the day first. A [`Survey`] collects which readings each cell allows, and
//! gives a [`Spelling`] only if the evidence leaves one.

use super::date::Moment;
use super::key::{Key, ValueType, float_key};
use super::number::{Decimal, MAX_DIGITS, infinity};
use crate::report::{Error, Place, Result, quoted};

/// What the user said about the spelling of values.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pattern: Option<String>,
    /// The reading of numbers, and of dates, where the user has chosen it.
    readings: [Option<usize>; 2],
}

impl Hints {
    /// Takes `--date-format` and `--decimal-comma`.
    pub fn new(date_format: Option<&str>, decimal_comma: Option<bool>) -> Result<Self> {
        let (pattern, dates) = match date_format {
            None => (None, None),
            Some("month-first") => (None, Some(0)),
            Some("day-first") => (None, Some(1)),
            Some(pattern) if pattern.contains('%') => (Some(pattern.to_owned()), None),
            Some(other) => {
                return Err(Error::usage(format!(
                    "--date-format {} is not day-first, month-first or a pattern such as \
                     '%d/%m/%Y %H:%M'",
                    quoted(other)
                )));
            }
        };
        Ok(Self { pattern, readings: [decimal_comma.map(usize::from), dates] })
    }

    /// Whether a cell of digits is a date (`%Y%m%d`) rather than a number.
    pub(crate) fn has_pattern(&self) -> bool {
        self.pattern.is_some()
    }

    /// The reading of numbers or of times, if the user has chosen it.
    pub(super) fn reading(&self, of_times: bool) -> Option<usize> {
        self.readings[usize::from(of_times)]
    }

    pub(super) fn moment(&self, text: &[u8]) -> Option<Moment> {
        match &self.pattern {
            Some(pattern) => Moment::parse_with(pattern, text),
            None => Moment::parse(text),
        }
    }

    fn cell(&self, text: &[u8]) -> Result<Cell, &'static str> {
        if self.has_pattern() {
            return self.moment(text).map(Cell::Moment).ok_or("does not match --date-format");
        }
        let numbers = numbers(text);
        if numbers != [None; 2] {
            return Ok(Cell::Number(numbers));
        }
        let cell = self.moment(text).map(Cell::Moment).or(infinity(text).map(|_| Cell::Infinite));
        cell.ok_or(if text.iter().filter(|byte| byte.is_ascii_digit()).count() > 38 {
            "has more than 38 digits"
        } else {
            "is neither a number nor a known spelling of a date (see --date-format)"
        })
    }
}

/// A number's reading with a decimal point, and with a decimal comma.
pub(super) fn numbers(text: &[u8]) -> [Option<Decimal>; 2] {
    let first = Decimal::parse(text, b'.');
    let has_mark = text.iter().any(|byte| matches!(byte, b'.' | b','));
    [first, if has_mark { Decimal::parse(text, b',') } else { first }]
}

pub(crate) fn looks_like_value(text: &[u8]) -> bool {
    matches!(Hints::default().cell(text), Ok(Cell::Number(_) | Cell::Moment(_)))
}

pub(crate) fn looks_like_date(text: &[u8]) -> bool {
    Moment::parse(text).is_some()
}

enum Cell {
    Number([Option<Decimal>; 2]),
    Infinite,
    Moment(Moment),
}

/// What a cell is. Cells of different families cannot be compared.
#[derive(Clone, Copy, PartialEq)]
enum Family {
    Number,
    LocalTime,
    ZonedTime,
}

/// Which readings a cell allows.
#[derive(Clone, Copy)]
enum Fit {
    Same,
    OnlyFirst,
    OnlySecond,
    /// `1,234` or `03/04/2022`.
    Ambiguous,
    /// `1.234`, which outside some countries is hardly ambiguous.
    ThreeDecimals,
}

impl Fit {
    fn of<T: PartialEq>(readings: &[Option<T>; 2]) -> Self {
        match readings {
            [Some(_), None] => Self::OnlyFirst,
            [None, _] => Self::OnlySecond,
            [a, b] if a == b => Self::Same,
            _ => Self::Ambiguous,
        }
    }
}

/// How many cells were of some sort, and the first of them.
#[derive(Clone, Default)]
struct Tally {
    count: u64,
    first: Option<(Place, Vec<u8>)>,
}

/// The room that the numbers need under one reading.
#[derive(Clone, Copy, Default)]
struct Extent {
    whole_digits: i32,
    scale: i32,
    past_i64: bool,
}

/// The evidence of a column's cells.
#[derive(Clone, Default)]
pub(crate) struct Survey {
    tallies: [[Tally; 5]; 3],
    extents: [Extent; 2],
    units: u16,
    infinite: bool,
    clock: bool,
    fine: bool,
}

impl Survey {
    /// Adds a cell, or says why it is no value under any reading.
    pub fn add(
        &mut self,
        text: &[u8],
        hints: &Hints,
        place: impl FnOnce() -> Place,
    ) -> Result<(), &'static str> {
        let (family, fit) = match hints.cell(text)? {
            Cell::Infinite => {
                self.infinite = true;
                (Family::Number, Fit::Same)
            }
            Cell::Number(readings) => {
                for (extent, number) in self.extents.iter_mut().zip(readings) {
                    let Some(number) = number else { continue };
                    let whole = number.whole_digits();
                    extent.whole_digits = extent.whole_digits.max(whole);
                    extent.scale = extent.scale.max(number.scale);
                    extent.past_i64 |= whole > 18 && i64::try_from(number.floor(0).0).is_err();
                    self.units |= number.unit;
                }
                match Fit::of(&readings) {
                    Fit::Ambiguous if text.contains(&b'.') => (Family::Number, Fit::ThreeDecimals),
                    fit => (Family::Number, fit),
                }
            }
            Cell::Moment(moment) => {
                self.clock |= moment.has_clock;
                self.fine |= moment.readings.iter().flatten().any(|key| key % 1000 != 0);
                let family = if moment.zoned { Family::ZonedTime } else { Family::LocalTime };
                (family, Fit::of(&moment.readings))
            }
        };
        let tally = &mut self.tallies[family as usize][fit as usize];
        tally.count += 1;
        tally.first.get_or_insert_with(|| (place(), text.to_vec()));
        Ok(())
    }

    /// Adds the evidence of later cells.
    pub fn merge(&mut self, later: Survey) {
        let tallies = self.tallies.iter_mut().flatten();
        for (tally, later) in tallies.zip(later.tallies.into_iter().flatten()) {
            tally.count += later.count;
            tally.first = tally.first.take().or(later.first);
        }
        for (extent, later) in self.extents.iter_mut().zip(later.extents) {
            extent.whole_digits = extent.whole_digits.max(later.whole_digits);
            extent.scale = extent.scale.max(later.scale);
            extent.past_i64 |= later.past_i64;
        }
        self.units |= later.units;
        self.infinite |= later.infinite;
        self.clock |= later.clock;
        self.fine |= later.fine;
    }

    /// The spelling of `column`. `delimiter` is that of its file, if it has one.
    pub fn settle(&self, hints: &Hints, column: &str, delimiter: Option<u8>) -> Result<Spelling> {
        // Most cells decide the family, and the rest become bad rows.
        let size = |family: &Family| -> u64 {
            self.tallies[*family as usize].iter().map(|tally| tally.count).sum()
        };
        let families = [Family::ZonedTime, Family::LocalTime, Family::Number];
        let family = families.into_iter().max_by_key(size).unwrap_or(Family::Number);
        let reading = match hints.reading(family != Family::Number) {
            Some(reading) => reading,
            None => self.reading(family, column, delimiter)?,
        };
        let Extent { whole_digits, scale, past_i64 } = self.extents[reading];
        let value_type = match family {
            Family::Number if self.units.count_ones() > 1 => {
                let first = self.tallies[0].iter().find_map(|tally| tally.first.as_ref());
                let file = first.map_or("", |(place, _)| &place.origin.name);
                return Err(Error::data(format!(
                    "{file}, column {column}: the values have different currencies or units, \
                     which cannot be compared; convert them to one"
                )));
            }
            Family::Number if self.infinite || whole_digits + scale > MAX_DIGITS => {
                ValueType::Float64
            }
            Family::Number if scale == 0 && !past_i64 => ValueType::Integer,
            Family::Number => ValueType::Decimal { scale: scale as u8 },
            Family::LocalTime if !self.clock => ValueType::Date,
            _ => ValueType::Time { zoned: family == Family::ZonedTime, fine: self.fine },
        };
        let had_choice = self.tallies[family as usize][1..].iter().any(|tally| tally.count > 0);
        Ok(Spelling { value_type, reading, had_choice, hints: hints.clone() })
    }

    fn reading(&self, family: Family, column: &str, delimiter: Option<u8>) -> Result<usize> {
        let [same, first, second, ambiguous, three_decimals] =
            self.tallies[family as usize].each_ref().map(|tally| tally.first.as_ref());
        // 1.200 beside 999 is likely a grouped thousand, unless the file is plainly not written
        // with decimal commas. 1.200 among others like it is a fraction, unless it plainly is.
        let dubious = delimiter == Some(b';') || same.is_some() && delimiter != Some(b',');
        let ambiguous = ambiguous.or(three_decimals.filter(|_| dubious));
        let (names, cure) = match family {
            Family::Number => (
                ["with a decimal point", "with a decimal comma"],
                "pass --decimal-point or --decimal-comma",
            ),
            _ => (
                ["month-first", "day-first"],
                "pass --date-format month-first, --date-format day-first, or a pattern such as \
                 --date-format '%d/%m/%Y'",
            ),
        };
        let problem = match (first, second, ambiguous) {
            (Some((place, a)), Some((other, b)), _) => format!(
                "{place}, column {column}: {} can only be read {}, but {} ({other}) only {}",
                quoted(a),
                names[0],
                quoted(b),
                names[1]
            ),
            (None, None, Some((place, text))) => {
                let [a, b] = [0, 1].map(|reading| show(text, family, reading));
                format!(
                    "{place}, column {column}: {} is {a} read {} and {b} read {}, and no row \
                     settles which",
                    quoted(text),
                    names[0],
                    names[1]
                )
            }
            _ => return Ok(usize::from(second.is_some())),
        };
        Err(Error::data(format!("{problem}; {cure}")))
    }
}

/// One reading of an ambiguous cell.
fn show(text: &[u8], family: Family, reading: usize) -> String {
    let shown = match family {
        Family::Number => numbers(text)[reading].map(|number| number.to_float::<f64>().to_string()),
        _ => Moment::parse(text).and_then(|it| Some(ValueType::Date.show(it.readings[reading]?))),
    };
    shown.unwrap_or_default()
}

/// How a column is to be read.
#[derive(Clone, Debug)]
pub(crate) struct Spelling {
    pub value_type: ValueType,
    reading: usize,
    had_choice: bool,
    hints: Hints,
}

impl Spelling {
    /// The key of a cell, or why it does not fit the column.
    pub fn key(&self, text: &[u8]) -> Result<Key, &'static str> {
        if self.value_type.is_time() {
            let moment = self.hints.moment(text).ok_or("is not a date, as the column's are")?;
            let zoned = matches!(self.value_type, ValueType::Time { zoned: true, .. });
            return match (moment.zoned, zoned) {
                (false, true) => Err("has no time zone, but the column's other times have one"),
                (true, false) => Err("has a time zone, but the column's other times have none"),
                _ => moment.readings[self.reading].ok_or("has day and month the other way round"),
            };
        }
        let Some(number) = Decimal::parse(text, b".,"[self.reading]) else {
            return infinity(text).map(float_key).ok_or("is not a number as the column has them");
        };
        match self.value_type {
            ValueType::Integer => Ok(number.floor(0).0),
            ValueType::Decimal { scale } => Ok(number.floor(scale).0),
            _ => number.as_printed_float().map(float_key).ok_or(
                "cannot be compared exactly: the column spans more than 38 digits, and this is \
                 too precise for a float",
            ),
        }
    }

    /// The user's hints, completed by what the survey found.
    pub fn hints(&self) -> Hints {
        let mut hints = self.hints.clone();
        if self.had_choice {
            hints.readings[usize::from(self.value_type.is_time())] = Some(self.reading);
        }
        hints
    }

    pub fn has_decimal_comma(&self) -> bool {
        !self.value_type.is_time() && self.reading == 1
    }

    /// The reading, where it is worth telling the user.
    pub fn remark(&self) -> Option<&'static str> {
        match (self.value_type.is_time(), self.reading) {
            _ if !self.had_choice => None,
            (true, 0) => Some("month first"),
            (true, _) => Some("day first"),
            (false, reading) => (reading == 1).then_some("decimal comma"),
        }
    }
}
