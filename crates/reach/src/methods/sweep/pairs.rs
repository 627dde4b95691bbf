//! Answers pairs by sweeps.

use std::ops::Range;

use bytemuck::Pod;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use super::lanes::Sweeper;
use super::lineup::{boundaries, lanes_for};
use super::sizing::{Sweep, WithLanes};
use crate::methods::costs;
use crate::methods::method::{Cost, Method};
use crate::methods::tasks::{Answers, OpenPairs};
use crate::need::{Needs, needs};
use crate::scan::{Closures, Extent, Lanes, TieMode};
use crate::support::{Dispenser, FixedSide};
use crate::view::{Open, View};

impl Sweep {
    /// The sweep for these pairs, from whichever of their ends need fewer lanes.
    pub fn for_pairs(task: &OpenPairs<'_>) -> Result<Self> {
        let (side, lanes) = lanes_for(task);
        Self::new(task.view, side, lanes)
    }
}

impl Method<OpenPairs<'_>> for Sweep {
    const NAME: &'static str = "sweep";
    const HONOURS: Needs = needs! {
        yes: OwnWindows;
        no: Zigzag, Ends, MinGap, MaxGap, AmountRange, Ratio, HopLimit, Path, ShortestSpan;
    };

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        let passes = self.passes.div_ceil(self.workers) as f64
            * costs::scan(Extent::of_edges(task.view), 8 * self.words);
        passes + task.pairs.len() as f64 * costs::SWEEP_PAIR + costs::closures(task)
    }

    fn steps(&self, _: &OpenPairs<'_>) -> Option<u64> {
        Some(self.passes as u64)
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let OpenPairs { view, windows, answers, .. } = *task;
        let mut open = std::mem::take(&mut task.pairs);
        let lanes = self.line_up(view, &mut open, windows);
        let closures = &Closures::new(view);
        let workers = self.workers;
        self.with_lanes(Answer { view, workers, lanes: &lanes, windows, answers, closures })
            .map(drop)
    }
}

struct Answer<'a> {
    view: &'a View<'a>,
    workers: usize,
    /// The pairs that each lane serves.
    lanes: &'a [&'a [Open]],
    windows: &'a [Range<Rank>],
    answers: &'a Answers,
    closures: &'a Closures,
}

impl WithLanes for Answer<'_> {
    type Output = Result<Vec<()>>;

    fn with<const W: usize, S: FixedSide>(self) -> Self::Output
    where
        Lanes<W>: Pod,
    {
        Dispenser::share(self.lanes.len().div_ceil(64 * W), self.workers, |dispenser| {
            let mut sweeper =
                Sweeper::<W, S>::new(self.view, TieMode::exact(self.view, self.closures));
            while let Some(lanes) =
                dispenser.take().and_then(|pass| self.lanes.chunks(64 * W).nth(pass))
            {
                self.pass(&mut sweeper, lanes);
                self.view.context.progress.step(1)?;
            }
            Ok(())
        })
    }
}

/// Something to do in a lane when the pass stands at a boundary.
struct Event<'a> {
    boundary: Rank,
    lane: usize,
    action: Action<'a>,
}

enum Action<'a> {
    Seed(NodeId),
    Read(&'a [Open]),
}

impl<'a> Answer<'a> {
    /// The events of `lanes`, in the order in which a pass from `side` comes to them.
    fn events(&self, lanes: &[&'a [Open]], side: Side) -> Vec<Event<'a>> {
        let bounds = |pair: &Open| boundaries(self.view, pair, self.windows, side);
        let mut events = Vec::new();
        for (lane, &pairs) in lanes.iter().enumerate() {
            let [entry, _] = bounds(&pairs[0]);
            events.push(Event { boundary: entry, lane, action: Action::Seed(pairs[0].ends[side]) });
            for group in pairs.chunks(if self.windows.is_empty() { pairs.len() } else { 1 }) {
                let [_, exit] = bounds(&group[0]);
                events.push(Event { boundary: exit, lane, action: Action::Read(group) });
            }
        }
        events.sort_by_key(
            |event| if side == Side::Source { event.boundary } else { !event.boundary },
        );
        events
    }

    fn pass<const W: usize, S: FixedSide>(
        &self,
        sweeper: &mut Sweeper<'_, W, S>,
        lanes: &[&'a [Open]],
    ) where
        Lanes<W>: Pod,
    {
        let far_end = |pair: &Open| pair.ends[S::SIDE.opposite()];
        let events = self.events(lanes, S::SIDE);
        let [first, last] = [events[0].boundary, events[events.len() - 1].boundary];
        sweeper.begin(first.min(last)..first.max(last));
        for pair in lanes.iter().copied().flatten() {
            if far_end(pair) == pair.ends[S::SIDE] || !self.view.rule.may_pass(far_end(pair)) {
                sweeper.watch(far_end(pair));
            }
        }
        for events in events.chunk_by(|a, b| a.boundary == b.boundary) {
            sweeper.advance(events[0].boundary);
            for &Event { lane, ref action, .. } in events {
                match *action {
                    Action::Seed(origin) => sweeper.seed(origin, lane),
                    Action::Read(pairs) => {
                        for pair in pairs {
                            self.answers.set(pair.index, sweeper.has_reached(lane, far_end(pair)));
                        }
                    }
                }
            }
        }
    }
}
