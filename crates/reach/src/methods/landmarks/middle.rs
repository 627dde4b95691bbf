//! Cuts the values in the middle. Every path is at some node when it crosses the cut, so s reaches
//! t if some node is reached from s below the cut and reaches t above it.
//!
//! A round gives 512 such nodes a lane each, and costs half a sweep each way. Counting the paths
//! on both sides of every node first lets the rounds take the most promising nodes first. Either
//! half of a path may be empty, so s = t is left to other methods.

use std::cmp::Reverse;
use std::ops::Range;

use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::sift::sift;
use crate::methods::costs;
use crate::methods::method::{Cost, Method};
use crate::methods::sweep::merge;
use crate::methods::tasks::OpenPairs;
use crate::pass::{Flow, TieMode, pass};
use crate::question::Need;
use crate::support::{BitSlice, both, clamped};
use crate::view::{Open, View};

const WORDS: usize = 8;
const LANES: usize = 64 * WORDS;
const MOST_ROUNDS: usize = 128;

/// The ranks below the cut, and those from it on.
pub(crate) fn halves(view: &View<'_>) -> [Range<Rank>; 2] {
    let Range { start, end } = view.window;
    let middle = (start + (end - start) / 2) as usize;
    let cut = view.ties.previous(start as usize..end.min(middle as Rank + 1) as usize, false);
    let cut = cut.map_or(start, |cut| cut as Rank);
    [start..cut, cut..end]
}

/// Counts paths, the empty one included, up to `u32::MAX`.
struct Count<'a> {
    avoided: BitSlice<'a>,
    counts: &'a mut [u32],
}

impl Flow for Count<'_> {
    type Cargo = u32;

    #[inline(always)]
    fn load(&self, from: NodeId, _: Rank) -> u32 {
        if self.avoided.contains(from) { 0 } else { self.counts[clamped(self.counts, from)] }
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, cargo: u32, _: Rank) {
        let count = &mut self.counts[clamped(self.counts, to)];
        *count = count.saturating_add(cargo);
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(self.counts, node as usize);
    }
}

/// For each node, the paths within `ranks` from it (as a source) or to it (as a target) whose other
/// end is one of `landmarks`.
pub(super) fn count(
    view: &View<'_>,
    side: Side,
    mode: TieMode<'_>,
    ranks: Range<Rank>,
    landmarks: impl Iterator<Item = usize>,
) -> Pages<u32> {
    let mut pages = Pages::zeroed(view.nodes);
    let counts = &mut *pages;
    landmarks.for_each(|node| counts[node] = 1);
    pass(view, side.opposite(), mode, ranks, Count { avoided: view.rule.avoided(), counts });
    pages
}

struct Spread<'a> {
    avoided: BitSlice<'a>,
    lanes: &'a mut [[u64; WORDS]],
}

impl Flow for Spread<'_> {
    type Cargo = [u64; WORDS];

    #[inline(always)]
    fn load(&self, from: NodeId, _: Rank) -> Self::Cargo {
        if self.avoided.contains(from) { [0; WORDS] } else { self.lanes[clamped(self.lanes, from)] }
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, cargo: Self::Cargo, _: Rank) {
        merge(&mut self.lanes[clamped(self.lanes, to)], cargo);
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(self.lanes, node as usize);
    }
}

/// Rounds of landmarks at the cut. Nothing is prepared before the first.
#[derive(Default)]
pub(crate) struct Middle(Option<Rounds>);

struct Rounds {
    /// Those not used yet, best last.
    landmarks: Vec<NodeId>,
    lanes: [Pages<[u64; WORDS]>; 2],
}

impl Middle {
    /// Bytes for each node in a round, a long tie included.
    pub const NODE_BYTES: usize = 4 * 8 * WORDS + 16;
}

impl Method<OpenPairs<'_>> for Middle {
    const NAME: &'static str = "middle landmarks";

    fn honours(_: Need) -> bool {
        false
    }

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        costs::two_passes(task, 8 * WORDS) / 2.0
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let view = task.view;
        let rounds = self.0.get_or_insert_with(|| Rounds {
            landmarks: rated_landmarks(view),
            lanes: Side::BOTH.map(|_| Pages::zeroed(view.nodes)),
        });
        let landmarks = rounds.landmarks.split_off(rounds.landmarks.len().saturating_sub(LANES));
        let [ahead, behind] = rounds.lanes.each_mut().map(|lanes| &mut **lanes);
        rayon::join(
            || fill(view, &landmarks, Side::Source, ahead),
            || fill(view, &landmarks, Side::Target, behind),
        );
        sift(task, || {
            |pairs: &[Open], at: usize| {
                if let Some(later) = pairs.get(at + 16) {
                    prefetch(ahead, later.ends[Side::Source] as usize);
                    prefetch(behind, later.ends[Side::Target] as usize);
                }
                let [source, target] = pairs[at].ends.map(|end| end as usize);
                let common =
                    ahead[source].iter().zip(behind[target]).fold(0, |any, (a, b)| any | a & b);
                (common != 0 && source != target).then_some(true)
            }
        })
    }
}

/// The nodes at which most paths cross the cut, best last.
fn rated_landmarks(view: &View<'_>) -> Vec<NodeId> {
    // Paths that leave a node above the cut, and paths that arrive there below it.
    let counts = both(|side| {
        count(
            view,
            side,
            TieMode::sound(view),
            halves(view)[side.opposite()].clone(),
            0..view.nodes,
        )
    });
    let [leaving, arriving] = counts.each_ref().map(|counts| &**counts);
    let rating = |&node: &NodeId| {
        let crossing = u64::from(leaving[node as usize]) * u64::from(arriving[node as usize]);
        (Reverse(crossing), node)
    };
    let mut landmarks: Vec<_> =
        (0..view.nodes as NodeId).filter(|&node| view.rule.may_pass(node)).collect();
    if landmarks.len() > MOST_ROUNDS * LANES {
        landmarks.select_nth_unstable_by_key(MOST_ROUNDS * LANES, rating);
        landmarks.truncate(MOST_ROUNDS * LANES);
    }
    landmarks.sort_by_cached_key(|node| Reverse(rating(node)));
    landmarks
}

/// Gives each node, as this `side` of a path, the lanes of the landmarks at the path's other end.
fn fill(view: &View<'_>, landmarks: &[NodeId], side: Side, lanes: &mut [[u64; WORDS]]) {
    lanes.fill([0; WORDS]);
    for (lane, &node) in landmarks.iter().enumerate() {
        lanes[node as usize][lane / 64] = 1 << (lane % 64);
    }
    let flow = Spread { avoided: view.rule.avoided(), lanes };
    pass(view, side.opposite(), TieMode::sound(view), halves(view)[side].clone(), flow);
}
