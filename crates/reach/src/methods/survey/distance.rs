//! How far one node is from another, and how close that makes them.

use rayon::prelude::*;
use uptrail_compile::{Rank, Values};
use uptrail_io::value::Gap;
use uptrail_io::{Result, Side};

use crate::path::{Best, Path};
use crate::support::{LEAST_SHARE, Pages};
use crate::view::View;

/// What one kind of path is best at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// The fewest edges.
    Hops,
    /// The earliest last value.
    Earliest,
    /// The latest first value.
    LatestStart,
    /// The least distance from the first value to the last.
    Span,
}

impl Measure {
    /// That kind of path.
    pub fn best(self) -> Best {
        match self {
            Self::Hops => Best::FewestHops,
            Self::Earliest => Best::Earliest,
            Self::LatestStart => Best::LatestStart,
            Self::Span => Best::ShortestSpan,
        }
    }
}

/// The measures of a pair, each over all of its paths. One is `None` if it was not asked for, or if
/// there is no path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Distance {
    /// See [`Measure::Hops`].
    pub hops: Option<u32>,
    /// See [`Measure::Earliest`].
    pub earliest: Option<Rank>,
    /// See [`Measure::LatestStart`].
    pub latest_start: Option<Rank>,
    /// See [`Measure::Span`].
    pub span: Option<Gap>,
}

impl Distance {
    /// The best rank at this end of the paths.
    pub(crate) fn rank_at(&mut self, end: Side) -> &mut Option<Rank> {
        if end == Side::Source { &mut self.latest_start } else { &mut self.earliest }
    }

    /// Takes one `measure` from the `path` that is best at it.
    pub(crate) fn take(&mut self, measure: Measure, path: &Path, values: &Values<'_>) {
        let [first, last] = Side::BOTH.map(|side| path.rank_at(side));
        match measure {
            Measure::Hops => self.hops = Some(path.edges.len() as u32),
            Measure::Earliest => self.earliest = Some(last),
            Measure::LatestStart => self.latest_start = Some(first),
            Measure::Span => self.span = Some(path.span(values)),
        }
    }
}

/// What a node adds to the closeness of another: 1/d. Lengths are [as the values' domain gives
/// them](uptrail_io::value::Domain::length).
#[derive(Clone, Copy, Debug)]
pub enum Closeness {
    /// d is the fewest hops.
    Hops,
    /// d is 1 + span / `unit`.
    Span {
        /// A length above zero.
        unit: f64,
    },
    /// d is 1 + (the length from the start to the earliest last value) / `unit`.
    Arrival {
        /// A length above zero.
        unit: f64,
        /// How long the start is before the earliest value of the window.
        lead: f64,
    },
}

impl Closeness {
    /// What it rests on.
    pub fn measure(self) -> Measure {
        match self {
            Self::Hops => Measure::Hops,
            Self::Span { .. } => Measure::Span,
            Self::Arrival { .. } => Measure::Earliest,
        }
    }
}

/// The terms 1/d of a closeness.
pub(super) struct Terms<'a> {
    values: Values<'a>,
    unit: f64,
    /// For arrivals, that of each rank. One more is zero.
    by_rank: Pages<f64>,
}

impl<'a> Terms<'a> {
    pub fn new(view: &View<'a>, closeness: Closeness) -> Result<Self> {
        let (values, window) = (view.context.graph.values(), view.window.clone());
        let (unit, lead) = match closeness {
            Closeness::Hops => (1.0, None),
            Closeness::Span { unit } => (unit, None),
            Closeness::Arrival { unit, lead } => (unit, Some(lead)),
        };
        let mut terms = Self { values, unit, by_rank: Pages::zeroed(1) };
        if let Some(lead) = lead {
            let mut by_rank = view.context.array(view.ranks + 1, 8)?;
            let first = if view.reversed { window.end.saturating_sub(1) } else { window.start };
            let of_length = terms.of_lengths();
            let own = by_rank[window.start as usize..]
                .par_iter_mut()
                .zip(window)
                .with_min_len(LEAST_SHARE);
            own.for_each(|(term, rank)| {
                *term = of_length(lead + values.domain().length(values.distance(first, rank)))
            });
            terms.by_rank = by_rank;
        }
        Ok(terms)
    }

    #[inline(always)]
    pub fn of_hops(hops: u32) -> f64 {
        1.0 / f64::from(hops)
    }

    /// What gives the term of a length.
    #[inline(always)]
    pub fn of_lengths(&self) -> impl Fn(f64) -> f64 + use<> {
        let unit = self.unit;
        move |length| unit / (unit + length)
    }

    /// What gives the term of a rank, or zero for a number that is none.
    #[inline(always)]
    pub fn of_arrivals(&self) -> impl Fn(Rank) -> f64 {
        let by_rank = &*self.by_rank;
        move |rank| by_rank[(rank as usize).min(by_rank.len() - 1)]
    }

    /// That of a distance with one measure.
    pub fn of(&self, distance: &Distance) -> f64 {
        let of_span = |span| self.of_lengths()(self.values.domain().length(span));
        (distance.hops.map(Self::of_hops))
            .or(distance.earliest.map(self.of_arrivals()))
            .or(distance.span.map(of_span))
            .unwrap_or(0.0)
    }
}
