//! A file of nodes to start from: one a line, or a table with a column `node`.

use super::subject::Subject;
use super::windows::WindowColumns;
use crate::formats::{Outline, Selection, Table, Use};
use crate::listing::{Input, list_parts};
use crate::machine::memory::Resources;
use crate::options::ReadOptions;
use crate::report::{Faults, Progress, Result};
use crate::roles::{IdColumns, Purpose, window_end};
use crate::value::{Bound, Key, Survey};

/// A row of such a file.
pub struct Seed<'a> {
    /// The node's id.
    pub name: &'a str,
    /// Its lowest and highest allowed key, if the file has a column for either.
    pub window: Option<[Key; 2]>,
    /// The file and line, for a message.
    pub place: &'a dyn Fn() -> String,
}

/// Shows `take` each row that has an id, for a graph with these nodes, and these values if any.
pub fn read_seeds(
    input: Input,
    (options, resources, progress): (&ReadOptions, &Resources, &dyn Progress),
    Subject { domain, reading, is_node }: Subject<'_>,
    mut take: impl FnMut(Seed<'_>) -> Result<()>,
) -> Result<()> {
    reading.prepare(&input);
    let mut faults = Faults::default();
    let (encoding, delimiter) = (options.encoding.clone(), options.delimiter);
    let layout = ReadOptions { encoding, delimiter, ..ReadOptions::default() };
    for part in list_parts(input)? {
        let table = Table::open(part, &Purpose::Seeds(is_node), &layout, resources)?;
        let (outline, mut selection) = (table.outline.clone(), Selection::default());
        let ids = IdColumns::pick(&[outline.node_column()?], &outline, &mut selection);
        let window = window_columns(&outline, &mut selection);
        let mut chunks: Vec<_> =
            table.chunks(&selection)?.map(|chunk| chunk?()).collect::<Result<_>>()?;

        let (hints, mut survey) = (reading.hints(options)?, Survey::default());
        survey.set_delimiter(outline.delimiter);
        chunks.iter().for_each(|rows| window.survey(rows, &hints, &mut survey));
        let spelling = survey.settle(&hints, "min_value or max_value")?;
        spelling.warning.iter().for_each(|warning| progress.warn(warning));
        for rows in &mut chunks {
            ids.drop_missing(rows, &options.missing);
            ids.check(rows, &[]);
            let windows =
                domain.map(|it| window.read(rows, it, &spelling.hints(), &options.missing));
            faults.absorb(std::mem::take(&mut rows.faults), options.skip_bad_rows)?;
            for (row, name) in ids.take(rows).to_texts().iter().enumerate() {
                take(Seed {
                    name: &String::from_utf8_lossy(name),
                    window: windows.as_ref().and_then(|windows| windows.get(row).copied()),
                    place: &|| rows.place(row).to_string(),
                })?;
            }
        }
    }
    faults.report(progress);
    Ok(())
}

fn window_columns(outline: &Outline, selection: &mut Selection) -> WindowColumns {
    let [min, max] = [Bound::Min, Bound::Max].map(|end| {
        let column = outline.columns.iter().position(|name| window_end(name) == Some(end))?;
        Some(selection.pick(column, outline.label(column), Use::Text))
    });
    WindowColumns { min, max }
}
