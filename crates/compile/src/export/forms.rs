//! The rows of the two forms.
//!
//! Ids count the `start` nodes first, then the `arrival`s, then the compact form's `departure`s.
//!
//! The compact form has a `departure` for each value that leaves a node, chained in the order's
//! direction. A start enters the chain at its head, and an arrival at the first departure that may
//! follow it. Only real edges lead from a departure to an arrival, so no path of links alone makes
//! a node reach itself.

use std::ops::Range;

use rayon::prelude::*;
use uptrail_io::value::{Key, MISSING, ValueType};
use uptrail_io::write::{Stretch, TableSink};
use uptrail_io::{Column, Result};

use super::options::Form;
use crate::index::{Csr, LeveledGraph, NodeId, Rank};
use crate::order::Order;

const CHUNK: usize = 1 << 14;

/// Numbers the distinct (node, rank) of a CSR.
struct Levels<'a> {
    csr: Csr<'a>,
    /// A bit for each edge that is the first of its level, and the first id in each word of them.
    firsts: Vec<u64>,
    ids: Vec<u64>,
}

impl<'a> Levels<'a> {
    fn new(csr: Csr<'a>, first_id: u64) -> Self {
        let mut firsts = vec![0_u64; csr.edges.len() / 64 + 1];
        for node in 0..csr.offsets.len() as NodeId - 1 {
            let run = csr.range(node);
            for at in run
                .clone()
                .filter(|&at| at == run.start || csr.edges[at - 1].rank != csr.edges[at].rank)
            {
                firsts[at / 64] |= 1 << (at % 64);
            }
        }
        let next_id = |id: &mut u64, word: &u64| {
            Some(std::mem::replace(id, *id + u64::from(word.count_ones())))
        };
        Self { csr, ids: firsts.iter().scan(first_id, next_id).collect(), firsts }
    }

    /// The id of the first level that starts at or after edge `at`.
    fn id(&self, at: usize) -> u64 {
        self.ids[at / 64] + u64::from((self.firsts[at / 64] & ((1 << (at % 64)) - 1)).count_ones())
    }

    fn end(&self) -> u64 {
        self.id(self.csr.edges.len())
    }

    /// The ids of the levels of `node` with these ranks.
    fn between(&self, node: NodeId, ranks: Range<Rank>) -> Range<u64> {
        let range = self.csr.between(node, ranks);
        self.id(range.start)..self.id(range.end)
    }

    /// The (id, node, rank) of the levels that start among these edges.
    fn list(&self, edges: Range<usize>) -> impl Iterator<Item = (u64, NodeId, Rank)> {
        edges.filter(|at| self.firsts[at / 64] >> (at % 64) & 1 != 0).map(|at| {
            let node =
                self.csr.offsets.partition_point(|&offset| offset as usize <= at).saturating_sub(1);
            (self.id(at), node as NodeId, self.csr.edges[at].rank)
        })
    }
}

/// An edge of the export, with the position of the base edge that it stands for, if any.
type Edge = (u64, u64, Option<usize>);

pub(super) struct Tables<'a> {
    graph: &'a LeveledGraph,
    order: Order,
    arrivals: Levels<'a>,
    /// In the compact form only.
    departures: Option<Levels<'a>>,
}

fn chunks(len: usize) -> impl Iterator<Item = Range<usize>> + Send {
    (0..len).step_by(CHUNK).map(move |start| start..len.min(start + CHUNK))
}

impl<'a> Tables<'a> {
    pub fn new(graph: &'a LeveledGraph, form: Form, order: Order) -> Self {
        let arrivals = Levels::new(graph.incoming(), graph.nodes() as u64);
        let departures =
            (form == Form::Compact).then(|| Levels::new(graph.outgoing(), arrivals.end()));
        Self { graph, order, arrivals, departures }
    }

    pub fn node_count(&self) -> u64 {
        self.departures.as_ref().unwrap_or(&self.arrivals).end()
    }

    pub fn edge_count(&self) -> u64 {
        let count = |positions: Range<usize>| match &self.departures {
            Some(departures) => {
                (positions.len() + self.links(departures, positions).count()) as u64
            }
            None => self
                .base_edges(positions)
                .map(|(_, source, rank, _)| self.copies(source, rank))
                .sum(),
        };
        chunks(self.graph.edges().len()).par_bridge().map(count).sum()
    }

    /// The ranks that may come after `rank`, or if not `after`, before it.
    fn neighbours(&self, rank: Rank, after: bool) -> Range<Rank> {
        let strict = Rank::from(self.order.is_strict());
        if after == self.order.falls() {
            0..rank.saturating_add(1 - strict)
        } else {
            rank.saturating_add(strict)..Rank::MAX
        }
    }

    /// How many edges of the full form stand for a base edge.
    fn copies(&self, source: NodeId, rank: Rank) -> u64 {
        1 + self.arrivals.between(source, self.neighbours(rank, false)).count() as u64
    }

    /// The (position, source, rank, arrival) of the base edges at these positions.
    fn base_edges(
        &self,
        positions: Range<usize>,
    ) -> impl Iterator<Item = (usize, NodeId, Rank, u64)> {
        let (edges, ties) = (self.graph.edges(), self.graph.ties());
        let mut rank = self.graph.values().rank_at(positions.start as u32);
        positions.map(move |position| {
            rank = if ties.get(position) { rank } else { position as Rank };
            let [source, target] = edges[position];
            (position, source, rank, self.arrivals.between(target, rank..rank + 1).start)
        })
    }

    /// The links into the departures, and out of the arrivals, that start among these edges.
    fn links(&self, departures: &Levels<'_>, edges: Range<usize>) -> impl Iterator<Item = Edge> {
        let falls = self.order.falls();
        let chained = departures.list(edges.clone()).map(move |(id, node, _)| {
            let all = departures.between(node, 0..Rank::MAX);
            let before =
                Some(if falls { id + 1 } else { id - 1 }).filter(|before| all.contains(before));
            (before.unwrap_or(node.into()), id, None)
        });
        let entering = self.arrivals.list(edges).filter_map(move |(id, node, rank)| {
            let mut usable = departures.between(node, self.neighbours(rank, true));
            Some((id, if falls { usable.next_back()? } else { usable.next()? }, None))
        });
        chained.chain(entering)
    }

    fn value_column(&self, keys: impl Iterator<Item = Option<Rank>>) -> Column {
        let values = self.graph.values();
        Column::Values(
            values.value_type,
            keys.map(|rank| rank.map_or(MISSING, |it| values.key(it))).collect(),
        )
    }

    pub fn nodes(&self, sink: &mut dyn TableSink) -> Result<()> {
        let columns = |rows: Vec<(u64, NodeId, Option<Rank>)>, kind: &str| {
            vec![
                Column::Integers(rows.iter().map(|row| row.0 as i64).collect()),
                self.graph.names().column(rows.iter().map(|row| row.1)),
                self.value_column(rows.iter().map(|row| row.2)),
                Column::Texts(rows.iter().map(|_| kind).collect()),
            ]
        };
        sink.append(&mut chunks(self.graph.nodes()).map(|nodes| -> Stretch<'_> {
            Box::new(|| {
                columns(nodes.map(|node| (node as u64, node as NodeId, None)).collect(), "start")
            })
        }))?;
        for (levels, kind) in
            std::iter::once(&self.arrivals).chain(&self.departures).zip(["arrival", "departure"])
        {
            sink.append(&mut chunks(levels.csr.edges.len()).map(|edges| -> Stretch<'_> {
                Box::new(|| {
                    columns(
                        levels.list(edges).map(|(id, node, rank)| (id, node, Some(rank))).collect(),
                        kind,
                    )
                })
            }))?;
        }
        Ok(())
    }

    fn edge_columns(&self, edges: Vec<Edge>) -> Vec<Column> {
        let row =
            |edge: &Edge| edge.2.map_or(MISSING, |position| Key::from(self.graph.rows()[position]));
        vec![
            Column::Integers(edges.iter().map(|edge| edge.0 as i64).collect()),
            Column::Integers(edges.iter().map(|edge| edge.1 as i64).collect()),
            self.value_column(edges.iter().map(|edge| edge.2.map(|position| position as Rank))),
            Column::Values(ValueType::Integer, edges.iter().map(row).collect()),
        ]
    }

    pub fn edges(&self, sink: &mut dyn TableSink) -> Result<()> {
        let len = self.graph.edges().len();
        if let Some(departures) = &self.departures {
            return sink.append(&mut chunks(len).map(|positions| -> Stretch<'_> {
                Box::new(move || {
                    let real = self.base_edges(positions.clone()).map(
                        |(position, source, rank, arrival)| {
                            (
                                departures.between(source, rank..rank + 1).start,
                                arrival,
                                Some(position),
                            )
                        },
                    );
                    self.edge_columns(real.chain(self.links(departures, positions)).collect())
                })
            }));
        }
        // A base edge can have millions of copies, so stretches are cut by rows written.
        let mut copies = self.base_edges(0..len).flat_map(|(position, source, rank, arrival)| {
            let levels = self.arrivals.between(source, self.neighbours(rank, false));
            std::iter::once(source.into())
                .chain(levels)
                .map(move |from| (from, arrival, Some(position)))
        });
        sink.append(&mut std::iter::from_fn(|| -> Option<Stretch<'_>> {
            let edges: Vec<Edge> = copies.by_ref().take(4 * CHUNK).collect();
            if edges.is_empty() { None } else { Some(Box::new(|| self.edge_columns(edges))) }
        }))
    }
}
