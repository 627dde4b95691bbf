//! Carries a label's lanes along a stream of legs.
//!
//! It is the [scan](crate::scan) for a graph that is never all there. A circuit is made by looking
//! ahead at the edges that follow, which a later slice may hold, so here arrivals wait in queues.

use foldhash::HashMap;
use pulp::Scalar;
use uptrail_compile::slices::Id;
use uptrail_io::Result;
use uptrail_io::machine::memory::Pages;
use uptrail_io::value::{Domain, Gap, Key};

use super::legs::{Itinerary, Leg, Moment, NO_CELL, Stop};
use super::waiting::{Arrival, Expiring, Pending};
use crate::need::Need;
use crate::scan::{Cell, Crossing, Lanes};
use crate::support::{Bits, prefetch};

/// How many legs ahead their values are prefetched.
const AHEAD: usize = 24;

/// The origins of one lane.
#[derive(Clone, Copy)]
pub(super) struct Lane<'a> {
    pub seeds: &'a [Id],
    /// The key of the first moment at which its paths may set out.
    pub start: Key,
}

/// What hears of the nodes that lanes come to.
pub(super) trait Watcher: Send {
    /// Whether it wants to hear of every node, and not only of those that it [watches](Self::watched).
    const WATCHES_ALL: bool = true;

    fn watched(&self) -> impl Iterator<Item = Id> {
        std::iter::empty()
    }

    /// What has come to node `id` has changed at this `moment`. A lane comes first by its best path.
    fn notice<L: Lanes>(&mut self, id: Id, moment: Moment, before: &L::Value, after: &L::Value);
}

/// Which moment may follow which.
#[derive(Clone, Copy)]
struct Pace<'a> {
    itinerary: &'a Itinerary<'a>,
    domain: Domain<'a>,
    is_strict: bool,
    min_gap: Option<Gap>,
    max_gap: Option<Gap>,
}

impl Pace<'_> {
    #[inline]
    fn distance(&self, a: Key, b: Key) -> Gap {
        self.domain.distance(self.itinerary.mirror(a), self.itinerary.mirror(b))
    }

    /// Whether it is not too soon to go on `now`, after an `arrival`.
    #[inline]
    fn is_due(&self, arrival: Moment, now: Moment) -> bool {
        (arrival < now || arrival == now && !self.is_strict)
            && self.min_gap.is_none_or(|gap| self.distance(arrival.key, now.key) >= gap)
    }

    /// Whether it is too late.
    #[inline]
    fn has_expired(&self, arrival: Key, now: Moment) -> bool {
        self.max_gap.is_some_and(|gap| self.distance(arrival, now.key) > gap)
    }
}

/// What can leave each cell.
enum Ready<L: Lanes> {
    /// All that has come to its node.
    Seen,
    ByCell(Pages<L::Value>),
    Expiring(Expiring<L>),
}

pub(super) struct Carrier<'a, L: Lanes, W> {
    label: L,
    pace: Pace<'a>,
    /// The lanes that have yet to start, the next last, each with its number.
    unstarted: Vec<(usize, Lane<'a>)>,
    origins: HashMap<Id, L::Value>,
    is_origin: Bits,
    pending: Pending<L::Value>,
    ready: Ready<L>,
    /// For each id that is watched, all that has come there. One of the two is empty.
    seen: Pages<L::Value>,
    seen_by_few: HashMap<Id, L::Value>,
    watcher: W,
}

impl<'a, L: Lanes, W: Watcher> Carrier<'a, L, W> {
    /// Roughly what one takes.
    pub fn bytes(itinerary: &Itinerary<'_>) -> usize {
        let question = itinerary.course.outline.rule.question();
        let seen = if W::WATCHES_ALL { itinerary.ids } else { 0 };
        let ready = match question.max_gap {
            Some(_) => itinerary.cells.min(itinerary.edges_in_a_gap) * Expiring::<L>::CELL_BYTES,
            None if W::WATCHES_ALL && !question.same_label => 0,
            None => itinerary.cells * size_of::<L::Value>(),
        };
        seen * size_of::<L::Value>() + ready
    }

    pub fn new(
        itinerary: &'a Itinerary<'a>,
        label: L,
        lanes: &[Lane<'a>],
        watcher: W,
    ) -> Result<Self> {
        let outline = itinerary.course.outline;
        let (question, domain) = (outline.rule.question(), outline.whole.values().domain());
        let (is_strict, min_gap, max_gap) =
            (outline.rule.gaps.is_strict(), question.min_gap, question.max_gap);
        let ready = match max_gap {
            Some(_) => Ready::Expiring(Expiring::new()),
            None if W::WATCHES_ALL && !question.same_label => Ready::Seen,
            None => Ready::ByCell(outline.array(itinerary.cells, 2)?),
        };
        let mut unstarted: Vec<_> = lanes.iter().copied().enumerate().collect();
        unstarted.sort_by_key(|(_, lane)| std::cmp::Reverse(lane.start));
        Ok(Self {
            label,
            pace: Pace { itinerary, domain, is_strict, min_gap, max_gap },
            unstarted,
            origins: HashMap::default(),
            is_origin: Bits::new(itinerary.ids),
            pending: Pending::new(outline.rule.needs().has(Need::Ends)),
            ready,
            seen: outline.array(if W::WATCHES_ALL { itinerary.ids } else { 0 }, 2)?,
            seen_by_few: watcher.watched().map(|id| (id, L::NEUTRAL)).collect(),
            watcher,
        })
    }

    /// Crosses some whole ties. It gives the bytes of the arrivals that then wait.
    pub fn cross(&mut self, legs: &[Leg]) -> usize {
        let (mut crossed, mut changed) = (0, Vec::new());
        for tie in legs.chunk_by(|a, b| a.departure == b.departure) {
            let now = tie[0].departure;
            self.start_lanes(now);
            self.release(now, |_| {});
            for leg in tie {
                legs.get(crossed + AHEAD).inspect(|later| self.look_ahead(later));
                self.cross_leg(leg);
                crossed += 1;
            }
            if !self.pace.is_strict {
                self.close(tie, &mut changed);
            }
        }
        let (Ready::Expiring(expiring), Some(last)) = (&mut self.ready, legs.last()) else {
            return self.pending.bytes();
        };
        expiring.tidy(|key| self.pace.has_expired(key, last.departure));
        self.pending.bytes() + expiring.bytes()
    }

    /// Lets all arrivals be seen that still wait.
    pub fn finish(mut self) -> W {
        while let Some(arrival) = self.pending.pop_if(|_| true) {
            self.see(&arrival);
        }
        self.watcher
    }

    /// Follows the paths that take several legs of a `tie`, which is in the order of its cells.
    fn close(&mut self, tie: &[Leg], changed: &mut Vec<Cell>) {
        loop {
            self.release(tie[0].departure, |cell| changed.push(cell));
            if changed.is_empty() {
                return;
            }
            changed.sort_unstable();
            changed.dedup();
            for cell in changed.drain(..) {
                let from_here = &tie[tie.partition_point(|leg| leg.from.cell < cell)..];
                from_here
                    .iter()
                    .take_while(|leg| leg.from.cell == cell)
                    .for_each(|leg| self.cross_leg(leg));
            }
        }
    }

    #[inline]
    fn start_lanes(&mut self, now: Moment) {
        while let Some((number, lane)) = self.unstarted.pop_if(|(_, lane)| lane.start <= now.key) {
            for &seed in lane.seeds {
                self.label.seed(self.origins.entry(seed).or_insert(L::NEUTRAL), number);
                self.is_origin.insert(seed);
            }
        }
    }

    #[inline]
    fn look_ahead(&self, leg: &Leg) {
        prefetch(&self.seen, leg.to.id as usize);
        prefetch(&self.is_origin.0, leg.from.id as usize / 64);
        match &self.ready {
            Ready::Seen => prefetch(&self.seen, leg.from.id as usize),
            Ready::ByCell(values) => {
                [leg.from, leg.to].iter().for_each(|stop| prefetch(values, stop.cell as usize));
            }
            Ready::Expiring(_) => {}
        }
    }

    /// What has come to `stop` by some leg, and may go on `now`.
    #[inline]
    fn leaving(&mut self, stop: Stop, now: Moment) -> L::Value {
        match &mut self.ready {
            _ if stop.cell == NO_CELL => L::NEUTRAL,
            Ready::Seen => self.seen[stop.id as usize],
            Ready::ByCell(values) => values[stop.cell as usize],
            Ready::Expiring(it) => it.leaving(stop.cell, |key| self.pace.has_expired(key, now)),
        }
    }

    #[inline]
    fn cross_leg(&mut self, leg: &Leg) {
        let mut leaving = self.leaving(leg.from, leg.departure);
        if self.is_origin.contains(leg.from.id) {
            leaving = self.label.join(leaving, self.origins[&leg.from.id]);
        }
        let value = self.label.link(
            Scalar::new(),
            leaving,
            Crossing { is_hop: true, ..Crossing::default() },
        );
        if value != L::NEUTRAL {
            self.pending.push(Arrival { moment: leg.arrival, stop: leg.to, value });
        }
    }

    /// Makes ready the arrivals that may go on `now`, and tells of each cell that this changes.
    #[inline]
    fn release(&mut self, now: Moment, mut has_changed: impl FnMut(Cell)) {
        while let Some(arrival) = self.pending.pop_if(|moment| self.pace.is_due(moment, now)) {
            let Arrival { moment, stop: stop @ Stop { cell, .. }, value } = arrival;
            let before = self.leaving(stop, now);
            self.see(&arrival);
            let after = self.label.join(before, value);
            match &mut self.ready {
                _ if cell == NO_CELL => continue,
                Ready::Seen => {}
                Ready::ByCell(values) => values[cell as usize] = after,
                Ready::Expiring(expiring) => expiring.push(&self.label, cell, moment.key, value),
            }
            if after != before {
                has_changed(cell);
            }
        }
    }

    #[inline]
    fn see(&mut self, arrival: &Arrival<L::Value>) {
        let seen = match W::WATCHES_ALL {
            true => self.seen.get_mut(arrival.stop.id as usize),
            false => self.seen_by_few.get_mut(&arrival.stop.id),
        };
        let Some(seen) = seen else { return };
        let after = self.label.join(*seen, arrival.value);
        if after != *seen {
            self.watcher.notice::<L>(arrival.stop.id, arrival.moment, seen, &after);
            *seen = after;
        }
    }
}
