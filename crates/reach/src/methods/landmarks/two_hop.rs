//! Makes every node a landmark at the middle value, with lists in place of lanes: a 2-hop cover
//! (Cohen, Halperin, Kaplan and Zwick, 2002) that is complete, and so proves no as well as yes.
//!
//! Where half of the values lead only a few hundred nodes far, a search spends its time missing
//! the cache on the same sets again and again. Here an edge appends one node's list to another's,
//! a sequential copy, and a pair is an intersection of two lists. Repeats are left in: a list then
//! has one entry for each path, so a counting scan gives every size, and the cost, beforehand.
//! Lists that are too large are made in rounds, each with a share of the landmarks. It costs a copy
//! for each path to or from the middle.

use pulp::Simd;
use uptrail_io::{Result, Side};

use crate::methods::costs;
use crate::methods::method::{Cost, Method};
use crate::methods::sift::sift;
use crate::methods::tasks::OpenPairs;
use crate::need::{Needs, needs};
use crate::scan::{Cell, Count, Crossing, Label, Scan, Track};
use crate::support::{Bits, Pages, both, prefetch};
use crate::view::Open;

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
    track: Track<'a>,
    all: Sizes,
    /// The entries that fit the memory budget.
    room: u64,
}

/// Where a list starts and ends.
type List = [u32; 2];

/// Appends the list of the cell that an edge leaves to that of the cell that it enters.
struct Append<'a> {
    entries: &'a mut [Cell],
    /// From here on, a cell takes one list in each use. Lists only grow, so it just points to that.
    first_waiting: Cell,
}

impl Label for Append<'_> {
    type Value = List;

    const NEUTRAL: List = [0; 2];

    #[inline(always)]
    fn merge(&self, _: impl Simd, [start, end]: List, arriving: List, edge: Crossing) -> List {
        if edge.to < self.first_waiting {
            [start, end + (arriving[1] - arriving[0])]
        } else {
            arriving
        }
    }

    #[inline(always)]
    fn observe(&mut self, &[_, tail]: &List, &[start, end]: &List, edge: Crossing) {
        if edge.to < self.first_waiting {
            self.entries.copy_within(start as usize..end as usize, tail as usize);
        }
    }

    #[inline(always)]
    fn prefetch(&self, &[start, end]: &List, &[_, tail]: &List) {
        let entries = &*self.entries;
        for offset in (0..((end - start) as usize + 15).min(128)).step_by(16) {
            prefetch(entries, start as usize + offset);
            prefetch(entries, tail as usize + offset);
        }
    }
}

impl Sizes {
    fn new(track: &Track<'_>, first: usize, stride: usize) -> Result<Self> {
        let [sources, targets] = both(|side| {
            let mut scan = Scan::new(track, side.opposite(), Count);
            scan.values.iter_mut().skip(first).step_by(stride).for_each(|size| *size = 1);
            scan.cross(track.at_the_cut()[side].clone())?;
            scan.values[track.ports()..].fill(1);
            Result::Ok(scan.values)
        });
        let sizes = [sources?, targets?];
        let totals = both(|side| sizes[side].iter().map(|&size| u64::from(size)).sum());
        Ok(Self { first, stride, sizes, totals })
    }

    /// The entries of all lists, or fewer if there are too many to count.
    fn total(&self) -> u64 {
        self.totals[Side::Source].saturating_add(self.totals[Side::Target])
    }
}

impl<'a> TwoHop<'a> {
    /// Bytes for each cell besides its lists.
    pub const CELL_BYTES: usize = 48;

    /// What lists cost however short they are, which is known without counting them.
    pub fn least_cost(task: &OpenPairs<'_>) -> Cost {
        costs::laying_track(task) + round_cost(task) + costs::closures(task)
    }

    /// Counts the lists, which takes half a scan each way.
    pub fn new(task: &mut OpenPairs<'a>) -> Result<Self> {
        let track = task.track()?.exact();
        let bytes = task.view.context.memory.saturating_sub(Self::CELL_BYTES * track.cells());
        let room = (bytes as u64 / 4).clamp(2, ROUND_ENTRIES);
        Ok(Self { all: Sizes::new(&track, 0, 1)?, track, room })
    }

    /// Into how many shares the landmarks are split, with some room for shares that are uneven.
    pub fn rounds(&self) -> u64 {
        if self.all.total() <= self.room { 1 } else { self.all.total().div_ceil(self.room * 3 / 4) }
    }

    /// The part of the cost that shrinks as other methods settle pairs.
    pub fn reading_cost(&self, task: &OpenPairs<'_>) -> Cost {
        let entries_of = |pair: &Open| -> u64 {
            let cells = self.track.cells_of(pair.ends);
            Side::BOTH.into_iter().map(|side| u64::from(self.all.sizes[side][cells[side]])).sum()
        };
        let stride = task.pairs.len() / PROBES + 1;
        let read: u64 = task.pairs.iter().step_by(stride).map(entries_of).sum();
        read as f64 * stride as f64 * costs::LIST_READ / task.threads() as f64
    }

    /// The lists of all cells as this `side` of paths, and their entries.
    fn fill(&self, sizes: &Sizes, side: Side) -> Result<(Pages<List>, Pages<Cell>)> {
        let mut pages = Pages::cleared(sizes.totals[side] as usize);
        let label = Append { entries: &mut pages, first_waiting: self.track.ports() as Cell };
        let mut scan = Scan::new(&self.track, side.opposite(), label);
        let (lists, entries, mut start) = (&mut *scan.values, &mut *scan.label.entries, 0);
        for (list, &size) in lists.iter_mut().zip(&*sizes.sizes[side]) {
            (*list, start) = ([start; 2], start + size);
        }
        for landmark in (sizes.first..lists.len()).step_by(sizes.stride) {
            entries[lists[landmark][0] as usize] = landmark as Cell;
            lists[landmark][1] += 1;
        }
        scan.cross(self.track.at_the_cut()[side].clone())?;
        Ok((scan.values, pages))
    }

    fn round(&self, sizes: &Sizes, task: &mut OpenPairs<'_>) -> Result<()> {
        let (track, is_last) = (&self.track, sizes.first + 1 == sizes.stride);
        let [sources, targets] = both(|side| self.fill(sizes, side));
        let lists = [sources?, targets?];
        let tables = lists.each_ref().map(|(lists, entries)| (&**lists, &**entries));
        let lists_of = |pair: &Open| {
            Side::BOTH.map(|side| {
                let [start, end] = tables[side].0[track.cell(side, pair.ends[side])];
                &tables[side].1[start as usize..end as usize]
            })
        };
        sift(task, || {
            let mut marked = Bits::new(track.cells());
            move |pairs: &[Open], at: usize| {
                if let Some(later) = pairs.get(at + 8).map(|pair| track.cells_of(pair.ends)) {
                    Side::BOTH.into_iter().for_each(|side| prefetch(tables[side].0, later[side]));
                }
                for list in pairs.get(at + 2).into_iter().flat_map(lists_of) {
                    (0..list.len().min(192)).step_by(16).for_each(|entry| prefetch(list, entry));
                }
                let cells = track.cells_of(pairs[at].ends);
                let is_avoided = cells.iter().any(|&cell| track.avoided().contains(cell as Cell));
                let applies = cells[Side::Source] != cells[Side::Target] && !is_avoided;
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
        yes: Ends, MinGap, Filter;
        no: Zigzag, MaxGap, MaxSpan, Ratio, HopLimit, OwnWindows, Path, FewestHops, ShortestSpan;
    };

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        let writing = self.all.total() as f64 * costs::LIST_WRITE * costs::share_by_side(task);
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
            let sizes = Sizes::new(&self.track, first, rounds)?;
            if sizes.total() > self.room {
                break;
            }
            self.round(&sizes, task)?;
        }
        Ok(())
    }
}

/// The scans of one round: those that count, and those that fill.
fn round_cost(task: &OpenPairs<'_>) -> Cost {
    let filling = task.track_extent().steps as f64 * costs::LIST_EDGE * costs::share_by_side(task);
    costs::two_scans(task, size_of::<u32>()) / 2.0 + filling
}

/// `marked` is empty before and after.
#[inline]
fn intersects([a, b]: [&[Cell]; 2], marked: &mut Bits) -> bool {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    for &node in short {
        marked.insert(node);
    }
    let found = long.iter().any(|&node| marked.contains(node));
    short.iter().for_each(|&node| marked.0[node as usize / 64] = 0);
    found
}
