//! Settles pairs by one pass from each side that leaves a mark on every node.
//!
//! A pair with a window of its own has each mark read on the way, before the pass leaves that window.

use std::ops::{Deref, Range};

use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::sift::sift;
use crate::methods::tasks::OpenPairs;
use crate::support::both;
use crate::view::Open;

/// A pass pauses at most so often to be read. A pair loses the part of its window up to the pause.
const PAUSES: u32 = 4096;
/// How many pairs ahead their marks are prefetched.
const AHEAD: usize = 16;

/// The marks of all nodes as one side of paths. Its pass comes from the other side.
pub(super) trait Marker: Send + Sync {
    type Mark: Copy + Default + Send + Sync;

    /// All that the pass has to cross. If pairs have windows of their own, these are ranks.
    fn steps(&self) -> Range<u32>;

    /// Crosses the next of them.
    fn cross(&mut self, steps: Range<u32>) -> Result<()>;

    fn mark(&self, node: NodeId) -> Self::Mark;

    fn prefetch(&self, node: NodeId);
}

/// Marks that are there already. They hold for the view's whole window alone.
pub(super) struct Finished<Marks>(pub Marks);

impl<M: Copy + Default + Send + Sync, Marks: Deref<Target = [M]> + Send + Sync> Marker
    for Finished<Marks>
{
    type Mark = M;

    fn steps(&self) -> Range<u32> {
        0..0
    }

    fn cross(&mut self, _: Range<u32>) -> Result<()> {
        Ok(())
    }

    #[inline(always)]
    fn mark(&self, node: NodeId) -> M {
        self.0[node as usize]
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(&self.0, node as usize);
    }
}

/// Says yes to the pairs whose two marks `prove` it.
pub(super) fn settle_by_marks<M: Marker>(
    task: &mut OpenPairs<'_>,
    new_marker: impl Fn(Side) -> Result<M> + Sync,
    prove: impl Fn([M::Mark; 2]) -> bool + Sync,
) -> Result<()> {
    if !task.windows.is_empty() {
        let [sources, targets] = both(|side| read_on_the_way(task, side, new_marker(side)?));
        let marks = [sources?, targets?];
        let marks_of = |pair: &Open| marks.each_ref().map(|marks| marks[pair.index as usize]);
        return sift(task, || {
            |pairs: &[Open], at: usize| prove(marks_of(&pairs[at])).then_some(true)
        });
    }
    let [sources, targets] = both(|side| {
        let mut marker = new_marker(side)?;
        marker.cross(marker.steps()).map(|()| marker)
    });
    let markers = [sources?, targets?];
    sift(task, || {
        |pairs: &[Open], at: usize| {
            if let Some(later) = pairs.get(at + AHEAD) {
                Side::BOTH.into_iter().for_each(|side| markers[side].prefetch(later.ends[side]));
            }
            prove(Side::BOTH.map(|side| markers[side].mark(pairs[at].ends[side]))).then_some(true)
        }
    })
}

/// Pairs whose windows end close together, and a rank that is within all of them.
struct Pause {
    rank: Rank,
    /// The node of each pair, and its place in the batch.
    pairs: Vec<(NodeId, u32)>,
}

/// The pauses of the pass that marks the pairs' ends at `side`, in its order.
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
fn read_on_the_way<M: Marker>(
    task: &OpenPairs<'_>,
    side: Side,
    mut marker: M,
) -> Result<Vec<M::Mark>> {
    let mut marks = vec![M::Mark::default(); task.answers.len()];
    let mut crossed = [task.view.window.end, task.view.window.start][side];
    for Pause { rank, pairs } in pauses(task, side) {
        marker.cross(rank.min(crossed)..rank.max(crossed))?;
        crossed = rank;
        for (at, &(node, index)) in pairs.iter().enumerate() {
            if let Some(&(later, _)) = pairs.get(at + AHEAD) {
                marker.prefetch(later);
            }
            marks[index as usize] = marker.mark(node);
        }
    }
    Ok(marks)
}
