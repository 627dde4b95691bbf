//! The sweep over a circuit: for rules that the edges alone cannot carry, and for graphs in which
//! each origin reaches only its surroundings.

use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::convoys::{Convoys, FEW_ENDS, Origins, Reader, Swept};
use super::lineup::{all_origins, lanes_for};
use super::nearby;
use super::sizing::Sweep;
use crate::methods::costs;
use crate::methods::method::{Cost, Method};
use crate::methods::tasks::{Answers, OpenPairs, PairCounts};
use crate::need::Needs;
use crate::scan::{Extent, Wiring};
use crate::view::{Open, View};

/// For fewer passes than this, cutting the circuit would not pay.
const SHORTEST_CONVOY: usize = 3;
/// Each worker gets at least this many convoys, so that all end at about the same time.
const CONVOYS_PER_WORKER: usize = 3;
/// The passes of a squad.
const SQUAD: usize = 4;
/// With so many passes for each worker, a circuit pays on a local graph even for a plain question.
const PASSES_WORTH_A_CIRCUIT: usize = 32;
/// On such a graph, or toward few ends, a cutting has about one wire in so many.
const CUT_SHARES: f64 = 8.0;

/// A sweep whose size is settled once the circuit is there.
#[derive(Clone, Copy)]
pub(crate) struct CircuitSweep {
    side: Side,
    origins: usize,
    /// Whether nodes that are close together have nearly all their edges among themselves.
    is_local: bool,
}

impl CircuitSweep {
    /// The sweep for these pairs, from whichever of their ends need fewer lanes.
    pub fn for_pairs(task: &OpenPairs<'_>) -> Self {
        let (side, origins) = lanes_for(task);
        Self::new(task.view, side, origins)
    }

    /// The sweep from every node that has an edge at the far side.
    pub fn for_counts(task: &PairCounts<'_>) -> Self {
        let side = task.view.orient_side(task.side).opposite();
        Self::new(task.view, side, all_origins(task.view, side).count())
    }

    fn new(view: &View<'_>, side: Side, origins: usize) -> Self {
        let has_convoys = origins > 64 * SHORTEST_CONVOY * CONVOYS_PER_WORKER;
        Self { side, origins, is_local: has_convoys && nearby::is_local(view.csr[side]) }
    }

    /// Whether it beats a sweep over the edges themselves, where that would do too.
    pub fn beats_edges(&self, view: &View<'_>) -> bool {
        let Sweep { passes, workers, .. } = self.sized(view, Wiring(view).extent());
        self.is_local && passes >= PASSES_WORTH_A_CIRCUIT * workers
    }

    fn sized(&self, view: &View<'_>, extent: Extent) -> Sweep {
        // Per cell: the lanes, and a flag and a number while cutting. Per node: a counter and ports.
        let bytes = |words: usize| extent.cells * (8 * words + 5) + 20 * view.nodes;
        let sweep = Sweep::sized(self.side, self.origins, Wiring(view).room(), bytes);
        // A longer convoy shares the cost of cutting, and a shorter one needs fewer wires.
        let convoy = sweep.passes.isqrt().min(sweep.passes / (CONVOYS_PER_WORKER * sweep.workers));
        match convoy {
            ..SHORTEST_CONVOY => sweep,
            _ if self.is_local && convoy >= 2 * SQUAD => {
                Sweep { convoy: convoy.next_multiple_of(SQUAD), squad: SQUAD, ..sweep }
            }
            _ => Sweep { convoy, squad: convoy, ..sweep },
        }
    }
}

impl Method<OpenPairs<'_>> for CircuitSweep {
    const NAME: &'static str = "sweep";
    const HONOURS: Needs = Wiring::HONOURS;

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        let extent = task.wired_extent().unwrap_or_else(|| Wiring(task.view).extent());
        let Sweep { passes, workers, words, convoy, .. } = self.sized(task.view, extent);
        let convoy_pairs = task.pairs.len() * convoy / passes.max(1);
        let is_cut = convoy > 1 && (self.is_local || convoy_pairs <= task.view.nodes / FEW_ENDS);
        let share = if is_cut { 1.0 / CUT_SHARES } else { 1.0 };
        let passes = passes.div_ceil(workers) as f64 * share * costs::scan(extent, 8 * words);
        costs::wiring(task) + passes + task.pairs.len() as f64 * costs::SWEEP_PAIR
    }

    fn suits(task: &OpenPairs<'_>) -> bool {
        Wiring(task.view).is_possible()
    }

    fn steps(&self, _: &OpenPairs<'_>) -> Option<u64> {
        Some(self.origins as u64)
    }

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let (view, circuit) = (task.view, &*task.circuit()?);
        let sweep = self.sized(view, Extent::of_circuit(circuit));
        let mut open = std::mem::take(&mut task.pairs);
        let lanes = &sweep.line_up(view, &mut open, &[]);
        let origins: Vec<_> = lanes.iter().map(|pairs| pairs[0].ends[self.side]).collect();
        let new_reader = || Answer { lanes, far: self.side.opposite(), answers: task.answers };
        sweep.with_lanes(Convoys { view, circuit, sweep, origins: &origins, new_reader }).map(drop)
    }
}

impl Method<PairCounts<'_>> for CircuitSweep {
    const NAME: &'static str = "sweep";
    const HONOURS: Needs = Wiring::HONOURS;

    fn suits(task: &PairCounts<'_>) -> bool {
        Wiring(task.view).is_possible()
    }

    fn steps(&self, _: &PairCounts<'_>) -> Option<u64> {
        Some(self.origins as u64)
    }

    fn settle(&mut self, task: &mut PairCounts<'_>) -> Result<()> {
        let view = task.view;
        let circuit = &Wiring(view).finish(std::iter::empty())?;
        let sweep = self.sized(view, Extent::of_circuit(circuit));
        let origins = &sweep.line_up_all(view);
        let new_reader = || Popcount { view, counts: vec![0; view.nodes] };
        let readers = sweep.with_lanes(Convoys { view, circuit, sweep, origins, new_reader })?;
        task.add(readers.into_iter().map(|reader| reader.counts).collect());
        Ok(())
    }
}

struct Answer<'a> {
    /// The pairs that each origin serves.
    lanes: &'a [&'a [Open]],
    far: Side,
    answers: &'a Answers,
}

impl Answer<'_> {
    fn lanes_of(&self, origins: Origins<'_>) -> &[&[Open]] {
        &self.lanes[origins.first..][..origins.nodes.len()]
    }
}

impl Reader for Answer<'_> {
    fn far_ends(&self, origins: Origins<'_>, most: usize) -> Option<Vec<NodeId>> {
        let pairs = self.lanes_of(origins).iter().copied().flatten();
        (pairs.clone().count() <= most).then(|| pairs.map(|pair| pair.ends[self.far]).collect())
    }

    fn read<const W: usize>(&mut self, swept: &Swept<'_, W>) {
        for (lane, pairs) in self.lanes_of(swept.origins).iter().enumerate() {
            for pair in *pairs {
                self.answers.set(pair.index, swept.has_reached(lane, pair.ends[self.far]));
            }
        }
    }
}

/// For each node, the other origins that reach it.
struct Popcount<'a> {
    view: &'a View<'a>,
    counts: Vec<u32>,
}

impl Reader for Popcount<'_> {
    fn read<const W: usize>(&mut self, swept: &Swept<'_, W>) {
        self.view.context.isa.vectorize(
            #[inline(always)]
            || {
                for (node, count) in (0..).zip(&mut self.counts) {
                    *count += swept.lanes_at(node).iter().map(|it| it.count_ones()).sum::<u32>();
                }
            },
        );
        for (lane, &origin) in swept.origins.nodes.iter().enumerate() {
            self.counts[origin as usize] -= u32::from(swept.has_reached(lane, origin));
        }
    }
}
