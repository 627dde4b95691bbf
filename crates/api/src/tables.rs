//! Answers as tables: the columns that the command and the Python package give.

use uptrail_compile::{LeveledGraph, NodeId};
use uptrail_io::value::{Key, MISSING, ValueType};
use uptrail_io::write::{Field, FieldType, Stretch, TableSink, json_string};
use uptrail_io::{Column, Result, Texts};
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
            fields.push(Field::integer("hops"));
            fields
                .extend(["nodes", "values", "rows"].map(|name| Field::new(name, FieldType::Json)));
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

/// Writes `node,value,row` for each node of each path, with the edge that led to it if any.
pub struct PathSteps<'a> {
    graph: &'a LeveledGraph,
    sink: &'a mut dyn TableSink,
}

impl<'a> PathSteps<'a> {
    /// A table that goes to `sink`.
    pub fn new(graph: &'a Graph, sink: &'a mut dyn TableSink) -> Result<Self> {
        let value = FieldType::Value(graph.leveled.values().value_type);
        sink.begin(vec![Field::text("node"), Field::new("value", value), Field::integer("row")])?;
        Ok(Self { graph: &graph.leveled, sink })
    }

    /// Appends the paths of a batch.
    pub fn append(&mut self, answered: &[Answered]) -> Result<()> {
        let (graph, values) = (self.graph, self.graph.values());
        self.sink.append(&mut answered.iter().map(|chunk| -> Stretch<'_> {
            Box::new(move || {
                let (mut nodes, mut keys, mut rows) = (Vec::new(), Vec::new(), Vec::new());
                for path in chunk.paths.iter().flatten() {
                    nodes.extend_from_slice(&path.nodes);
                    keys.extend(
                        [MISSING].into_iter().chain(path.ranks.iter().map(|&it| values.key(it))),
                    );
                    rows.extend([MISSING].into_iter().chain(path.rows(graph).map(Key::from)));
                }
                let nodes = graph.names().column(nodes.into_iter());
                vec![
                    nodes,
                    Column::Values(values.value_type, keys),
                    Column::Values(ValueType::Integer, rows),
                ]
            })
        }))
    }
}

fn path_columns(graph: &LeveledGraph, paths: &[Option<Path>]) -> [Column; 4] {
    fn array<T>(
        items: impl Iterator<Item = T>,
        out: &mut Vec<u8>,
        write: impl Fn(T, &mut Vec<u8>),
    ) {
        for (index, item) in items.enumerate() {
            out.push(if index == 0 { b'[' } else { b',' });
            write(item, out);
        }
        out.push(b']');
    }
    let column = |write: &dyn Fn(&Path, &mut Vec<u8>)| {
        let mut cells = Texts::default();
        paths
            .iter()
            .for_each(|path| cells.push_with(|out| path.iter().for_each(|path| write(path, out))));
        Column::Texts(cells)
    };
    let (names, values) = (graph.names(), graph.values());
    let hops =
        paths.iter().map(|path| path.as_ref().map_or(MISSING, |path| path.ranks.len() as Key));
    [
        Column::Values(ValueType::Integer, hops.collect()),
        column(&|path, out| {
            array(path.nodes.iter(), out, |&it, out| {
                json_string(names.get(it).to_string().as_bytes(), out)
            })
        }),
        column(&|path, out| {
            array(path.ranks.iter(), out, |&it, out| {
                values.value_type.write_json(values.key(it), out)
            })
        }),
        column(&|path, out| {
            array(path.rows(graph), out, |row, out| ValueType::Integer.write(row.into(), out))
        }),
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
