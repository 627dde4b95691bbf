//! The shares of eight origins, by one scan that fills a tape and one playing of it.
//!
//! It has a loop of its own, since a path must be counted exactly once. The edges of a tie are
//! crossed in *rounds*: the first takes the paths that were there before the tie, and each further
//! one only those that the round before has brought. They wait in two *banks* of spare cells.

use std::ops::Range;

use pulp::{Simd, WithSimd};
use uptrail_compile::{NO_NODE, NodeId};
use uptrail_io::{Result, Side};

use super::shares::{Accumulator, GROUP, Passages, Sums, check_count};
use super::tape::{Doubles, Paths, Step, Tape};
use crate::scan::{Cell, Circuit, Track, split_off};
use crate::support::{Bits, Pages, clamped, prefetch};
use crate::view::View;

/// How many steps ahead their cells are prefetched.
const AHEAD: usize = 12;

/// What all threads share.
pub(super) struct Course<'a> {
    track: Track<'a>,
    /// That of the sources, as the view sees it.
    side: Side,
    /// On a circuit, the node that each wire's edge leaves.
    leaves: Pages<NodeId>,
}

impl<'a> Course<'a> {
    pub fn new(view: &'a View<'a>) -> Result<Self> {
        let track = Track::with_known_edges(view)?;
        let leaves = match track.circuit() {
            Some(_) => track.by_step(|edge| edge.ends[Side::Source])?,
            None => Pages::zeroed(0),
        };
        Ok(Self { track, side: view.orient_side(Side::Source), leaves })
    }
}

pub(super) struct Taped<'a> {
    task: &'a Passages<'a>,
    course: &'a Course<'a>,
    tape: Tape<'a>,
    /// For each cell of the track, and then of the banks.
    cells: Pages<Paths>,
    shares: Pages<Doubles>,
    /// For each node, and one more for steps that leave none.
    credits: Pages<Doubles>,
    /// The nodes that have paths in each bank, and those of the present round as a set.
    banked: [Vec<NodeId>; 2],
    is_banked: Bits,
}

impl<'a> Taped<'a> {
    /// What it takes for each of those cells, with its share and a credit.
    pub const CELL_BYTES: usize = size_of::<Paths>() + 2 * size_of::<Doubles>();

    /// The cells of the banks. A circuit needs none.
    pub fn banks(view: &View<'_>, is_wired: bool) -> usize {
        if is_wired { 0 } else { view.nodes << u32::from(view.rule.allows_ties()) }
    }

    pub fn new(task: &'a Passages<'a>, course: &'a Course<'a>) -> Self {
        let (view, track) = (task.view, &course.track);
        let len = track.cells() + Self::banks(view, track.circuit().is_some());
        let mut cells = Pages::zeroed(len);
        cells.fill(Paths::NONE);
        Self {
            task,
            course,
            tape: Tape::new(view.context),
            cells,
            shares: Pages::zeroed(len),
            credits: Pages::zeroed(view.nodes + 1),
            banked: Default::default(),
            is_banked: Bits::new(view.nodes),
        }
    }

    /// Puts the `origins` in their lanes, and gives the steps from the first edge of any on.
    fn seed(&mut self, origins: &[NodeId]) -> Range<usize> {
        let (view, Course { track, side, .. }) = (self.task.view, self.course);
        let (csr, mut ranks) = (view.csr[*side], view.window.end..view.window.start);
        self.cells[..track.cells()].fill(Paths::NONE);
        for (lane, &origin) in origins.iter().enumerate() {
            for replica in view.replicas.of(origin) {
                let cell = &mut self.cells[track.cell(*side, replica)];
                (cell.hops[lane], cell.count[lane]) = (0.0, 1.0);
                let own = &csr.edges[csr.between(replica, view.window.clone())];
                if let Some((first, last)) = own.first().zip(own.last()) {
                    ranks = ranks.start.min(first.rank)..ranks.end.max(view.rank_after(last.rank));
                }
            }
        }
        let ranks = [ranks.start..view.window.end, view.window.start..ranks.end][*side].clone();
        let Range { start, end } = view.context.graph.positions_of(ranks);
        track.first_step_of(start)..track.first_step_of(end)
    }

    /// First to last if `FORWARD`, and else last to first and against their direction.
    #[inline(always)]
    fn cross_wires<const FORWARD: bool>(
        &mut self,
        simd: impl Simd,
        circuit: &Circuit,
        steps: Range<usize>,
    ) -> Result<()> {
        let cells = &mut *self.cells;
        for piece in circuit.wires.pieces(steps, FORWARD) {
            let (first, wires) = piece?;
            for (index, later) in in_order::<FORWARD>(0..wires.len()) {
                look_ahead(cells, wires.get(later).map(|wire| wire.cells()));
                let (wire, [tail, head]) = (wires[index], wires[index].cells());
                let [from, to] = if FORWARD { [tail, head] } else { [head, tail] };
                let leaves =
                    if wire.is_hop() { self.course.leaves[first + index] } else { NO_NODE };
                let arriving = cells[from as usize].extended(simd, wire.is_hop());
                if wire.is_fresh() {
                    cells[head as usize] = Paths::NONE;
                }
                self.tape.take(simd, cells, Step { from, to, leaves }, arriving)?;
            }
        }
        Ok(())
    }

    /// Up the values if `FORWARD`, and else down. Either way it goes along the stored edges.
    #[inline(always)]
    fn cross_edges<const FORWARD: bool>(
        &mut self,
        simd: impl Simd,
        mut positions: Range<usize>,
    ) -> Result<()> {
        let view = self.task.view;
        while !positions.is_empty() {
            let (cells, (distinct, tie)) =
                (&mut *self.cells, split_off::<FORWARD>(view, &mut positions));
            for (position, later) in in_order::<FORWARD>(distinct) {
                look_ahead(cells, view.edges.get(later).copied());
                let [from, to] = view.edges[position];
                let arriving = leaving(simd, view, cells[clamped(cells, from)], from);
                self.tape.take(simd, cells, Step { from, to, leaves: from }, arriving)?;
            }
            self.cross_tie(simd, tie)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn cross_tie(&mut self, simd: impl Simd, tie: Range<usize>) -> Result<()> {
        let (view, nodes) = (self.task.view, self.task.view.nodes as Cell);
        let (cells, [read, filled]) = (&mut *self.cells, &mut self.banked);
        // Where the cells start that a round reads, and those that it fills.
        let (mut reading, mut filling) = (0, nodes);
        loop {
            for position in tie.clone() {
                look_ahead(cells, view.edges.get(position + AHEAD).copied());
                let [from, to] = view.edges[position].map(|node| node.min(nodes - 1));
                let step = Step { from: reading + from, to: filling + to, leaves: from };
                let arriving = leaving(simd, view, cells[step.from as usize], from);
                let arriving = arriving.within(simd, cells[to as usize].hops);
                if self.tape.take(simd, cells, step, arriving)? && self.is_banked.insert(to) {
                    filled.push(to);
                }
            }
            read.drain(..).for_each(|node| cells[(reading + node) as usize] = Paths::NONE);
            for &node in filled.iter() {
                let step = Step { from: filling + node, to: node, leaves: NO_NODE };
                self.tape.take(simd, cells, step, cells[step.from as usize])?;
                self.is_banked.remove(node);
            }
            if filled.is_empty() || !view.rule.allows_ties() {
                filled.drain(..).for_each(|node| cells[(filling + node) as usize] = Paths::NONE);
                return Ok(());
            }
            std::mem::swap(read, filled);
            (reading, filling) = (filling, 3 * nodes - filling);
        }
    }

    /// Gives each path of fewest hops to a target its share of that pair.
    #[inline(always)]
    fn share_out(&mut self, simd: impl Simd, origins: &[NodeId]) -> Result<()> {
        let (task, track, replicas) = (self.task, &self.course.track, self.task.view.replicas);
        let (cells, shares, exit) =
            (&mut *self.cells, &mut *self.shares, track.cells_at(self.course.side.opposite()));
        shares[..track.cells()].fill([0.0; GROUP]);
        for (lane, &origin) in origins.iter().enumerate() {
            replicas.of(origin).for_each(|replica| cells[exit(replica) as usize].hops[lane] = 0.0);
        }
        let mut most = [0.0_f64; GROUP];
        for owner in 0..replicas.owners() as NodeId {
            let (exits, mut best) = (replicas.of(owner).map(|it| exit(it) as usize), Paths::NONE);
            for cell in exits.clone() {
                best.merge(simd, cells[cell]);
            }
            for cell in exits {
                for lane in 0..GROUP {
                    let hops = cells[cell].hops[lane];
                    let counts = (hops == best.hops[lane]) & task.counts(owner, hops);
                    shares[cell][lane] = if counts { 1.0 / best.count[lane] } else { 0.0 };
                    most[lane] = most[lane].max(if counts { best.count[lane] } else { 0.0 });
                }
            }
        }
        most.into_iter().try_for_each(check_count)
    }

    /// Takes the credits, but for what the `origins` have from their own paths.
    #[inline(always)]
    fn collect(&mut self, origins: &[NodeId]) -> Vec<(NodeId, Sums)> {
        let (replicas, credits) = (self.task.view.replicas, &mut *self.credits);
        for (lane, &origin) in origins.iter().enumerate() {
            replicas.of(origin).for_each(|replica| credits[replica as usize][lane] = 0.0);
        }
        let mut found = Vec::new();
        for owner in 0..replicas.owners() as NodeId {
            let mut total = [0.0; GROUP];
            for replica in replicas.of(owner) {
                let credit = std::mem::take(&mut credits[replica as usize]);
                total = std::array::from_fn(|lane| total[lane] + credit[lane]);
            }
            if total.iter().fold(0, |any, credit| any | credit.to_bits()) != 0 {
                found.push((owner, Sums::of(&total)));
            }
        }
        found
    }
}

/// Each of `steps`, with the one to prefetch meanwhile.
#[inline(always)]
fn in_order<const FORWARD: bool>(steps: Range<usize>) -> impl Iterator<Item = (usize, usize)> {
    (0..steps.len()).map(move |nth| match FORWARD {
        true => (steps.start + nth, steps.start + nth + AHEAD),
        false => (steps.end - 1 - nth, steps.end.wrapping_sub(1 + nth + AHEAD)),
    })
}

#[inline(always)]
fn look_ahead(cells: &[Paths], later: Option<[Cell; 2]>) {
    let halves: &[Doubles] = bytemuck::cast_slice(cells);
    for cell in later.unwrap_or_default() {
        prefetch(halves, 2 * cell as usize);
        prefetch(halves, 2 * cell as usize + 1);
    }
}

/// What an edge takes from `node`, which has these `paths`. Only the empty one leaves an avoided node.
#[inline(always)]
fn leaving(simd: impl Simd, view: &View<'_>, paths: Paths, node: NodeId) -> Paths {
    let paths = if view.rule.may_pass(node) { paths } else { paths.within(simd, [0.0; GROUP]) };
    paths.extended(simd, true)
}

/// All of the work for some origins, in one instruction set.
struct Group<'s, 'a>(&'s mut Taped<'a>, &'s [NodeId]);

impl WithSimd for Group<'_, '_> {
    type Output = Result<Vec<(NodeId, Sums)>>;

    #[inline(always)]
    fn with_simd<V: Simd>(self, simd: V) -> Self::Output {
        let Self(taped, origins) = self;
        let (Course { track, side, .. }, steps) = (taped.course, taped.seed(origins));
        match (track.circuit(), side) {
            (Some(circuit), Side::Source) => taped.cross_wires::<true>(simd, circuit, steps)?,
            (Some(circuit), Side::Target) => taped.cross_wires::<false>(simd, circuit, steps)?,
            (None, Side::Source) => taped.cross_edges::<true>(simd, steps)?,
            (None, Side::Target) => taped.cross_edges::<false>(simd, steps)?,
        }
        taped.share_out(simd, origins)?;
        taped.tape.rewind(simd, &mut taped.shares, &mut taped.credits);
        Ok(taped.collect(origins))
    }
}

impl Accumulator for Taped<'_> {
    fn shares(&mut self, origins: &[NodeId]) -> Result<Vec<(NodeId, Sums)>> {
        let context = self.task.view.context;
        let shares = context.isa.dispatch(Group(self, origins))?;
        context.progress.step(origins.len() as u64).map(|()| shares)
    }
}
