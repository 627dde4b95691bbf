//! A label's values on a track, and the scan that moves them.

use std::ops::Range;

use bytemuck::Zeroable;
use pulp::{Simd, WithSimd};
use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::circuit::Circuit;
use super::kernel::Kernel;
use super::label::{Crossing, Label};
use super::steps::{Edges, Piece, Steps};
use super::track::{Track, Way};
use crate::support::Pages;

/// From the source it goes up the values and along the edges; from the target, down and against.
pub(crate) struct Scan<'a, L: Label> {
    pub track: Track<'a>,
    pub from: Side,
    pub label: L,
    /// One for each cell of the track, and perhaps more.
    pub values: Pages<L::Value>,
    tie_buffer: Vec<L::Value>,
}

impl<'a, L: Label> Scan<'a, L> {
    /// With every cell neutral.
    pub fn new(track: &Track<'a>, from: Side, label: L) -> Self {
        Self::on_zeros(track, from, label, Pages::zeroed(track.cells()))
    }

    /// The same in the room of `values`, which are all zero.
    pub fn on_zeros(track: &Track<'a>, from: Side, label: L, mut values: Pages<L::Value>) -> Self {
        if L::NEUTRAL != L::Value::zeroed() {
            values.fill(L::NEUTRAL);
        }
        Self { track: track.clone(), from, label, values, tie_buffer: Vec::new() }
    }

    /// The value of `node`, as the end of paths that the scan comes to.
    #[inline(always)]
    pub fn at(&self, node: NodeId) -> &L::Value {
        let values = &*self.values;
        &values[self.track.cell(self.from.opposite(), node).min(values.len() - 1)]
    }

    /// Crosses these of the track's [steps](Track::steps).
    pub fn cross(&mut self, steps: Range<usize>) -> Result<()> {
        self.track.view.context.isa.dispatch(Cross { scan: self, steps })
    }

    /// The edge at `position` as the scan crosses it, if the track is the edges themselves.
    #[inline(always)]
    pub fn edge(&self, position: usize) -> Option<Crossing> {
        let view = self.track.view;
        Edges { all: view.edges, against: view.reversed == (self.from == Side::Source) }
            .get(position)
    }

    /// Crosses one such `edge` that is in no tie, for a caller that is a kernel itself.
    #[inline(always)]
    pub fn cross_one(&mut self, simd: impl Simd, edge: Crossing) {
        let avoided = self.track.view.rule.avoided();
        let mut kernel = Kernel { simd, label: &mut self.label, values: &mut self.values, avoided };
        kernel.relax(kernel.leaving(edge.from), edge, false);
    }
}

struct Cross<'s, 'a, L: Label> {
    scan: &'s mut Scan<'a, L>,
    steps: Range<usize>,
}

impl<L: Label> WithSimd for Cross<'_, '_, L> {
    type Output = Result<()>;

    #[inline(always)]
    fn with_simd<V: Simd>(self, simd: V) -> Result<()> {
        let Self { scan: Scan { track, from, label, values, tie_buffer }, steps } = self;
        let mut kernel = Kernel { simd, label, values, avoided: track.avoided() };
        match (&track.way, *from) {
            (Way::Edges(ties), Side::Source) => {
                kernel.cross_edges::<true>(track.view, ties, steps, tie_buffer)
            }
            (Way::Edges(ties), Side::Target) => {
                kernel.cross_edges::<false>(track.view, ties, steps, tie_buffer)
            }
            (Way::Wires(circuit), from) if circuit.starts_at == from => {
                cross_wires::<true, L, V>(&mut kernel, circuit, steps)?
            }
            (Way::Wires(circuit), _) => cross_wires::<false, L, V>(&mut kernel, circuit, steps)?,
        }
        Ok(())
    }
}

#[inline(always)]
fn cross_wires<const FORWARD: bool, L: Label, V: Simd>(
    kernel: &mut Kernel<'_, L, V>,
    circuit: &Circuit,
    steps: Range<usize>,
) -> Result<()> {
    for piece in circuit.wires.pieces(steps, FORWARD) {
        let (first, wires) = piece?;
        kernel.cross::<FORWARD>(Piece::<FORWARD> { first, wires: &wires }, 0..wires.len());
    }
    Ok(())
}
