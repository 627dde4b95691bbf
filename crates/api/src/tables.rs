//! Answers as tables: the columns that the command and the Python package give.

use uptrail_compile::{LeveledGraph, NodeId};
use uptrail_io::value::{Key, MISSING, ValueType};
use uptrail_io::write::{Field, FieldType, Stretch, TableSink};
use uptrail_io::{Column, Lists, Result, Texts};
use uptrail_reach::{Path, PathCount};

use crate::direction::Direction;
use crate::graph::Graph;
use crate::query::Answered;
use crate::session::Session;

/// Writes `source,target,reachable`, then any path, then the columns that the pairs carried.
pub struct AnswerTable<'a> {
    graph: &'a LeveledGraph,
    sink: &'a mut dyn TableSink,
    with_paths: bool,
    begun: bool,
}

impl<'a> AnswerTable<'a> {
    /// A table that goes to `sink`.
    pub fn new(graph: &'a Graph, with_paths: bool, sink: &'a mut dyn TableSink) -> Self {
        Self { graph: &graph.leveled, sink, with_paths, begun: false }
    }

    /// Appends a batch.
    pub fn append(&mut self, carried: &[String], answered: Vec<Answered>) -> Result<()> {
        if !std::mem::replace(&mut self.begun, true) {
            self.sink.begin(self.fields(carried))?;
        }
        let (graph, with_paths) = (self.graph, self.with_paths);
        self.sink.append(&mut answered.into_iter().map(|chunk| -> Stretch<'_> {
            Box::new(move || {
                let mut columns = Vec::from(chunk.pairs.ends);
                columns.push(Column::Flags(chunk.reachable));
                columns.extend(
                    with_paths.then(|| path_columns(graph, &chunk.paths)).into_iter().flatten(),
                );
                columns.extend(chunk.pairs.carried);
                columns
            })
        }))
    }

    fn fields(&self, carried: &[String]) -> Vec<Field> {
        let mut fields = vec![
            Field::text("source"),
            Field::text("target"),
            Field::new("reachable", FieldType::Flag),
        ];
        if self.with_paths {
            fields.extend([
                Field::integer("hops"),
                Field::new("nodes", FieldType::TextList),
                Field::new("values", FieldType::ValueList(self.graph.values().value_type)),
                Field::new("rows", FieldType::ValueList(ValueType::Integer)),
            ]);
        }
        for name in carried {
            let mut name = name.clone();
            while fields.iter().any(|field| field.0 == name) {
                name += "_input";
            }
            fields.push(Field::text(&name));
        }
        fields
    }
}

/// The columns `hops`, `nodes`, `values` and `rows`.
fn path_columns(graph: &LeveledGraph, paths: &[Option<Path>]) -> [Column; 4] {
    let (names, values) = (graph.names(), graph.values());
    let found = || paths.iter().flatten();
    let lists = |items: Column, len_of: fn(&Path) -> usize| {
        let lens = paths.iter().map(|path| path.as_ref().map_or(0, len_of));
        let mut offsets = vec![0];
        lens.for_each(|len| offsets.push(offsets[offsets.len() - 1] + len));
        Column::Lists(Box::new(Lists { items, offsets }))
    };
    let hops = paths.iter().map(|path| path.as_ref().map_or(MISSING, |it| it.ranks.len() as Key));
    let mut nodes = Texts::default();
    for &node in found().flat_map(|path| &path.nodes) {
        nodes.push_with(|out| names.get(node).write(out));
    }
    let keys = found().flat_map(|path| &path.ranks).map(|&rank| values.key(rank));
    let rows = found().flat_map(|path| path.rows(graph)).map(i64::from);
    [
        Column::Values(ValueType::Integer, hops.collect()),
        lists(Column::Texts(nodes), |path| path.nodes.len()),
        lists(Column::Values(values.value_type, keys.collect()), |path| path.ranks.len()),
        lists(Column::Integers(rows.collect()), |path| path.ranks.len()),
    ]
}

fn one_row(cells: Vec<(Field, Column)>, sink: &mut dyn TableSink) -> Result<()> {
    let (fields, columns): (_, Vec<_>) = cells.into_iter().unzip();
    sink.begin(fields)?;
    sink.append(&mut std::iter::once(Box::new(|| columns) as Stretch<'_>))
}

fn count(name: &str, count: u64) -> (Field, Column) {
    (Field::integer(name), Column::Integers(vec![count as i64]))
}

fn text(name: &str, text: &str) -> (Field, Column) {
    (Field::text(name), Column::Texts([text].into_iter().collect()))
}

fn flag(name: &str, flag: bool) -> (Field, Column) {
    (Field::new(name, FieldType::Flag), Column::Flags(vec![flag]))
}

/// Writes the graph's figures as one row.
pub fn info_table(graph: &Graph, sink: &mut dyn TableSink) -> Result<()> {
    let (info, values) = (graph.info(), graph.leveled.values());
    let value = |name: &str, end: usize| {
        let key = values.extremes().map_or(MISSING, |keys| keys[end]);
        (
            Field::new(name, FieldType::Value(values.value_type)),
            Column::Values(values.value_type, vec![key]),
        )
    };
    let cells = vec![
        count("nodes", info.nodes),
        count("edges", info.edges),
        count("leveled_nodes", info.leveled_nodes),
        count("leveled_edges", info.leveled_edges),
        text("value_type", &info.value_type),
        value("min_value", 0),
        value("max_value", 1),
        flag("undirected", info.undirected),
        count("bytes", info.bytes),
        count("format_version", graph.leveled.format_version().into()),
    ];
    one_row(cells, sink)
}

impl Session<'_> {
    fn node_table(
        &self,
        rows: &[(NodeId, u32)],
        (name, value_type): (&str, ValueType),
        key: &(dyn Fn(u32) -> Key + Sync),
        sink: &mut dyn TableSink,
    ) -> Result<()> {
        self.progress.phase("write", Some(rows.len() as u64));
        sink.begin(vec![Field::text("node"), Field::new(name, FieldType::Value(value_type))])?;
        let names = self.graph.names();
        sink.append(&mut rows.chunks(1 << 15).map(|rows| -> Stretch<'_> {
            Box::new(move || {
                let keys = rows.iter().map(|row| key(row.1)).collect();
                vec![names.column(rows.iter().map(|row| row.0)), Column::Values(value_type, keys)]
            })
        }))
    }

    /// Writes `node,value`.
    pub fn reach_table(
        &self,
        seeds: &[String],
        direction: Direction,
        sink: &mut dyn TableSink,
    ) -> Result<()> {
        let values = self.graph.values();
        self.node_table(
            &self.reach(seeds, direction)?,
            ("value", values.value_type),
            &|rank| values.key(rank),
            sink,
        )
    }

    /// Writes `pairs`, or `node,pairs` if counted `by` an end.
    pub fn count_pairs_table(&self, by: Option<Direction>, sink: &mut dyn TableSink) -> Result<()> {
        match by {
            Some(by) => self.node_table(
                &self.count_pairs_by(by)?,
                ("pairs", ValueType::Integer),
                &Key::from,
                sink,
            ),
            None => one_row(vec![count("pairs", self.count_pairs()?)], sink),
        }
    }

    /// Writes `paths,exact`.
    pub fn count_paths_table(&self, sink: &mut dyn TableSink) -> Result<()> {
        let paths = self.count_paths()?;
        let exact = matches!(paths, PathCount::Exact(_));
        let mut cell = text("paths", &paths.to_string());
        // In JSON an exact count is a number; an approximate one would overflow a reader's float.
        // In Parquet, which has no number that large, both are text.
        if exact {
            cell.0.1 = FieldType::Json;
        }
        one_row(vec![cell, flag("exact", exact)], sink)
    }
}
