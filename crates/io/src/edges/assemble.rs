//! Makes the edges' payload of the columns that were read.
//!
//! Each column is settled by itself. Then a date and a time of day become a timestamp, a duration
//! becomes an end, and each part of the end is brought to the scale of that part of the value.

use super::block::{Block, Flaw};
use super::payload::Payload;
use super::rescale::{Scaled, common_scale, rescale};
use super::schema::EdgeSchema;
use super::sheet::{Cues, Settled, Sheet};
use crate::options::Role;
use crate::reading::{Quantity, Reading};
use crate::report::{Error, Result};
use crate::value::{
    Column, Convention, DAY, Expected, Guise, Hints, Key, Notation, Scale, Survey, ValueType,
};

/// What the columns of the files turned out to be.
pub(super) struct Assembled {
    pub payload: Payload,
    /// What each of the schema's measures was read as, in words.
    pub descriptions: Vec<String>,
    /// The notation and the units of their cells.
    pub reading: Reading,
}

/// Leaves the blocks of `sheet` with the columns of the payload. What their own cells leave in
/// doubt is read in the `earlier` notation.
pub(super) fn assemble(
    sheet: &mut Sheet<'_>,
    schema: &EdgeSchema,
    surveys: Vec<Survey>,
    earlier: Notation,
) -> Result<Assembled> {
    let mut assembly = Assembly { sheet, schema, scales: Vec::new(), guises: Vec::new() };
    let (descriptions, reading) = assembly.settle_each(surveys, earlier)?;
    let [mut values, mut ends, durations, amounts] =
        [Role::Value, Role::End, Role::Duration, Role::Amount].map(|role| {
            let columns = 0..schema.measures.len();
            columns.filter(|&column| schema.measures[column].role == role).collect::<Vec<_>>()
        });

    for column in (0..schema.measures.len()).filter(|&it| schema.measures[it].is_unsigned) {
        assembly.drop_sign(column)?;
    }
    assembly.join_dates_and_clocks(&mut values, &mut ends)?;
    if let &[duration] = &durations[..] {
        assembly.add_duration(values[0], duration)?;
        ends.push(duration);
    }
    assembly.align_ends(&values, &mut ends)?;

    let Assembly { sheet, scales, .. } = assembly;
    let mut chosen = [&values[..], &ends, &amounts].concat();
    chosen.extend(schema.label.as_ref().map(|_| schema.measures.len()));
    for block in &mut sheet.blocks {
        block.columns = chosen.iter().map(|&column| block.columns[column].clone()).collect();
    }
    let payload = Payload {
        parts: values.iter().map(|&column| scales[column].clone()).collect(),
        has_ends: !ends.is_empty(),
        amount: amounts.first().map(|&column| scales[column].clone()),
        has_labels: schema.label.is_some(),
    };
    Ok(Assembled { payload, descriptions, reading })
}

/// The blocks while their columns are still those of the schema's measures, and then the label.
pub(super) struct Assembly<'a, 'b> {
    pub sheet: &'a mut Sheet<'b>,
    schema: &'a EdgeSchema,
    pub scales: Vec<Scale>,
    pub guises: Vec<Guise>,
}

impl<'a> Assembly<'a, '_> {
    pub fn type_of(&self, column: usize) -> ValueType {
        self.scales[column].value_type
    }

    pub fn label(&self, column: usize) -> &'a str {
        &self.schema.measures[column].column.label
    }

    /// How a message names a column of the file.
    pub fn about(&self, column: usize) -> String {
        format!("{}, column {}", self.schema.file, self.label(column))
    }

    fn cues<'c>(&self, column: usize, hints: &'c Hints) -> Cues<'c>
    where
        'a: 'c,
    {
        Cues { file: &self.schema.file, label: self.label(column), hints }
    }

    /// Settles every column, and says what each was read as.
    fn settle_each(
        &mut self,
        mut surveys: Vec<Survey>,
        earlier: Notation,
    ) -> Result<(Vec<String>, Reading)> {
        let measures = &self.schema.measures;
        surveys.resize_with(measures.len(), Survey::default);
        let proven = surveys.iter().map(Survey::proven).fold(Notation::default(), Notation::join);
        let (mut descriptions, mut reading) = (Vec::new(), Reading::default());
        for (column, (measure, survey)) in measures.iter().zip(surveys).enumerate() {
            let mut hints = measure.hints.clone();
            // One writer may spell floats with a comma and decimals with a point, as pandas does.
            hints.usual = Notation { numbers: earlier.numbers, ..proven.or(earlier) };
            let cues = self.cues(column, &hints);
            let Settled { scale, guise, remark, notation, unit } =
                self.sheet.settle(column, survey, &cues)?;
            let remark = remark.map(|remark| format!(", {remark}")).unwrap_or_default();
            descriptions.push(format!("{}{remark}", scale.value_type));
            if [notation.numbers, proven.numbers] == [Convention::Presumed, Convention::Second] {
                self.sheet.progress.warn(&format!(
                    "{}: numbers such as 1.500 are read as fractions, though another column has \
                     decimal commas; if they are thousands, pass --decimal-comma",
                    self.about(column)
                ));
            }
            reading.notation = reading.notation.join(notation.or(hints.chosen()));
            if column == 0 || measure.role == Role::Amount {
                let quantity = if column == 0 { Quantity::Value } else { Quantity::Amount };
                reading.units[quantity as usize] = unit.map(|unit| unit.name().to_owned());
            }
            self.scales.push(scale);
            self.guises.push(guise);
        }
        Ok((descriptions, reading))
    }

    /// Reads a column of numbers again from their printouts, as exact ones if they can be.
    fn make_exact(&mut self, column: usize, survey: Survey) -> Result<()> {
        let hints = Hints::new(None, Some(false))?.undated(Expected::Number);
        let cues = self.cues(column, &hints);
        self.scales[column] = self.sheet.respell(column, survey, &cues)?.scale;
        Ok(())
    }

    fn drop_sign(&mut self, column: usize) -> Result<()> {
        let scale = self.scales[column].clone();
        if scale.value_type == ValueType::BigInteger {
            let size = |key, _| Ok(scale.domain().show(key).trim_start_matches('-').to_owned());
            self.sheet
                .derive(column, [column; 2], size, |sizes| Column::Texts(sizes.iter().collect()))?;
            return self.make_exact(column, Survey::of_long_integers());
        }
        let keys = |keys| Column::Values(scale.value_type, keys);
        self.sheet.derive(column, [column; 2], |key, _| Ok(key.abs()), keys)?;
        self.widen_if_need_be(column)
    }

    fn widen_if_need_be(&mut self, column: usize) -> Result<()> {
        let is_too_large = |key| i64::try_from(key).is_err();
        if self.type_of(column) == ValueType::Integer && self.sheet.any(column, is_too_large)? {
            self.scales[column] = ValueType::Decimal { scale: 0 }.into();
        }
        Ok(())
    }

    /// Puts the sum of two columns of the type `value_type` `into` one.
    fn add(&mut self, into: usize, terms: [usize; 2], value_type: ValueType) -> Result<()> {
        self.reject_overflows(terms, |a, b| value_type.sum(a, b).is_some())?;
        let sum = |a, b| Ok(value_type.sum(a, b).unwrap_or_default());
        self.sheet.derive(into, terms, sum, |keys| Column::Values(value_type, keys))?;
        self.scales[into] = value_type.into();
        Ok(())
    }

    /// Drops, as bad, the rows of two columns whose sum does not pass `fits`.
    fn reject_overflows(
        &mut self,
        terms: [usize; 2],
        fits: impl Fn(Key, Key) -> bool + Sync,
    ) -> Result<()> {
        let (label, domain) = (self.label(terms[1]), self.scales[terms[1]].domain());
        self.sheet.reject(label, |block| {
            let (left, right) = (block.keys(terms[0])?, block.keys(terms[1])?);
            let too_large = (0..left.len()).filter(|&at| !fits(left.get(at), right.get(at)));
            let flaw = |index| Flaw {
                index,
                text: domain.show(right.get(index)).into(),
                why: "is too large to be added to the value".into(),
            };
            Ok(too_large.map(flaw).collect())
        })
    }

    /// Puts the sum of a column of times and one of nanoseconds `into` one of them.
    pub fn add_nanos(&mut self, into: usize, terms: [usize; 2]) -> Result<()> {
        self.add(into, terms, self.type_of_sum(terms)?)
    }

    pub fn type_of_sum(&self, [time, length]: [usize; 2]) -> Result<ValueType> {
        let is_finer = self.sheet.any(length, |nanos| nanos % 1000 != 0)?;
        Ok(match self.type_of(time) {
            ValueType::Date => ValueType::Time { zoned: false, fine: is_finer, implied_utc: false },
            ValueType::Time { zoned, fine, implied_utc } => {
                ValueType::Time { zoned, fine: fine || is_finer, implied_utc }
            }
            span => span,
        })
    }

    /// Turns the column of durations into the ends' first part.
    fn add_duration(&mut self, value: usize, duration: usize) -> Result<()> {
        let scale = self.scales[duration].clone();
        let zero = scale.domain().first_not_negative();
        self.sheet.reject(self.label(duration), |block| {
            let keys = block.keys(duration)?;
            let negative = keys.iter().enumerate().filter(|&(_, key)| key < zero);
            let why = "is negative, so the edge would end before its value";
            let flaw = |(index, key)| Flaw {
                index,
                text: scale.domain().show(key).into(),
                why: why.into(),
            };
            Ok(negative.map(flaw).collect())
        })?;
        if self.type_of(value).is_number() {
            return self.add_numbers(value, duration);
        }
        if scale.value_type.is_number() {
            let about = self.about(duration);
            if let Some(doubt) = &self.schema.doubts.not_seconds {
                self.sheet.progress.warn(&format!(
                    "{about}: the durations are taken as seconds, though {doubt}; if they are \
                     not, convert them, or write their unit as in 90ms"
                ));
            }
            let nanos = |seconds, _| {
                let too_long = || {
                    let shown = scale.domain().show(seconds);
                    Error::data(format!("{about}: {shown} seconds is too long; correct it"))
                };
                scale.domain().nanos_of_seconds(seconds).ok_or_else(too_long)
            };
            let column = |keys| Column::Values(ValueType::Duration, keys);
            self.sheet.derive(duration, [duration; 2], nanos, column)?;
        }
        let stays_a_date = self.type_of(value) == ValueType::Date
            && !self.sheet.any(duration, |nanos| nanos % DAY != 0)?;
        match stays_a_date {
            true => self.add(duration, [value, duration], ValueType::Date),
            false => self.add_nanos(duration, [value, duration]),
        }
    }

    fn add_numbers(&mut self, value: usize, duration: usize) -> Result<()> {
        if self.type_of(duration).is_span() && self.sheet.has_edges() {
            return Err(Error::data(format!(
                "{}: the values are numbers, so a duration must be one too; if they are Unix \
                 times, pass --date-format %s, or unix-ms, unix-us or unix-ns",
                self.about(duration)
            )));
        }
        self.align(value, duration)?;
        if self.type_of(value) == ValueType::Float32 {
            self.rescale([value, duration], ValueType::Float64)?;
        }
        let terms = [value, duration];
        match self.type_of(value) {
            ValueType::BigInteger => {
                let scale = self.scales[value].clone();
                let domain = scale.domain();
                self.reject_overflows(terms, |a, b| domain.show_sum(a, b).is_some())?;
                let sum = |a, b| Ok(domain.show_sum(a, b).unwrap_or_default());
                self.sheet
                    .derive(duration, terms, sum, |sums| Column::Texts(sums.iter().collect()))?;
                self.make_exact(duration, Survey::of_long_integers())
            }
            value_type => {
                self.add(duration, terms, value_type)?;
                self.widen_if_need_be(duration)
            }
        }
    }

    /// Gives `ends` the parts of `values` and their scales, and drops the edges that end too soon.
    fn align_ends(&mut self, values: &[usize], ends: &mut Vec<usize>) -> Result<()> {
        let Some(&first_end) = ends.first() else { return Ok(()) };
        if ends.len() > values.len() && self.sheet.has_edges() {
            return Err(Error::usage(format!(
                "{}: the end has more parts than the value; give --end-value no more often than \
                 --value",
                self.schema.file
            )));
        }
        ends.truncate(values.len());
        for (&value, &end) in values.iter().zip(&*ends) {
            self.align(value, end)?;
        }
        ends.extend(&values[ends.len()..]);
        let (ends, scales) = (&*ends, &self.scales);
        self.sheet.reject(self.label(first_end), |block| early_ends(block, values, ends, scales))
    }

    /// Brings two columns to one scale.
    fn align(&mut self, value: usize, other: usize) -> Result<()> {
        // A data frame makes floats of a column of whole numbers as soon as one is missing.
        if self.type_of(other).is_float() && !self.type_of(value).is_float() {
            self.make_exact(other, Survey::default())?;
        }
        let (value_type, other_type) = (self.type_of(value), self.type_of(other));
        let joined =
            value_type.join(other_type).or((!self.sheet.has_edges()).then_some(value_type));
        let joined = joined.ok_or_else(|| {
            Error::data(format!(
                "{}: its type is {other_type}, which cannot be compared with the {value_type} of \
                 column {}; write both alike, or give a length of time with --duration",
                self.about(other),
                self.label(value)
            ))
        })?;
        self.rescale([value, other], joined)
    }

    /// Gives two columns one scale of `value_type`, which holds the values of both.
    fn rescale(&mut self, columns: [usize; 2], value_type: ValueType) -> Result<()> {
        let blocks = &self.sheet.blocks;
        let scaled = |column| Scaled { blocks, column, scale: &self.scales[column] };
        let common = common_scale(value_type, &columns.map(scaled))?;
        for column in columns {
            let about = self.about(column);
            let scales = [&self.scales[column], &common];
            rescale(&mut self.sheet.blocks, column, scales, &about, self.sheet.spool)?;
            self.scales[column] = common.clone();
        }
        Ok(())
    }
}

/// The rows of `block` whose end is before their value.
fn early_ends(
    block: &Block,
    values: &[usize],
    ends: &[usize],
    scales: &[Scale],
) -> Result<Vec<Flaw>> {
    let load =
        |columns: &[usize]| columns.iter().map(|&it| block.keys(it)).collect::<Result<Vec<_>>>();
    let (value_keys, end_keys) = (load(values)?, load(ends)?);
    let value = |index: usize| value_keys.iter().map(move |keys| keys.get(index));
    let end = |index: usize| end_keys.iter().map(move |keys| keys.get(index));
    let show = |keys: Vec<Key>| {
        let part = |(key, &column): (Key, &usize)| scales[column].domain().show(key);
        keys.into_iter().zip(values).map(part).collect::<Vec<_>>().join(":")
    };
    let early = (0..value_keys[0].len()).filter(|&index| end(index).lt(value(index)));
    let flaw = |index| Flaw {
        index,
        text: show(end(index).collect()).into(),
        why: format!("is an end before the edge's value, {}", show(value(index).collect())).into(),
    };
    Ok(early.map(flaw).collect())
}
