//! A settled way to read the cells of a column.

use super::big::Big;
use super::hints::Hints;
use super::key::{Key, ValueType, float_key};
use super::notation::{Convention, Notation};
use super::number::{Decimal, infinity};
use super::unit::Unit;

/// What the way in which times are written says of them, beyond their type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Guise {
    Plain,
    /// All are at midnight by their own clocks.
    Days,
    /// Some have units, so they are no times of day.
    Lengths,
}

/// How a column is to be read.
#[derive(Clone, Debug)]
pub(crate) struct Spelling {
    pub value_type: ValueType,
    pub guise: Guise,
    pub(super) reading: usize,
    /// How sure the reading is. It is unknown if it makes no difference to any cell.
    pub(super) convention: Convention,
    pub unit: Option<Unit>,
    /// What the user should hear of the reading.
    pub warning: Option<String>,
    pub(super) hints: Hints,
    /// The distinct values in rising order, if they are big integers. The caller collects them.
    pub big_values: Vec<Big>,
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
        if self.value_type.is_span() {
            return Ok(self
                .hints
                .span(text)
                .ok_or("is not a time, as the column's other cells are")?
                .nanos);
        }
        if self.value_type == ValueType::BigInteger {
            let place = self.big(text).and_then(|big| self.big_values.binary_search(&big).ok());
            return Ok(
                place.ok_or("is not a whole number, as the column's other cells are")? as Key
            );
        }
        let Some(number) = Decimal::parse(text, b".,"[self.reading]) else {
            if Big::parse_long(text).is_some() {
                return Err("has more than 38 digits, which only a column of whole numbers may");
            }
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

    /// A cell of a column of big integers.
    pub fn big(&self, text: &[u8]) -> Option<Big> {
        Big::parse_long(text).or_else(|| {
            let (floor, is_exact) = Big::floor(Decimal::parse(text, b".,"[self.reading])?);
            is_exact.then_some(floor)
        })
    }

    /// The user's hints, completed by what the survey found.
    pub fn hints(&self) -> Hints {
        let mut hints = self.hints.clone();
        if self.had_choice() {
            hints.readings[usize::from(self.value_type.is_time())] = Some(self.reading);
        }
        hints
    }

    fn had_choice(&self) -> bool {
        self.convention != Convention::Unknown
    }

    /// What the column adds to what is known of the graph's notation.
    pub fn notation(&self) -> Notation {
        Notation::of(self.value_type.is_time(), self.convention)
    }

    pub fn has_decimal_comma(&self) -> bool {
        self.value_type.is_number() && self.reading == 1
    }

    /// The reading, where it is worth telling the user.
    pub fn remark(&self) -> Option<&'static str> {
        match (self.value_type.is_time(), self.reading) {
            _ if !self.had_choice() => None,
            (true, 0) => Some("month first"),
            (true, _) => Some("day first"),
            (false, reading) => (reading == 1).then_some("decimal comma"),
        }
    }
}
