//! A list of nodes.

use crate::formats::{Selection, Table};
use crate::listing::{Input, list_parts};
use crate::machine::memory::Resources;
use crate::options::ReadOptions;
use crate::report::{Faults, Result};
use crate::roles::{IdColumns, Purpose};

/// The ids in a file or a folder: one a line in text, or a table's only column or its column
/// `node`.
///
/// Of `options`, only the marks for a missing id count. Those are left out, as blank lines are.
pub fn read_nodes(
    input: Input,
    options: &ReadOptions,
    resources: &Resources,
) -> Result<Vec<String>> {
    let mut nodes = Vec::new();
    for part in list_parts(input)? {
        let table = Table::open(part, &Purpose::Nodes, &ReadOptions::default(), resources)?;
        let mut selection = Selection::default();
        let ids = IdColumns::pick(&[table.outline.node_column()?], &table.outline, &mut selection);
        for chunk in table.chunks(&selection)? {
            let mut rows = chunk?()?;
            ids.drop_missing(&mut rows, &options.missing);
            ids.check(&mut rows, &[]);
            Faults::default().absorb(std::mem::take(&mut rows.faults), false)?;
            nodes.extend(
                ids.take(&mut rows)
                    .to_texts()
                    .iter()
                    .map(|id| String::from_utf8_lossy(id).into_owned()),
            );
        }
    }
    Ok(nodes)
}
