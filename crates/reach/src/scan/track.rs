//! What a pass of landmarks runs on: the edges themselves, or the circuit of their rule.

use std::ops::Range;
use std::sync::Arc;

use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use super::circuit::{Circuit, Recycle};
use super::flow::{TieMode, pass};
use crate::support::BitSlice;
use crate::view::{Open, View};

/// Its passes find only paths that exist, but among ties perhaps not all of them.
#[derive(Clone)]
pub(crate) struct Track<'a> {
    pub view: &'a View<'a>,
    pub circuit: Option<Arc<Circuit>>,
}

impl<'a> Track<'a> {
    pub fn cells(&self) -> usize {
        self.circuit.as_ref().map_or(self.view.nodes, |circuit| circuit.cells())
    }

    /// The cell of `node` as this `side` of paths.
    #[inline(always)]
    pub fn cell(&self, side: Side, node: NodeId) -> usize {
        self.circuit.as_ref().map_or(node, |circuit| circuit.cell(side, node)) as usize
    }

    /// The cells of the two ends of `pair`.
    #[inline(always)]
    pub fn cells_of(&self, pair: &Open) -> [usize; 2] {
        Side::BOTH.map(|side| self.cell(side, pair.ends[side]))
    }

    /// The ranks or the wires.
    pub fn steps(&self) -> Range<u32> {
        self.circuit.as_ref().map_or(self.view.window.clone(), |circuit| circuit.steps())
    }

    /// The steps below a cut in the middle, and those from it on.
    pub fn halves(&self) -> [Range<u32>; 2] {
        let Range { start, end } = self.steps();
        let mut cut = start + (end - start) / 2;
        if self.circuit.is_none() {
            let untied = self.view.ties.previous(start as usize..end.min(cut + 1) as usize, false);
            cut = untied.map_or(start, |cut| cut as Rank);
        }
        [start..cut, cut..end]
    }

    /// The cells that cargo may not leave. A circuit needs none.
    pub fn avoided(&self) -> BitSlice<'a> {
        if self.circuit.is_some() { BitSlice(&[]) } else { self.view.rule.avoided() }
    }

    /// Runs `flow` over `steps`, starting `from` one side.
    pub fn run(&self, from: Side, steps: Range<u32>, flow: impl Recycle) -> Result<()> {
        match &self.circuit {
            Some(circuit) => circuit.run(self.view.context.isa, from, steps, flow)?,
            None => pass(self.view, from, TieMode::sound(self.view), steps, flow),
        }
        Ok(())
    }
}
