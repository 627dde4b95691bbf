//! Reads the files in turn, a batch at a time.

use std::iter::Peekable;
use std::sync::Arc;

use super::list::Pairs;
use crate::formats::{Chunk, Chunks, Outline, Rows, Table};
use crate::listing::{Input, list_parts};
use crate::machine::in_order;
use crate::machine::memory::Resources;
use crate::options::ReadOptions;
use crate::report::{Error, Faults, Progress, Result, quoted};
use crate::roles::{Purpose, window_end};
use crate::value::{Bound, Column, Hints, Key, Survey, ValueType};

/// Reads a pairs file, or a folder of them.
pub struct PairReader<'a> {
    files: std::vec::IntoIter<Input>,
    current: Option<OpenFile>,
    options: &'a ReadOptions,
    resources: &'a Resources,
    value_type: Option<ValueType>,
    is_node: &'a dyn Fn(&str) -> bool,
    carried: Vec<String>,
    size: Option<u64>,
    survey: Survey,
    faults: Faults,
}

struct OpenFile {
    outline: Arc<Outline>,
    chunks: Peekable<Chunks>,
    ends: [Vec<String>; 2],
    carried: Vec<String>,
    /// Where `min_value` and `max_value` are among the carried columns.
    window: [Option<usize>; 2],
}

impl<'a> PairReader<'a> {
    /// Opens `input`, to be asked of a graph with these nodes, and these values if any.
    pub fn open(
        input: Input,
        options: &'a ReadOptions,
        resources: &'a Resources,
        value_type: Option<ValueType>,
        is_node: &'a dyn Fn(&str) -> bool,
    ) -> Result<Self> {
        let files = list_parts(vec![input])?;
        let mut reader = Self {
            size: files.iter().map(Input::size).sum(),
            files: files.into_iter(),
            current: None,
            options,
            resources,
            value_type,
            is_node,
            carried: Vec::new(),
            survey: Survey::default(),
            faults: Faults::default(),
        };
        reader.current = reader.open_next()?;
        reader.carried = reader.current.iter().flat_map(|file| file.carried.clone()).collect();
        Ok(reader)
    }

    /// The names of the columns in [`Pairs::carried`].
    pub fn carried(&self) -> &[String] {
        &self.carried
    }

    fn open_next(&mut self) -> Result<Option<OpenFile>> {
        let purpose = Purpose::Pairs(self.is_node);
        for file in self.files.by_ref() {
            let table = Table::open(file, &purpose, self.options, self.resources)?;
            let outline = table.outline.clone();
            if outline.columns.is_empty() {
                continue;
            }
            let ends = outline.ends(&purpose, self.options)?;
            let mut wanted = ends.concat();
            let others: Vec<_> =
                (0..outline.columns.len()).filter(|it| !wanted.contains(it)).collect();
            let name = |&column: &usize| match outline.columns[column].as_str() {
                "" => format!("column{}", column + 1),
                name => name.to_owned(),
            };
            let carried: Vec<String> = others.iter().map(name).collect();
            wanted.extend(others);
            return Ok(Some(OpenFile {
                chunks: table.chunks(&wanted)?.peekable(),
                ends: ends.map(|columns| outline.labels(&columns)),
                window: [0, 1].map(|end| carried.iter().position(|it| window_end(it) == Some(end))),
                carried,
                outline,
            }));
        }
        Ok(None)
    }

    /// The next pairs, as many as a share of the memory budget holds. None at the end.
    pub fn next_batch(&mut self, progress: &dyn Progress) -> Result<Vec<Pairs>> {
        // A chunk is about 1 MiB in the file, and up to 8 once answered.
        let limit = (self.resources.memory >> 25).clamp(1, 64);
        let (mut pairs, mut chunks) = (Vec::new(), 0);
        if self.current.is_some() {
            progress.phase("read pairs", self.size.take().filter(|size| size >> 20 < limit as u64));
        }
        while chunks < limit
            && let Some(mut file) = self.current.take()
        {
            if file.carried != self.carried {
                let name = &file.outline.origin.name;
                return Err(Error::data(format!(
                    "{name}: its columns differ from the first file's; ask it apart"
                )));
            }
            let mut batches = Vec::new();
            let decode = |chunk: Chunk| {
                let mut rows = chunk()?;
                rows.make_ids(0, &file.ends[0]);
                rows.make_ids(1, &file.ends[1]);
                progress.step(rows.weight).map(|()| rows)
            };
            in_order(file.chunks.by_ref().take(limit - chunks), decode, |rows| {
                batches.push(rows);
                Ok(())
            })?;
            chunks += batches.len();
            let hints = self.window_hints(&file, &batches)?;
            for mut rows in batches {
                let windows = self.windows(&file, &mut rows, &hints);
                self.faults.absorb(rows.faults, self.options.skip_bad_rows)?;
                let carried = rows.columns.split_off(2);
                let ends = [0, 1].map(|end| std::mem::take(&mut rows.columns[end]));
                let (start, lines) = (rows.start, rows.lines.into_list());
                pairs.push(Pairs { ends, windows, carried, start, lines });
            }
            if file.chunks.peek().is_some() {
                self.current = Some(file);
                continue;
            }
            for remark in file.outline.remarks.list() {
                progress.note(&format!("{}: {remark}", file.outline.origin.name));
            }
            self.current = self.open_next()?;
        }
        if self.current.is_none() {
            std::mem::take(&mut self.faults).report(progress);
        }
        Ok(pairs)
    }

    /// Settles how bounds are spelled, from all that have been read.
    fn window_hints(&mut self, file: &OpenFile, batches: &[Rows]) -> Result<Hints> {
        let hints = self.options.hints()?;
        for (rows, column) in batches
            .iter()
            .flat_map(|it| file.window.iter().flatten().map(move |column| (it, column)))
        {
            if let Column::Texts(cells) = &rows.columns[2 + column] {
                for (row, text) in cells.iter().enumerate() {
                    // An empty cell is no bound, and a bad one is reported by `windows`.
                    let _ = self.survey.add(text, &hints, || rows.place(row));
                }
            }
        }
        Ok(self.survey.settle(&hints, "min_value or max_value", file.outline.delimiter)?.hints())
    }

    fn windows(&self, file: &OpenFile, rows: &mut Rows, hints: &Hints) -> Vec<[Key; 2]> {
        let Some(value_type) = self.value_type.filter(|_| file.window != [None; 2]) else {
            return Vec::new();
        };
        let mut scratch = Vec::new();
        let mut bound = |rows: &Rows, row: usize, side: usize| {
            let (end, open) = [(Bound::Min, Key::MIN), (Bound::Max, Key::MAX)][side];
            match file.window[side].map(|column| &rows.columns[2 + column]) {
                // A typed column has one spelling, whatever the hints say of text.
                Some(column @ Column::Values(..)) if !column.text(row, &mut scratch).is_empty() => {
                    value_type.bound(&scratch, end, &Hints::default())
                }
                Some(column) => match column.text(row, &mut scratch) {
                    [] => Ok(open),
                    text => value_type.bound(text, end, hints),
                },
                None => Ok(open),
            }
        };
        loop {
            let both = |row| Some([bound(rows, row, 0).ok()?, bound(rows, row, 1).ok()?]);
            if let Some(windows) = (0..rows.len()).map(both).collect() {
                return windows;
            }
            for (side, column) in file.window.into_iter().enumerate() {
                let Some(column) = column else { continue };
                let label = quoted(&file.carried[column]);
                rows.reject(2 + column, &label, |rows, row| bound(rows, row, side).map(drop));
            }
        }
    }
}
