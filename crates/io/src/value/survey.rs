//! Settles how a column of text spells its values, from all of its cells.
//!
//! A cell has up to two *readings*: a number with a decimal point or a decimal comma, a date with
//! the month first or the day first. A [`Survey`] collects which readings each cell allows, and
//! gives a [`Spelling`] only if the evidence leaves one.

use super::big::MAX_BIG_DIGITS;
use super::date::Moment;
use super::hints::{Cell, Hints, numbers};
use super::key::ValueType;
use super::notation::{Convention, Notation};
use super::number::{Decimal, MAX_DIGITS};
use super::pattern::Reason;
use super::spelling::{Guise, Spelling};
use super::unit::Unit;
use crate::report::{Error, Place, Result, quoted};

/// What a cell is. Cells of different families cannot be compared.
#[derive(Clone, Copy, PartialEq)]
enum Family {
    Number,
    LocalTime,
    ZonedTime,
    Span,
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

/// How likely it is, by the delimiter of its file, that `1.200` is a grouped thousand.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Grouping {
    /// Between commas.
    #[default]
    Unlikely,
    /// It is a fraction among others like it, but hardly beside `999`.
    Possible,
    /// Between semicolons.
    Likely,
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
    tallies: [[Tally; 5]; 4],
    extents: [Extent; 2],
    /// The first unit, and the first that differs from it.
    units: Vec<Unit>,
    infinite: bool,
    clock: bool,
    fine: bool,
    long: bool,
    durations: bool,
    has_units: bool,
    off_midnight: bool,
    /// Whether some number cannot be a date written as digits alone.
    undated: bool,
    /// That of the file at hand, and the highest of any file that has such a cell.
    grouping_here: Grouping,
    grouping: Grouping,
    /// Whether the column goes on from one of whole numbers, which was read before.
    pub follows_integers: bool,
}

impl Survey {
    /// The evidence of a column that is known to hold big integers.
    pub fn of_long_integers() -> Self {
        Self { long: true, undated: true, ..Self::default() }
    }

    /// Says what stands between the fields of the file whose cells are added next.
    pub fn set_delimiter(&mut self, delimiter: Option<u8>) {
        self.grouping_here = match delimiter {
            Some(b',') => Grouping::Unlikely,
            Some(b';') => Grouping::Likely,
            _ => Grouping::Possible,
        };
    }

    /// Adds a cell, or says why it is no value under any reading.
    pub fn add(
        &mut self,
        text: &[u8],
        hints: &Hints,
        place: impl FnOnce() -> Place,
    ) -> Result<(), Reason> {
        let (family, fit) = self.classify(text, hints)?;
        self.count(family, fit, text, place);
        Ok(())
    }

    /// Adds the printout of a value that came with its type, whose point is in no doubt.
    pub fn add_typed(
        &mut self,
        text: &[u8],
        hints: &Hints,
        place: impl FnOnce() -> Place,
    ) -> Result<(), Reason> {
        let (family, fit) = self.classify(text, hints)?;
        self.count(
            family,
            if matches!(fit, Fit::ThreeDecimals) { Fit::Same } else { fit },
            text,
            place,
        );
        Ok(())
    }

    fn classify(&mut self, text: &[u8], hints: &Hints) -> Result<(Family, Fit), Reason> {
        Ok(match hints.cell(text)? {
            Cell::Span(span) => {
                self.durations |= !span.is_clock;
                self.has_units |= span.has_units;
                (Family::Span, Fit::Same)
            }
            Cell::Long(number) => {
                self.long = true;
                self.undated = true;
                self.measure([number; 2]);
                (Family::Number, Fit::Same)
            }
            Cell::Infinite => {
                self.infinite = true;
                self.undated = true;
                (Family::Number, Fit::Same)
            }
            Cell::Number(readings) => {
                self.measure(readings);
                self.undated = self.undated || hints.digit_date(text).is_none();
                match Fit::of(&readings) {
                    Fit::Ambiguous if text.contains(&b'.') => (Family::Number, Fit::ThreeDecimals),
                    fit => (Family::Number, fit),
                }
            }
            Cell::Moment(moment) => {
                self.clock |= moment.has_clock;
                self.off_midnight |= !moment.at_midnight;
                self.fine |= moment.readings.iter().flatten().any(|key| key % 1000 != 0);
                let family = if moment.zoned { Family::ZonedTime } else { Family::LocalTime };
                (family, Fit::of(&moment.readings))
            }
        })
    }

    fn measure(&mut self, readings: [Option<Decimal>; 2]) {
        for (reading, number) in readings.into_iter().enumerate() {
            let Some(number) = number else { continue };
            let extent = &mut self.extents[reading];
            let whole = number.whole_digits();
            extent.whole_digits = extent.whole_digits.max(whole);
            extent.scale = extent.scale.max(number.scale);
            extent.past_i64 |= whole > 18 && i64::try_from(number.floor(0).0).is_err();
            if let Some(unit) = number.unit {
                self.add_unit(unit);
            }
        }
    }

    fn add_unit(&mut self, unit: Unit) {
        if self.units.len() < 2 && !self.units.contains(&unit) {
            self.units.push(unit);
        }
    }

    fn count(&mut self, family: Family, fit: Fit, text: &[u8], place: impl FnOnce() -> Place) {
        let tally = &mut self.tallies[family as usize][fit as usize];
        tally.count += 1;
        if let Fit::ThreeDecimals = fit {
            self.grouping = self.grouping.max(self.grouping_here);
        }
        tally.first.get_or_insert_with(|| (place(), text.to_vec()));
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
        later.units.into_iter().for_each(|unit| self.add_unit(unit));
        self.infinite |= later.infinite;
        self.clock |= later.clock;
        self.fine |= later.fine;
        self.long |= later.long;
        self.durations |= later.durations;
        self.has_units |= later.has_units;
        self.off_midnight |= later.off_midnight;
        self.undated |= later.undated;
        self.grouping = self.grouping.max(later.grouping);
    }

    /// Most cells decide the family, and the rest become bad rows.
    fn family(&self) -> Family {
        let families = [Family::Span, Family::ZonedTime, Family::LocalTime, Family::Number];
        families.into_iter().max_by_key(|&family| self.size(family)).unwrap_or(Family::Number)
    }

    fn size(&self, family: Family) -> u64 {
        self.tallies[family as usize].iter().map(|tally| tally.count).sum()
    }

    fn first(&self, family: Family, fit: Fit) -> Option<&(Place, Vec<u8>)> {
        self.tallies[family as usize][fit as usize].first.as_ref()
    }

    /// What the cells that have only one reading show.
    pub fn proven(&self) -> Notation {
        let family = self.family();
        let shown =
            |fit, convention| self.first(family, fit).map_or(Convention::Unknown, |_| convention);
        let convention = shown(Fit::OnlyFirst, Convention::First)
            .join(shown(Fit::OnlySecond, Convention::Second));
        Notation::of(family != Family::Number, convention)
    }

    /// The spelling of `column`.
    pub fn settle(&self, hints: &Hints, column: &str) -> Result<Spelling> {
        let family = self.family();
        let convention = self.convention(family, hints, column)?;
        let reading = convention.reading().or(hints.reading(family != Family::Number)).unwrap_or(0);
        let Extent { whole_digits, scale, past_i64 } = self.extents[reading];
        let value_type = match family {
            Family::Number if let [one, another] = self.units[..] => {
                let first = self.tallies[0].iter().find_map(|tally| tally.first.as_ref());
                let file = first.map_or("", |(place, _)| &place.origin.name);
                return Err(Error::data(format!(
                    "{file}, column {column}: the values have different currencies or units, \
                     {one} and {another}, which cannot be compared; convert them to one"
                )));
            }
            Family::Number if !self.undated && self.size(family) > 0 => ValueType::Date,
            Family::Number
                if self.long
                    && scale == 0
                    && !self.infinite
                    && whole_digits <= MAX_BIG_DIGITS as i32 =>
            {
                ValueType::BigInteger
            }
            Family::Span if self.durations => ValueType::Duration,
            Family::Span => ValueType::TimeOfDay,
            Family::Number if self.infinite || whole_digits + scale > MAX_DIGITS => {
                ValueType::Float64
            }
            Family::Number if scale == 0 && !past_i64 => ValueType::Integer,
            Family::Number => ValueType::Decimal { scale: scale as u8 },
            Family::LocalTime if !self.clock => ValueType::Date,
            _ => ValueType::Time {
                zoned: family == Family::ZonedTime,
                fine: self.fine,
                implied_utc: false,
            },
        };
        let guise = match family {
            Family::Span if self.has_units => Guise::Lengths,
            Family::LocalTime | Family::ZonedTime if !self.off_midnight => Guise::Days,
            _ => Guise::Plain,
        };
        Ok(Spelling {
            value_type,
            guise,
            reading,
            convention,
            unit: self.units.first().copied().filter(|_| family == Family::Number),
            warning: self.regrouped(hints, column),
            hints: hints.clone(),
            big_values: Vec::new(),
        })
    }

    /// The user's choice counts first, then the column's own cells, then the graph's others.
    fn convention(&self, family: Family, hints: &Hints, column: &str) -> Result<Convention> {
        let of_times = family != Family::Number;
        if self.tallies[family as usize][1..].iter().all(|tally| tally.count == 0) {
            return Ok(Convention::Unknown);
        }
        if let Some(reading) = hints.reading(of_times) {
            return Ok(Convention::of(reading));
        }
        let known = self.proven().or(hints.usual).get(of_times);
        if known.reading().is_some() {
            return Ok(known);
        }
        let has_integers = self.follows_integers || self.first(family, Fit::Same).is_some();
        let may_be_grouped = known == Convention::Mixed
            || self.grouping == Grouping::Likely
            || self.grouping == Grouping::Possible && has_integers;
        let three_decimals = self.first(family, Fit::ThreeDecimals).filter(|_| may_be_grouped);
        let ambiguous = self.first(family, Fit::Ambiguous).or(three_decimals);
        self.refusal(family, ambiguous, column).map_or(Ok(Convention::Presumed), Err)
    }

    /// Between commas, `1.200` would be a fraction but for the graph's other numbers.
    fn regrouped(&self, hints: &Hints, column: &str) -> Option<String> {
        let (place, text) = self.first(Family::Number, Fit::ThreeDecimals)?;
        let is_open = self.proven().numbers == Convention::Unknown;
        (is_open && self.grouping == Grouping::Unlikely && hints.regroups(text)).then(|| {
            format!(
                "{place}, column {column}: {} is read as {}, since the graph's other numbers have \
                 decimal commas; choose with --decimal-comma or --decimal-point",
                quoted(text),
                show(text, Family::Number, 1)
            )
        })
    }

    /// For a column that has cells of both readings, or an `ambiguous` one.
    fn refusal(
        &self,
        family: Family,
        ambiguous: Option<&(Place, Vec<u8>)>,
        column: &str,
    ) -> Option<Error> {
        let [first, second] = [Fit::OnlyFirst, Fit::OnlySecond].map(|fit| self.first(family, fit));
        let (names, cure) = match family {
            Family::Number => (
                ["with a decimal point", "with a decimal comma"],
                "pass --decimal-point or --decimal-comma",
            ),
            _ => (
                ["month-first", "day-first"],
                "pass --date-format month-first or --date-format day-first",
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
            _ => return None,
        };
        Some(Error::data(format!("{problem}; {cure}")))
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
