//! Makes every node a landmark at the middle value, with lists in place of lanes: a 2-hop cover
//! (Cohen, Halperin, Kaplan and Zwick, 2002) that is complete, and so proves no as well as yes.
//!
//! Where half of the values lead only a few hundred nodes far, a search spends its time missing
//! the cache on the same sets again and again. Here an edge appends one node's list to another's,
//! a sequential copy, and a pair is an intersection of two lists. Repeats are left in: a list then
//! has one entry for each path, so a counting pass gives every size, and the cost, beforehand.
//! Lists that are too large are made in rounds, each with a share of the landmarks.

use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::sift::sift;
use crate::methods::costs;
use crate::methods::method::{Cost, Method};
use crate::methods::tasks::OpenPairs;
use crate::need::{Needs, needs};
use crate::scan::{Closures, Count, Flow, TieMode, Track, pass};
use crate::support::{BitSlice, Bits, both, clamped};
use crate::view::{Open, View};

/// How many pairs are looked at to tell how much all would read.
const PROBES: usize = 256;

/// The most entries in one round. Fresh memory is slow to come by, so more gains nothing.
const ROUND_ENTRIES: u64 = 1 << 29;

/// The size of every list, for sources and for targets, when every `stride`th node from `first`
/// is a landmark.
struct Sizes {
    first: usize,
    stride: usize,
    sizes: [Pages<u32>; 2],
    totals: [u64; 2],
}

/// What lists would take, and the means to make them.
pub(crate) struct TwoHop<'a> {
    view: &'a View<'a>,
    closures: Closures,
    all: Sizes,
    /// The entries that fit the memory budget.
    room: u64,
}

/// Where a list starts and ends.
type Span = [u32; 2];

struct Append<'a> {
    avoided: BitSlice<'a>,
    spans: &'a mut [Span],
    entries: &'a mut [NodeId],
}

impl Flow for Append<'_> {
    type Cargo = Span;

    #[inline(always)]
    fn load(&self, from: NodeId, _: Rank) -> Span {
        if self.avoided.contains(from) { [0, 0] } else { self.spans[clamped(self.spans, from)] }
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, [start, end]: Span, _: Rank) {
        let tail = &mut self.spans[clamped(self.spans, to)][1];
        self.entries.copy_within(start as usize..end as usize, *tail as usize);
        *tail += end - start;
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(self.spans, node as usize);
    }

    #[inline(always)]
    fn prefetch_more(&self, from: NodeId, to: NodeId) {
        let [start, end] = self.spans[clamped(self.spans, from)].map(|it| it as usize);
        let tail = self.spans[clamped(self.spans, to)][1] as usize;
        for offset in (0..(end - start + 15).min(128)).step_by(16) {
            prefetch(self.entries, start + offset);
            prefetch(self.entries, tail + offset);
        }
    }
}

impl Sizes {
    fn new(view: &View<'_>, closures: &Closures, first: usize, stride: usize) -> Self {
        let sizes = both(|side| {
            let mut pages = Pages::zeroed(view.nodes);
            let counts = &mut *pages;
            (first..view.nodes).step_by(stride).for_each(|landmark| counts[landmark] = 1);
            pass_half(view, closures, side, Count { avoided: view.rule.avoided(), counts });
            pages
        });
        let totals = both(|side| sizes[side].iter().map(|&size| u64::from(size)).sum());
        Self { first, stride, sizes, totals }
    }

    fn total(&self) -> u64 {
        self.totals[Side::Source].saturating_add(self.totals[Side::Target])
    }
}

impl<'a> TwoHop<'a> {
    /// Bytes for each node besides its lists.
    pub const NODE_BYTES: usize = 48;

    /// What lists cost however short they are, which is known without counting them.
    pub fn least_cost(task: &OpenPairs<'_>) -> Cost {
        round_cost(task) + costs::closures(task)
    }

    /// Counts the lists, which takes half a pass each way.
    pub fn new(view: &'a View<'a>) -> Self {
        let closures = Closures::new(view);
        let room = view.context.memory.saturating_sub(Self::NODE_BYTES * view.nodes) as u64 / 4;
        Self {
            view,
            all: Sizes::new(view, &closures, 0, 1),
            closures,
            room: room.clamp(2, ROUND_ENTRIES),
        }
    }

    /// The entries of all lists, or fewer if there are too many to count.
    fn entries(&self) -> u64 {
        self.all.total()
    }

    /// Into how many shares the landmarks are split, with some room for shares that are uneven.
    pub fn rounds(&self) -> u64 {
        if self.entries() <= self.room { 1 } else { self.entries().div_ceil(self.room * 3 / 4) }
    }

    /// The part of the cost that shrinks as other methods settle pairs.
    pub fn reading_cost(&self, task: &OpenPairs<'_>) -> Cost {
        let entries_of = |pair: &Open| -> u64 {
            Side::BOTH
                .map(|side| u64::from(self.all.sizes[side][pair.ends[side] as usize]))
                .iter()
                .sum()
        };
        let stride = task.pairs.len() / PROBES + 1;
        let read: u64 = task.pairs.iter().step_by(stride).map(entries_of).sum();
        read as f64 * stride as f64 * costs::LIST_READ / task.threads() as f64
    }

    fn fill(&self, sizes: &Sizes, side: Side) -> (Pages<Span>, Pages<NodeId>) {
        let view = self.view;
        let (mut spans, mut entries) =
            (Pages::zeroed(view.nodes), Pages::zeroed(sizes.totals[side] as usize));
        let flow =
            Append { avoided: view.rule.avoided(), spans: &mut spans, entries: &mut entries };
        let mut start = 0;
        for (span, &size) in flow.spans.iter_mut().zip(&*sizes.sizes[side]) {
            (*span, start) = ([start; 2], start + size);
        }
        for node in (sizes.first..view.nodes).step_by(sizes.stride) {
            flow.entries[flow.spans[node][0] as usize] = node as NodeId;
            flow.spans[node][1] += 1;
        }
        pass_half(view, &self.closures, side, flow);
        (spans, entries)
    }

    fn round(&self, sizes: &Sizes, task: &mut OpenPairs<'_>) -> Result<()> {
        let (view, is_last) = (self.view, sizes.first + 1 == sizes.stride);
        let lists = both(|side| self.fill(sizes, side));
        let tables = lists.each_ref().map(|(spans, entries)| (&**spans, &**entries));
        let lists_of = |pair: &Open| {
            Side::BOTH.map(|side| {
                let [start, end] = tables[side].0[pair.ends[side] as usize];
                &tables[side].1[start as usize..end as usize]
            })
        };
        sift(task, || {
            let mut marked = Bits::new(view.nodes);
            move |pairs: &[Open], at: usize| {
                if let Some(later) = pairs.get(at + 8) {
                    Side::BOTH
                        .into_iter()
                        .for_each(|side| prefetch(tables[side].0, later.ends[side] as usize));
                }
                for list in pairs.get(at + 2).into_iter().flat_map(lists_of) {
                    (0..list.len().min(192)).step_by(16).for_each(|entry| prefetch(list, entry));
                }
                let [source, target] = pairs[at].ends;
                let applies =
                    source != target && view.rule.may_pass(source) && view.rule.may_pass(target);
                applies
                    .then(|| intersects(lists_of(&pairs[at]), &mut marked))
                    .filter(|&found| found || is_last)
            }
        })?;
        // Giving back a gigabyte takes a while; both threads may as well.
        let [a, b] = lists;
        rayon::join(|| drop(a), || drop(b));
        Ok(())
    }
}

impl Method<OpenPairs<'_>> for TwoHop<'_> {
    const NAME: &'static str = "landmark lists";
    const HONOURS: Needs = needs! {
        yes:;
        no: Zigzag, Ends, MinGap, MaxGap, AmountRange, Ratio, HopLimit, OwnWindows, Path, ShortestSpan;
    };

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        let writing = self.entries() as f64 * costs::LIST_WRITE * costs::share_by_side(task);
        self.rounds() as f64 * round_cost(task) + writing + self.reading_cost(task)
    }

    /// Settles all pairs but those with s = t or an avoided end, unless a round does not fit.
    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let rounds = self.rounds() as usize;
        if rounds == 1 {
            return self.round(&self.all, task);
        }
        for first in 0..rounds {
            if task.pairs.is_empty() {
                break;
            }
            let sizes = Sizes::new(self.view, &self.closures, first, rounds);
            if sizes.total() > self.room {
                break;
            }
            self.round(&sizes, task)?;
        }
        Ok(())
    }
}

/// Runs `flow` from the cut to this `side` of the window.
fn pass_half(view: &View<'_>, closures: &Closures, side: Side, flow: impl Flow) {
    let half = Track { view, circuit: None }.halves()[side].clone();
    pass(view, side.opposite(), TieMode::exact(view, closures), half, flow);
}

/// The passes of one round: those that count, and those that fill.
fn round_cost(task: &OpenPairs<'_>) -> Cost {
    let filling = task.view.window.len() as f64 * costs::LIST_EDGE * costs::share_by_side(task);
    costs::two_passes(task, size_of::<u32>()) / 2.0 + filling
}

/// `marked` is empty before and after.
#[inline]
fn intersects([a, b]: [&[NodeId]; 2], marked: &mut Bits) -> bool {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    for &node in short {
        marked.insert(node);
    }
    let found = long.iter().any(|&node| marked.contains(node));
    short.iter().for_each(|&node| marked.0[node as usize / 64] = 0);
    found
}
