//! The sweep over a circuit, for rules that the edges alone cannot carry.
//!
//! The origins of a few passes in a row lie close together, and often reach a small part of the
//! graph. So such a *convoy* first narrows the circuit to the wires that it will use, which costs
//! less than one pass, and its passes then run over those alone.

use bytemuck::Pod;
use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::lineup::{all_origins, lanes_for};
use super::sizing::{Sweep, WithLanes};
use crate::methods::costs;
use crate::methods::method::{Cost, Method};
use crate::methods::tasks::{Answers, OpenPairs, PairCounts};
use crate::pass::{Circuit, Extent, Lanes, Spread, Wiring};
use crate::question::Need;
use crate::support::{BitSlice, Dispenser, FixedSide};
use crate::view::{Open, View};

/// For fewer passes than this, narrowing would not pay.
const SHORTEST_CONVOY: usize = 3;
/// Each worker gets at least this many convoys, so that all end at about the same time.
const CONVOYS_PER_WORKER: usize = 3;

/// A sweep whose size is settled once the circuit is there.
#[derive(Clone, Copy)]
pub(crate) struct CircuitSweep {
    side: Side,
    origins: usize,
}

impl CircuitSweep {
    /// The sweep for these pairs, from whichever of their ends need fewer lanes.
    pub fn for_pairs(task: &OpenPairs<'_>) -> Self {
        let (side, origins) = lanes_for(task);
        Self { side, origins }
    }

    /// The sweep from every node that has an edge at the far side.
    pub fn for_counts(task: &PairCounts<'_>) -> Self {
        let side = task.view.orient_side(task.side).opposite();
        Self { side, origins: all_origins(task.view, side).count() }
    }

    fn sized(&self, view: &View<'_>, extent: Extent) -> Sweep {
        // Per cell: the lanes, and a flag while narrowing. Per node: a counter.
        let bytes = |words: usize| extent.cells * (8 * words + 1) + 4 * view.nodes;
        let sweep = Sweep::sized(self.side, self.origins, Wiring(view).room(), bytes);
        // A longer convoy shares the cost of narrowing, and a shorter one narrows further.
        let convoy = sweep.passes.isqrt().min(sweep.passes / (CONVOYS_PER_WORKER * sweep.workers));
        Sweep { convoy: if convoy < SHORTEST_CONVOY { 1 } else { convoy }, ..sweep }
    }
}

impl Method<OpenPairs<'_>> for CircuitSweep {
    const NAME: &'static str = "sweep";

    fn honours(need: Need) -> bool {
        Wiring::honours(need)
    }

    fn estimate(&self, task: &OpenPairs<'_>) -> Cost {
        let extent = task.wired_extent().unwrap_or_else(|| Wiring(task.view).extent());
        let Sweep { passes, workers, words, .. } = self.sized(task.view, extent);
        let passes = passes.div_ceil(workers) as f64 * costs::pass(extent, 8 * words);
        costs::wiring(task) + passes + task.pairs.len() as f64 * costs::SWEEP_PAIR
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
        let new_reader = || Answer { lanes, answers: task.answers };
        sweep.with_lanes(Convoys { view, circuit, sweep, origins: &origins, new_reader }).map(drop)
    }
}

impl Method<PairCounts<'_>> for CircuitSweep {
    const NAME: &'static str = "sweep";

    fn honours(need: Need) -> bool {
        Wiring::honours(need)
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

/// What one pass has left.
struct Swept<'a, const W: usize> {
    circuit: &'a Circuit,
    /// The side opposite to the origins.
    far: Side,
    /// Its origins, and how many came before them.
    origins: &'a [NodeId],
    first: usize,
    lanes: &'a [Lanes<W>],
}

impl<const W: usize> Swept<'_, W> {
    #[inline(always)]
    fn lanes_at(&self, node: NodeId) -> &Lanes<W> {
        &self.lanes[self.circuit.cell(self.far, node) as usize]
    }

    #[inline(always)]
    fn has_reached(&self, lane: usize, node: NodeId) -> bool {
        self.lanes_at(node)[lane / 64] >> (lane % 64) & 1 != 0
    }
}

/// Takes what is wanted from each pass of one worker.
trait Reader: Send {
    fn read<const W: usize>(&mut self, swept: &Swept<'_, W>);
}

struct Answer<'a> {
    /// The pairs that each origin serves.
    lanes: &'a [&'a [Open]],
    answers: &'a Answers,
}

impl Reader for Answer<'_> {
    fn read<const W: usize>(&mut self, swept: &Swept<'_, W>) {
        for (lane, pairs) in self.lanes[swept.first..][..swept.origins.len()].iter().enumerate() {
            for pair in *pairs {
                self.answers.set(pair.index, swept.has_reached(lane, pair.ends[swept.far]));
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
        self.view.context.isa.dispatch(
            #[inline(always)]
            || {
                for (node, count) in (0..).zip(&mut self.counts) {
                    *count += swept.lanes_at(node).iter().map(|it| it.count_ones()).sum::<u32>();
                }
            },
        );
        for (lane, &origin) in swept.origins.iter().enumerate() {
            self.counts[origin as usize] -= u32::from(swept.has_reached(lane, origin));
        }
    }
}

/// All passes of a sweep.
struct Convoys<'a, F> {
    view: &'a View<'a>,
    circuit: &'a Circuit,
    sweep: Sweep,
    origins: &'a [NodeId],
    new_reader: F,
}

impl<F> Convoys<'_, F> {
    /// Sweeps from `origins`, of which so many came before the `first`.
    fn sweep<const W: usize, S: FixedSide>(
        &self,
        (first, origins): (usize, &[NodeId]),
        lanes: &mut [Lanes<W>],
        reader: &mut impl Reader,
    ) -> Result<()> {
        let context = self.view.context;
        let narrowed =
            (self.sweep.convoy > 1).then(|| self.circuit.narrowed::<S>(origins)).transpose()?;
        let (circuit, from) =
            narrowed.as_ref().map_or((self.circuit, S::SIDE), |it| (it, Side::Source));
        for (first, origins) in (first..).step_by(64 * W).zip(origins.chunks(64 * W)) {
            lanes.fill([0; W]);
            for (lane, &origin) in origins.iter().enumerate() {
                lanes[circuit.cell(S::SIDE, origin) as usize][lane / 64] = 1 << (lane % 64);
            }
            circuit.run(
                context.isa,
                from,
                circuit.steps(),
                Spread { avoided: BitSlice(&[]), lanes },
            )?;
            reader.read(&Swept { circuit, far: S::SIDE.opposite(), origins, first, lanes });
            context.progress.step(origins.len() as u64)?;
        }
        Ok(())
    }
}

impl<R: Reader, F: Fn() -> R + Sync> WithLanes for Convoys<'_, F> {
    type Output = Result<Vec<R>>;

    fn with<const W: usize, S: FixedSide>(self) -> Self::Output
    where
        Lanes<W>: Pod,
    {
        let (size, workers) = (64 * W * self.sweep.convoy, self.sweep.workers);
        let convoys: Vec<_> = (0..).step_by(size).zip(self.origins.chunks(size)).collect();
        Dispenser::share(convoys.len(), workers, |dispenser| {
            let mut lanes = self.view.context.array(self.circuit.cells(), 2 * workers)?;
            let mut reader = (self.new_reader)();
            while let Some(convoy) = dispenser.take() {
                self.sweep::<W, S>(convoys[convoy], &mut lanes, &mut reader)?;
            }
            Ok(reader)
        })
    }
}
