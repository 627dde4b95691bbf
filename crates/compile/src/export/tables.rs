//! The two tables of an export, nodes and edges.
//!
//! Ids count the `start` nodes first, then the `arrival`s, then the compact form's `departure`s.

use std::ops::Range;

use rayon::prelude::*;
use uptrail_io::value::{Key, MISSING, ValueType};
use uptrail_io::write::{Stretch, TableSink};
use uptrail_io::{Column, Result, Side};

use super::compact::Compact;
use super::full::Full;
use super::levels::Levels;
use super::link::Link;
use super::options::Form;
use crate::index::{LeveledGraph, NodeId, Rank};
use crate::order::Order;

/// The positions that make one stretch of rows.
const STRETCH: usize = 1 << 14;

pub(super) struct Tables<'a> {
    graph: &'a LeveledGraph,
    order: Order,
    arrivals: Levels<'a>,
    /// In the compact form only.
    departures: Option<Levels<'a>>,
}

/// A leveled node. A start has no level.
struct NodeRow {
    id: u64,
    node: NodeId,
    level: Option<Rank>,
}

fn stretches(len: usize) -> impl Iterator<Item = Range<usize>> + Send {
    (0..len).step_by(STRETCH).map(move |start| start..len.min(start + STRETCH))
}

impl<'a> Tables<'a> {
    pub fn new(graph: &'a LeveledGraph, form: Form, order: Order) -> Self {
        let arrivals = Levels::new(graph.incoming(), graph.nodes() as u64);
        let departures =
            (form == Form::Compact).then(|| Levels::new(graph.outgoing(), arrivals.end()));
        Self { graph, order, arrivals, departures }
    }

    fn full(&self) -> Full<'_> {
        Full { graph: self.graph, order: self.order, arrivals: &self.arrivals }
    }

    fn compact(&self) -> Option<Compact<'_>> {
        let departures = self.departures.as_ref()?;
        Some(Compact { graph: self.graph, order: self.order, arrivals: &self.arrivals, departures })
    }

    pub fn node_count(&self) -> u64 {
        self.departures.as_ref().unwrap_or(&self.arrivals).end()
    }

    pub fn edge_count(&self) -> u64 {
        let Some(compact) = self.compact() else { return self.full().link_count() };
        let stretches = stretches(self.graph.edges().len()).par_bridge();
        stretches.map(|positions| compact.link_count(positions)).sum()
    }

    pub fn write_nodes(&self, sink: &mut dyn TableSink) -> Result<()> {
        sink.append(&mut stretches(self.graph.nodes()).map(|nodes| -> Stretch<'_> {
            let start = |node| NodeRow { id: node as u64, node: node as NodeId, level: None };
            Box::new(move || self.node_columns(nodes.map(start).collect(), "start"))
        }))?;
        let all_levels = std::iter::once(&self.arrivals).chain(&self.departures);
        for (levels, kind) in all_levels.zip(["arrival", "departure"]) {
            sink.append(&mut stretches(levels.csr.edges.len()).map(|edges| -> Stretch<'_> {
                let row = |(id, node, rank)| NodeRow { id, node, level: Some(rank) };
                Box::new(move || self.node_columns(levels.list(edges).map(row).collect(), kind))
            }))?;
        }
        Ok(())
    }

    pub fn write_edges(&self, sink: &mut dyn TableSink) -> Result<()> {
        if let Some(compact) = &self.compact() {
            return sink.append(&mut stretches(self.graph.edges().len()).map(
                |positions| -> Stretch<'_> {
                    Box::new(|| self.edge_columns(compact.links(positions).collect()))
                },
            ));
        }
        // A base edge can have millions of links, so stretches are cut by rows written.
        let full = self.full();
        let mut links = full.links();
        sink.append(&mut std::iter::from_fn(|| -> Option<Stretch<'_>> {
            let some: Vec<Link> = links.by_ref().take(4 * STRETCH).collect();
            if some.is_empty() { None } else { Some(Box::new(|| self.edge_columns(some))) }
        }))
    }

    fn node_columns(&self, rows: Vec<NodeRow>, kind: &str) -> Vec<Column> {
        vec![
            Column::Integers(rows.iter().map(|row| row.id as i64).collect()),
            self.graph.names().column(rows.iter().map(|row| row.node)),
            self.graph.values().column(rows.iter().map(|row| row.level)),
            Column::Texts(rows.iter().map(|_| kind).collect()),
        ]
    }

    fn edge_columns(&self, links: Vec<Link>) -> Vec<Column> {
        let rows = self.graph.rows();
        let row =
            |link: &Link| link.base.map_or(MISSING, |edge| Key::from(rows[edge.position as usize]));
        vec![
            Column::Integers(links.iter().map(|link| link.from as i64).collect()),
            Column::Integers(links.iter().map(|link| link.to as i64).collect()),
            self.graph
                .values()
                .column(links.iter().map(|link| Some(link.base?.ranks[Side::Source]))),
            Column::Values(ValueType::Integer, links.iter().map(row).collect()),
        ]
    }
}
