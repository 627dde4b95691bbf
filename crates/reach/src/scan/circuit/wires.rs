//! A circuit, and its wires.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use uptrail_compile::NodeId;
use uptrail_io::machine::spool::{Spool, Stored};
use uptrail_io::{Result, Side};

use crate::scan::label::Cell;
use crate::support::{Bits, Pages};

/// The wires that are stored together.
const CHUNK: usize = 1 << 16;

/// Merges the value of its tail into that of its head. A *fresh* wire replaces it instead, which is
/// how a cell is used again.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Wire {
    /// With [`Self::FLAG`] if it is a hop.
    tail: Cell,
    /// With it if it is fresh.
    head: Cell,
}

/// What a wire stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Via {
    /// An edge of the graph.
    Hop,
    /// Nothing that a path would count.
    Wait,
}

impl Wire {
    const FLAG: u32 = 1 << 31;

    #[inline(always)]
    pub(super) fn new([tail, head]: [Cell; 2], via: Via, is_fresh: bool) -> Self {
        let flag = |is_set: bool| if is_set { Self::FLAG } else { 0 };
        Self { tail: tail | flag(via == Via::Hop), head: head | flag(is_fresh) }
    }

    /// The same wire between other `cells`.
    #[inline(always)]
    pub fn between(self, cells: [Cell; 2], is_fresh: bool) -> Self {
        Self::new(cells, if self.is_hop() { Via::Hop } else { Via::Wait }, is_fresh)
    }

    #[inline(always)]
    pub fn cells(self) -> [Cell; 2] {
        [self.tail & !Self::FLAG, self.head & !Self::FLAG]
    }

    #[inline(always)]
    pub fn is_hop(self) -> bool {
        self.tail & Self::FLAG != 0
    }

    #[inline(always)]
    pub fn is_fresh(self) -> bool {
        self.head & Self::FLAG != 0
    }
}

/// Wires in order, of which those beyond an allowance of memory lie in a scratch file.
pub(crate) struct Wires {
    pub spool: Spool,
    /// All of them are full, unless there are no more wires to come.
    chunks: Vec<Stored<Wire>>,
    pub len: usize,
    pub unstored: Vec<Wire>,
}

impl Wires {
    pub fn new(spool: Spool) -> Self {
        Self { spool, chunks: Vec::new(), len: 0, unstored: Vec::new() }
    }

    #[inline(always)]
    pub fn push(&mut self, wire: Wire) {
        self.unstored.push(wire);
    }

    /// Stores the chunks that are full.
    pub fn store(&mut self) -> Result<()> {
        self.store_first(self.unstored.len() / CHUNK * CHUNK)
    }

    fn store_first(&mut self, len: usize) -> Result<()> {
        for chunk in self.unstored[..len].chunks(CHUNK) {
            self.chunks.push(self.spool.store(chunk.to_vec())?);
        }
        self.unstored.drain(..len);
        self.len += len;
        Ok(())
    }

    pub fn finish(mut self) -> Result<Self> {
        self.store_first(self.unstored.len())?;
        Ok(Self { unstored: Vec::new(), ..self })
    }

    /// The wires of `steps` in pieces, each with the number of its first.
    #[inline(always)]
    pub fn pieces(
        &self,
        steps: Range<usize>,
        is_forward: bool,
    ) -> impl Iterator<Item = Result<(usize, Cow<'_, [Wire]>)>> {
        let chunks = steps.start / CHUNK..steps.end.div_ceil(CHUNK);
        (0..chunks.len()).map(move |nth| {
            let chunk = if is_forward { chunks.start + nth } else { chunks.end - 1 - nth };
            let base = chunk * CHUNK;
            let piece = steps.start.max(base) - base..steps.end.min(base + CHUNK) - base;
            Ok((base + piece.start, self.chunks[chunk].read(piece)?))
        })
    }
}

/// Where paths go into a circuit and come out.
pub(crate) struct Ports {
    pub nodes: u32,
    /// The nodes whose arrivals are collected in an *exit*, apart from what leaves them.
    pub apart: Bits,
}

impl Ports {
    /// How many there are: one for each node, and then as many exits if any is needed.
    pub fn len(&self) -> usize {
        self.nodes as usize * if self.apart.0.iter().all(|&word| word == 0) { 1 } else { 2 }
    }

    #[inline(always)]
    pub fn of(&self, side: Side, node: NodeId) -> Cell {
        if side == Side::Target && self.apart.contains(node) { self.nodes + node } else { node }
    }
}

/// Wires lead from the cell of a source to that of a target just if a path does. If the two are one
/// node, that must have been named when the circuit was made.
pub(crate) struct Circuit {
    pub wires: Wires,
    /// The side of paths from which the wires are crossed first to last.
    pub starts_at: Side,
    pub cells: usize,
    /// If scans are to pause on the way, the first wire of each position in the window.
    pub first_wires: Pages<u32>,
    pub ports: Arc<Ports>,
    /// The cell of each port, unless the ports are the first cells.
    pub port_cells: Option<Pages<Cell>>,
}

impl Circuit {
    /// The cell of `node` as this `side` of paths.
    #[inline(always)]
    pub fn cell(&self, side: Side, node: NodeId) -> Cell {
        let port = self.ports.of(side, node);
        self.port_cells.as_ref().map_or(port, |cells| cells[port as usize])
    }
}
