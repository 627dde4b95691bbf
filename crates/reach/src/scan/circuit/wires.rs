//! A circuit, and passes over it.

use std::borrow::Cow;
use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use uptrail_compile::NodeId;
use uptrail_io::machine::spool::{Spool, Stored};
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use crate::scan::flow::Flow;
use crate::scan::label::Cell;
use crate::support::{Bits, FixedSide, FromSource, FromTarget, Isa};

/// The wires that are stored together.
const CHUNK: usize = 1 << 16;
/// How many wires ahead the cells are prefetched.
const AHEAD: usize = 24;

/// Adds the cargo of one cell to that of another, or if it is *fresh*, replaces that.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Wire {
    from: Cell,
    /// With [`Self::FRESH`].
    to: Cell,
}

impl Wire {
    const FRESH: u32 = 1 << 31;

    #[inline(always)]
    pub fn new(from: Cell, to: Cell, is_fresh: bool) -> Self {
        Self { from, to: to | if is_fresh { Self::FRESH } else { 0 } }
    }

    #[inline(always)]
    pub fn cells(self) -> [Cell; 2] {
        [self.from, self.to & !Self::FRESH]
    }

    #[inline(always)]
    pub fn is_hop(self) -> bool {
        true
    }

    #[inline(always)]
    pub fn is_fresh(self) -> bool {
        self.to & Self::FRESH != 0
    }
}

/// A flow whose cells can be used again.
pub(crate) trait Recycle: Flow {
    /// Empties `cell` if `is_emptied`, which cannot be predicted.
    fn empty_if(&mut self, cell: Cell, is_emptied: bool);
}

/// Wires in order, of which those that pass an allowance of memory lie in a scratch file.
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

    /// Shows `visit` the wires of `steps`, a piece at a time and with the step of the piece's
    /// first, in the order in which a pass from `S` comes to the pieces.
    #[inline(always)]
    pub fn for_each_piece<S: FixedSide>(
        &self,
        steps: Range<usize>,
        mut visit: impl FnMut(usize, &[Wire]) -> Result<()>,
    ) -> Result<()> {
        let chunks = steps.start / CHUNK..steps.end.div_ceil(CHUNK);
        for nth in 0..chunks.len() {
            let chunk = if S::RISES { chunks.start + nth } else { chunks.end - 1 - nth };
            let base = chunk * CHUNK;
            let piece = steps.start.max(base) - base..steps.end.min(base + CHUNK) - base;
            visit(base + piece.start, &self.chunks[chunk].read(piece)?)?;
        }
        Ok(())
    }

    pub fn run(&self, isa: Isa, from: Side, steps: Range<usize>, flow: impl Recycle) -> Result<()> {
        let (mut flow, mut outcome) = (Some(flow), Ok(()));
        isa.vectorize(
            #[inline(always)]
            || {
                // Moved in, so that its fields can stay in registers.
                let Some(mut flow) = flow.take() else { return };
                outcome = match from {
                    Side::Source => self.cross::<FromSource>(steps.clone(), &mut flow),
                    Side::Target => self.cross::<FromTarget>(steps.clone(), &mut flow),
                };
            },
        );
        outcome
    }

    #[inline(always)]
    fn cross<S: FixedSide>(&self, steps: Range<usize>, flow: &mut impl Recycle) -> Result<()> {
        self.for_each_piece::<S>(
            steps,
            #[inline(always)]
            |first, wires| {
                for nth in 0..wires.len() {
                    let index = if S::RISES { nth } else { wires.len() - 1 - nth };
                    look_ahead::<S>(wires, index, |cell| flow.prefetch(cell));
                    let (cells, step) = (wires[index].cells(), (first + index) as u32);
                    let cargo = flow.load(cells[S::SIDE], step);
                    // From the target too: what came before a fresh wire does not lead past it.
                    flow.empty_if(cells[Side::Target], wires[index].is_fresh());
                    flow.deliver(cells[S::SIDE.opposite()], cargo, step);
                }
                Ok(())
            },
        )
    }
}

/// Where cargo goes into a circuit and comes out.
pub(super) struct Ports {
    pub nodes: u32,
    /// The nodes whose arrivals are collected in an exit, apart from what leaves them.
    pub apart: Bits,
}

impl Ports {
    /// How many cells they take.
    pub fn len(&self) -> usize {
        self.nodes as usize * if self.apart.0.iter().all(|&word| word == 0) { 1 } else { 2 }
    }

    #[inline(always)]
    pub fn cell(&self, side: Side, node: NodeId) -> Cell {
        if side == Side::Target && self.apart.contains(node) { self.nodes + node } else { node }
    }
}

/// Cargo gets from the cell of a source to that of a target just if a path does. If the two are one
/// node, that must have been named when the circuit was made.
pub(crate) struct Circuit {
    pub wires: Wires,
    /// The side of paths from which the wires are crossed first to last.
    pub starts_at: Side,
    pub(super) ports: Ports,
    pub(super) cells: usize,
}

impl Circuit {
    pub(super) fn new(wires: Wires, ports: Ports, cells: usize) -> Result<Self> {
        Ok(Self { wires: wires.finish()?, starts_at: Side::Source, ports, cells })
    }

    /// The cell of `node` as this `side` of paths.
    #[inline(always)]
    pub fn cell(&self, side: Side, node: NodeId) -> Cell {
        self.ports.cell(side, node)
    }

    pub fn cells(&self) -> usize {
        self.cells
    }
}

#[inline(always)]
pub(super) fn look_ahead<S: FixedSide>(wires: &[Wire], index: usize, fetch: impl Fn(Cell)) {
    let ahead = |by: usize| if S::RISES { index + by } else { index.wrapping_sub(by) };
    // The hardware's own prefetcher loses this stream among the random accesses.
    prefetch(wires, ahead(8 * AHEAD));
    if let Some([from, to]) = wires.get(ahead(AHEAD)).map(|wire| wire.cells()) {
        fetch(from);
        fetch(to);
    }
}
