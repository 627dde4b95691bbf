//! The edges that a sparse scan has to visit: those that leave a node once it holds something.

use std::ops::Range;

use uptrail_compile::{Csr, NodeId, Rank};
use uptrail_io::Side;

use crate::support::{Bits, prefetch};
use crate::view::View;

/// What an edge costs on the agenda, relative to one in a dense scan.
const SPARSE_COST: usize = 3;
/// The same for so few nodes that a dense scan finds them in the cache.
const CACHED_SPARSE_COST: usize = 10;
const CACHED_NODES: usize = 1 << 15;

/// How many ranks one list may span.
const LOOKAHEAD: Rank = 1 << 11;

/// How many words of the agenda ahead their edges are prefetched.
const WORDS_AHEAD: u32 = 32;

/// A priority queue that is just a bit for each rank.
pub(super) struct Agenda<'a> {
    csr: Csr<'a>,
    edges: &'a [[NodeId; 2]],
    ranks: Bits,
    /// The ranks that the scan has yet to cross.
    ahead: Range<Rank>,
    /// Edges scheduled, less those visited.
    pending: usize,
    /// How many have been visited, and how many crossed for their sake: a tie is crossed whole.
    visited: usize,
    crossed: usize,
    /// The first rank to come of those scheduled since the last [`Self::upcoming`], as `order`.
    first_new: u32,
    /// The nodes that hold something, as a set and as a list.
    is_active: Bits,
    active: Vec<NodeId>,
    /// Whether the scan goes up the values.
    rises: bool,
}

impl<'a> Agenda<'a> {
    pub fn new(view: &View<'a>, from: Side) -> Self {
        Self {
            csr: view.csr[from],
            edges: view.edges,
            ranks: Bits::new(view.edges.len()),
            ahead: 0..0,
            pending: 0,
            visited: 0,
            crossed: 0,
            first_new: 0,
            is_active: Bits::new(view.nodes),
            active: Vec::new(),
            rises: from == Side::Source,
        }
    }

    /// Rises as the scan goes on.
    #[inline(always)]
    fn order(&self, rank: Rank) -> u32 {
        if self.rises { rank } else { !rank }
    }

    /// Empties the agenda, for a scan over `ranks`.
    pub fn reset(&mut self, ranks: Range<Rank>) {
        if !self.active.is_empty() {
            self.ranks.0.fill(0);
        }
        self.active.drain(..).for_each(|node| self.is_active.remove(node));
        (self.ahead, self.pending, self.visited, self.crossed) = (ranks, 0, 1, 1);
    }

    pub fn active(&self) -> &[NodeId] {
        &self.active
    }

    pub fn sort_active(&mut self) {
        self.active.sort_unstable();
    }

    #[inline(always)]
    pub fn is_active(&self, node: NodeId) -> bool {
        self.is_active.contains(node)
    }

    /// Whether streaming through all edges that are left has become the cheaper way.
    pub fn is_crowded(&self) -> bool {
        let cost =
            if self.csr.offsets.len() <= CACHED_NODES { CACHED_SPARSE_COST } else { SPARSE_COST };
        self.pending * cost * (self.crossed / self.visited) > self.ahead.len()
    }

    /// Schedules the edges of `node` that are still ahead, unless they are already.
    #[inline(always)]
    pub fn activate(&mut self, node: NodeId) {
        if !self.is_active(node) {
            self.schedule(node);
        }
    }

    fn schedule(&mut self, node: NodeId) {
        self.is_active.insert(node);
        self.active.push(node);
        let (run, rises) = (self.csr.run(node), self.rises);
        // From the far end, which needs no search to be found.
        let nth = |nth: usize| if rises { run.len() - 1 - nth } else { nth };
        let expected = run.len() * self.ahead.len() / self.csr.edges.len() + 8;
        (0..run.len().min(expected).min(256)).step_by(8).for_each(|at| prefetch(run, nth(at)));
        let (ahead, mut first_new, mut count) = (self.ahead.clone(), self.first_new, 0);
        let ranks = (0..run.len()).map(|at| run[nth(at)].rank);
        let ranks =
            ranks.take_while(|&rank| if rises { rank >= ahead.start } else { rank < ahead.end });
        let words = &mut self.ranks.0[..];
        ranks.clone().for_each(|rank| prefetch(words, rank as usize / 64));
        for rank in ranks.filter(|rank| ahead.contains(rank)) {
            words[rank as usize / 64] |= 1 << (rank % 64);
            (count, first_new) = (count + 1, first_new.min(if rises { rank } else { !rank }));
        }
        (self.pending, self.first_new) = (self.pending + count, first_new);
    }

    fn up_to(&self, boundary: Rank) -> Range<Rank> {
        if self.rises { self.ahead.start..boundary } else { boundary..self.ahead.end }
    }

    /// Lists the next ranks before `boundary`, until fewer than 64 places are left in `list`.
    #[inline(always)]
    pub fn upcoming(&mut self, boundary: Rank, list: &mut [Rank]) -> usize {
        self.first_new = u32::MAX;
        let (ranks, mut len) = (self.up_to(boundary), 0);
        if ranks.is_empty() {
            return 0;
        }
        let (first, last) = (ranks.start / 64, (ranks.end - 1) / 64);
        for nth in 0..=last - first {
            let index = if self.rises { first + nth } else { last - nth };
            let later =
                if self.rises { index + WORDS_AHEAD } else { index.wrapping_sub(WORDS_AHEAD) };
            self.prefetch_edges(later);
            let mut word = self.ranks.0[index as usize];
            word &= if index == first { u64::MAX << (ranks.start % 64) } else { u64::MAX };
            word &= if index == last { u64::MAX >> (63 - (ranks.end - 1) % 64) } else { u64::MAX };
            // Eight at a time, whether they are there or not: the count cannot be predicted.
            let count = word.count_ones() as usize;
            for eight in list[len..len + count.next_multiple_of(8)].chunks_exact_mut(8) {
                for rank in eight {
                    let bit =
                        (if self.rises { word.trailing_zeros() } else { !word.leading_zeros() })
                            % 64;
                    *rank = 64 * index + bit;
                    word =
                        if self.rises { word & word.wrapping_sub(1) } else { word & !(1 << bit) };
                }
            }
            len += count;
            // Looking far past the first would be wasted if it then schedules something nearer.
            if len + 64 > list.len() || len > 0 && list[0].abs_diff(64 * index) > LOOKAHEAD {
                break;
            }
        }
        len
    }

    /// A byte of the agenda stands for a cache line of edges.
    #[inline(always)]
    fn prefetch_edges(&self, index: u32) {
        let Some(word) = self.ranks.0.get(index as usize).filter(|&&word| word != 0) else {
            return;
        };
        for (line, byte) in word.to_le_bytes().into_iter().enumerate() {
            let first = 64 * index as usize + 8 * line;
            prefetch(self.edges, std::hint::select_unpredictable(byte != 0, first, 0));
        }
    }

    /// Whether a rank has been scheduled that belongs before `rank` in the last list.
    #[inline(always)]
    pub fn has_new_before(&self, rank: Rank) -> bool {
        self.first_new < self.order(rank)
    }

    /// Moves past a `tie`, of whose edges so many were `scheduled`.
    #[inline(always)]
    pub fn move_past(&mut self, tie: Range<Rank>, scheduled: usize) {
        self.pending = self.pending.saturating_sub(scheduled);
        self.visited += scheduled;
        self.crossed += tie.len();
        if self.rises { self.ahead.start = tie.end } else { self.ahead.end = tie.start }
    }

    /// The rank at which the scan stands.
    pub fn front(&self) -> Rank {
        if self.rises { self.ahead.start } else { self.ahead.end }
    }
}
