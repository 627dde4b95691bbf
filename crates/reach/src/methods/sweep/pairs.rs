//! Answers pairs by sweeps.

use std::ops::Range;

use bytemuck::Pod;
use rayon::prelude::*;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::memory::too_little;
use uptrail_io::{Result, Side};

use super::lanes::{Lanes, Sweeper};
use super::nearby;
use crate::pass::{Closures, TieMode};
use crate::support::{Bits, Dispenser, FixedSide, FromSource, FromTarget, both};
use crate::view::{Answers, Open, View};

/// How a sweep from some number of origins is carried out.
#[derive(Clone, Copy)]
pub(crate) struct Sizing {
    /// The side of the origins.
    pub side: Side,
    /// Words of lanes for each node.
    pub words: usize,
    pub passes: usize,
    pub workers: usize,
}

impl Sizing {
    /// The narrowest lanes that keep the threads busy, and the widest that fit the memory budget.
    pub fn new(view: &View<'_>, side: Side, origins: usize) -> Result<Self> {
        // Per node: the lanes, as much again for a long tie, a counter and a list entry.
        let bytes = |words: usize| view.nodes * (16 * words + 9) + view.edges.len() / 8;
        let (memory, threads) = (view.context.memory, rayon::current_num_threads());
        let mut words = origins.div_ceil(64 * threads).next_power_of_two().min(8);
        while words > 1 && bytes(words) > memory {
            words /= 2;
        }
        if bytes(words) > memory {
            return Err(too_little("the lanes of one sweep", bytes(words), memory));
        }
        let passes = origins.div_ceil(64 * words);
        Ok(Self {
            side,
            words,
            passes,
            workers: threads.min(passes).min(memory / bytes(words).max(1)).max(1),
        })
    }

    /// The sizing for these pairs, from whichever of their ends need fewer lanes.
    pub fn for_pairs(view: &View<'_>, open: &[Open], windows: &[Range<Rank>]) -> Result<Self> {
        let count = |side: Side| {
            if windows.is_empty() && open.len() > view.nodes / 1024 {
                return origins(view, open, side).len();
            }
            let lane = |pair: &Open| (pair.ends[side], boundaries(view, pair, windows, side)[0]);
            open.iter().map(lane).collect::<foldhash::HashSet<_>>().len()
        };
        let counts = both(count);
        let side = Side::with_less(counts);
        Self::new(view, side, counts[side])
    }

    /// The `origins` in the order in which they get lanes, if the order is worth choosing.
    pub fn nearby(&self, view: &View<'_>, origins: &Bits) -> Option<Vec<NodeId>> {
        // Ordering costs as much for a node as a pass does for some tens of edges.
        let pays = self.passes > self.workers
            && self.passes * view.window.len() > 1000 * self.workers * view.nodes;
        pays.then(|| nearby::order(view.csr[self.side], origins, 64 * self.words))
    }

    /// Runs `work` with the lanes' width and direction as constants.
    pub fn with_lanes<J: WithLanes>(&self, work: J) -> J::Output {
        match (self.words, self.side) {
            (1, Side::Source) => work.with::<1, FromSource>(),
            (2, Side::Source) => work.with::<2, FromSource>(),
            (4, Side::Source) => work.with::<4, FromSource>(),
            (_, Side::Source) => work.with::<8, FromSource>(),
            (1, Side::Target) => work.with::<1, FromTarget>(),
            (2, Side::Target) => work.with::<2, FromTarget>(),
            (4, Side::Target) => work.with::<4, FromTarget>(),
            (_, Side::Target) => work.with::<8, FromTarget>(),
        }
    }
}

/// Work to be done with [`Sweeper`]s.
pub(crate) trait WithLanes {
    type Output;

    fn with<const W: usize, S: FixedSide>(self) -> Self::Output
    where
        Lanes<W>: Pod;
}

fn origins(view: &View<'_>, open: &[Open], side: Side) -> Bits {
    let mut origins = Bits::new(view.nodes);
    for pair in open {
        if !origins.contains(pair.ends[side]) {
            origins.insert(pair.ends[side]);
        }
    }
    origins
}

/// Where a pass from `side` enters the pair's window, and where it leaves it.
fn boundaries(view: &View<'_>, pair: &Open, windows: &[Range<Rank>], side: Side) -> [Rank; 2] {
    let Range { start, end } = view.window_of(pair, windows);
    if side == Side::Source { [start, end] } else { [end, start] }
}

/// Answers all of `open`.
pub(crate) fn run(
    view: &View<'_>,
    sizing: Sizing,
    mut open: Vec<Open>,
    windows: &[Range<Rank>],
    answers: &Answers,
) -> Result<()> {
    view.context.progress.phase("sweep", Some(sizing.passes as u64));
    let side = sizing.side;
    let order = sizing.nearby(view, &origins(view, &open, side));
    // While they are sorted, the pairs' origins go by their places.
    if let Some(order) = &order {
        let mut places = vec![0; view.nodes];
        (0..).zip(order).for_each(|(place, &node)| places[node as usize] = place);
        open.par_iter_mut().for_each(|pair| pair.ends[side] = places[pair.ends[side] as usize]);
    }
    let lane = |pair: &Open| (pair.ends[side], boundaries(view, pair, windows, side)[0]);
    match windows {
        [] => open.par_sort_unstable_by_key(|pair| pair.ends[side]),
        _ => open.par_sort_unstable_by_key(lane),
    }
    if let Some(order) = &order {
        open.iter_mut().for_each(|pair| pair.ends[side] = order[pair.ends[side] as usize]);
    }
    let lanes: Vec<&[Open]> = open.chunk_by(|a, b| lane(a) == lane(b)).collect();
    sizing
        .with_lanes(Answer {
            view,
            sizing,
            lanes: &lanes,
            windows,
            answers,
            closures: &Closures::new(view),
        })
        .map(drop)
}

struct Answer<'a> {
    view: &'a View<'a>,
    sizing: Sizing,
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
        Dispenser::share(self.lanes.len().div_ceil(64 * W), self.sizing.workers, |dispenser| {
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

impl Answer<'_> {
    fn pass<const W: usize, S: FixedSide>(&self, sweeper: &mut Sweeper<'_, W, S>, lanes: &[&[Open]])
    where
        Lanes<W>: Pod,
    {
        let (view, side) = (self.view, S::SIDE);
        // Events are (boundary, lane, the pairs to read there); no pairs means seeding the lane.
        let mut events: Vec<(Rank, usize, &[Open])> = Vec::new();
        for (lane, &pairs) in lanes.iter().enumerate() {
            let bounds = |pair: &Open| boundaries(view, pair, self.windows, side);
            events.push((bounds(&pairs[0])[0], lane, &[]));
            let groups = pairs.chunks(if self.windows.is_empty() { pairs.len() } else { 1 });
            events.extend(groups.map(|group| (bounds(&group[0])[1], lane, group)));
        }
        events.sort_by_key(|event| if S::RISES { event.0 } else { !event.0 });
        let (first, last) = (events[0].0, events[events.len() - 1].0);
        sweeper.begin(first.min(last)..first.max(last));
        for pair in lanes.iter().copied().flatten() {
            if pair.ends[Side::Source] == pair.ends[Side::Target]
                || !view.rule.may_pass(pair.ends[side.opposite()])
            {
                sweeper.watch(pair.ends[side.opposite()]);
            }
        }
        for events in events.chunk_by(|a, b| a.0 == b.0) {
            sweeper.advance(events[0].0);
            for &(_, lane, pairs) in events {
                if pairs.is_empty() {
                    sweeper.seed(lanes[lane][0].ends[side], lane);
                }
                let reached = |pair: &Open| {
                    sweeper.received(pair.ends[side.opposite()])[lane / 64] >> (lane % 64) & 1 != 0
                };
                pairs.iter().for_each(|pair| self.answers.set(pair.index, reached(pair)));
            }
        }
    }
}
