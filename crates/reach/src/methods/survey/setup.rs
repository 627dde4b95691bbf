//! Whether a survey sweeps or walks, and what all of its threads share.

use uptrail_io::{Result, Side};

use super::distance::Measure;
use super::hops::FewHops;
use super::spans::{Clock, TickTable};
use super::stamps::StampTable;
use super::surveyor::{Surveyor, Swept};
use super::walked::Walked;
use crate::context::Strategy;
use crate::methods::costs;
use crate::methods::method::Cost;
use crate::methods::walk::Walk;
use crate::need::{Need, Needs, needs};
use crate::scan::{Hops, Track, Wiring};
use crate::view::View;

const LINE_BYTES: usize = 64;

/// What a survey is wanted for.
#[derive(Clone, Copy)]
pub(crate) struct Demand<'a> {
    pub view: &'a View<'a>,
    /// That of the origins, as the caller sees it.
    pub side: Side,
    pub measures: &'a [Measure],
    /// The most origins that will be surveyed together.
    pub together: usize,
    /// Whether hops may be counted in bytes. Whoever reads them must then look out for too many.
    pub takes_few_hops: bool,
}

/// The gauge for one measure, before its table is made.
#[derive(Clone, Copy)]
enum Kind<'a> {
    FewHops,
    Hops,
    Stamps(Side),
    Spans(Clock<'a>),
}

/// The same with its table.
enum Instrument<'a> {
    FewHops,
    Hops,
    Stamps(StampTable),
    CoarseSpans(TickTable<'a, i32>),
    FineSpans(TickTable<'a, f64>),
}

impl<'a> Kind<'a> {
    const FOR_HOPS: Needs = needs! {
        yes: Ends, MinGap, MaxGap, Filter, Ratio, HopLimit;
        no: Zigzag, MaxSpan, OwnWindows, Path, FewestHops, ShortestSpan;
    };
    const FOR_VALUES: Needs = needs! {
        yes: Ends, MinGap, MaxGap, Filter, Ratio;
        no: Zigzag, MaxSpan, HopLimit, OwnWindows, Path, FewestHops, ShortestSpan;
    };

    /// `None` if no gauge is exact under the rule.
    fn of(demand: &Demand<'a>, measure: Measure) -> Option<Self> {
        let (view, needs) = (demand.view, demand.view.rule.needs());
        let closes_ties = || Wiring(view).closes_ties();
        if measure == Measure::Hops {
            let is_exact =
                Self::FOR_HOPS.cover(needs) && (needs.has(Need::HopLimit) || !closes_ties());
            return is_exact.then_some(if demand.takes_few_hops {
                Self::FewHops
            } else {
                Self::Hops
            });
        }
        // Under ratios all edges of such a tie are wired as if they were its first.
        let mixes_up_ends = needs.has(Need::Ratio) && needs.has(Need::Ends) && closes_ties();
        if !Self::FOR_VALUES.cover(needs) || mixes_up_ends {
            return None;
        }
        measure
            .best()
            .deciding_side()
            .map(Self::Stamps)
            .or_else(|| Clock::of(view).map(Self::Spans))
    }

    fn lanes(self) -> usize {
        match self {
            Self::FewHops => 64,
            Self::Spans(clock) if !clock.is_coarse => 8,
            Self::Hops | Self::Stamps(_) | Self::Spans(_) => 16,
        }
    }

    fn cell_bytes(self) -> usize {
        if matches!(self, Self::Spans(_)) { 2 * LINE_BYTES } else { LINE_BYTES }
    }

    fn instrument(self, track: &Track<'_>, side: Side) -> Result<Instrument<'a>> {
        Ok(match self {
            Self::FewHops => Instrument::FewHops,
            Self::Hops => Instrument::Hops,
            Self::Stamps(end) => Instrument::Stamps(StampTable::new(track, end)?),
            Self::Spans(clock) if clock.is_coarse => {
                Instrument::CoarseSpans(TickTable::new(track, side, clock, |tick| tick as i32)?)
            }
            Self::Spans(clock) => {
                Instrument::FineSpans(TickTable::new(track, side, clock, |it| it)?)
            }
        })
    }
}

/// Sweeps that could meet a demand.
pub(crate) struct Sweeps<'a> {
    demand: Demand<'a>,
    kinds: Vec<Kind<'a>>,
    lanes: usize,
    /// How many of them fit the memory at once.
    pub workers: usize,
}

impl<'a> Demand<'a> {
    /// `None` if a measure has no gauge, or not even one sweep fits the memory.
    pub fn sweeps(self) -> Option<Sweeps<'a>> {
        let wiring = Wiring(self.view);
        if self.view.context.strategy == Strategy::Walk
            || wiring.is_needed() && !wiring.is_possible()
        {
            return None;
        }
        let kinds: Vec<_> =
            self.measures.iter().map(|&it| Kind::of(&self, it)).collect::<Option<_>>()?;
        // A long tie takes as much again as the cells, and a circuit has two for each node.
        let cells = wiring.track_extent().cells + self.view.nodes;
        let bytes = cells * kinds.iter().map(|kind| kind.cell_bytes()).sum::<usize>();
        let workers = (wiring.room() / bytes.max(1)).min(rayon::current_num_threads());
        let lanes = kinds.iter().map(|kind| kind.lanes()).fold(self.together.max(1), usize::min);
        (workers > 0).then_some(Sweeps { demand: self, kinds, lanes, workers })
    }

    /// By sweeps if at least so many `workers` fit and walks would be no cheaper, and else by walks.
    pub fn survey(self, workers: usize) -> Result<Survey<'a>> {
        if let Some(sweeps) = self.sweeps().filter(|sweeps| sweeps.workers >= workers)
            && !self.is_better_walked(sweeps.lanes, sweeps.scan_cost())?
        {
            return sweeps.survey();
        }
        Ok(Survey { demand: self, sweeps: None, lanes: 1, workers: rayon::current_num_threads() })
    }

    /// Whether walks cost less than scans of so many `lanes`. The threads have no say in this, since
    /// the two add up in different orders.
    pub(super) fn is_better_walked(self, lanes: usize, scan: Cost) -> Result<bool> {
        let (view, threads) = (self.view, rayon::current_num_threads() as f64);
        let scans = (view.replicas.owners() as f64 / lanes as f64).max(1.0);
        match view.context.strategy {
            Strategy::Sweep => Ok(false),
            _ => Walk { origins: self.side }.beats(view, scans * scan / threads),
        }
    }
}

impl<'a> Sweeps<'a> {
    /// For so many `origins`.
    pub fn cost(&self, origins: usize) -> Cost {
        let (view, scans) = (self.demand.view, origins.div_ceil(self.lanes));
        let laying = if Wiring(view).is_needed() { costs::wiring(view) } else { 0.0 };
        laying + scans.div_ceil(self.workers) as f64 * self.scan_cost()
    }

    /// One scan for each measure.
    pub(super) fn scan_cost(&self) -> Cost {
        let extent = Wiring(self.demand.view).track_extent();
        self.kinds.iter().map(|kind| costs::scan(extent, kind.cell_bytes())).sum()
    }

    pub fn survey(self) -> Result<Survey<'a>> {
        let Self { demand, kinds, lanes, workers } = self;
        let (track, side) =
            (Track::with_known_edges(demand.view)?, demand.view.orient_side(demand.side));
        let instruments =
            kinds.iter().map(|kind| kind.instrument(&track, side)).collect::<Result<_>>()?;
        Ok(Survey { demand, sweeps: Some((track, instruments)), lanes, workers })
    }
}

/// What the surveyors share.
pub(crate) struct Survey<'a> {
    pub(super) demand: Demand<'a>,
    /// Absent if they walk.
    sweeps: Option<(Track<'a>, Vec<Instrument<'a>>)>,
    /// The most origins that one takes at a time.
    pub(super) lanes: usize,
    /// How many threads may have surveyors at once.
    pub(super) workers: usize,
}

impl Survey<'_> {
    /// Those of one thread, which together give all measures.
    pub(super) fn surveyors(&self) -> Result<Vec<Box<dyn Surveyor + '_>>> {
        let Demand { view, side: origins, measures, .. } = self.demand;
        let Some((track, instruments)) = &self.sweeps else {
            return Ok(vec![Box::new(Walked::new(view, origins, measures)?)]);
        };
        let (side, limit) = (view.orient_side(origins), view.rule.max_hops());
        let (shares, mut surveyors) = (self.workers * instruments.len(), Vec::new());
        for instrument in instruments {
            surveyors.push(match instrument {
                Instrument::FewHops => Swept::boxed(track, side, FewHops { limit }, shares),
                Instrument::Hops => {
                    Swept::boxed(track, side, Hops(limit.saturating_add(1)), shares)
                }
                Instrument::Stamps(table) => {
                    Swept::boxed(track, side, table.label(origins), shares)
                }
                Instrument::CoarseSpans(table) => Swept::boxed(track, side, table.label(), shares),
                Instrument::FineSpans(table) => Swept::boxed(track, side, table.label(), shares),
            }?);
        }
        Ok(surveyors)
    }
}
