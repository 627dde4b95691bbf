//! The question, and what it asks of a method.
//!
//! No method looks inside a [`Question`]. A new option adds a field, says in
//! [`Question::needs`] what it asks of a method, and takes effect in the [rule](crate::rule). Every
//! method must then say whether it honours that need.

use std::ops::Range;

use roaring::RoaringBitmap;
use uptrail_compile::{LeveledGraph, Order, Rank};
use uptrail_io::value::{Gap, Key, Ratio};
use uptrail_io::{Error, Result, Side};

use crate::need::{Need, Needs};

/// Which paths count.
#[derive(Clone, Debug)]
pub struct Question {
    /// How each value compares with the one before.
    pub order: Order,
    /// The ranks of the edges that may be used, as `Values::window` gives them.
    pub window: Range<Rank>,
    /// The most edges in a path.
    pub max_hops: Option<u32>,
    /// The least by which neighbouring values must differ.
    pub min_gap: Option<Gap>,
    /// The most by which neighbouring values may differ.
    pub max_gap: Option<Gap>,
    /// The most by which the last value, or its end, may differ from the first.
    pub max_span: Option<Gap>,
    /// The lowest and the highest key of the amounts that may be used.
    pub amounts: Option<[Key; 2]>,
    /// The least that each amount must be, as a multiple of the one before.
    pub min_ratio: Option<Ratio>,
    /// The most that it may be, likewise.
    pub max_ratio: Option<Ratio>,
    /// Nodes at which a path may start or end, but through which it may not pass.
    pub avoid: RoaringBitmap,
    /// The labels of the edges that may be used.
    pub labels: Option<RoaringBitmap>,
    /// Whether all edges of a path must have one label.
    pub same_label: bool,
}

impl Default for Question {
    /// Strictly increasing, with no other limit.
    fn default() -> Self {
        Self {
            order: Order::Increasing,
            window: 0..Rank::MAX,
            max_hops: None,
            min_gap: None,
            max_gap: None,
            max_span: None,
            amounts: None,
            min_ratio: None,
            max_ratio: None,
            avoid: RoaringBitmap::new(),
            labels: None,
            same_label: false,
        }
    }
}

impl Question {
    /// What the question asks of a method on `graph`.
    pub(crate) fn needs(&self, graph: &LeveledGraph) -> Needs {
        // No `..` here, so that a new field has to be given its place.
        let Self {
            order,
            window: _,
            max_hops,
            min_gap,
            max_gap,
            max_span,
            amounts,
            min_ratio,
            max_ratio,
            avoid: _,
            labels,
            // The methods are given the split graph, which has no other paths.
            same_label: _,
        } = self;
        Needs::default()
            .with(Need::Zigzag, !order.is_monotone())
            .with(Need::Ends, graph.has_ends())
            .with(Need::MinGap, min_gap.is_some_and(|gap| gap > Gap::ZERO))
            .with(Need::MaxGap, max_gap.is_some())
            .with(Need::MaxSpan, max_span.is_some())
            .with(Need::Filter, amounts.is_some() || labels.is_some())
            .with(Need::Ratio, min_ratio.or(*max_ratio).is_some())
            .with(Need::HopLimit, max_hops.is_some())
    }

    /// The closest question that allows every path that this one does, and under which values alone
    /// decide how a path may go on. A zigzag has none.
    pub(crate) fn loosened(&self) -> Option<Self> {
        let without_ratios = Self { min_ratio: None, max_ratio: None, ..self.without_hop_limit() };
        self.order.is_monotone().then_some(without_ratios)
    }

    /// Whether the values of a monotone path rise when it is read from this `side`.
    pub(crate) fn rises_from(&self, side: Side) -> bool {
        self.order.falls() == (side == Side::Target)
    }

    pub(crate) fn without_hop_limit(&self) -> Self {
        Self { max_hops: None, ..self.clone() }
    }

    /// Refuses a question that has no meaning on `graph`.
    pub(crate) fn check(&self, graph: &LeveledGraph) -> Result<()> {
        let has_ratios = self.needs(graph).has(Need::Ratio);
        if graph.amounts().is_none() && (self.amounts.is_some() || has_ratios) {
            return Err(Error::usage("the question is about amounts, and the graph has none"));
        }
        if graph.labels().is_none() && (self.labels.is_some() || self.same_label) {
            return Err(Error::usage("the question is about labels, and the graph has none"));
        }
        if self.max_span.is_some() && !self.order.is_monotone() {
            return Err(Error::usage("a path has no span under an order that goes both ways"));
        }
        self.order.check(graph)
    }

    /// Whether no graph has endless paths that answer it.
    pub fn is_countable(&self) -> bool {
        self.max_hops.is_some() || self.bars_repeats()
    }

    /// Whether the order or the least gap keeps a path from taking an edge twice.
    pub(crate) fn bars_repeats(&self) -> bool {
        let has_least_gap = self.min_gap.is_some_and(|gap| gap > Gap::ZERO);
        self.order.is_monotone() && (self.order.is_strict() || has_least_gap)
    }
}
