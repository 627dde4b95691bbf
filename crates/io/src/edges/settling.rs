//! Settles the roles and the spelling of all inputs into one reading.

use std::sync::{Arc, OnceLock};

use super::compiled::Compiled;
use super::measure::Measure;
use super::payload::Payload;
use super::precedent::Precedent;
use super::schema::EdgeSchema;
use crate::formats::{Chunk, Chunks, Outline, Rows};
use crate::options::{ReadOptions, Role};
use crate::reading::{ColumnKeys, Reading};
use crate::report::{Error, Progress, Result};
use crate::roles::Roles;
use crate::value::{Convention, Hints, Notation, Survey, ValueType};

/// What the inputs so far have settled. Indexes count first, wherever they stand.
#[derive(Default)]
pub(super) struct Settling {
    reading: Reading,
    /// The name and the payload of the first index that has edges.
    first_index: Option<(String, Payload)>,
    precedent: Option<Precedent>,
    /// The date format of the files, and the hints of each measure, once a row has been seen.
    dating: Option<(Option<String>, Vec<Hints>)>,
    pub bytes_are_text: Arc<OnceLock<bool>>,
}

impl Settling {
    pub fn new(indexes: &[&dyn Compiled], progress: &dyn Progress) -> Result<Self> {
        let mut this = Self::default();
        for index in indexes.iter().filter(|index| index.edges() > 0) {
            let (name, reading) = (index.name().to_owned(), index.conventions().reading);
            let (first, _) =
                this.first_index.get_or_insert_with(|| (name.clone(), index.payload()));
            if let Some(keys) = reading.columns.clone().filter(|_| this.precedent.is_none()) {
                this.precedent =
                    Some(Precedent { name: name.clone(), keys, header: None, has_rival: false });
            }
            this.reading.extend(reading, [first, &name], progress)?;
        }
        this.reading.bytes_are_text.map(|verdict| this.bytes_are_text.set(verdict));
        Ok(this)
    }

    /// The columns of a file, by `options`, or else as in the inputs before it, or else by guess.
    pub fn schema(&mut self, outline: &Outline, options: &ReadOptions) -> Result<EdgeSchema> {
        let completed = self.precedent.as_ref().map(|it| it.keys.complete(options, outline));
        let options = completed.as_ref().unwrap_or(options);
        let roles = Roles::find(outline, options)?;
        let schema = EdgeSchema::new(outline, &roles, options)?;
        let (keys, has_rival) =
            (ColumnKeys::of(outline, &roles), schema.doubts.rival_ends.is_some());
        if self.reading.columns.is_none() && !keys.go_without_saying() {
            self.reading.columns = Some(keys.clone());
        }
        if self.reading.unused_currency.is_none() {
            self.reading.unused_currency = schema.unused_currency(outline);
        }
        match &self.precedent {
            Some(precedent) => precedent.check(outline, &keys, options, has_rival)?,
            None => {
                let (name, header) = (schema.file.clone(), Some(outline.columns.clone()));
                self.precedent = Some(Precedent { name, keys, header, has_rival });
            }
        }
        Ok(schema)
    }

    /// Gives the measures of a file the date format, for which the first of its `chunks` may have
    /// to be decoded.
    pub fn date(
        &mut self,
        measures: &mut [Measure],
        mut chunks: Chunks,
        options: &ReadOptions,
    ) -> Result<Chunks> {
        let has_format = options.date_format.is_some() || self.reading.date_format.is_some();
        if let Some((_, hints)) = &self.dating {
            measures.iter_mut().zip(hints).for_each(|(it, hints)| it.hints = hints.clone());
        } else if has_format && let Some(chunk) = chunks.next() {
            let rows = chunk?()?;
            let format =
                options.date_format.clone().or_else(|| self.inherited_format(measures, &rows));
            Measure::date_one_part(
                measures,
                &Hints::new(format.as_deref(), options.decimal_comma)?,
                &rows,
            );
            if rows.len() > 0 {
                self.dating = Some((format, measures.iter().map(|it| it.hints.clone()).collect()));
            }
            let decoded: Chunk = Box::new(move || Ok(rows));
            return Ok(Box::new(std::iter::once(Ok(decoded)).chain(chunks)));
        }
        Ok(chunks)
    }

    /// That of the indexes, if the `rows` are written in it. The order of day and month only
    /// matters here for digits alone: elsewhere it is a part of the notation.
    fn inherited_format(&self, measures: &[Measure], rows: &Rows) -> Option<String> {
        let format = self.reading.date_format.clone()?;
        let hints = Hints::new(Some(&format), None).ok()?;
        let needs_it = |measure: &Measure| {
            let cell = measure.first_cell(rows);
            hints.is_moment(&cell)
                && !(format.ends_with("-first") && Hints::default().is_moment(&cell))
        };
        measures.iter().filter(|it| it.role == Role::Value).any(needs_it).then_some(format)
    }

    /// The notation of the indexes. The `surveys` of `measures` learn what they follow.
    pub fn earlier(&self, measures: &[Measure], surveys: &mut [Survey]) -> Notation {
        if let Some((_, payload)) = &self.first_index {
            for (place, (measure, survey)) in measures.iter().zip(surveys).enumerate() {
                let scale = match measure.role {
                    Role::Amount => payload.amount.as_ref(),
                    _ => payload.parts.get(place),
                };
                survey.follows_integers =
                    scale.is_some_and(|it| it.value_type == ValueType::Integer);
            }
        }
        self.reading.notation
    }

    /// Takes in what the cells of the files have shown. Messages call them `name`.
    pub fn add_files(
        &mut self,
        (name, payload): (&str, &Payload),
        mut reading: Reading,
        options: &ReadOptions,
        progress: &dyn Progress,
    ) -> Result<()> {
        let index = self.first_index.as_ref().map_or("", |it| &it.0);
        let numbers = [self.reading.notation.numbers, reading.notation.numbers];
        if numbers == [Convention::Presumed, Convention::Second] && options.decimal_comma.is_none()
        {
            return Err(Error::data(format!(
                "{name} has decimal commas, but numbers such as 1.500 in {index} were taken for \
                 fractions; compile all the edge files anew, or pass --decimal-comma if they are"
            )));
        }
        let has_times = payload.parts.iter().any(|part| !part.value_type.is_number());
        reading.date_format = self.dating.take().and_then(|it| it.0).filter(|_| has_times);
        self.reading.extend(reading, [index, name], progress)
    }

    /// The reading of a graph that may be `symmetric`.
    pub fn finish(self, symmetric: bool) -> Reading {
        Reading { symmetric, bytes_are_text: self.bytes_are_text.get().copied(), ..self.reading }
    }
}
