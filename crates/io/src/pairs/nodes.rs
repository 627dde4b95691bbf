//! A file of seeds or of nodes to avoid: one a line, or a table with a column `node`.

use super::list::batch_chunks;
use super::subject::Subject;
use super::windows::WindowColumns;
use crate::formats::{Chunk, Outline, Rows, Selection, Table, Use};
use crate::listing::{Input, list_parts};
use crate::machine::in_order;
use crate::machine::memory::Resources;
use crate::options::ReadOptions;
use crate::reading::Reading;
use crate::report::{Faults, Progress, Result, Silent};
use crate::roles::{IdColumns, Purpose, window_end};
use crate::value::{Bound, Key, Survey};

/// A row of such a file.
pub struct NodeRow<'a> {
    /// The node's id.
    pub name: &'a str,
    /// Its lowest and highest allowed key, if the file has a column for either.
    pub window: Option<[Key; 2]>,
    /// The file and line, for a message.
    pub place: &'a dyn Fn() -> String,
}

/// Reads such files a few chunks at a time.
#[derive(Clone, Copy)]
pub struct NodeReader<'a> {
    /// Of the layout, only the encoding, the delimiter and the sheet count.
    pub options: &'a ReadOptions,
    /// Its budget bounds the rows that are held at once.
    pub resources: &'a Resources,
    /// What hears of bad rows.
    pub progress: &'a dyn Progress,
    /// Rows have windows only if it has values.
    pub subject: Subject<'a>,
}

/// The ids in a file or a folder: one a line in text, or a table's only column or its column
/// `node`.
///
/// Of `options`, only the marks for a missing id count. Those are left out, as blank lines are.
pub fn read_nodes(
    input: Input,
    options: &ReadOptions,
    resources: &Resources,
) -> Result<Vec<String>> {
    let options = &ReadOptions { missing: options.missing.clone(), ..ReadOptions::default() };
    // With no graph to ask, a line that says no more than `node` may be one.
    let is_node = &|line: &str| line.eq_ignore_ascii_case("node");
    let subject = Subject { domain: None, reading: &Reading::default(), is_node };
    let mut nodes = Vec::new();
    NodeReader { options, resources, progress: &Silent, subject }.read(input, |row| {
        nodes.push(row.name.to_owned());
        Ok(())
    })?;
    Ok(nodes)
}

impl NodeReader<'_> {
    /// Shows `take` each row of `input` that has an id.
    pub fn read(self, input: Input, mut take: impl FnMut(NodeRow<'_>) -> Result<()>) -> Result<()> {
        let ReadOptions { encoding, delimiter, sheet, .. } = self.options.clone();
        let layout = ReadOptions { encoding, delimiter, sheet, ..ReadOptions::default() };
        let (mut survey, mut faults) = (Survey::default(), Faults::default());
        self.subject.reading.prepare(&input);
        for part in list_parts(input)? {
            let table =
                Table::open(part, &Purpose::Nodes(self.subject.is_node), &layout, self.resources)?;
            self.read_table(table, (&mut survey, &mut faults), &mut take)?;
        }
        faults.report(self.progress);
        Ok(())
    }

    fn read_table(
        self,
        table: Table,
        (survey, faults): (&mut Survey, &mut Faults),
        take: &mut impl FnMut(NodeRow<'_>) -> Result<()>,
    ) -> Result<()> {
        let (outline, mut selection) = (table.outline.clone(), Selection::default());
        if outline.columns.is_empty() {
            return Ok(());
        }
        let ids = IdColumns::pick(&[outline.node_column()?], &outline, &mut selection);
        let window = self.window_columns(&outline, &mut selection);
        let ReadOptions { missing, skip_bad_rows, .. } = self.options;
        let decode = |chunk: Chunk| {
            let mut rows = chunk()?;
            ids.drop_missing(&mut rows, missing);
            ids.check(&mut rows, &[]);
            self.progress.step(0).map(|()| rows)
        };
        let hints = self.subject.reading.hints(self.options)?;
        let mut chunks = table.chunks(&selection)?.peekable();
        while chunks.peek().is_some() {
            let mut batch = Vec::new();
            in_order(chunks.by_ref().take(batch_chunks(self.resources)), decode, |rows| {
                batch.push(rows);
                Ok(())
            })?;
            let hints = window.settle(&batch, &outline, &hints, survey)?;
            for mut rows in batch {
                let windows =
                    self.subject.domain.map(|it| window.read(&mut rows, it, &hints, missing));
                faults.absorb(std::mem::take(&mut rows.faults), *skip_bad_rows)?;
                show_rows(rows, &ids, &windows.unwrap_or_default(), take)?;
            }
        }
        for warning in outline.remarks.warnings() {
            self.progress.warn(&format!("{}: {warning}", outline.origin.name));
        }
        Ok(())
    }

    fn window_columns(self, outline: &Outline, selection: &mut Selection) -> WindowColumns {
        let [min, max] = [Bound::Min, Bound::Max].map(|end| {
            self.subject.domain?;
            let column = outline.columns.iter().position(|name| window_end(name) == Some(end))?;
            Some(selection.pick(column, outline.label(column), Use::Text))
        });
        WindowColumns { min, max }
    }
}

fn show_rows(
    mut rows: Rows,
    ids: &IdColumns,
    windows: &[[Key; 2]],
    take: &mut impl FnMut(NodeRow<'_>) -> Result<()>,
) -> Result<()> {
    let (names, mut scratch) = (ids.take(&mut rows), Vec::new());
    (0..names.len()).try_for_each(|row| {
        take(NodeRow {
            name: &String::from_utf8_lossy(names.text(row, &mut scratch)),
            window: windows.get(row).copied(),
            place: &|| rows.place(row).to_string(),
        })
    })
}
