//! Reads the files in turn, a batch at a time.

use std::iter::Peekable;
use std::sync::Arc;

use super::list::{PairRows, batch_chunks};
use super::schema::PairSchema;
use super::subject::Subject;
use crate::formats::{Chunk, Chunks, Outline, Rows, Table};
use crate::listing::{Input, list_parts};
use crate::machine::in_order;
use crate::machine::memory::Resources;
use crate::options::ReadOptions;
use crate::report::{Error, Faults, Progress, Result};
use crate::roles::Purpose;
use crate::value::Survey;

/// Reads a pairs file, or a folder of them.
pub struct PairReader<'a> {
    files: std::vec::IntoIter<Input>,
    current: Option<OpenFile>,
    options: &'a ReadOptions,
    resources: &'a Resources,
    subject: Subject<'a>,
    carried: Vec<String>,
    size: Option<u64>,
    survey: Survey,
    faults: Faults,
    /// Whether the input is known to be read rightly, so that all its other rows may be bad.
    is_understood: bool,
}

struct OpenFile {
    outline: Arc<Outline>,
    chunks: Peekable<Chunks>,
    schema: PairSchema,
}

impl<'a> PairReader<'a> {
    /// Opens `input`, to be asked of `subject`.
    pub fn open(
        input: Input,
        options: &'a ReadOptions,
        resources: &'a Resources,
        subject: Subject<'a>,
    ) -> Result<Self> {
        subject.reading.prepare(&input);
        let is_understood = input.is_in_memory();
        let files = list_parts(input)?;
        let mut reader = Self {
            size: files.iter().map(Input::size).sum(),
            files: files.into_iter(),
            current: None,
            options,
            resources,
            subject,
            carried: Vec::new(),
            survey: Survey::default(),
            faults: Faults::default(),
            is_understood,
        };
        reader.current = reader.open_next()?;
        reader.carried =
            reader.current.iter().flat_map(|file| file.schema.carried_names.clone()).collect();
        Ok(reader)
    }

    /// The names of the columns in [`PairRows::carried`].
    pub fn carried(&self) -> &[String] {
        &self.carried
    }

    fn open_next(&mut self) -> Result<Option<OpenFile>> {
        let purpose = Purpose::Pairs(self.subject.is_node);
        for file in self.files.by_ref() {
            let table = Table::open(file, &purpose, self.options, self.resources)?;
            let outline = table.outline.clone();
            if outline.columns.is_empty() {
                continue;
            }
            let schema = PairSchema::new(&outline, &purpose, self.options)?;
            let chunks = table.chunks(&schema.selection)?.peekable();
            return Ok(Some(OpenFile { outline, chunks, schema }));
        }
        Ok(None)
    }

    /// The next pairs, as many as a share of the memory budget holds. None at the end.
    pub fn next_batch(&mut self, progress: &dyn Progress) -> Result<Vec<PairRows>> {
        let most_chunks = batch_chunks(self.resources);
        if self.current.is_some() {
            let whole = self.size.take().filter(|size| size >> 20 < most_chunks as u64);
            progress.phase("read pairs", whole);
        }
        let mut batch = Vec::new();
        while batch.len() < most_chunks
            && let Some(mut file) = self.current.take()
        {
            let name = file.outline.origin.name.clone();
            if file.schema.carried_names != self.carried {
                return Err(Error::data(format!(
                    "{name}: its columns differ from the first file's; ask it apart"
                )));
            }
            let decoded =
                file.decode(most_chunks - batch.len(), &self.options.missing, progress)?;
            batch.extend(self.make_pairs(&file, decoded)?);
            if file.chunks.peek().is_some() {
                self.current = Some(file);
                continue;
            }
            for remark in file.outline.remarks.list() {
                progress.note(&format!("{name}: {remark}"));
            }
            for warning in file.outline.remarks.warnings() {
                progress.warn(&format!("{name}: {warning}"));
            }
            self.current = self.open_next()?;
        }
        self.is_understood |= batch.iter().any(|pairs| !pairs.is_empty());
        if self.current.is_none() {
            self.faults.refuse_if_all(self.is_understood)?;
            std::mem::take(&mut self.faults).report(progress);
        }
        Ok(batch)
    }

    fn make_pairs(&mut self, file: &OpenFile, decoded: Vec<Rows>) -> Result<Vec<PairRows>> {
        let window = &file.schema.window;
        let hints = self.subject.reading.hints(self.options)?;
        let hints = window.settle(&decoded, &file.outline, &hints, &mut self.survey)?;
        let pairs = |mut rows: Rows| {
            let windows = self
                .subject
                .domain
                .map(|it| window.read(&mut rows, it, &hints, &self.options.missing));
            self.faults.absorb(std::mem::take(&mut rows.faults), self.options.skip_bad_rows)?;
            Ok(file.schema.take_pairs(rows, windows.unwrap_or_default()))
        };
        decoded.into_iter().map(pairs).collect()
    }
}

impl OpenFile {
    /// The rows that name two nodes, of the next chunks up to `most`.
    fn decode(
        &mut self,
        most: usize,
        missing: &[String],
        progress: &dyn Progress,
    ) -> Result<Vec<Rows>> {
        let decode = |chunk: Chunk| {
            let mut rows = chunk()?;
            self.schema.ends.iter().for_each(|end| end.check(&mut rows, missing));
            progress.step(rows.weight).map(|()| rows)
        };
        let mut decoded = Vec::new();
        in_order(self.chunks.by_ref().take(most), decode, |rows| {
            decoded.push(rows);
            Ok(())
        })?;
        Ok(decoded)
    }
}
