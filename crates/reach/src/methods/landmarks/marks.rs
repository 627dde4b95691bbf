//! Settles pairs by one scan from each side that leaves a mark on every node.
//!
//! A pair with a window of its own has each mark read on the way, before the scan leaves that
//! window.

use std::ops::Range;

use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use super::relay::{Relay, Relayed, runners};
use crate::methods::sift::sift;
use crate::methods::tasks::OpenPairs;
use crate::scan::{Label, Scan, Track};
use crate::support::{both, prefetch};
use crate::view::Open;

/// A scan pauses at most so often to be read. A pair loses the part of its window up to the pause.
const PAUSES: u32 = 4096;
/// How many pairs ahead their marks are prefetched.
const AHEAD: usize = 16;

/// Says yes to the pairs whose two marks `prove` it. `label` gives the marks of one side of paths,
/// and is scanned from the other. If pairs have windows of their own, `track` must be the edges.
pub(super) fn settle_by_scans<L: Relayed>(
    task: &mut OpenPairs<'_>,
    track: &Track<'_>,
    label: impl Fn(Side) -> L + Sync,
    prove: impl Fn([L::Value; 2]) -> bool + Sync,
) -> Result<()> {
    let scan = |side: Side| Scan::new(track, side.opposite(), label(side));
    if !task.windows.is_empty() {
        let [sources, targets] = both(|side| read_on_the_way(task, side, scan(side)));
        let marks = [sources?, targets?];
        return settle_by_tables(task, [&marks[0], &marks[1]], |it| [it.index as usize; 2], prove);
    }
    let runners = if track.circuit().is_some() { 1 } else { runners(task, size_of::<L::Value>()) };
    let [sources, targets] =
        both(|side| Relay::new(track, side.opposite(), &label(side), runners).run());
    settle_by_tables(task, [&sources?, &targets?], |pair| track.cells_of(pair.ends), prove)
}

/// The same for `marks` that are there already. A pair's two are at its `places` among them.
pub(super) fn settle_by_tables<M: Copy + Sync>(
    task: &mut OpenPairs<'_>,
    marks: [&[M]; 2],
    places: impl Fn(&Open) -> [usize; 2] + Sync,
    prove: impl Fn([M; 2]) -> bool + Sync,
) -> Result<()> {
    sift(task, || {
        |pairs: &[Open], at: usize| {
            if let Some(later) = pairs.get(at + AHEAD).map(&places) {
                Side::BOTH.into_iter().for_each(|side| prefetch(marks[side], later[side]));
            }
            let own = places(&pairs[at]);
            prove(Side::BOTH.map(|side| marks[side][own[side]])).then_some(true)
        }
    })
}

/// Pairs whose windows end close together, and a rank that is within all of them.
struct Pause {
    rank: Rank,
    /// The node of each pair, and its place in the batch.
    pairs: Vec<(NodeId, u32)>,
}

/// The pauses of the scan that marks the pairs' ends at `side`, in its order.
fn pauses(task: &OpenPairs<'_>, side: Side) -> Vec<Pause> {
    let Range { start, end } = task.view.window;
    let stride = (end - start) / PAUSES + 1;
    let mut pauses: Vec<_> =
        (0..PAUSES).map(|_| Pause { rank: [start, end][side], pairs: Vec::new() }).collect();
    for pair in &task.pairs {
        let window = task.window_of(pair);
        let rank = [window.start, window.end][side].clamp(start, end);
        let pause = &mut pauses[([end - rank, rank - start][side] / stride) as usize];
        pause.rank = [pause.rank.max(rank), pause.rank.min(rank)][side];
        pause.pairs.push((pair.ends[side], pair.index));
    }
    pauses.retain(|pause| !pause.pairs.is_empty());
    pauses
}

/// The mark of each pair of the batch at `side`.
fn read_on_the_way<L: Label>(
    task: &OpenPairs<'_>,
    side: Side,
    mut scan: Scan<'_, L>,
) -> Result<Vec<L::Value>> {
    let mut marks = vec![L::NEUTRAL; task.answers.len()];
    let mut crossed = [task.view.window.end, task.view.window.start][side];
    for Pause { rank, pairs } in pauses(task, side) {
        scan.cross(rank.min(crossed) as usize..rank.max(crossed) as usize)?;
        crossed = rank;
        for (at, &(node, index)) in pairs.iter().enumerate() {
            if let Some(&(later, _)) = pairs.get(at + AHEAD) {
                prefetch(&scan.values, later as usize);
            }
            marks[index as usize] = *scan.at(node);
        }
    }
    Ok(marks)
}
