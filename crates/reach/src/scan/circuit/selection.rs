//! The part of a circuit that some nodes use, with its cells numbered anew. It is to a sweep what
//! the selection phase is to RPHAST (Delling, Goldberg and Werneck, 2011).

use bytemuck::Zeroable;
use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::wires::{Circuit, Wire, Wires};
use crate::context::Context;
use crate::scan::label::Cell;
use crate::support::{Pages, prefetch};

/// The cell of all ports that a selection does not use. No wire touches it.
const UNUSED: Cell = 0;
/// How many wires ahead the cells are prefetched.
const AHEAD: usize = 24;

impl Circuit {
    /// Just the wires that paths use whose end at `side` is one of the `seeds`. Those keep cells of
    /// their own, and so do the `others`, which are at the opposite side.
    pub fn select(
        &self,
        context: &Context<'_>,
        side: Side,
        seeds: &[NodeId],
        others: &[NodeId],
    ) -> Result<Self> {
        let is_reached = &mut *context.table::<u8>(self.cells)?;
        let mut numbers = Numbers { by_old: &mut context.table(self.cells)?, next: UNUSED + 1 };
        let seeds = seeds.iter().map(|&seed| self.cell(side, seed));
        seeds.clone().for_each(|cell| is_reached[cell as usize] = 1);
        let ports = seeds.chain(others.iter().map(|&other| self.cell(side.opposite(), other)));
        // Where this is a selection itself, its unused cell must stay unused.
        for cell in ports.filter(|&cell| self.port_cells.is_none() || cell != UNUSED) {
            numbers.of(cell);
        }

        let (mut kept, mut used) = (Wires::new(self.wires.spool.clone()), Vec::new());
        let is_forward = side == self.starts_at;
        for piece in self.wires.pieces(0..self.wires.len, is_forward) {
            let (_, wires) = piece?;
            used.resize(used.len().max(wires.len()), Wire::zeroed());
            let copy = if is_forward { copy_used::<true> } else { copy_used::<false> };
            let len = copy(&wires, is_reached, &mut used);
            for (index, wire) in used[..len].iter().enumerate() {
                look_ahead::<true>(&used[..len], index, numbers.by_old);
                let [from, to] = wire.cells();
                let cells = [numbers.by_old[from as usize], numbers.of(to)];
                kept.push(wire.between(cells, wire.is_fresh()));
            }
            kept.store()?;
        }

        let mut port_cells = context.table(self.ports.len())?;
        let old_cells = self.port_cells.as_deref().unwrap_or_default();
        for (port, cell) in port_cells.iter_mut().enumerate() {
            *cell = numbers.by_old[old_cells.get(port).map_or(port, |&old| old as usize)];
        }
        Ok(Self {
            wires: kept.finish()?,
            starts_at: side,
            cells: numbers.next as usize,
            first_wires: Pages::zeroed(0),
            ports: self.ports.clone(),
            port_cells: Some(port_cells),
        })
    }
}

/// New numbers for the cells, in the order in which they are first asked for.
struct Numbers<'a> {
    by_old: &'a mut [Cell],
    next: Cell,
}

impl Numbers<'_> {
    #[inline(always)]
    fn of(&mut self, old: Cell) -> Cell {
        let number = &mut self.by_old[old as usize];
        let is_new = Cell::from(*number == UNUSED);
        *number |= self.next * is_new;
        self.next += is_new;
        *number
    }
}

/// Scans `wires` with one bit for a label, and copies to `used` those that leave a reached cell,
/// turned the way of the scan. A copy is fresh if it is the first to reach its head. Which wires
/// are used cannot be predicted, so each is written, and only those that are used are counted.
#[inline(never)]
fn copy_used<const FORWARD: bool>(
    wires: &[Wire],
    is_reached: &mut [u8],
    used: &mut [Wire],
) -> usize {
    let mut len = 0;
    for nth in 0..wires.len() {
        let index = if FORWARD { nth } else { wires.len() - 1 - nth };
        look_ahead::<FORWARD>(wires, index, is_reached);
        let (wire, [tail, head]) = (wires[index], wires[index].cells());
        let [from, to] = if FORWARD { [tail, head] } else { [head, tail] };
        let is_used = is_reached[from as usize];
        is_reached[head as usize] &= u8::from(!wire.is_fresh());
        used[len] = wire.between([from, to], is_reached[to as usize] == 0);
        is_reached[to as usize] |= is_used;
        len += usize::from(is_used);
    }
    len
}

#[inline(always)]
fn look_ahead<const FORWARD: bool>(wires: &[Wire], index: usize, table: &[impl Sized]) {
    let ahead = |by: usize| if FORWARD { index + by } else { index.wrapping_sub(by) };
    prefetch(wires, ahead(8 * AHEAD));
    if let Some(later) = wires.get(ahead(AHEAD)) {
        later.cells().into_iter().for_each(|cell| prefetch(table, cell as usize));
    }
}
