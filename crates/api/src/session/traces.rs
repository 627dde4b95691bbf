//! Every edge on some path between two sets of nodes.

use uptrail_compile::{LeveledGraph, NodeId};
use uptrail_io::write::{Field, FieldType, Stretch};
use uptrail_io::{Column, Error, Result, Side};
use uptrail_reach::{Batch, Best};

use super::indexed::{Indexed, Nodes};
use super::state::Session;
use crate::path::Edge;
use crate::picture::Picture;
use crate::seeds::Between;
use crate::table::{STRETCH_ROWS, Table};
use crate::value::Value;

/// A picture shows a shortest path among so many of the sources and of the targets.
const ENDS_TRIED: usize = 8;

impl Session<'_> {
    /// Every edge on some path `between` two sets of nodes, of which one must be given. They are
    /// ordered by value and then by row.
    pub fn trace(&self, between: Between) -> Result<Vec<Edge<Value>>> {
        let this = self.indexed(Nodes::OfWindow)?;
        let positions = this.traced(&this.nodes_between(between)?)?;
        Ok(positions.into_iter().map(|position| Edge::new(this.graph, position)).collect())
    }

    /// [`Self::trace`] as `source,target,value,row`, then `end`, `amount` and `label`, each if the
    /// graph has them.
    pub fn trace_table(&self, between: Between) -> Table<'_> {
        Table::new(move |sink| {
            let this = self.indexed(Nodes::OfWindow)?;
            let (graph, positions) = (this.graph, this.traced(&this.nodes_between(between)?)?);
            this.setup.progress.phase("write", Some(positions.len() as u64));
            sink.begin(edge_fields(graph))?;
            sink.append(&mut positions.chunks(STRETCH_ROWS).map(|positions| -> Stretch<'_> {
                Box::new(move || edge_columns(graph, positions))
            }))
        })
    }

    /// [`Self::trace`] as a picture.
    pub fn trace_picture(&self, between: Between) -> Result<Picture<'_>> {
        let this = self.indexed(Nodes::OfWindow)?;
        let ends = this.nodes_between(between)?;
        let positions = this.traced(&ends)?;
        let mut picture =
            Picture::of_edges(this.graph, positions, ends.map(Option::unwrap_or_default));
        let [sources, targets] = Side::BOTH.map(|side| picture.marked_ends(side, ENDS_TRIED));
        let pairs = sources.iter().flat_map(|&source| targets.iter().map(move |&it| [source, it]));
        let batch = Batch { pairs: &pairs.collect::<Vec<_>>(), windows: &[] };
        let paths =
            this.with_context(|context| uptrail_reach::paths(context, batch, Best::FewestHops))?;
        if let Some(shortest) = paths.into_iter().flatten().min_by_key(|path| path.edges.len()) {
            picture.highlight(shortest);
        }
        Ok(picture)
    }
}

impl Indexed<'_> {
    fn traced(&self, ends: &[Option<Vec<NodeId>>; 2]) -> Result<Vec<u32>> {
        if ends.iter().all(Option::is_none) {
            return Err(Error::usage(
                "a trace needs sources, targets or both; give --from or --to",
            ));
        }
        self.with_context(|context| {
            uptrail_reach::trace(context, ends.each_ref().map(Option::as_deref))
        })
    }
}

fn edge_fields(graph: &LeveledGraph) -> Vec<Field> {
    let values = graph.values().field_type();
    let mut fields = vec![
        Field::text("source"),
        Field::text("target"),
        Field::new("value", values),
        Field::integer("row"),
    ];
    fields.extend(graph.has_ends().then(|| Field::new("end", values)));
    let amounts = graph.amounts().map(|amounts| FieldType::Value(amounts.domain.value_type));
    fields.extend(amounts.map(|amounts| Field::new("amount", amounts)));
    fields.extend(graph.labels().map(|_| Field::new("label", FieldType::Label)));
    fields
}

fn edge_columns(graph: &LeveledGraph, positions: &[u32]) -> Vec<Column> {
    let edges: Vec<_> = positions.iter().map(|&position| graph.edge_at(position)).collect();
    let nodes_at = |side: Side| graph.names().column(edges.iter().map(|edge| edge.ends[side]));
    let values_at =
        |side: Side| graph.values().column(edges.iter().map(|edge| Some(edge.ranks[side])));
    let rows = positions.iter().map(|&position| i64::from(graph.rows()[position as usize]));
    let mut columns = vec![
        nodes_at(Side::Source),
        nodes_at(Side::Target),
        values_at(Side::Source),
        Column::Integers(rows.collect()),
    ];
    columns.extend(graph.has_ends().then(|| values_at(Side::Target)));
    if let Some(amounts) = graph.amounts() {
        columns.push(amounts.domain.column(positions.iter().map(|&it| amounts.key(it))));
    }
    if let Some(labels) = graph.labels() {
        columns.push(labels.column(positions.iter().map(|&it| labels.of_edge(it))));
    }
    columns
}
