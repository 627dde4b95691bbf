//! The shortest span of each pair, which is the fastest path of Wu and others (VLDB 2014).
//!
//! A span can only get shorter when a later start comes to the pair's far end. So the lanes hold
//! starts, and those merges are measured. That gives the tightest window, and not yet a path in it.

use std::ops::Range;

use foldhash::HashMap;
use pulp::Simd;
use uptrail_compile::{NodeId, Rank, Values};
use uptrail_io::Side;
use uptrail_io::value::Gap;

use super::sweeper::Sweeper;
use crate::scan::{Crossing, Label, Lanes, Line, Starts};
use crate::support::ones;
use crate::view::{Open, View};

/// A distance, and the two ranks that it lies between.
type Span = (Gap, [Rank; 2]);

#[derive(Clone)]
pub(super) struct Spans<'a> {
    starts: Starts,
    values: Values<'a>,
    /// For each node, the lanes that are read there.
    watched: Vec<u16>,
    /// For each of those, the shortest span so far.
    shortest: HashMap<(NodeId, u32), Option<Span>>,
}

impl<'a> Spans<'a> {
    pub fn new(view: &View<'a>, from: Side) -> Self {
        let (values, watched) = (view.context.graph.values(), vec![0; view.nodes]);
        Self { starts: Starts(from), values, watched, shortest: HashMap::default() }
    }

    #[inline(never)]
    fn measure(&mut self, node: NodeId, lane: u32, ranks: [Rank; 2]) {
        let span = self.values.distance(ranks[0], ranks[1]);
        let shortest = self.shortest.entry((node, lane)).or_default();
        if shortest.is_none_or(|(known, _)| span < known) {
            *shortest = Some((span, ranks));
        }
    }
}

impl Label for Spans<'_> {
    type Value = Line;

    const NEUTRAL: Line = Starts::NEUTRAL;

    #[inline(always)]
    fn link(&self, simd: impl Simd, held: Line, edge: Crossing) -> Line {
        self.starts.link(simd, held, edge)
    }

    #[inline(always)]
    fn merge(&self, simd: impl Simd, held: Line, arriving: Line, edge: Crossing) -> Line {
        self.starts.merge(simd, held, arriving, edge)
    }

    #[inline(always)]
    fn observe(&mut self, held: &Line, arriving: &Line, edge: Crossing) {
        let watched = self.watched.get(edge.to as usize).map_or(0, |&lanes| lanes);
        for lane in ones(watched.into()).map(|lane| lane % 16) {
            let start = arriving[lane as usize];
            if start > held[lane as usize] {
                self.measure(edge.to, lane, [self.starts.rank_of(start), edge.rank]);
            }
        }
    }
}

impl Lanes for Spans<'_> {
    fn seed(&self, value: &mut Line, lane: usize) {
        self.starts.seed(value, lane);
    }

    fn expect(&mut self, far_ends: impl Iterator<Item = (NodeId, usize)>) {
        self.shortest.drain().for_each(|((node, _), _)| self.watched[node as usize] = 0);
        for (node, lane) in far_ends {
            self.watched[node as usize] |= 1 << lane;
            self.shortest.insert((node, lane as u32), None);
        }
    }
}

/// The window of the shortest span that `lane` has found for `pair`.
pub(super) fn window(
    sweeper: &Sweeper<'_, Spans<'_>>,
    lane: usize,
    pair: &Open,
) -> Option<Range<Rank>> {
    let (scan, far_end) = (&sweeper.scan, pair.ends[sweeper.scan.from.opposite()]);
    let (_, [a, b]) = scan.label.label.shortest[&(far_end, lane as u32)]?;
    Some(a.min(b)..scan.track.view.ties.tie_end(a.max(b) as usize) as Rank)
}
