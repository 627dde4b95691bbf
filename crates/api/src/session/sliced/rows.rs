//! Answers about nodes that are known by their ids in a register.

use rayon::prelude::*;
use uptrail_compile::LeveledGraph;
use uptrail_compile::slices::{Id, Means, Register, SlicedGraph};
use uptrail_io::write::{Field, Stretch, TableSink};
use uptrail_io::{Column, Result};
use uptrail_reach::slices::{Found, Seed};

use crate::table::STRETCH_ROWS;
use crate::value::Value;

/// Something for each of some nodes, by their names.
pub(in crate::session) struct Rows<'a, T> {
    register: Register<'a>,
    pub rows: Vec<(Id, T)>,
}

impl<'a, T: Send + Sync> Rows<'a, T> {
    pub(super) fn new(register: Register<'a>, mut rows: Vec<(Id, T)>) -> Self {
        rows.par_sort_by_cached_key(|row| register.name(row.0));
        Self { register, rows }
    }

    pub fn named(&self) -> impl Iterator<Item = String> {
        self.rows.iter().map(|row| self.register.name(row.0).to_string())
    }

    /// Writes `node`, and `fields` whose `columns` are made of what each node has.
    pub fn write(
        &self,
        fields: Vec<Field>,
        columns: impl Fn(&[(Id, T)]) -> Vec<Column> + Sync,
        sink: &mut dyn TableSink,
    ) -> Result<()> {
        sink.begin([Field::text("node")].into_iter().chain(fields).collect())?;
        sink.append(&mut self.rows.chunks(STRETCH_ROWS).map(|rows| -> Stretch<'_> {
            Box::new(|| {
                let nodes = self.register.column(rows.iter().map(|row| row.0));
                [nodes].into_iter().chain(columns(rows)).collect()
            })
        }))
    }
}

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

/// Writes `node`, for every node of `graph`.
pub(in crate::session) fn write_all_names(
    graph: &SlicedGraph,
    means: Means<'_>,
    sink: &mut dyn TableSink,
) -> Result<()> {
    let mut register = Register::new(means.resources.memory / 2, &means.resources.temp_dir);
    graph.enter_nodes(graph.all(), &mut register, means.progress)?;
    let all = (0..register.len() as Id).map(|id| (id, ())).collect();
    Rows::new(register, all).write(Vec::new(), |_| Vec::new(), sink)
}
