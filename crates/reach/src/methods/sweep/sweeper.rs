//! The lanes of every cell, and how one scan fills them.
//!
//! While few nodes hold anything, a scan of the edges is *sparse*: a node that is reached puts its
//! later edges on an agenda, and only those are crossed. Once the agenda is a good part of what is
//! left, the scan turns *dense* and streams through every edge. A circuit is always crossed
//! densely, and so are the busy stretches under a greatest span.

use std::ops::Range;

use foldhash::HashMap;
use pulp::{Simd, WithSimd};
use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use super::agenda::Agenda;
use super::timely::busy_stretches;
use crate::scan::{Crossing, Label, Lanes, Layout, Scan, Track};
use crate::support::{Bits, clamped, prefetch};

/// How many edges are taken off the agenda at a time.
const BLOCK: usize = 64;

/// One thread's state, used for scan after scan.
pub(crate) struct Sweeper<'a, L: Lanes> {
    pub scan: Scan<'a, Seeded<L>>,
    /// Absent on a circuit, and under a span.
    agenda: Option<Agenda<'a>>,
    /// The stretches of steps that a dense scan has yet to cross, the next one last.
    busy: Vec<Range<usize>>,
    is_dense: bool,
    /// The step at which the scan stands.
    front: usize,
}

/// A label, with the seeds that their origin's cell cannot hold: nothing leaves the cell of an
/// avoided node, and that of a node which is asked about itself must hold arrivals alone.
pub(crate) struct Seeded<L: Label> {
    pub label: L,
    has_seeds: Bits,
    seeds: HashMap<NodeId, L::Value>,
}

impl<L: Label> Seeded<L> {
    #[inline(never)]
    fn seeds_at(&self, origin: NodeId) -> L::Value {
        self.seeds[&origin]
    }
}

impl<L: Label> Label for Seeded<L> {
    type Value = L::Value;

    const NEUTRAL: L::Value = L::NEUTRAL;
    const REPEATS_TIES: bool = L::REPEATS_TIES;

    #[inline(always)]
    fn link(&self, simd: impl Simd, mut held: L::Value, edge: Crossing) -> L::Value {
        if edge.is_fresh.is_none() && !self.seeds.is_empty() && self.has_seeds.contains(edge.from) {
            std::hint::cold_path();
            held = self.label.merge(simd, held, self.seeds_at(edge.from), edge);
        }
        self.label.link(simd, held, edge)
    }

    #[inline(always)]
    fn merge(&self, simd: impl Simd, held: L::Value, new: L::Value, edge: Crossing) -> L::Value {
        self.label.merge(simd, held, new, edge)
    }

    #[inline(always)]
    fn observe(&mut self, held: &L::Value, arriving: &L::Value, edge: Crossing) {
        self.label.observe(held, arriving, edge);
    }
}

impl<'a, L: Lanes> Sweeper<'a, L> {
    /// For origins at `side`, as one of so many `workers`.
    pub fn new(track: &Track<'a>, side: Side, label: L, workers: usize) -> Result<Self> {
        let view = track.view;
        let label = Seeded { label, has_seeds: Bits::new(view.nodes), seeds: HashMap::default() };
        // A selection has one cell more than it uses.
        let values = view.context.array(track.cells() + 1, 2 * workers)?;
        let may_be_sparse = track.circuit().is_none() && !view.rule.has_span();
        let agenda = may_be_sparse.then(|| Agenda::new(view, side));
        let scan = Scan::on_zeros(track, side, label, values);
        Ok(Self { scan, agenda, busy: Vec::new(), is_dense: false, front: 0 })
    }

    /// Starts a scan of `ranks`, with empty lanes that will be seeded at `origins`.
    pub fn begin(&mut self, ranks: Range<Rank>, origins: impl Iterator<Item = NodeId>) {
        let Scan { track, from, label, values, .. } = &mut self.scan;
        let values = &mut values[..track.cells()];
        match self.agenda.as_ref().filter(|_| !self.is_dense) {
            Some(agenda) => {
                agenda.active().iter().for_each(|&node| values[clamped(values, node)] = L::NEUTRAL)
            }
            None => values.fill(L::NEUTRAL),
        }
        label.seeds.drain().for_each(|(origin, _)| label.has_seeds.remove(origin));
        self.busy.clear();
        if track.view.rule.has_span() {
            let stretches = busy_stretches(track.view, *from, origins);
            self.busy.extend(stretches.iter().map(|it| it.start as usize..it.end as usize));
        } else {
            self.busy.push(0..usize::MAX);
        }
        if *from == Side::Source {
            self.busy.reverse();
        }
        self.front = track.step_at([ranks.start, ranks.end][*from]);
        self.is_dense = self.agenda.as_mut().map(|agenda| agenda.reset(ranks)).is_none();
    }

    /// Starts `lane` at `origin`, from where the scan stands. It may be read there if it `returns`.
    pub fn seed(&mut self, origin: NodeId, lane: usize, returns: bool) {
        let Scan { track, from, label: seeded, values, .. } = &mut self.scan;
        let value = if track.avoided().contains(origin) || returns && track.circuit().is_none() {
            seeded.has_seeds.insert(origin);
            seeded.seeds.entry(origin).or_insert(L::NEUTRAL)
        } else {
            &mut values[track.cell(*from, origin)]
        };
        seeded.label.seed(value, lane);
        if let Some(agenda) = self.agenda.as_mut().filter(|_| !self.is_dense) {
            agenda.activate(origin);
        }
    }

    /// What `lane` has brought to `node`, or 0.
    #[inline(always)]
    pub fn lane_at(&self, node: NodeId, lane: usize) -> u32 {
        self.scan.at(node).lane(lane)
    }

    /// The lanes of all replicas of `owner` together.
    #[inline]
    pub fn lanes_of(&self, owner: NodeId) -> L::Value {
        let (label, replicas) = (&self.scan.label.label, self.scan.track.view.replicas);
        let values = replicas.of(owner).map(|replica| *self.scan.at(replica));
        values.reduce(|a, b| label.join(a, b)).unwrap_or(L::NEUTRAL)
    }

    /// Has [`Self::for_each_owner`] go in rising order, until the next scan.
    pub fn sort_reached(&mut self) {
        self.agenda.iter_mut().filter(|_| !self.is_dense).for_each(Agenda::sort_active);
    }

    /// Shows `visit` the lanes of each owner that any has come to, and perhaps of others. It is
    /// compiled for each instruction set, so it should be `#[inline(always)]`.
    #[inline(always)]
    pub fn for_each_owner(&self, mut visit: impl FnMut(NodeId, &L::Value)) {
        let sparse = self.agenda.as_ref().filter(|_| !self.is_dense).map(Agenda::active);
        let (Scan { track, from, .. }, values) = (&self.scan, &*self.scan.values);
        let (replicas, cell_of) = (track.view.replicas, track.cells_at(from.opposite()));
        if replicas.are_split() {
            return self.join_replicas(sparse, &mut visit);
        }
        track.view.context.isa.vectorize(
            #[inline(always)]
            || {
                for nth in 0..sparse.map_or(replicas.owners(), <[_]>::len) {
                    let node = sparse.map_or(nth as NodeId, |active| replicas.owner(active[nth]));
                    visit(node, &values[clamped(values, cell_of(node))]);
                }
            },
        );
    }

    /// The same on the split graph, of which perhaps only some replicas are `active`.
    fn join_replicas(&self, active: Option<&[NodeId]>, visit: &mut dyn FnMut(NodeId, &L::Value)) {
        let (label, replicas) = (&self.scan.label.label, self.scan.track.view.replicas);
        let join = |lanes, replica| label.join(lanes, *self.scan.at(replica));
        let Some(active) = active else {
            let owners = 0..replicas.owners() as NodeId;
            return owners.for_each(|owner| visit(owner, &self.lanes_of(owner)));
        };
        let mut owned: Vec<_> = active.iter().map(|&it| (replicas.owner(it), it)).collect();
        owned.sort_unstable();
        for own in owned.chunk_by(|a, b| a.0 == b.0) {
            visit(own[0].0, &own.iter().map(|it| it.1).fold(L::NEUTRAL, join));
        }
    }

    /// Crosses all ranks between where the scan stands and `boundary`.
    pub fn advance(&mut self, boundary: Rank) -> Result<()> {
        if let Some(agenda) = self.agenda.as_mut().filter(|_| !self.is_dense) {
            let isa = self.scan.track.view.context.isa;
            self.is_dense = isa.dispatch(Sparse { scan: &mut self.scan, agenda, boundary })?;
            self.front = agenda.front() as usize;
        }
        let (before, after) = (self.front, self.scan.track.step_at(boundary));
        self.front = after;
        if self.is_dense { self.cross_busy(before.min(after)..before.max(after)) } else { Ok(()) }
    }

    /// Crosses those of the next `steps` that are in a busy stretch.
    fn cross_busy(&mut self, steps: Range<usize>) -> Result<()> {
        while let Some(Range { start, end }) = self.busy.last().cloned() {
            let shared = start.max(steps.start)..end.min(steps.end);
            if !shared.is_empty() {
                self.scan.cross(shared)?;
            }
            let goes_on = [end > steps.end, start < steps.start][self.scan.from];
            if goes_on {
                break;
            }
            self.busy.pop();
        }
        Ok(())
    }
}

/// Crosses the edges on the agenda up to a boundary, or says that they have become too many.
struct Sparse<'s, 'a, L: Label> {
    scan: &'s mut Scan<'a, L>,
    agenda: &'s mut Agenda<'a>,
    boundary: Rank,
}

impl<L: Label> WithSimd for Sparse<'_, '_, L> {
    type Output = Result<bool>;

    #[inline(always)]
    fn with_simd<V: Simd>(self, simd: V) -> Result<bool> {
        let Self { scan, agenda, boundary } = self;
        let (ties, mut block) = (scan.track.view.ties, [0; BLOCK + 64]);
        while !agenda.is_crowded() {
            let len = agenda.upcoming(boundary, &mut block);
            let Some(&last) = block[..len].last() else {
                agenda.move_past(boundary..boundary, 0);
                return Ok(false);
            };
            // A block at a time, so that the cache misses of its nodes overlap.
            for edge in block[..len].iter().filter_map(|&rank| scan.edge(rank as usize)) {
                prefetch(&scan.values, edge.from as usize);
                prefetch(&scan.values, edge.to as usize);
            }
            for &rank in &block[..len] {
                if ties.get(rank as usize + 1) {
                    cross_tie(scan, agenda, rank as usize..ties.tie_end(rank as usize))?;
                } else if let Some(edge) = scan.edge(rank as usize) {
                    scan.cross_one(simd, edge);
                    agenda.move_past(rank..rank + 1, 1);
                    activate_if_reached(scan, agenda, edge.to);
                }
                if agenda.has_new_before(last) {
                    break;
                }
            }
        }
        Ok(true)
    }
}

#[inline(never)]
fn cross_tie<L: Label>(
    scan: &mut Scan<'_, L>,
    agenda: &mut Agenda<'_>,
    tie: Range<usize>,
) -> Result<()> {
    scan.cross(tie.clone())?;
    let edges = || tie.clone().filter_map(|position| scan.edge(position));
    let scheduled = edges().filter(|edge| agenda.is_active(edge.from)).count();
    agenda.move_past(tie.start as Rank..tie.end as Rank, scheduled);
    edges().for_each(|edge| activate_if_reached(scan, agenda, edge.to));
    Ok(())
}

#[inline(always)]
fn activate_if_reached<L: Label>(scan: &Scan<'_, L>, agenda: &mut Agenda<'_>, node: NodeId) {
    if !agenda.is_active(node) && scan.values[clamped(&scan.values, node)] != L::NEUTRAL {
        agenda.activate(node);
    }
}
