//! A circuit that is being made.

use uptrail_compile::NodeId;
use uptrail_io::machine::spool::Spool;
use uptrail_io::{Result, Side};

use super::wires::{Circuit, Ports, Via, Wire, Wires};
use crate::scan::label::Cell;

pub(super) struct Draft {
    pub wires: Wires,
    ports: Ports,
    cells: Cell,
    /// The last to be freed is the first to be used again, as it is still in the cache.
    free: Vec<Cell>,
}

impl Draft {
    pub fn new(ports: Ports, spool: Spool) -> Self {
        let cells = ports.len() as Cell;
        Self { wires: Wires::new(spool), ports, cells, free: Vec::new() }
    }

    /// Adds what `from` holds to `to`.
    #[inline(always)]
    pub fn join(&mut self, from: Cell, to: Cell, via: Via) {
        self.wires.push(Wire::new([from, to], via, false));
    }

    /// A new cell with what `from` holds.
    #[inline(always)]
    pub fn copy(&mut self, from: Cell, via: Via) -> Cell {
        let cell = self.free.pop().unwrap_or_else(|| {
            self.cells += 1;
            self.cells - 1
        });
        self.wires.push(Wire::new([from, cell], via, true));
        cell
    }

    /// No wire will read this copy again.
    #[inline(always)]
    pub fn free(&mut self, copy: Cell) {
        self.free.push(copy);
    }

    /// Notes that what `from` holds has come to `node`, if that has an exit.
    #[inline(always)]
    pub fn record(&mut self, from: Cell, node: NodeId, via: Via) {
        if self.ports.apart.contains(node) {
            self.join(from, self.ports.nodes + node, via);
        }
    }

    /// A new cell with what `first` and the `others` hold.
    #[inline(always)]
    pub fn gather(&mut self, first: Cell, others: impl Iterator<Item = Cell>, via: Via) -> Cell {
        let cell = self.copy(first, via);
        others.for_each(|other| self.join(other, cell, via));
        cell
    }

    /// Notes that what they hold has come `to` a node by an edge. If it `goes_on`, it gets a new cell too.
    #[inline(always)]
    pub fn depart(
        &mut self,
        first: Cell,
        others: impl Iterator<Item = Cell>,
        to: NodeId,
        goes_on: bool,
    ) -> Option<Cell> {
        if !goes_on {
            self.record(first, to, Via::Hop);
            others.for_each(|other| self.record(other, to, Via::Hop));
            return None;
        }
        let cell = self.gather(first, others, Via::Hop);
        self.record(cell, to, Via::Wait);
        Some(cell)
    }

    pub fn finish(self) -> Result<Circuit> {
        Ok(Circuit {
            wires: self.wires.finish()?,
            starts_at: Side::Source,
            cells: self.cells as usize,
            ports: self.ports.into(),
            port_cells: None,
        })
    }
}
