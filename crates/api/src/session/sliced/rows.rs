//! Answers about nodes that are known by their ids in a register.

use rayon::prelude::*;
use uptrail_compile::LeveledGraph;
use uptrail_compile::slices::{Id, Means, Register, SlicedGraph};
use uptrail_io::write::{Stretch, TableSink};
use uptrail_io::{Column, Result};
use uptrail_reach::slices::{Found, Seed};

use crate::session::rows::NodeRows;
use crate::table::STRETCH_ROWS;
use crate::value::Value;

/// The value of `found`. The `outline` has its types.
pub(in crate::session) fn value(found: &Found, outline: &LeveledGraph) -> Value {
    let keys = [found.key].into_iter().chain(found.further.iter().copied());
    Value::of_parts(
        outline.values().parts().zip(keys).map(|(part, key)| Value::of_key(part.domain, key)),
    )
}

/// Those of `all`, as a column of a table.
pub(in crate::session) fn value_column<'f>(
    all: impl Iterator<Item = &'f Found>,
    outline: &LeveledGraph,
) -> Column {
    match outline.values().have_parts() {
        true => Column::Texts(all.map(|found| value(found, outline).to_string()).collect()),
        false => outline.values().domain().column(all.map(|found| found.key)),
    }
}

/// What each of some seeds reaches, by seed and then by name.
pub(in crate::session) struct SeedRows<'a> {
    register: &'a Register<'a>,
    seeds: &'a [Seed],
    rows: Vec<Found>,
}

impl<'a> SeedRows<'a> {
    pub(super) fn new(register: &'a Register<'a>, seeds: &'a [Seed], mut rows: Vec<Found>) -> Self {
        rows.par_sort_by_cached_key(|row| (row.seed, register.name(row.node)));
        Self { register, seeds, rows }
    }

    /// The seed, the node and the value.
    pub fn named(&self, outline: &LeveledGraph) -> impl Iterator<Item = (String, String, Value)> {
        let name = |id| self.register.name(id).to_string();
        self.rows.iter().map(move |row| {
            (name(self.seeds[row.seed as usize].id), name(row.node), value(row, outline))
        })
    }

    /// Appends the same to a table.
    pub fn append(&self, outline: &LeveledGraph, sink: &mut dyn TableSink) -> Result<()> {
        sink.append(&mut self.rows.chunks(STRETCH_ROWS).map(|rows| -> Stretch<'_> {
            Box::new(move || {
                let seeds =
                    self.register.column(rows.iter().map(|row| self.seeds[row.seed as usize].id));
                let nodes = self.register.column(rows.iter().map(|row| row.node));
                vec![seeds, nodes, value_column(rows.iter(), outline)]
            })
        }))
    }
}

/// Every node of `graph`.
pub(in crate::session) fn all_nodes<'a>(
    graph: &SlicedGraph,
    means: Means<'a>,
) -> Result<NodeRows<'a, ()>> {
    let mut register = Register::new(means.resources.memory / 2, &means.resources.temp_dir);
    graph.enter_nodes(graph.all(), &mut register, means.progress)?;
    let all = (0..register.len() as Id).map(|id| (id, ())).collect();
    Ok(NodeRows::of_slices(register, all))
}
