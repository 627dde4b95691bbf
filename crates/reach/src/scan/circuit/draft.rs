//! A circuit that is being made.

use uptrail_compile::NodeId;
use uptrail_io::machine::spool::Spool;
use uptrail_io::{Error, Result, Side};

use super::wires::{Circuit, Ports, Via, Wire, Wires};
use crate::scan::label::Cell;
use crate::support::Pages;

pub(super) struct Draft {
    pub wires: Wires,
    ports: Ports,
    cells: Cell,
    /// The last to be freed is the first to be used again, as it is still in the cache.
    free: Vec<Cell>,
    first_wires: Pages<u32>,
    /// The window's first position, and how many from there on have their first wire.
    first_position: usize,
    begun: usize,
}

impl Draft {
    /// It notes the first wire of each position from the first in `first_wires`, unless that is
    /// empty.
    pub fn new(ports: Ports, spool: Spool, first_position: usize, first_wires: Pages<u32>) -> Self {
        let (wires, cells) = (Wires::new(spool), ports.len() as Cell);
        Self { wires, ports, cells, free: Vec::new(), first_wires, first_position, begun: 0 }
    }

    /// The wires from here on are those of the edge at `position` and of later ones.
    #[inline(always)]
    pub fn begin(&mut self, position: usize) {
        let nth = position - self.first_position;
        if let Some(first_wires) = self.first_wires.get_mut(self.begun..=nth) {
            first_wires.fill((self.wires.len + self.wires.unstored.len()) as u32);
            self.begun = nth + 1;
        }
    }

    /// The cell of `node` as this `side` of paths.
    pub fn port(&self, side: Side, node: NodeId) -> Cell {
        self.ports.of(side, node)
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

    /// Notes that what they hold has come `to` a node by an edge. If it `goes_on`, it gets a new
    /// cell too.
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

    /// Its wires lead from the side that it `starts_at`.
    pub fn finish(mut self, starts_at: Side) -> Result<Circuit> {
        let wires = self.wires.finish()?;
        if !self.first_wires.is_empty() && wires.len > i32::MAX as usize {
            return Err(Error::usage(
                "the graph is too large to sweep with a window for each pair",
            ));
        }
        self.first_wires[self.begun..].fill(wires.len as u32);
        Ok(Circuit {
            wires,
            starts_at,
            cells: self.cells as usize,
            ports: self.ports.into(),
            port_cells: None,
            first_wires: self.first_wires,
        })
    }
}
