//! What a scan runs on: the edges themselves, or the circuit of their rule.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::Pod;
use rayon::prelude::*;
use uptrail_compile::{Edge, NodeId, Rank};
use uptrail_io::{Result, Side};

use super::circuit::{Circuit, Extent, Wiring};
use super::closure::Closures;
use crate::support::{BitSlice, LEAST_SHARE, Pages, chunks};
use crate::view::View;

#[derive(Clone)]
pub(crate) struct Track<'a> {
    pub view: &'a View<'a>,
    pub(super) way: Way,
}

#[derive(Clone)]
pub(super) enum Way {
    Edges(TieOrder),
    Wires(Arc<Circuit>),
}

/// How edges of equal value follow each other.
#[derive(Clone)]
pub(super) enum TieOrder {
    Never,
    InAnyOrder(Arc<Closures>),
    /// As they happen to be stored. Each edge then has its position as its rank.
    AsStored,
}

impl TieOrder {
    #[inline(always)]
    pub fn schedule(&self, rank: Rank) -> Option<&[u32]> {
        let Self::InAnyOrder(closures) = self else { return None };
        closures.schedule(rank)
    }
}

impl<'a> Track<'a> {
    /// The edges themselves. A scan finds only paths that exist, but among ties perhaps not all of
    /// them, which is enough for proving yes.
    pub fn of_edges(view: &'a View<'a>) -> Self {
        let ties = if view.rule.allows_ties() { TieOrder::AsStored } else { TieOrder::Never };
        Self { view, way: Way::Edges(ties) }
    }

    pub fn of_circuit(view: &'a View<'a>, circuit: Arc<Circuit>) -> Self {
        Self { view, way: Way::Wires(circuit) }
    }

    /// The edges where they will do, and else a circuit whose wires can be told by their edges. A
    /// scan finds all paths on it.
    pub fn with_known_edges(view: &'a View<'a>) -> Result<Self> {
        if !Wiring(view).is_needed() {
            return Ok(Self::of_edges(view).exact());
        }
        Ok(Self::of_circuit(view, Wiring(view).finish(std::iter::empty(), true)?.into()))
    }

    /// The same, on which a scan finds all paths.
    pub fn exact(mut self) -> Self {
        if let Way::Edges(ties @ TieOrder::AsStored) = &mut self.way {
            *ties = TieOrder::InAnyOrder(Closures::new(self.view).into());
        }
        self
    }

    /// Of a circuit, the [selection](Circuit::select) for some nodes.
    pub fn select(&self, side: Side, seeds: &[NodeId], others: &[NodeId]) -> Result<Self> {
        let Some(circuit) = self.circuit() else { return Ok(self.clone()) };
        let selection = circuit.select(self.view.context, side, seeds, others)?;
        Ok(Self::of_circuit(self.view, selection.into()))
    }

    /// How much a scan goes over.
    pub fn extent(&self) -> Extent {
        Extent { steps: self.steps().len(), cells: self.cells() }
    }

    #[inline(always)]
    pub fn circuit(&self) -> Option<&Circuit> {
        let Way::Wires(circuit) = &self.way else { return None };
        Some(circuit)
    }

    pub fn cells(&self) -> usize {
        self.circuit().map_or(self.view.nodes, |circuit| circuit.cells)
    }

    /// How many of the first cells belong to nodes. In the others a value waits for a while.
    pub fn ports(&self) -> usize {
        self.circuit().map_or(self.view.nodes, |circuit| circuit.ports.len())
    }

    /// The cell of `node` as this `side` of paths.
    #[inline(always)]
    pub fn cell(&self, side: Side, node: NodeId) -> usize {
        self.circuit().map_or(node, |circuit| circuit.cell(side, node)) as usize
    }

    /// The same for an inner loop.
    #[inline(always)]
    pub fn cells_at(&self, side: Side) -> impl Fn(NodeId) -> u32 {
        let ports = self.circuit().map(|circuit| &*circuit.ports);
        let cells = self.circuit().and_then(|it| it.port_cells.as_deref()).unwrap_or_default();
        move |node| {
            let port = ports.map_or(node, |ports| ports.of(side, node));
            cells.get(port as usize).map_or(port, |&cell| cell)
        }
    }

    /// The cells of the two `ends` of a pair.
    #[inline(always)]
    pub fn cells_of(&self, ends: [NodeId; 2]) -> [usize; 2] {
        Side::BOTH.map(|side| self.cell(side, ends[side]))
    }

    /// The positions of the edges in the window, or the numbers of the wires.
    pub fn steps(&self) -> Range<usize> {
        self.circuit().map_or(self.view.positions(), |circuit| 0..circuit.wires.len)
    }

    /// The step at which a scan stands when it is at an end of the window, or of a pair's own.
    pub fn step_at(&self, rank: Rank) -> usize {
        let Some(circuit) = self.circuit() else { return rank as usize };
        match rank.saturating_sub(self.view.window.start) as usize {
            0 => 0,
            nth => circuit.first_wires.get(nth).map_or(circuit.wires.len, |&wire| wire as usize),
        }
    }

    /// On a track [with known edges](Self::with_known_edges), the first step that belongs to the
    /// edge at `position` or to a later one.
    pub fn first_step_of(&self, position: usize) -> usize {
        let Some(circuit) = self.circuit() else { return position };
        let nth = position.saturating_sub(self.view.positions().start);
        circuit.first_wires.get(nth).map_or(circuit.wires.len, |&wire| wire as usize)
    }

    /// For each step, what `describe` says of the edge that it belongs to. On a circuit
    /// [with known edges](Self::with_known_edges), that
    /// is right for the wires that stand for an edge or record its arrival.
    pub fn by_step<T: Pod + Send>(&self, describe: impl Fn(Edge) -> T + Sync) -> Result<Pages<T>> {
        let (context, positions) = (self.view.context, self.view.positions());
        let mut table = context.array(self.steps().end, 8)?;
        let mut rest = &mut table[self.steps().start..];
        let mut share_of = |positions: Range<usize>| {
            let steps = self.first_step_of(positions.end) - self.first_step_of(positions.start);
            Some((positions, rest.split_off_mut(..steps)?))
        };
        let shares: Vec<_> = chunks(positions, LEAST_SHARE).filter_map(&mut share_of).collect();
        let first_wires = self.circuit().map(|it| &it.first_wires[..]).unwrap_or_default();
        let first_position = self.view.positions().start;
        shares.into_par_iter().for_each(|(positions, mut cells)| {
            for edge in context.graph.edges_at(positions) {
                let own = first_wires.get(edge.position as usize - first_position..);
                let steps = match own {
                    Some(&[first, next, ..]) => (next - first) as usize,
                    _ if first_wires.is_empty() => 1,
                    _ => cells.len(),
                };
                cells.split_off_mut(..steps).unwrap_or_default().fill(describe(edge));
            }
        });
        Ok(table)
    }

    /// The steps below a cut in the middle, and those from it on.
    pub fn at_the_cut(&self) -> [Range<usize>; 2] {
        let Range { start, end } = self.steps();
        let mut cut = start.midpoint(end);
        if self.circuit().is_none() {
            cut = self.view.ties.previous(start..end.min(cut + 1), false).unwrap_or(start);
        }
        [start..cut, cut..end]
    }

    /// The cells that nothing may leave. A circuit needs none.
    #[inline(always)]
    pub fn avoided(&self) -> BitSlice<'a> {
        if self.circuit().is_some() { BitSlice(&[]) } else { self.view.rule.avoided() }
    }
}
