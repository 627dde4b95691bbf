//! What the user said about the spelling of values, and what one cell can be under that.

use std::cmp::Ordering;

use super::big::{Big, MAX_BIG_DIGITS};
use super::date::Moment;
use super::key::ValueType;
use super::notation::{Convention, Notation};
use super::number::{Decimal, infinity};
use super::pattern::{Matched, Pattern, Reason};
use super::span::Span;
use super::unit::Unit;
use crate::report::{Error, Result, quoted};

/// `--date-format` and `--decimal-comma`.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pattern: Option<Pattern>,
    /// The reading of numbers, and of dates, where it has been chosen.
    pub(super) readings: [Option<usize>; 2],
    /// How the graph's other cells are written. It decides what these leave in doubt.
    pub(crate) usual: Notation,
    expected: Expected,
}

/// What the cells of a column may be.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Expected {
    #[default]
    Value,
    Number,
    /// A number, or a length of time.
    Length,
}

pub(super) enum Cell {
    Number([Option<Decimal>; 2]),
    /// An integer that no key can hold. It is a [`Decimal`] too if it ends in enough zeros.
    Long(Option<Decimal>),
    Infinite,
    Moment(Moment),
    Span(Span),
}

impl Hints {
    /// Takes the two options.
    pub fn new(date_format: Option<&str>, decimal_comma: Option<bool>) -> Result<Self> {
        let (pattern, dates) = match date_format {
            None => (None, None),
            Some("month-first") => (None, Some(0)),
            Some("day-first") => (None, Some(1)),
            Some(format) => {
                let unknown = || {
                    Error::usage(format!(
                        "--date-format {} is not day-first, month-first, unix, unix-ms, unix-us, \
                     unix-ns or a pattern such as '%d/%m/%Y %H:%M'",
                        quoted(format)
                    ))
                };
                (Some(Pattern::new(format).ok_or_else(unknown)?), None)
            }
        };
        Ok(Self {
            pattern,
            readings: [decimal_comma.map(usize::from), dates],
            usual: Notation::default(),
            expected: Expected::Value,
        })
    }

    /// The hints for a column that the date format does not describe.
    pub(crate) fn undated(&self, expected: Expected) -> Self {
        Self { pattern: None, readings: [self.reading(false), None], usual: self.usual, expected }
    }

    /// Whether `text` is a date or a timestamp.
    pub(crate) fn is_moment(&self, text: &[u8]) -> bool {
        self.moment(text).is_some()
    }

    /// Whether cells of this type have to be read as text: numbers may turn out to be dates, and
    /// what is not expected is refused cell by cell.
    pub(crate) fn rereads(&self, value_type: ValueType) -> bool {
        let is_expected = match self.expected {
            Expected::Value => true,
            Expected::Number => value_type.is_number(),
            Expected::Length => !value_type.is_time(),
        };
        !is_expected
            || self.pattern.is_some() && value_type.is_number()
            || self.reading(true).is_some() && value_type == ValueType::Integer
    }

    /// The reading of numbers or of times, if it has been chosen.
    pub(super) fn reading(&self, of_times: bool) -> Option<usize> {
        self.readings[usize::from(of_times)]
    }

    /// The reading of a lone cell that has two.
    pub(super) fn tie_break(&self, of_times: bool) -> Option<usize> {
        self.reading(of_times).or(self.usual.get(of_times).reading())
    }

    /// What the user has chosen.
    pub(crate) fn chosen(&self) -> Notation {
        let [numbers, dates] = self.readings.map(|it| it.map(Convention::of).unwrap_or_default());
        Notation { numbers, dates }
    }

    /// Whether `text` is a number such as `1.500` whose point only the graph's other cells make a
    /// mark of thousands.
    pub(crate) fn regroups(&self, text: &[u8]) -> bool {
        let is_ambiguous = matches!(numbers(text), [Some(a), Some(b)] if a != b);
        let is_usual = self.reading(false).is_none() && self.usual.numbers == Convention::Second;
        is_usual && is_ambiguous && text.contains(&b'.')
    }

    pub(super) fn moment(&self, text: &[u8]) -> Option<Moment> {
        match self.pattern.as_ref().map(|pattern| pattern.parse(text)) {
            Some(Ok(Matched::Moment(moment))) => Some(moment),
            Some(_) => None,
            None => Moment::parse(text).or_else(|| self.digit_date(text)),
        }
    }

    /// Digits alone are a date only where the user has said in which order.
    pub(super) fn digit_date(&self, text: &[u8]) -> Option<Moment> {
        Moment::of_digits(text, self.reading(true)?)
    }

    pub(super) fn span(&self, text: &[u8]) -> Option<Span> {
        match self.pattern.as_ref().map(|pattern| pattern.parse(text)) {
            Some(Ok(Matched::Span(span))) => Some(span),
            _ => Span::parse(text),
        }
    }

    pub(super) fn cell(&self, text: &[u8]) -> Result<Cell, Reason> {
        if let Some(pattern) = &self.pattern {
            return pattern.parse(text).map(|matched| match matched {
                Matched::Moment(moment) => Cell::Moment(moment),
                Matched::Span(span) => Cell::Span(span),
            });
        }
        let numbers = numbers(text);
        if Big::parse_long(text).is_some() {
            return Ok(Cell::Long(numbers[0]));
        }
        if numbers != [None; 2] {
            return Ok(Cell::Number(numbers));
        }
        let span = || Span::parse(text).map(Cell::Span);
        let (cell, otherwise) = match self.expected {
            Expected::Value => (
                Moment::parse(text).map(Cell::Moment).or_else(span),
                "is neither a number nor a known spelling of a date (see --date-format)",
            ),
            Expected::Number => (None, "is not a number"),
            Expected::Length => (span(), "is not a duration such as 90, 1h30m or 01:30:00"),
        };
        cell.or(infinity(text).map(|_| Cell::Infinite)).ok_or_else(|| {
            match text.iter().filter(|byte| byte.is_ascii_digit()).count() {
                0..=38 => otherwise.into(),
                _ => format!("has more than 38 digits, or {MAX_BIG_DIGITS} for a whole number")
                    .into(),
            }
        })
    }
}

/// A number's reading with a decimal point, and with a decimal comma.
pub(super) fn numbers(text: &[u8]) -> [Option<Decimal>; 2] {
    let first = Decimal::parse(text, b'.');
    let has_mark = text.iter().any(|byte| matches!(byte, b'.' | b','));
    [first, if has_mark { Decimal::parse(text, b',') } else { first }]
}

/// How a number compares with zero.
pub(crate) fn sign_of(text: &[u8]) -> Option<Ordering> {
    let number = numbers(text).into_iter().flatten().next().map(|it| it.digits.cmp(&0));
    number.or_else(|| Big::parse_long(text).map(|long| long.cmp(&Big::zero())))
}

/// The currency beside a number.
pub(crate) fn unit_of(text: &[u8]) -> Option<Unit> {
    numbers(text).into_iter().flatten().find_map(|number| number.unit)
}

/// Whether a cell is a number or a date.
pub(crate) fn looks_like_number_or_date(text: &[u8]) -> bool {
    matches!(Hints::default().cell(text), Ok(Cell::Number(_) | Cell::Long(_) | Cell::Moment(_)))
}

/// Whether it is one of those or a clock's reading. A duration such as `3d` is as likely an id.
pub(crate) fn looks_like_value(text: &[u8]) -> bool {
    looks_like_number_or_date(text) || Span::parse(text).is_some_and(|span| span.is_clock)
}

/// Whether it can be read as a value at all.
pub(crate) fn can_be_value(text: &[u8], hints: &Hints) -> bool {
    hints.cell(text).is_ok()
}

pub(crate) fn looks_like_date(text: &[u8]) -> bool {
    Moment::parse(text).is_some()
}
