//! The part of the rule that values alone decide: which ranks may follow a rank, as the next or
//! within the greatest span.
//!
//! They are always a range. Finding it takes a search among the values. Ranks that are asked about
//! often are tabulated, a page at a time, so that no work goes into those that are not.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use uptrail_compile::{Rank, Values, gallop};
use uptrail_io::Side;
use uptrail_io::machine::sys::SharedNumbers;
use uptrail_io::value::Gap;

use crate::question::Question;
use crate::support::prefetch;

/// The ranks that are tabulated together, and the searches among them after which that pays.
const PAGE: Rank = 1 << 12;
const SEARCHES_PER_PAGE: u32 = 16;
/// If the limits of a page are spread over more ranks, each is searched for.
const MOST_MERGED: usize = 8 * PAGE as usize;

/// Where the next value lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Turn {
    Up,
    Down,
}

impl Turn {
    /// The way in which rising values go, seen from `side`.
    #[inline(always)]
    pub fn away_from(side: Side) -> Self {
        [Self::Up, Self::Down][side]
    }

    #[inline(always)]
    pub fn opposite(self) -> Self {
        if self == Self::Up { Self::Down } else { Self::Up }
    }

    /// How much an arrival at `rank` opens by this turn, if it has no greatest gap. It is above 0.
    #[inline(always)]
    pub fn width(self, rank: Rank) -> u32 {
        if self == Self::Up { !rank } else { rank.wrapping_add(1) }
    }

    /// The numbers that are so many `steps` this way from `origin`.
    #[inline(always)]
    pub fn stretch(self, origin: u32, steps: Range<u32>) -> Range<u32> {
        let above = origin.saturating_add(1);
        match self {
            Self::Up => origin.saturating_add(steps.start)..origin.saturating_add(steps.end),
            Self::Down => above.saturating_sub(steps.end)..above.saturating_sub(steps.start),
        }
    }
}

/// How an edge stands to the one before it, given that it does not turn the wrong way. As its
/// value moves away, it goes through these in order.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fit {
    TooNear,
    Follows,
    TooFar,
}

/// For each rank, one more than how many ranks are within a limit of it, or 0 if that is not known.
struct Table {
    counts: SharedNumbers,
    /// Where memory is short, so many ranks share the least of their counts.
    stride: usize,
    /// Those of each page so far.
    searches: Vec<AtomicU32>,
}

/// The least or the greatest distance between two values.
struct Limit {
    gap: Gap,
    /// Whether a distance of just `gap` is still within it.
    is_inclusive: bool,
    /// That of each turn, from its first use. There is none if the system has no room.
    tables: [OnceLock<Option<Table>>; 2],
    stride: AtomicU32,
}

impl Limit {
    fn new(gap: Gap, is_inclusive: bool) -> Self {
        Self { gap, is_inclusive, tables: Default::default(), stride: 1.into() }
    }

    #[inline(always)]
    fn holds(&self, distance: Gap) -> bool {
        if self.is_inclusive { distance <= self.gap } else { distance < self.gap }
    }

    /// The table's counts, if it has a place for each rank.
    #[inline(always)]
    fn counts(&self, turn: Turn) -> &[AtomicU32] {
        match self.tables[turn as usize].get() {
            Some(Some(Table { counts, stride: 1, .. })) => counts.all(),
            _ => &[],
        }
    }

    /// How many ranks, from `rank` on and going the way of `turn`, are within it.
    #[inline(always)]
    fn count(&self, values: &Values<'_>, rank: Rank, turn: Turn) -> u32 {
        match self.counts(turn).get(rank as usize).map(|count| count.load(Relaxed)) {
            Some(count @ 1..) => count - 1,
            _ => self.count_slowly(values, rank, turn),
        }
    }

    #[inline(never)]
    fn count_slowly(&self, values: &Values<'_>, rank: Rank, turn: Turn) -> u32 {
        let table = self.tables[turn as usize].get_or_init(|| {
            let (ranks, stride) = (values.count(), self.stride.load(Relaxed));
            let counts = SharedNumbers::zeroed(ranks.div_ceil(stride) as usize).ok()?;
            let searches = (0..ranks.div_ceil(PAGE)).map(|_| 0.into()).collect();
            Some(Table { counts, stride: stride as usize, searches })
        });
        let Some(table) = table.as_ref().filter(|_| rank < values.count()) else {
            return self.search(values, rank, turn, 0);
        };
        let (known, first) = (table.counts.all(), rank / PAGE * PAGE);
        let at_least = known[rank as usize / table.stride].load(Relaxed);
        if at_least == 0
            && table.searches[(rank / PAGE) as usize].fetch_add(1, Relaxed) == SEARCHES_PER_PAGE
        {
            let counts = &mut [0; PAGE as usize][..(values.count() - first).min(PAGE) as usize];
            self.tabulate(values, turn, first, counts);
            let places = known[first as usize / table.stride..].iter();
            let store =
                |(place, count): (&AtomicU32, &u32)| place.store(count.saturating_add(1), Relaxed);
            match table.stride {
                1 => places.zip(&*counts).for_each(store),
                stride => places
                    .zip(counts.chunks(stride).filter_map(|it| it.iter().min()))
                    .for_each(store),
            }
        }
        self.search(values, rank, turn, at_least.saturating_sub(1))
    }

    /// The count of `rank`, which is known to be `at_least` so much.
    fn search(&self, values: &Values<'_>, rank: Rank, turn: Turn, at_least: u32) -> u32 {
        let untried = ranks_from(values, rank, turn).saturating_sub(at_least);
        let distance = |nth: usize| values.distance(rank, step(rank, at_least + nth as u32, turn));
        at_least + gallop(untried as usize, |nth| self.holds(distance(nth))) as u32
    }

    /// Fills in `counts` for the ranks from `first`.
    fn tabulate(&self, values: &Values<'_>, turn: Turn, first: Rank, counts: &mut [u32]) {
        let last = counts.len() as u32 - 1;
        let origin = if turn == Turn::Up { first } else { first + last };
        let count_of = |nth, at_least| self.search(values, step(origin, nth, turn), turn, at_least);
        // The limits of all these ranks lie so many steps from the origin.
        let limits = count_of(0, 0)..last + count_of(last, 0);
        match values.evenly_spaced().filter(|_| limits.len() <= MOST_MERGED) {
            Some(keys) => {
                let away = |nth| keys.offset(step(origin, nth, turn)).abs_diff(keys.offset(origin));
                merge_limits(away, self.greatest_distance(), limits, counts);
            }
            None => {
                let mut at_least = limits.start;
                for (nth, count) in (0..).zip(&mut *counts) {
                    *count = count_of(nth, at_least);
                    at_least = count.saturating_sub(1);
                }
            }
        }
        if turn == Turn::Down {
            counts.reverse();
        }
    }

    /// The greatest distance of 64 bits within it. There is one, as a least gap is never zero.
    fn greatest_distance(&self) -> u64 {
        (0..u64::BITS).rev().map(|bit| 1 << bit).fold(0, |most: u64, bit| {
            if self.holds(Gap::of((most | bit).into())) { most | bit } else { most }
        })
    }
}

/// Counts, for each of the first steps from some rank, those from it on that are at `most` so much
/// further `away`. The first that is not lies among the steps of `limits`, or at their end.
fn merge_limits(away: impl Fn(u32) -> u64, most: u64, limits: Range<u32>, counts: &mut [u32]) {
    // As the rank moves on, so does its limit: by one on average, but unpredictably.
    const TRIED_AT_ONCE: usize = 4;
    let keys: Vec<u64> = limits.clone().map(&away).chain([u64::MAX; TRIED_AT_ONCE]).collect();
    let mut passed = 0;
    for (nth, count) in (0..).zip(counts) {
        let furthest = away(nth).saturating_add(most);
        loop {
            let tried = &keys[passed..passed + TRIED_AT_ONCE];
            let within = tried.iter().map(|&key| usize::from(key <= furthest)).sum::<usize>();
            passed = (passed + within).min(limits.len());
            if within < TRIED_AT_ONCE || passed == limits.len() {
                break;
            }
        }
        *count = (limits.start + passed as u32).saturating_sub(nth);
    }
}

/// How many ranks there are from `rank` on, going the way of `turn`.
#[inline(always)]
fn ranks_from(values: &Values<'_>, rank: Rank, turn: Turn) -> u32 {
    if turn == Turn::Up { values.count().saturating_sub(rank) } else { rank.saturating_add(1) }
}

#[inline(always)]
fn step(rank: Rank, by: u32, turn: Turn) -> Rank {
    if turn == Turn::Up { rank + by } else { rank - by }
}

/// How far apart the values of a path may be.
pub(crate) struct Gaps<'a> {
    values: Values<'a>,
    is_strict: bool,
    /// Within this a value is too near. Absent if it is zero.
    least: Option<Limit>,
    /// Past this it is too far.
    most: Option<Limit>,
    /// Past this it is too far from the path's other end.
    span: Option<Limit>,
}

impl<'a> Gaps<'a> {
    pub fn new(values: Values<'a>, question: &Question) -> Self {
        let least = question.min_gap.filter(|&gap| gap > Gap::ZERO);
        Self {
            values,
            is_strict: question.order.is_strict() || least.is_some(),
            least: least.map(|gap| Limit::new(gap, false)),
            most: question.max_gap.map(|gap| Limit::new(gap, true)),
            span: question.max_span.map(|span| Limit::new(span, true)),
        }
    }

    /// What every rank is below.
    #[inline(always)]
    pub fn ranks(&self) -> Rank {
        self.values.count()
    }

    /// Whether equal values may not follow each other.
    #[inline(always)]
    pub fn is_strict(&self) -> bool {
        self.is_strict
    }

    /// Whether the distance between neighbouring values matters, and not only their order.
    #[inline(always)]
    pub fn has_limits(&self) -> bool {
        self.least.is_some() || self.most.is_some()
    }

    /// How neighbouring edges stand to each other, given their ranks at the node between them.
    #[inline]
    pub fn fit(&self, a: Rank, b: Rank) -> Fit {
        if a == b && self.is_strict {
            return Fit::TooNear;
        }
        if !self.has_limits() {
            return Fit::Follows;
        }
        let distance = self.values.distance(a, b);
        if self.least.as_ref().is_some_and(|least| least.holds(distance)) {
            Fit::TooNear
        } else if self.most.as_ref().is_some_and(|most| !most.holds(distance)) {
            Fit::TooFar
        } else {
            Fit::Follows
        }
    }

    /// How many ranks, from `rank` on and going the way of `turn`, are too near to follow it.
    #[inline(always)]
    pub fn too_near(&self, rank: Rank, turn: Turn) -> u32 {
        // Here and below, `map_or` would be left as a call in a scan's inner loops.
        let Some(least) = &self.least else { return self.is_strict.into() };
        least.count(&self.values, rank, turn)
    }

    /// How many are not too far from it, or `u32::MAX` if none is.
    #[inline(always)]
    pub fn not_too_far(&self, rank: Rank, turn: Turn) -> u32 {
        let Some(most) = &self.most else { return u32::MAX };
        most.count(&self.values, rank, turn)
    }

    /// The ranks that may follow `rank` by taking `turn`. They may go past the highest.
    #[inline(always)]
    pub fn after(&self, rank: Rank, turn: Turn) -> Range<Rank> {
        turn.stretch(rank, self.too_near(rank, turn)..self.not_too_far(rank, turn))
    }

    /// How many ranks, from `rank` on and going the way of `turn`, are within the greatest span of
    /// it, or `u32::MAX` if all are.
    #[inline(always)]
    pub fn within_span(&self, rank: Rank, turn: Turn) -> u32 {
        let Some(span) = &self.span else { return u32::MAX };
        span.count(&self.values, rank, turn)
    }

    /// The part of `window` that is left to a path which sets out at `rank` by `turn`.
    #[inline]
    pub fn span_from(&self, rank: Rank, turn: Turn, window: &Range<Rank>) -> Range<Rank> {
        let span = turn.stretch(rank, 0..self.within_span(rank, turn));
        span.start.max(window.start)..span.end.min(window.end)
    }

    /// Starts loading what [`Self::after`] will read.
    #[inline(always)]
    pub fn prefetch(&self, rank: Rank, turn: Turn) {
        for limit in self.least.iter().chain(&self.most) {
            prefetch(limit.counts(turn), rank as usize);
        }
    }

    /// Keeps the table of each limit and turn within so many `bytes`.
    pub fn keep_within(&self, bytes: usize) {
        let shares = (size_of::<u32>() * self.ranks() as usize).div_ceil(bytes.max(1));
        let stride = shares.next_power_of_two().min(PAGE as usize) as u32;
        self.limits().for_each(|limit| limit.stride.store(stride, Relaxed));
    }

    fn limits(&self) -> impl Iterator<Item = &Limit> {
        [&self.least, &self.most, &self.span].into_iter().flatten()
    }

    /// How many ranks have been tabulated, over all limits and turns.
    pub fn tabulated(&self) -> usize {
        let tables = self.limits().flat_map(|limit| &limit.tables);
        let pages = tables.filter_map(|table| table.get()?.as_ref()).flat_map(|it| &it.searches);
        PAGE as usize * pages.filter(|searches| searches.load(Relaxed) > SEARCHES_PER_PAGE).count()
    }
}
