//! The one rule that follows from a question: which edge may come after which.

use std::cmp::Ordering;
use std::ops::Range;

use uptrail_compile::{
    Csr, HalfEdge, KeyColumn, LabelId, Labels, LeveledGraph, NodeId, Order, Rank, gallop,
};
use uptrail_io::Side;
use uptrail_io::value::{Key, Ratio};

use crate::gaps::{Gaps, Turn};
use crate::need::{Need, Needs, needs};
use crate::question::Question;
use crate::support::{BitSlice, Bits};

/// The needs that can rule out an edge whose value is in the window, whatever comes before it.
const OF_SINGLE_EDGES: Needs = needs! {
    yes: Ends, Filter;
    no: Zigzag, MinGap, MaxGap, MaxSpan, Ratio, HopLimit, OwnWindows, Path, FewestHops, ShortestSpan;
};

/// A question as it applies to one graph.
pub(crate) struct Rule<'a> {
    question: &'a Question,
    pub gaps: Gaps<'a>,
    amounts: Option<KeyColumn<'a>>,
    /// The label of each edge and those that may be used, unless all may.
    labels: Option<(Labels<'a>, Bits)>,
    needs: Needs,
    avoided: Bits,
}

impl<'a> Rule<'a> {
    pub fn new(graph: &'a LeveledGraph, question: &'a Question) -> Self {
        let nodes = if question.avoid.is_empty() { 0 } else { graph.nodes() };
        let avoided = question.avoid.iter().flat_map(|node| graph.replicas().of(node));
        let labels = graph.labels().zip(question.labels.as_ref());
        Self {
            question,
            gaps: Gaps::new(graph.values(), question),
            avoided: Bits::of(nodes, avoided),
            amounts: graph.amounts(),
            labels: labels.map(|(labels, only)| (labels, Bits::of(labels.count(), only))),
            needs: question.needs(graph),
        }
    }

    /// What the question asks of a method on this graph.
    pub fn needs(&self) -> Needs {
        self.needs
    }

    pub fn question(&self) -> &'a Question {
        self.question
    }

    /// Whether values go up and down in turn.
    #[inline(always)]
    pub fn is_zigzag(&self) -> bool {
        self.needs.has(Need::Zigzag)
    }

    /// Whether an edge may follow one of the same value.
    #[inline(always)]
    pub fn allows_ties(&self) -> bool {
        !self.gaps.is_strict()
    }

    /// The least by which the ranks of neighbouring edges differ.
    #[inline(always)]
    pub fn least_rise(&self) -> Rank {
        self.gaps.is_strict().into()
    }

    /// Whether the first value of a path limits its last.
    #[inline(always)]
    pub fn has_span(&self) -> bool {
        self.needs.has(Need::MaxSpan)
    }

    /// Whether an amount limits the next.
    #[inline(always)]
    pub fn has_ratios(&self) -> bool {
        self.question.min_ratio.is_some() || self.question.max_ratio.is_some()
    }

    /// Whether, of two arrivals at a node, the one that is further back opens all that the other
    /// does.
    #[inline(always)]
    pub fn lets_paths_wait(&self) -> bool {
        self.question.max_gap.is_none() && !self.has_ratios()
    }

    /// The amount of the edge at `position` in value order, if edges have any.
    #[inline]
    pub fn amount(&self, position: u32) -> Key {
        self.amounts.map_or(0, |amounts| amounts.key(position))
    }

    /// Whether the edge at `position` has an amount and a label that may be used.
    #[inline(always)]
    pub fn admits(&self, position: u32) -> bool {
        let has_amount = |[min, max]: [Key; 2]| (min..=max).contains(&self.amount(position));
        self.labels.as_ref().is_none_or(|(labels, only)| only.contains(labels.of_edge(position)))
            && self.question.amounts.is_none_or(has_amount)
    }

    /// Whether edges with this `label` may be used.
    #[inline(always)]
    pub fn admits_label(&self, label: LabelId) -> bool {
        self.labels.as_ref().is_none_or(|(_, only)| only.contains(label))
    }

    /// Where the edge at `place` leads and at which rank, unless it may not be used in `window`.
    /// Its rank at the node that it leaves must be in the window.
    #[inline(always)]
    pub fn arrival(&self, csr: Csr<'_>, place: usize, window: &Range<Rank>) -> Option<HalfEdge> {
        if !self.needs.meet(OF_SINGLE_EDGES) {
            return Some(csr.edges[place]);
        }
        let is_admitted = !self.needs.has(Need::Filter) || self.admits(csr.positions[place]);
        Some(csr.arrival(place)).filter(|edge| window.contains(&edge.rank) && is_admitted)
    }

    /// How `amount` stands to those that may be next to `own`, whose edge is the nearer to `side`
    /// of their path: below them, among them or above. A higher amount is never further down.
    #[inline]
    pub fn amount_fit(&self, side: Side, own: Key, amount: Key) -> Ordering {
        let Some(amounts) = self.amounts else { return Ordering::Equal };
        let (before, after) = if side == Side::Source { (own, amount) } else { (amount, own) };
        let compare = |ratio: &Ratio| amounts.domain.compare_to_share(after, ratio, before);
        let of_after = if self.question.min_ratio.as_ref().map(compare) == Some(Ordering::Less) {
            Ordering::Less
        } else if self.question.max_ratio.as_ref().map(compare) == Some(Ordering::Greater) {
            Ordering::Greater
        } else {
            Ordering::Equal
        };
        if side == Side::Source { of_after } else { of_after.reverse() }
    }

    /// 1 if amounts never rise on the way from `side`, -1 if they never fall, and else 0.
    pub fn falling_sign(&self, side: Side) -> Key {
        // A share of a negative amount lies above it.
        if !self.amounts.is_some_and(|amounts| amounts.is_never_negative()) {
            return 0;
        }
        let Question { min_ratio, max_ratio, .. } = self.question;
        let never_rises = max_ratio.is_some_and(|ratio| !ratio.exceeds(Ratio::ONE));
        let never_falls = min_ratio.is_some_and(|ratio| !Ratio::ONE.exceeds(ratio));
        let from_source = if never_rises { 1 } else { -Key::from(never_falls) };
        [from_source, -from_source][side]
    }

    /// Of `len` amounts in rising order, those that may be next to `own`.
    pub fn fitting_amounts(
        &self,
        side: Side,
        own: Key,
        len: usize,
        nth: impl Fn(usize) -> Key,
    ) -> Range<usize> {
        let fit = |index: usize| self.amount_fit(side, own, nth(index));
        let start = gallop(len, |index| fit(index).is_lt());
        start..start + gallop(len - start, |index| fit(start + index).is_eq())
    }

    /// The most edges in a path, unless that rules out none of the paths among `edges` edges.
    pub fn hop_limit(&self, edges: usize) -> Option<u32> {
        self.question
            .max_hops
            .filter(|&hops| !self.question.bars_repeats() || (hops as usize) < edges)
    }

    /// The most edges in a path.
    pub fn max_hops(&self) -> u32 {
        self.question.max_hops.unwrap_or(u32::MAX)
    }

    /// Whether a path may go on from `node`, having come there by an edge.
    #[inline(always)]
    pub fn may_pass(&self, node: NodeId) -> bool {
        !self.avoided.contains(node)
    }

    /// The nodes that may not be passed, for an inner loop to keep in registers.
    pub fn avoided(&self) -> BitSlice<'_> {
        BitSlice(&self.avoided.0)
    }

    /// The turns that may come after the first edge of a path, when it is read from `side`.
    pub fn first_turns(&self, side: Side) -> &'static [Turn] {
        match (self.question.order, side) {
            (Order::UpDown, Side::Source) => &[Turn::Up],
            (Order::DownUp, Side::Source) => &[Turn::Down],
            // How a zigzag ends depends on its length.
            (order, _) if !order.is_monotone() => &[Turn::Up, Turn::Down],
            _ if self.question.rises_from(side) => &[Turn::Up],
            _ => &[Turn::Down],
        }
    }

    /// The turn after `turn`.
    #[inline]
    pub fn next_turn(&self, turn: Turn) -> Turn {
        if self.question.order.is_monotone() == (turn == Turn::Up) { Turn::Up } else { Turn::Down }
    }

    /// Whether a path read from `side` may stop at an edge that `turn` would come after.
    #[inline]
    pub fn may_stop(&self, side: Side, turn: Turn) -> bool {
        side == Side::Source
            || self.question.order.is_monotone()
            || self.first_turns(Side::Source).contains(&turn)
    }

    /// Where in `csr` the edges within `window` are whose values may follow `arrival` by taking
    /// `turn`.
    #[inline]
    pub fn successors(
        &self,
        csr: Csr<'_>,
        arrival: HalfEdge,
        turn: Turn,
        window: &Range<Rank>,
    ) -> Range<usize> {
        let after = self.gaps.after(arrival.rank, turn);
        csr.between(arrival.node, after.start.max(window.start)..after.end.min(window.end))
    }
}
