//! What a method can be given to do. A task holds both the question and the room for its answer.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;
use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use super::method::Task;
use crate::context::Batch;
use crate::need::{Need, Needs};
use crate::path::{Best, Path};
use crate::scan::{Circuit, Extent, Track, Wiring};
use crate::support::{LEAST_SHARE, roughly_distinct};
use crate::view::{Open, View};

/// Yes or no, and perhaps a path, for each of some pairs. A method may leave some of them open.
pub(crate) struct OpenPairs<'a> {
    pub view: &'a View<'a>,
    pub pairs: Vec<Open>,
    /// The window of each pair of the batch, or none at all.
    pub windows: &'a [Range<Rank>],
    pub answers: &'a Answers,
    /// Which path is wanted, if one is.
    pub best: Option<Best>,
    /// The paths found, by their pair's place in the batch.
    pub paths: Vec<(u32, Path)>,
    /// For each pair of the batch, a window in which any path is a best one. If a method has found
    /// these, it has left open just the pairs that have a path.
    pub tightest: Vec<Range<Rank>>,
    /// Made when a method first needs it.
    circuit: Option<Arc<Circuit>>,
}

impl<'a> OpenPairs<'a> {
    /// Yes or no for `pairs`.
    pub fn new(
        view: &'a View<'a>,
        pairs: Vec<Open>,
        windows: &'a [Range<Rank>],
        answers: &'a Answers,
    ) -> Self {
        let (best, paths, tightest, circuit) = Default::default();
        Self { view, pairs, windows, answers, best, paths, tightest, circuit }
    }

    /// Yes or no for the pairs of `batch` whose nodes are in the graph. They are owners.
    pub fn of_batch(view: &'a View<'a>, batch: Batch<'a>, answers: &'a Answers) -> Self {
        let is_known =
            |ends: &[NodeId; 2]| ends.iter().all(|&end| (end as usize) < view.replicas.owners());
        let open = |(index, &ends)| Open { ends: view.orient(ends), index: index as u32 };
        let given = batch.pairs.par_iter().with_min_len(LEAST_SHARE);
        let mut pairs: Vec<_> = given.clone().enumerate().map(open).collect();
        if !given.all(is_known) {
            pairs.retain(|pair| is_known(&pair.ends));
        }
        Self::new(view, pairs, batch.windows, answers)
    }

    /// The ranks that `pair` may use.
    #[inline]
    pub fn window_of(&self, pair: &Open) -> Range<Rank> {
        self.view.window_of(pair, self.windows)
    }

    /// The side to group the pairs by, as the caller sees it. A best value is found at the other.
    pub fn origins(&self) -> Side {
        match self.best.and_then(Best::deciding_side) {
            Some(far) => far.opposite(),
            None if self.best == Some(Best::ShortestSpan) => Side::Source,
            None => Side::with_less(Side::BOTH.map(|side| self.groups(side))),
        }
    }

    /// Roughly how many walks from that side would settle them.
    pub fn groups(&self, origins: Side) -> usize {
        let group = |pair: &Open| (pair.ends[self.view.orient_side(origins)], self.window_of(pair));
        roughly_distinct(&self.pairs, group)
    }

    /// The circuit of the rule, for these pairs.
    pub fn circuit(&mut self) -> Result<Arc<Circuit>> {
        if let Some(circuit) = &self.circuit {
            return Ok(circuit.clone());
        }
        let returning = self.pairs.iter().filter(|pair| pair.is_a_ring());
        let returning = returning.map(|pair| pair.ends[Side::Source]);
        let circuit = Wiring(self.view).finish(returning, !self.windows.is_empty())?;
        Ok(self.circuit.insert(circuit.into()).clone())
    }

    /// The extent of the circuit, if it has been made.
    pub fn wired_extent(&self) -> Option<Extent> {
        self.circuit.as_ref().map(|it| Extent { steps: it.wires.len, cells: it.cells })
    }

    /// The edges themselves where they will do, and else the circuit.
    pub fn track(&mut self) -> Result<Track<'a>> {
        match Wiring(self.view).is_needed() {
            true => Ok(Track::of_circuit(self.view, self.circuit()?)),
            false => Ok(Track::of_edges(self.view)),
        }
    }

    /// The extent of the track, roughly if it is yet to be made.
    pub fn track_extent(&self) -> Extent {
        let wiring = Wiring(self.view);
        self.wired_extent().filter(|_| wiring.is_needed()).unwrap_or_else(|| wiring.track_extent())
    }

    /// Whether there can be a track, with room for so many bytes on each of its cells.
    pub fn track_has_room(&self, cell_bytes: usize) -> bool {
        let bytes = self.track_extent().cells * cell_bytes;
        match Wiring(self.view) {
            wiring if wiring.is_needed() => wiring.is_possible() && bytes <= wiring.room(),
            _ => bytes <= self.view.context.memory,
        }
    }

    /// How many threads the pairs can keep busy.
    pub fn threads(&self) -> usize {
        rayon::current_num_threads().min(self.pairs.len()).max(1)
    }
}

impl Task for OpenPairs<'_> {
    fn view(&self) -> &View<'_> {
        self.view
    }

    fn needs(&self) -> Needs {
        (self.view.rule.needs())
            .with(Need::OwnWindows, !self.windows.is_empty())
            .with(Need::Path, self.best.is_some())
            .with(Need::FewestHops, self.best == Some(Best::FewestHops))
            .with(Need::ShortestSpan, self.best == Some(Best::ShortestSpan))
    }

    fn open_pairs(&self) -> Option<usize> {
        Some(self.pairs.len())
    }
}

/// The answers to a batch, which any thread may fill in. They start as no.
pub(crate) struct Answers(Vec<AtomicBool>);

impl Answers {
    pub fn new(len: usize) -> Self {
        Self((0..len).into_par_iter().with_min_len(LEAST_SHARE).map(|_| false.into()).collect())
    }

    #[inline(always)]
    pub fn set(&self, index: u32, answer: bool) {
        self.0[index as usize].store(answer, Relaxed);
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn get(&self, index: u32) -> bool {
        self.0[index as usize].load(Relaxed)
    }

    pub fn into_vec(self) -> Vec<bool> {
        self.0.into_iter().map(AtomicBool::into_inner).collect()
    }
}

/// For each owner, how many others a path joins it to.
pub(crate) struct PairCounts<'a> {
    pub view: &'a View<'a>,
    /// The side of the paths that the node is at, as the caller sees it.
    pub side: Side,
    pub counts: Vec<u32>,
}

impl PairCounts<'_> {
    /// Adds what each thread has counted.
    pub fn add(&mut self, shares: Vec<Vec<u32>>) {
        for (node, count) in shares.iter().flat_map(|share| share.iter().enumerate()) {
            self.counts[node] = self.counts[node].wrapping_add(*count);
        }
    }
}

impl Task for PairCounts<'_> {
    fn view(&self) -> &View<'_> {
        self.view
    }

    fn steps(&self) -> Option<usize> {
        Some(self.counts.len())
    }
}

/// The nodes at which paths start, and those at which they end. `None` is any node.
pub type Between<'a> = [Option<&'a [NodeId]>; 2];

/// Every edge on some path between two sets of nodes.
pub(crate) struct Traced<'a> {
    pub view: &'a View<'a>,
    /// As the caller sees them.
    pub between: Between<'a>,
    /// Those of the edges in value order, rising.
    pub positions: Vec<u32>,
}

impl Task for Traced<'_> {
    fn view(&self) -> &View<'_> {
        self.view
    }
}

/// Each node that a path joins to one of some seeds, with the best rank at that node's end.
pub(crate) struct Reached<'a> {
    pub view: &'a View<'a>,
    /// The side of the paths that the seeds are at, as the caller sees it.
    pub side: Side,
    pub seeds: Vec<NodeId>,
    pub best: Vec<(NodeId, Rank)>,
}

impl Task for Reached<'_> {
    fn view(&self) -> &View<'_> {
        self.view
    }
}
