//! The part of a circuit that some origins use, with its cells numbered anew.

use std::sync::Arc;

use bytemuck::Zeroable;
use uptrail_compile::NodeId;
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::wires::{Circuit, Recycle, Wire, Wires, look_ahead};
use crate::context::Context;
use crate::scan::label::Cell;
use crate::support::{FixedSide, FromSource, FromTarget};

/// The cell of all ports that a cutting does not use. No wire touches it.
const UNUSED: Cell = 0;

/// A circuit or a part of it, for passes from one side.
#[derive(Clone)]
pub(crate) struct Cutting<'a> {
    context: &'a Context<'a>,
    whole: &'a Circuit,
    /// The side of the origins.
    side: Side,
    part: Option<Arc<Part>>,
}

struct Part {
    wires: Wires,
    /// The end from which a pass from the origins takes the wires.
    start: Side,
    /// For each port of the whole, its cell here.
    ports: Pages<Cell>,
    cells: usize,
}

impl<'a> Cutting<'a> {
    /// All of `circuit`, for origins at `side`.
    pub fn whole(context: &'a Context<'a>, circuit: &'a Circuit, side: Side) -> Self {
        Self { context, whole: circuit, side, part: None }
    }

    fn wires(&self) -> (&Wires, Side) {
        self.part.as_ref().map_or((&self.whole.wires, self.side), |part| (&part.wires, part.start))
    }

    pub fn cells(&self) -> usize {
        self.part.as_ref().map_or(self.whole.cells, |part| part.cells)
    }

    /// The cell of `node` as this `side` of paths.
    #[inline(always)]
    pub fn cell(&self, side: Side, node: NodeId) -> usize {
        self.cell_of_port(self.whole.cell(side, node)) as usize
    }

    #[inline(always)]
    fn cell_of_port(&self, port: Cell) -> Cell {
        self.part.as_ref().map_or(port, |part| part.ports[port as usize])
    }

    /// Runs `flow`, whose cells are empty but for the origins'.
    pub fn run(&self, flow: impl Recycle) -> Result<()> {
        let (wires, start) = self.wires();
        wires.run(self.context.isa, start, 0..wires.len, flow)
    }

    /// Just the wires that cargo from `origins` passes along.
    pub fn leaving(&self, origins: &[NodeId]) -> Result<Self> {
        self.narrowed(self.side, origins, &[])
    }

    /// Just those by which it comes to `ends`. It must still serve all of `origins`.
    pub fn reaching(&self, ends: &[NodeId], origins: &[NodeId]) -> Result<Self> {
        self.narrowed(self.side.opposite(), ends, origins)
    }

    /// The wires that cargo from `seeds`, which are at `side`, would use. The seeds keep cells of
    /// their own, and so do the `others`, which are at the opposite side.
    fn narrowed(&self, side: Side, seeds: &[NodeId], others: &[NodeId]) -> Result<Self> {
        let mut narrowing = Narrowing {
            is_laden: self.context.table(self.cells())?,
            numbers: self.context.table(self.cells())?,
            cells: UNUSED + 1,
        };
        for &seed in seeds {
            narrowing.is_laden[self.cell(side, seed)] = 1;
        }
        let ports = seeds
            .iter()
            .map(|&it| self.cell(side, it))
            .chain(others.iter().map(|&it| self.cell(side.opposite(), it)));
        // In a part, the unused cell must stay unused.
        for port in ports.filter(|&port| self.part.is_none() || port != UNUSED as usize) {
            number(&mut narrowing.numbers, &mut narrowing.cells, port as Cell);
        }
        let (wires, start) = self.wires();
        let wires = match if side == self.side { start } else { start.opposite() } {
            Side::Source => narrowing.keep::<FromSource>(wires)?,
            Side::Target => narrowing.keep::<FromTarget>(wires)?,
        };
        let mut ports = self.context.table(self.whole.ports.len())?;
        for (port, cell) in (0..).zip(&mut *ports) {
            *cell = narrowing.numbers[self.cell_of_port(port) as usize];
        }
        let start = if side == self.side { Side::Source } else { Side::Target };
        let part = Part { wires, start, ports, cells: narrowing.cells as usize };
        Ok(Self { part: Some(part.into()), ..self.clone() })
    }
}

struct Narrowing {
    /// For each old cell, whether it holds anything now; and its new number, if it has one.
    is_laden: Pages<u8>,
    numbers: Pages<Cell>,
    cells: Cell,
}

impl Narrowing {
    /// The wires that carry something in a pass from `S`, turned to run from the source.
    fn keep<S: FixedSide>(&mut self, all: &Wires) -> Result<Wires> {
        let mut kept = Wires::new(all.spool.clone());
        let (is_laden, numbers) = (&mut *self.is_laden, &mut *self.numbers);
        let mut room = Vec::new();
        all.for_each_piece::<S>(0..all.len, |_, wires| {
            room.resize(room.len().max(wires.len()), Wire::zeroed());
            let len = sift::<S>(wires, is_laden, &mut room);
            for (index, wire) in room[..len].iter().enumerate() {
                look_ahead::<FromSource>(&room[..len], index, |cell| {
                    prefetch(numbers, cell as usize)
                });
                let [from, to] = wire.cells();
                let to = number(numbers, &mut self.cells, to);
                kept.push(Wire::new(numbers[from as usize], to, wire.is_fresh()));
            }
            kept.store()
        })?;
        kept.finish()
    }
}

/// The new number of a cell, which is the next of `cells` if it has none.
#[inline(always)]
fn number(numbers: &mut [Cell], cells: &mut Cell, old: Cell) -> Cell {
    let is_new = numbers[old as usize] == UNUSED;
    numbers[old as usize] |= *cells * Cell::from(is_new);
    *cells += Cell::from(is_new);
    numbers[old as usize]
}

/// Copies those `wires` that carry something to `room`, and counts them. It has no branch.
#[inline(never)]
fn sift<S: FixedSide>(wires: &[Wire], is_laden: &mut [u8], room: &mut [Wire]) -> usize {
    let mut len = 0;
    for nth in 0..wires.len() {
        let index = if S::RISES { nth } else { wires.len() - 1 - nth };
        look_ahead::<S>(wires, index, |cell| prefetch(is_laden, cell as usize));
        let (cells, stays) = (wires[index].cells(), u8::from(!wires[index].is_fresh()));
        let (from, to) = (cells[S::SIDE] as usize, cells[S::SIDE.opposite()] as usize);
        let carries = is_laden[from];
        if !S::RISES {
            is_laden[from] &= stays;
        }
        let held = is_laden[to] & if S::RISES { stays } else { 1 };
        is_laden[to] = held | carries;
        room[len] = Wire::new(from as Cell, to as Cell, held == 0);
        len += usize::from(carries);
    }
    len
}
