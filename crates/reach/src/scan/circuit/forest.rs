//! For each node, a segment tree over its incoming edges by amount, and who will read it.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use uptrail_compile::NodeId;
use uptrail_io::value::Key;
use uptrail_io::{Result, Side};

use crate::scan::label::Cell;
use crate::support::{Pages, above, covering};
use crate::view::View;

/// Edges of one value that may follow each other are wired once for each of them, so a tie may
/// have no more than this.
pub(super) const LONGEST_TIE: usize = 32;
/// The edges whose nodes one thread plans at a time.
const PLANNED_AT_ONCE: usize = 1 << 15;

/// A node of a tree.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Branch {
    /// One past the position of the last edge that reads it.
    pub read_until: u32,
    /// Zero until something has arrived.
    pub cell: Cell,
}

/// Where an edge stands in the trees of its two nodes.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Seat {
    /// The leaves that it may follow.
    pub follows: [u32; 2],
    /// Its own, or zero if nothing can follow it.
    pub leaf: u32,
}

impl Seat {
    /// The branches that it reads.
    pub fn sources(self) -> impl Iterator<Item = usize> {
        covering(self.follows.map(|leaf| leaf as usize))
    }
}

/// The trees of all nodes, each at twice the place of its incoming edges, and the seat of each
/// edge.
pub(super) struct Forest {
    pub branches: Pages<Branch>,
    pub seats: Pages<Seat>,
}

impl Forest {
    pub fn plan(view: &View<'_>) -> Result<Self> {
        let edges = view.edges.len();
        let (mut branches, mut seats) =
            (view.context.array(2 * edges, 8)?, view.context.array(edges, 8)?);
        let shared_seats = Mutex::new(&mut *seats);
        let (mut rest, mut shares, mut first) = (&mut *branches, Vec::new(), 0);
        let start_of = |node: usize| 2 * view.csr[Side::Target].offsets[node] as usize;
        for node in 1..=view.nodes {
            let len = start_of(node).saturating_sub(start_of(first));
            if len >= 2 * PLANNED_AT_ONCE || node == view.nodes {
                // Only a damaged index has no room for a tree.
                shares.extend(rest.split_off_mut(..len).map(|trees| (first..node, trees)));
                first = node;
            }
        }
        shares.into_par_iter().with_max_len(1).try_for_each(|(nodes, mut trees)| {
            let mut planter = Planter { view, amounts: Vec::new(), seated: Vec::new() };
            for node in nodes.map(|node| node as NodeId) {
                let len = 2 * view.csr[Side::Target].range(node).len();
                trees.split_off_mut(..len).into_iter().for_each(|tree| planter.plan(node, tree));
            }
            let seats = &mut **shared_seats.lock().unwrap_or_else(PoisonError::into_inner);
            for (position, seat) in planter.seated {
                if let Some(Seat { follows, leaf }) = seats.get_mut(position as usize) {
                    *follows = seat.follows.max(*follows);
                    *leaf = seat.leaf.max(*leaf);
                }
            }
            view.context.progress.step(0)
        })?;
        Ok(Self { branches, seats })
    }
}

/// Plans the trees of some nodes.
struct Planter<'a> {
    view: &'a View<'a>,
    /// Of one node's incoming edges, each with its position.
    amounts: Vec<(Key, u32)>,
    /// Half of a seat, for the edges that need any.
    seated: Vec<(u32, Seat)>,
}

impl Planter<'_> {
    fn plan(&mut self, node: NodeId, tree: &mut [Branch]) {
        let (view, rule) = (self.view, self.view.rule);
        let [leaving, entering] =
            view.csr.map(|csr| &csr.positions[csr.between(node, view.window.clone())]);
        if leaving.is_empty() || entering.is_empty() || !rule.may_pass(node) {
            return;
        }
        self.amounts.clear();
        self.amounts.extend(entering.iter().map(|&position| (rule.amount(position), position)));
        self.amounts.sort_unstable();
        let (leaves, later_side) = (self.amounts.len(), view.orient_side(Side::Target));
        for &position in leaving {
            let Range { start, end } =
                rule.fitting_amounts(later_side, rule.amount(position), leaves, |nth| {
                    self.amounts[nth].0
                });
            let seat = Seat { follows: [start, end].map(|nth| (leaves + nth) as u32), leaf: 0 };
            for branch in seat.sources() {
                tree[branch].read_until = tree[branch].read_until.max(position.saturating_add(1));
            }
            self.seated.extend((start < end).then_some((position, seat)));
        }
        for (leaf, &(_, position)) in (leaves as u32..).zip(&self.amounts) {
            let tie_start = position.saturating_sub(LONGEST_TIE as u32);
            if above(leaf as usize).any(|branch| tree[branch].read_until > tie_start) {
                self.seated.push((position, Seat { follows: [0; 2], leaf }));
            }
        }
    }
}
