//! Figures, and answers about all nodes, as tables.

use uptrail_compile::{NodeId, Rank};
use uptrail_io::write::{Field, FieldType, Stretch, TableSink};
use uptrail_io::{Column, Result};
use uptrail_reach::PathCount;

use super::state::Session;
use crate::direction::Direction;
use crate::graph::Graph;
use crate::seeds::Seeds;
use crate::table::{STRETCH_ROWS, Table};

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

impl Graph {
    /// Its figures as a table of one row.
    pub fn info_table(&self) -> Table<'static> {
        let (info, values) = (self.info(), self.leveled.values());
        let value = |name: &str, rank| {
            (Field::new(name, values.field_type()), values.column(std::iter::once(rank)))
        };
        let extremes = self.extreme_ranks();
        let mut cells = vec![
            count("nodes", info.nodes),
            count("edges", info.edges),
            count("leveled_nodes", info.leveled_nodes),
            count("leveled_edges", info.leveled_edges),
            text("value_type", &info.value_type),
            value("min_value", extremes.map(|[lowest, _]| lowest)),
            value("max_value", extremes.map(|[_, highest]| highest)),
            flag("undirected", info.undirected),
            count("bytes", info.bytes),
            count("format_version", self.leveled.format_version().into()),
        ];
        cells.extend(info.ignore_case.then(|| flag("ignore_case", true)));
        // A graph with one value to an edge has the columns that it always had, and no more.
        if info.value_parts > 1 || info.ends || info.amount_type.is_some() {
            cells.extend([
                count("value_parts", info.value_parts as u64),
                flag("ends", info.ends),
                flag("amounts", info.amount_type.is_some()),
            ]);
        }
        cells.extend(info.ends.then(|| value("max_end", values.count().checked_sub(1))));
        cells.extend(info.amount_type.map(|amounts| text("amount_type", &amounts)));
        cells.extend(info.labels.map(|labels| count("labels", labels)));
        Table::new(|sink| one_row(cells, sink))
    }
}

impl Session<'_> {
    /// Every `node` of the graph, ordered by name.
    pub fn nodes_table(&self) -> Table<'_> {
        Table::new(|sink| {
            self.write_names(self.sorted_by_name(0..self.graph.nodes() as NodeId), sink)
        })
    }

    /// [`Self::reach`] as `node,value`.
    pub fn reach_table(&self, seeds: impl Into<Seeds>, direction: Direction) -> Table<'_> {
        let seeds = seeds.into();
        Table::new(move |sink| {
            let values = self.graph.values();
            let rows = self.reached_nodes(seeds, direction)?;
            let column =
                |rows: &[(NodeId, Rank)]| vec![values.column(rows.iter().map(|row| Some(row.1)))];
            self.write_nodes(&rows, vec![Field::new("value", values.field_type())], column, sink)
        })
    }

    /// [`Self::count_pairs`] as `pairs`, or if counted `by` a direction, `node,pairs`.
    pub fn count_pairs_table(&self, by: Option<Direction>) -> Table<'_> {
        Table::new(move |sink| match by {
            Some(by) => self.write_nodes(
                &self.counts_of_nodes(by)?,
                vec![Field::integer("pairs")],
                |rows| vec![Column::Integers(rows.iter().map(|row| row.1.into()).collect())],
                sink,
            ),
            None => one_row(vec![count("pairs", self.count_pairs()?)], sink),
        })
    }

    /// [`Self::count_paths`] as `paths,exact`.
    pub fn count_paths_table(&self) -> Table<'_> {
        Table::new(|sink| {
            let paths = self.count_paths()?;
            let exact = matches!(paths, PathCount::Exact(_));
            let (mut field, cell) = text("paths", &paths.to_string());
            // In JSON an exact count is a number; an approximate one would overflow a reader's
            // float. In Parquet, which has no number that large, both are text.
            if exact {
                field = Field::new("paths", FieldType::Json);
            }
            one_row(vec![(field, cell), flag("exact", exact)], sink)
        })
    }

    /// Writes `node` alone.
    pub(super) fn write_names(&self, nodes: Vec<NodeId>, sink: &mut dyn TableSink) -> Result<()> {
        let rows: Vec<_> = nodes.into_iter().map(|node| (node, ())).collect();
        self.write_nodes(&rows, Vec::new(), |_| Vec::new(), sink)
    }

    /// Writes `node`, and `fields` whose `columns` are made of what each node has.
    pub(super) fn write_nodes<T: Sync>(
        &self,
        rows: &[(NodeId, T)],
        fields: Vec<Field>,
        columns: impl Fn(&[(NodeId, T)]) -> Vec<Column> + Copy + Send + Sync,
        sink: &mut dyn TableSink,
    ) -> Result<()> {
        self.setup.progress.phase("write", Some(rows.len() as u64));
        sink.begin([Field::text("node")].into_iter().chain(fields).collect())?;
        self.append_nodes(rows, columns, sink)
    }

    /// The same for a table that has begun.
    pub(super) fn append_nodes<T: Sync>(
        &self,
        rows: &[(NodeId, T)],
        columns: impl Fn(&[(NodeId, T)]) -> Vec<Column> + Copy + Send + Sync,
        sink: &mut dyn TableSink,
    ) -> Result<()> {
        let names = self.graph.names();
        sink.append(&mut rows.chunks(STRETCH_ROWS).map(|rows| -> Stretch<'_> {
            Box::new(move || {
                let nodes = names.column(rows.iter().map(|row| row.0));
                [nodes].into_iter().chain(columns(rows)).collect()
            })
        }))
    }
}
