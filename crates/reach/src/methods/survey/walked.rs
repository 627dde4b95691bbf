//! All measures under any rule, by one or two walks from each origin.

use std::cmp::Ordering;

use uptrail_compile::{NodeId, Rank, Values};
use uptrail_io::{Result, Side};

use super::distance::{Distance, Measure, Terms};
use super::surveyor::Surveyor;
use crate::methods::walk::{State, Then, Walker};
use crate::support::{Pages, Spill, clamped};
use crate::view::View;

/// A surveyor with one lane.
pub(super) struct Walked<'a> {
    walker: Walker<'a>,
    measures: &'a [Measure],
    found: Found<'a>,
}

/// The best paths to one node.
#[repr(C)]
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
struct Record {
    node: NodeId,
    hops: u32,
    /// The best rank at the origin's end, and at this node's.
    near: Rank,
    far: Rank,
    /// The ends of the shortest span.
    span: [Rank; 2],
}

struct Found<'a> {
    view: &'a View<'a>,
    values: Values<'a>,
    /// That of the origin, as the caller sees it.
    side: Side,
    records: Spill<'a, Record>,
    /// For each node, one more than the place of its record, or 0.
    places: Pages<u32>,
    outcome: Result<()>,
}

impl<'a> Walked<'a> {
    pub fn new(view: &'a View<'a>, side: Side, measures: &'a [Measure]) -> Result<Self> {
        let (context, values) = (view.context, view.context.graph.values());
        let (records, places) = (context.list(), context.table(view.replicas.owners())?);
        let found = Found { view, values, side, records, places, outcome: Ok(()) };
        Ok(Self { walker: Walker::new(view, side)?, measures, found })
    }
}

impl Found<'_> {
    fn clear(&mut self) {
        self.records.iter().for_each(|record| self.places[record.node as usize] = 0);
        self.records.clear();
    }

    /// Notes a path that ends with `last`, and its `first` rank if the walk knows that. The first
    /// path to a node must be one whose first rank is known, if any is.
    #[inline]
    fn note(&mut self, first: Option<Rank>, last: State) -> Then {
        let node = clamped(&self.places, self.view.replicas.owner(last.edge.node));
        let (near, far) = (first.unwrap_or(0), last.edge.rank);
        let Some(place) = self.places[node].checked_sub(1) else {
            let record =
                Record { node: node as NodeId, hops: last.hops, near, far, span: [near, far] };
            self.outcome = self.records.push(record);
            if self.outcome.is_err() {
                return Then::Stop;
            }
            self.places[node] = self.records.len() as u32;
            return Then::Continue;
        };
        // Starts come latest first, so a node has had its best.
        let record = &mut self.records[place as usize];
        record.hops = record.hops.min(last.hops);
        if far.cmp(&record.far) == self.view.better_rank(self.side) {
            record.far = far;
        }
        let span = |[a, b]: [Rank; 2]| self.values.distance(a, b);
        if first.is_some() && span([near, far]).cmp(&span(record.span)) == Ordering::Less {
            record.span = [near, far];
        }
        Then::Continue
    }
}

impl Surveyor for Walked<'_> {
    fn survey(&mut self, origins: &[NodeId], _: bool) -> Result<()> {
        let Self { walker, measures, found } = self;
        let View { rule, window, replicas, .. } = found.view;
        let wants = |measure| measures.contains(&measure);
        let near = [Measure::LatestStart, Measure::Earliest][found.side];
        let goes_by_starts = rule.has_span() || wants(near) || wants(Measure::Span);
        let origins = replicas.of(origins[0]);
        found.clear();
        if goes_by_starts {
            let counts_hops = rule.has_span() && wants(Measure::Hops);
            let note = |first, last| found.note(Some(first), last);
            walker.walk_by_starts(origins.clone(), window, counts_hops, note)?;
        }
        if found.outcome.is_ok() && (!goes_by_starts || wants(Measure::Hops) && !rule.has_span()) {
            walker.walk(origins, window, |last| found.note(None, last))?;
        }
        std::mem::replace(&mut found.outcome, Ok(()))
    }

    fn reached(&self) -> Vec<NodeId> {
        let mut reached: Vec<_> = self.found.records.iter().map(|record| record.node).collect();
        reached.sort_unstable();
        reached
    }

    fn read(&self, _: usize, node: NodeId, distance: &mut Distance) {
        let Found { records, places, values, side, .. } = &self.found;
        let Some(place) = places[node as usize].checked_sub(1) else { return };
        let Record { hops, near, far, span: [first, last], .. } = records[place as usize];
        for measure in self.measures {
            match measure.best().deciding_side() {
                Some(end) => *distance.rank_at(end) = Some(if end == *side { near } else { far }),
                None if *measure == Measure::Hops => distance.hops = Some(hops),
                None => distance.span = Some(values.distance(first, last)),
            }
        }
    }

    fn closeness(&self, origins: &[NodeId], terms: &Terms<'_>) -> Vec<f64> {
        let add = |sum, node| {
            let mut distance = Distance::default();
            self.read(0, node, &mut distance);
            sum + terms.of(&distance)
        };
        vec![self.reached().into_iter().filter(|&node| node != origins[0]).fold(0.0, add)]
    }
}
