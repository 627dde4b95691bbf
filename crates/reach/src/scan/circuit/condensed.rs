//! The wires for a zigzag, which has no order to scan by.
//!
//! Each edge is a vertex twice, as a peak and as a valley. What may follow it is a range of the
//! CSR, which a few branches of a segment tree cover, so those are vertices too. Most vertices
//! reach each other, and each such component becomes one cell. The path-based search of Gabow
//! (2000) finds the last components first, so these wires lead from the targets to the sources.

use std::ops::Range;

use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::draft::Draft;
use super::wires::Via;
use crate::gaps::Turn;
use crate::scan::label::Cell;
use crate::support::{Pages, Spill, covering};
use crate::view::View;

/// Twice a branch of the tree, plus the turn by which its edges are taken. Of E edges, the leaves
/// are the branches E..2E.
type Vertex = u32;

/// In the work to do, it stands for leaving the vertex at that height. As a mark, for its cell.
const DONE: u32 = 1 << 31;
/// The cell of a component from which no path leads to any node.
const NO_CELL: Cell = DONE - 1;

struct Condenser<'a> {
    view: &'a View<'a>,
    draft: &'a mut Draft,
    /// For each vertex 0 until it is visited, then its height on `open`, and then its cell.
    marks: Pages<u32>,
    to_do: Spill<'a, u32>,
    /// The vertices whose components are not complete.
    open: Spill<'a, Vertex>,
    /// The cells that they lead to.
    outputs: Spill<'a, Cell>,
    /// For each such component, the height of its first vertex and where its outputs begin.
    roots: Spill<'a, [usize; 2]>,
}

pub(super) fn wire(view: &View<'_>, draft: &mut Draft) -> Result<()> {
    let context = view.context;
    let mut condenser = Condenser {
        view,
        draft,
        marks: context.array(4 * view.edges.len(), 4)?,
        to_do: context.list(),
        open: context.list(),
        outputs: context.list(),
        roots: context.list(),
    };
    for source in 0..view.nodes as NodeId {
        let first_edges = view.csr[Side::Source].between(source, view.window.clone());
        for turn in view.turns_to_first(Side::Source) {
            condenser.schedule(first_edges.clone(), turn)?;
            condenser.search()?;
        }
        if let Some(cell) = condenser.gather(0) {
            condenser.draft.join(cell, source, Via::Wait);
        }
    }
    Ok(())
}

impl Condenser<'_> {
    /// Has the edges at `places` visited, as taken by `turn`.
    fn schedule(&mut self, places: Range<usize>, turn: Turn) -> Result<()> {
        let leaves = [places.start, places.end].map(|place| self.view.edges.len() + place);
        covering(leaves).try_for_each(|branch| self.to_do.push(2 * branch as Vertex + turn as u32))
    }

    fn search(&mut self) -> Result<()> {
        while let Some(vertex) = self.to_do.pop() {
            if vertex & DONE != 0 {
                self.leave((vertex - DONE) as usize)?;
                continue;
            }
            match self.marks[vertex as usize] {
                0 => self.enter(vertex)?,
                DONE.. => self.lead_to(self.marks[vertex as usize] - DONE)?,
                // A cycle, on which all are one component.
                height => {
                    while self.roots.last().is_some_and(|root| root[0] > height as usize) {
                        self.roots.pop();
                    }
                }
            }
        }
        self.view.context.progress.step(0)
    }

    fn enter(&mut self, vertex: Vertex) -> Result<()> {
        let (View { rule, window, .. }, csr) = (self.view, self.view.csr[Side::Source]);
        self.open.push(vertex)?;
        self.marks[vertex as usize] = self.open.len() as u32;
        self.roots.push([self.open.len(), self.outputs.len()])?;
        self.to_do.push(DONE + self.open.len() as u32)?;

        let (branch, turn) = (vertex / 2, vertex % 2);
        let Some(place) = (branch as usize).checked_sub(csr.edges.len()) else {
            self.to_do.push(4 * branch + turn)?;
            return self.to_do.push(4 * branch + 2 + turn);
        };
        let is_sound = |node: NodeId| (node as usize) < self.view.nodes;
        let Some(edge) = rule.arrival(csr, place, window).filter(|edge| is_sound(edge.node)) else {
            return Ok(());
        };
        self.lead_to(self.draft.port(Side::Target, edge.node))?;
        if !rule.may_pass(edge.node) {
            return Ok(());
        }
        let next = [Turn::Up, Turn::Down][turn as usize].opposite();
        self.schedule(rule.successors(csr, edge, next, window), next)
    }

    fn lead_to(&mut self, cell: Cell) -> Result<()> {
        let known = &self.outputs[self.roots.last().map_or(0, |root| root[1])..];
        if cell == NO_CELL || known.last() == Some(&cell) {
            Ok(())
        } else {
            self.outputs.push(cell)
        }
    }

    /// Completes a component, if the vertex at this `height` is its first.
    fn leave(&mut self, height: usize) -> Result<()> {
        let Some(&[_, outputs]) = self.roots.last().filter(|root| root[0] == height) else {
            return Ok(());
        };
        self.roots.pop();
        let cell = self.gather(outputs).unwrap_or(NO_CELL);
        self.open[height - 1..]
            .iter()
            .for_each(|&vertex| self.marks[vertex as usize] = DONE + cell);
        self.open.truncate(height - 1);
        self.draft.wires.store()?;
        self.lead_to(cell)
    }

    /// Takes the outputs from `start` on, and gives one cell with all that they hold.
    fn gather(&mut self, start: usize) -> Option<Cell> {
        let outputs = &mut self.outputs[start..];
        outputs.sort_unstable();
        let mut cells = outputs.chunk_by(Cell::eq).map(|same| same[0]).peekable();
        let first = cells.next()?;
        let cell =
            if cells.peek().is_some() { self.draft.gather(first, cells, Via::Wait) } else { first };
        self.outputs.truncate(start);
        Some(cell)
    }
}
