//! Pairs, reach and counts, by lanes that are carried through all slices.
//!
//! As in the sweep of one index, a pass over the edges serves up to 512 origins, or 64 under a hop
//! limit. All threads share each stretch of legs, and carry lanes of their own.

use std::ops::Range;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use foldhash::HashMap;
use rayon::prelude::*;
use uptrail_compile::slices::{Id, Register};
use uptrail_io::machine::memory::too_little;
use uptrail_io::value::Key;
use uptrail_io::{Result, Side};

use super::carrier::{Carrier, Lane, Watcher};
use super::course::{Course, Rounds};
use super::legs::{Itinerary, Moment};
use super::tasks::{Found, Seed, SlicedPairs};
use crate::context::Context;
use crate::need::{Needs, needs};
use crate::scan::{Hops, Lanes, Layout, Reach};
use crate::support::chunks;

const NAME: &str = "sweep of slices";
const HONOURS: Needs = needs! {
    yes: Ends, MinGap, MaxGap, Filter, HopLimit, OwnWindows;
    no: Zigzag, MaxSpan, Ratio, Path, FewestHops, ShortestSpan;
};

/// More for each thread would share the making of the legs no better.
const CARRIERS_PER_THREAD: usize = 4;
/// So much may wait at a border under any budget.
const LEAST_ROOM: usize = 64 << 20;

/// Whether it can answer the question of this `outline`.
pub fn supports(outline: &Context<'_>) -> bool {
    HONOURS.cover(outline.rule.needs())
}

/// How often each thread would have to cross all edges for so many `origins`.
pub fn passes(outline: &Context<'_>, origins: usize) -> usize {
    let has_hop_limit = outline.rule.question().max_hops.is_some();
    let lanes = if has_hop_limit { Hops::<u8>::LANES } else { Reach::<8>::LANES };
    origins.div_ceil(lanes * rayon::current_num_threads())
}

/// Carries all `lanes`. Each group of them gets a new watcher, which is given to `take` in its turn.
fn sweep<'a, W: Watcher>(
    itinerary: &'a Itinerary<'a>,
    lanes: &[Lane<'a>],
    new_watcher: impl Fn(Range<usize>) -> W,
    take: impl FnMut(W),
) -> Result<()> {
    let Course { outline, .. } = itinerary.course;
    outline.progress.phase(NAME, Some(lanes.len() as u64));
    let is_wide = lanes.len() > Reach::<1>::LANES
        && Carrier::<Reach<8>, W>::bytes(itinerary) <= itinerary.course.memory();
    match outline.rule.question().max_hops.map(|hops| hops.saturating_add(1)) {
        Some(seed @ ..=255) => carry(itinerary, Hops(seed as u8), lanes, new_watcher, take),
        Some(seed) => carry(itinerary, Hops(seed), lanes, new_watcher, take),
        None if is_wide => carry(itinerary, Reach::<8>, lanes, new_watcher, take),
        None => carry(itinerary, Reach::<1>, lanes, new_watcher, take),
    }
}

fn carry<'a, L: Lanes + Send, W: Watcher>(
    itinerary: &'a Itinerary<'a>,
    label: L,
    lanes: &[Lane<'a>],
    new_watcher: impl Fn(Range<usize>) -> W,
    mut take: impl FnMut(W),
) -> Result<()> {
    let Course { outline, .. } = itinerary.course;
    let fitting = itinerary.course.memory() / Carrier::<L, W>::bytes(itinerary).max(1);
    let at_once = fitting.clamp(1, CARRIERS_PER_THREAD * rayon::current_num_threads());
    for round in chunks(0..lanes.len(), at_once * L::LANES) {
        let new = |own: Range<usize>| {
            Carrier::new(itinerary, label.clone(), &lanes[own.clone()], new_watcher(own))
        };
        let mut carriers = chunks(round.clone(), L::LANES).map(new).collect::<Result<Vec<_>>>()?;
        itinerary.travel(|legs| {
            let waiting =
                carriers.par_iter_mut().map(|carrier| carrier.cross(legs)).max().unwrap_or(0);
            if waiting > outline.memory.max(LEAST_ROOM) {
                let (needed, budget) = (waiting.saturating_mul(4), outline.memory / 3 * 4);
                return Err(too_little("the paths that wait for a gap or an end", needed, budget));
            }
            outline.progress.step(0)
        })?;
        carriers.into_iter().for_each(|carrier| take(carrier.finish()));
        outline.progress.step(round.len() as u64)?;
    }
    Ok(())
}

fn has_come<V: Layout>(lane: usize, before: &V, after: &V) -> bool {
    before.lane(lane) == 0 && after.lane(lane) != 0
}

/// A pair, as its target's watcher knows it.
struct Awaited {
    lane: usize,
    /// The highest key of a moment at which its path may come.
    deadline: Key,
    index: u32,
}

#[derive(Default)]
struct Targets {
    awaited: HashMap<Id, Vec<Awaited>>,
    joined: Vec<u32>,
}

impl Watcher for Targets {
    const WATCHES_ALL: bool = false;

    fn watched(&self) -> impl Iterator<Item = Id> {
        self.awaited.keys().copied()
    }

    #[inline]
    fn notice<L: Lanes>(&mut self, id: Id, moment: Moment, before: &L::Value, after: &L::Value) {
        let pairs = self.awaited.get(&id).into_iter().flatten();
        let joined =
            pairs.filter(|it| has_come(it.lane, before, after) && moment.key <= it.deadline);
        self.joined.extend(joined.map(|pair| pair.index));
    }
}

/// Settles all open pairs.
pub fn reachable(
    task: &mut SlicedPairs,
    course: Course<'_>,
    register: &mut Register<'_>,
) -> Result<()> {
    let itinerary = &Itinerary::new(course, Side::Source, register)?;
    let mut open = std::mem::take(&mut task.open);
    let passage = |index: u32| itinerary.passage(task.window(index));
    let origin = |index: u32| (task.pairs[index as usize][Side::Source], passage(index)[0]);
    open.par_sort_unstable_by_key(|&index| origin(index));
    let groups: Vec<_> = open.chunk_by(|&a, &b| origin(a) == origin(b)).collect();
    let lane = |pairs: &&[u32]| Lane {
        seeds: &task.pairs[pairs[0] as usize][..1],
        start: origin(pairs[0]).1,
    };
    let new_watcher = |lanes: Range<usize>| {
        let mut targets = Targets::default();
        for (lane, &pairs) in groups[lanes].iter().enumerate() {
            for &index in pairs {
                let awaited = Awaited { lane, deadline: passage(index)[1], index };
                targets
                    .awaited
                    .entry(task.pairs[index as usize][Side::Target])
                    .or_default()
                    .push(awaited);
            }
        }
        targets
    };
    let mut joined = Vec::new();
    sweep(itinerary, &groups.iter().map(lane).collect::<Vec<_>>(), new_watcher, |it| {
        joined.extend(it.joined)
    })?;
    joined.into_iter().for_each(|index| task.answers[index as usize] = true);
    course.outline.credit(NAME, open.len());
    Ok(())
}

struct Counts<'a> {
    /// Each lane has the node of its own number as its origin.
    lanes: Range<usize>,
    by_id: &'a [AtomicU32],
}

impl Watcher for Counts<'_> {
    #[inline]
    fn notice<L: Lanes>(&mut self, id: Id, _: Moment, before: &L::Value, after: &L::Value) {
        let id = id as usize;
        let is_own = self.lanes.contains(&id) && has_come(id - self.lanes.start, before, after);
        self.by_id[id].fetch_add(after.count() - before.count() - u32::from(is_own), Relaxed);
    }
}

/// For each id, how many others it reaches as a source, or is reached by as a target. The
/// `register` gets all nodes of the slices.
pub fn count_pairs(
    side: Side,
    course: Course<'_>,
    register: &mut Register<'_>,
) -> Result<Vec<u32>> {
    let itinerary = &Itinerary::new(course, side.opposite(), register)?;
    let ids: Vec<_> = (0..register.len() as Id).collect();
    let lanes: Vec<_> = ids.chunks(1).map(|seeds| Lane { seeds, start: Key::MIN }).collect();
    let by_id: Vec<_> = ids.iter().map(|_| AtomicU32::new(0)).collect();
    sweep(itinerary, &lanes, |lanes| Counts { lanes, by_id: &by_id }, drop)?;
    Ok(by_id.into_iter().map(AtomicU32::into_inner).collect())
}

/// Each lane that has come to a node, by its number among all.
struct Arrivals<'a> {
    lanes: Range<usize>,
    /// Those of all lanes.
    deadlines: &'a [Key],
    all: Vec<(usize, Id, Moment)>,
}

impl Watcher for Arrivals<'_> {
    fn notice<L: Lanes>(&mut self, id: Id, moment: Moment, before: &L::Value, after: &L::Value) {
        for (own, lane) in self.lanes.clone().enumerate() {
            if has_come(own, before, after) && moment.key <= self.deadlines[lane] {
                self.all.push((lane, id, moment));
            }
        }
    }
}

/// Each node that a path joins to one of `seeds`, which are at this `side` of the paths.
pub fn reach(
    seeds: &[Id],
    side: Side,
    course: Course<'_>,
    register: &mut Register<'_>,
) -> Result<Vec<Found>> {
    let itinerary = &Itinerary::new(course, side, register)?;
    find(itinerary, &[Lane { seeds, start: Key::MIN }], &[Key::MAX], 0)
}

/// The same for each seed on its own. `take` gets all that some seeds reach, and then the next.
pub fn reach_each(
    seeds: &[Seed],
    side: Side,
    course: Course<'_>,
    register: &mut Register<'_>,
    take: &mut dyn FnMut(Vec<Found>, &Register<'_>) -> Result<()>,
) -> Result<()> {
    let itinerary = &Itinerary::new(course, side, register)?;
    let mut rounds = Rounds::new(seeds.len(), itinerary.ids * Found::BYTES, course.memory());
    while let Some(round) = rounds.next() {
        let lane = |nth: usize| {
            let [start, deadline] = itinerary.passage(seeds[nth].window);
            (Lane { seeds: std::slice::from_ref(&seeds[nth].id), start }, deadline)
        };
        let (lanes, deadlines): (Vec<_>, Vec<_>) = round.clone().map(lane).unzip();
        let found = find(itinerary, &lanes, &deadlines, round.start)?;
        rounds.took(found.len() * Found::BYTES);
        take(found, register)?;
    }
    Ok(())
}

/// What `lanes` come to by their `deadlines`. Their seeds are numbered from `first_seed`.
fn find<'a>(
    itinerary: &'a Itinerary<'a>,
    lanes: &[Lane<'a>],
    deadlines: &[Key],
    first_seed: usize,
) -> Result<Vec<Found>> {
    let (course, mut all) = (itinerary.course, Vec::new());
    sweep(
        itinerary,
        lanes,
        |lanes| Arrivals { lanes, deadlines, all: Vec::new() },
        |it| all.extend(it.all),
    )?;
    let (seed, key) = (|lane| (first_seed + lane) as u32, |moment| itinerary.value_of(moment).0);
    if !course.outline.whole.values().have_parts() {
        let found = |(lane, node, moment)| Found {
            seed: seed(lane),
            node,
            key: key(moment),
            further: [].into(),
        };
        return Ok(all.into_iter().map(found).collect());
    }
    // Only its slice knows the further parts of a value.
    all.par_sort_unstable_by_key(|&(.., moment)| key(moment));
    let mut found = Vec::with_capacity(all.len());
    for nth in 0..course.len() {
        course.with(nth, |context| {
            let values = context.whole.values();
            let highest = values.extremes().map(|[_, highest]| highest);
            let own = all[found.len()..].iter().take_while(|it| Some(key(it.2)) <= highest);
            found.extend(own.map(|&(lane, node, it)| {
                Found::new(seed(lane), node, &values, itinerary.value_of(it).1)
            }));
            Ok(())
        })?;
    }
    Ok(found)
}
