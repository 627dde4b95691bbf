//! Which label a sweep carries, on which track, in how many scans and on how many threads.

use uptrail_io::machine::memory::too_little;
use uptrail_io::{Result, Side};

use super::{nearby, timely};
use crate::methods::costs;
use crate::methods::method::Cost;
use crate::need::{Need, Needs, needs};
use crate::scan::{Extent, Wiring};
use crate::view::View;

/// The words of a cache line.
const LINE: usize = 8;
/// For fewer scans than this, selecting their wires would not pay.
const SHORTEST_CONVOY: usize = 3;
/// Each worker gets at least this many convoys, so that all end at about the same time.
const CONVOYS_PER_WORKER: usize = 3;
/// The scans of a squad.
const SQUAD: usize = 4;
/// With so many scans for each worker, a circuit pays on a local graph even for a plain question.
const SCANS_WORTH_A_CIRCUIT: usize = 32;
/// On such a graph, or toward few ends, a selection has about one wire in so many.
const SELECTED_SHARES: f64 = 8.0;
/// Selecting toward the far ends pays if no more than one node in so many is among them.
pub(super) const FEW_ENDS: usize = 16;

/// The label of a sweep.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Reach,
    Hops,
    /// For a limit that a byte cannot count.
    ManyHops,
    /// One lane serves all windows of an origin. Under the others, each entry has its own.
    Starts,
    /// Likewise, under a greatest span.
    Timely,
    Foremost,
    Spans,
}

impl Kind {
    /// The first that can do a task with these `needs`.
    pub fn serving(view: &View<'_>, needs: Needs) -> Option<Self> {
        let hops = if view.rule.max_hops() < u8::MAX.into() { Self::Hops } else { Self::ManyHops };
        [Self::Reach, hops, Self::Timely, Self::Foremost, Self::Spans]
            .into_iter()
            .find(|kind| kind.honours().cover(needs))
    }

    /// What it can do, on the edges or on a circuit.
    pub fn honours(self) -> Needs {
        match self {
            Self::Reach => needs! {
                yes: Zigzag, Ends, MinGap, MaxGap, Filter, Ratio, OwnWindows;
                no: MaxSpan, HopLimit, Path, FewestHops, ShortestSpan;
            },
            Self::Hops | Self::ManyHops => needs! {
                yes: Ends, MinGap, MaxGap, Filter, Ratio, HopLimit, OwnWindows;
                no: Zigzag, MaxSpan, Path, FewestHops, ShortestSpan;
            },
            Self::Starts => needs! {
                yes: MinGap, MaxGap, Filter, Ratio, OwnWindows;
                no: Zigzag, Ends, MaxSpan, HopLimit, Path, FewestHops, ShortestSpan;
            },
            Self::Timely => needs! {
                yes: MaxSpan, OwnWindows;
                no: Zigzag, Ends, MinGap, MaxGap, Filter, Ratio, HopLimit, Path, FewestHops, ShortestSpan;
            },
            Self::Foremost => needs! {
                yes: OwnWindows, Path;
                no: Zigzag, Ends, MinGap, MaxGap, MaxSpan, Filter, Ratio, HopLimit, FewestHops, ShortestSpan;
            },
            Self::Spans => needs! {
                yes: OwnWindows, Path, ShortestSpan;
                no: Zigzag, Ends, MinGap, MaxGap, MaxSpan, Filter, Ratio, HopLimit, FewestHops;
            },
        }
    }

    /// Whether one lane serves all windows of an origin.
    pub fn knows_starts(self) -> bool {
        matches!(self, Self::Starts | Self::Timely)
    }

    fn lanes_per_word(self) -> usize {
        match self {
            Self::Reach => 64,
            Self::Hops => 8,
            Self::ManyHops | Self::Starts | Self::Timely | Self::Foremost | Self::Spans => 2,
        }
    }
}

/// Evaluates `$work` with `$label` as the one by which the `$convoys` say yes or no.
macro_rules! with_label {
    ($convoys:expr, $label:ident => $work:expr) => {{
        use $crate::scan::{Hops, Reach, Starts};
        let rule = $convoys.track.view.rule;
        let seed = rule.max_hops().saturating_add(1);
        with_label!(@each ($convoys.size.kind, $convoys.size.words), $label => $work;
            (Kind::Reach, 1) => Reach::<1>,
            (Kind::Reach, 2) => Reach::<2>,
            (Kind::Reach, 4) => Reach::<4>,
            (Kind::Hops, _) => Hops(seed as u8),
            (Kind::ManyHops, _) => Hops(seed),
            (Kind::Starts, _) => Starts($convoys.side),
            (Kind::Timely, _) => super::timely::Timely { starts: Starts($convoys.side), gaps: &rule.gaps },
            (Kind::Reach | Kind::Foremost | Kind::Spans, _) => Reach::<8>,
        )
    }};
    (@each $key:expr, $label:ident => $work:expr; $($case:pat => $value:expr,)*) => {
        match $key { $($case => { let $label = $value; $work })* }
    };
}
pub(super) use with_label;

/// A sweep from some number of origins.
#[derive(Clone, Copy)]
pub(crate) struct Sweep {
    pub(super) kind: Kind,
    /// The side of the origins, and the lanes that they need.
    pub(super) side: Side,
    pub(super) lanes: usize,
    pub(super) is_wired: bool,
    /// Whether nodes that are close together have nearly all their edges among themselves.
    pub(super) is_local: bool,
    has_own_windows: bool,
}

/// How a sweep is shared out.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub kind: Kind,
    /// The words of each cell's value, and the lanes in them.
    pub words: usize,
    pub width: usize,
    pub scans: usize,
    pub workers: usize,
    /// How many scans in a row share a selection, and how many of those a closer one.
    pub convoy: usize,
    pub squad: usize,
}

impl Sweep {
    /// `None` if the task with these `needs` has no track or no room, and an error if not even bits
    /// fit.
    pub(super) fn new(
        view: &View<'_>,
        needs: Needs,
        kind: Kind,
        (side, lanes): (Side, usize),
    ) -> Option<Result<Self>> {
        let (wiring, has_own_windows) = (Wiring(view), needs.has(Need::OwnWindows));
        let has_convoys =
            lanes > 8 * kind.lanes_per_word().min(8) * SHORTEST_CONVOY * CONVOYS_PER_WORKER;
        let is_local = has_convoys && kind != Kind::Timely && nearby::is_local(view.csr[side]);
        let wired = Self { kind, side, lanes, is_wired: true, is_local, has_own_windows };
        // A circuit records an arrival when its edge departs, which may be in a window that its end
        // is not. That of a zigzag is not in value order at all.
        let cannot_pause = needs.has(Need::Ends) || needs.has(Need::Zigzag);
        let is_wireable = || wiring.is_possible() && !(has_own_windows && cannot_pause);
        if wiring.is_needed() {
            return is_wireable().then_some(Ok(wired));
        }
        let Size { scans, workers, .. } = wired.size(view, wiring.extent());
        let is_selective = is_local && kind == Kind::Reach && !has_own_windows;
        if is_selective && scans >= SCANS_WORTH_A_CIRCUIT * workers && is_wireable() {
            return Some(Ok(wired));
        }
        let sweep = Self { is_wired: false, ..wired };
        let (extent, memory) = (Extent::of_edges(view), view.context.memory);
        match sweep.worker_bytes(view, extent, sweep.size(view, extent).words) {
            bytes if bytes <= memory => Some(Ok(sweep)),
            _ if kind != Kind::Reach => None,
            bytes => Some(Err(too_little("the lanes of one sweep", bytes, memory))),
        }
    }

    /// Whether so many `pairs` have a lane nearly each, so that fewer would make it cheaper.
    pub fn shrinks_with(&self, pairs: usize) -> bool {
        pairs <= 2 * self.lanes
    }

    fn worker_bytes(&self, view: &View<'_>, extent: Extent, words: usize) -> usize {
        match self.is_wired {
            // Per cell: the lanes, and a flag and a number while selecting. Per node: a counter and
            // ports.
            true => extent.cells * (8 * words + 5) + 20 * view.nodes,
            // Per node: the lanes, as much again for a long tie, a counter and a list entry.
            false => view.nodes * (16 * words + 9) + view.edges.len() / 8,
        }
    }

    /// The narrowest lanes that keep the threads busy, and the widest that fit the memory.
    pub(super) fn size(&self, view: &View<'_>, extent: Extent) -> Size {
        let memory = if self.is_wired { Wiring(view).room() } else { view.context.memory };
        let bytes = |words| self.worker_bytes(view, extent, words).max(1);
        let threads = rayon::current_num_threads();
        let fewest = if self.kind == Kind::Reach { 1 } else { LINE };
        let mut words = self.lanes.div_ceil(64 * threads).next_power_of_two().clamp(fewest, LINE);
        while words > fewest && bytes(words) > memory {
            words /= 2;
        }
        let width = words * self.kind.lanes_per_word();
        let scans = self.lanes.div_ceil(width);
        let workers = threads.min(scans).min(memory / bytes(words)).max(1);
        // A longer convoy shares the cost of selecting, and a shorter one needs fewer wires.
        let (convoy, squad) = match scans.isqrt().min(scans / (CONVOYS_PER_WORKER * workers)) {
            _ if !self.is_wired || self.has_own_windows => (1, 1),
            ..SHORTEST_CONVOY => (1, 1),
            convoy if self.is_local && convoy >= 2 * SQUAD => {
                (convoy.next_multiple_of(SQUAD), SQUAD)
            }
            convoy => (convoy, convoy),
        };
        Size { kind: self.kind, words, width, scans, workers, convoy, squad }
    }

    /// What its scans cost on a track of this `extent`, if they are read at so many `far_ends`.
    pub(super) fn scans_cost(&self, view: &View<'_>, extent: Extent, far_ends: usize) -> Cost {
        let Size { words, scans, workers, convoy, .. } = self.size(view, extent);
        let has_few_ends = far_ends.saturating_mul(convoy) / scans.max(1) <= view.nodes / FEW_ENDS;
        let is_selected = convoy > 1 && (self.is_local || has_few_ends);
        let share = match self.kind {
            Kind::Timely => timely::busy_share(view, self.side),
            _ if is_selected => 1.0 / SELECTED_SHARES,
            _ => 1.0,
        };
        let clearing =
            if self.kind == Kind::Timely { extent.cells as f64 * costs::CELL } else { 0.0 };
        scans.div_ceil(workers) as f64 * (clearing + share * costs::scan(extent, 8 * words))
    }
}
