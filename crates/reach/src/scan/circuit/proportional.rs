//! The wires for ratios, where paths may wait.
//!
//! An edge may follow the arrivals at its source whose amounts lie in a range. So each node has a
//! segment tree over its incoming edges, by amount. An arrival is added to the *branches* above its
//! leaf, and a departure takes from the few that cover its range. A branch has a cell only from its
//! first arrival to its last reader, so a quiet node gets hardly a wire.

use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::draft::Draft;
use super::forest::{Branch, Forest, Seat};
use super::timetable::{AHEAD, Leg, Timetable, UnderWay};
use super::wires::Via;
use crate::support::{above, prefetch};
use crate::view::View;

struct Wirer<'a> {
    view: &'a View<'a>,
    draft: &'a mut Draft,
    branches: &'a mut [Branch],
    seats: &'a [Seat],
    under_way: UnderWay,
}

pub(super) fn wire(timetable: Timetable<'_>, draft: &mut Draft) -> Result<()> {
    let view = timetable.0;
    let Forest { mut branches, seats } = Forest::plan(view)?;
    let mut wirer = Wirer {
        view,
        draft,
        branches: &mut branches,
        seats: &seats,
        under_way: UnderWay::default(),
    };
    let (mut legs, mut tied, mut tie) = (Vec::new(), Vec::new(), None);
    for chunk in timetable.chunks() {
        timetable.read(chunk, &mut legs);
        for (index, leg) in legs.iter().enumerate() {
            wirer.look_ahead(&legs[index..]);
            let start = leg.position as usize;
            wirer.draft.begin(start);
            let is_first = tie.replace(leg.departs) != Some(leg.departs);
            if view.rule.allows_ties() && is_first && view.ties.get(start + 1) {
                timetable.read(start..view.ties.tie_end(start), &mut tied);
                wirer.close(&tied);
            }
            wirer.deliver(leg, leg.position);
            wirer.depart(leg);
            wirer.release(leg);
        }
        wirer.draft.wires.store()?;
        view.context.progress.step(0)?;
    }
    Ok(())
}

impl Wirer<'_> {
    fn tree_start(&self, node: NodeId) -> usize {
        2 * self.view.csr[Side::Target].range(node).start
    }

    #[inline(always)]
    fn look_ahead(&self, legs: &[Leg]) {
        if let Some(later) = legs.get(2 * AHEAD) {
            prefetch(self.view.csr[Side::Target].offsets, later.from as usize);
            prefetch(self.view.csr[Side::Target].offsets, later.to as usize);
        }
        let Some(soon) = legs.get(AHEAD) else { return };
        let Seat { follows: [start, end], leaf } = self.seats[soon.position as usize];
        for (node, leaf) in [(soon.from, start), (soon.from, end), (soon.to, leaf)] {
            let tree = self.tree_start(node);
            above(leaf as usize).take(8).for_each(|branch| prefetch(self.branches, tree + branch));
        }
    }

    /// Follows every path within a tie but for its last edge, which is left to the usual turn.
    fn close(&mut self, tie: &[Leg]) {
        let leading = tie.iter().filter(|leg| tie.iter().any(|next| next.from == leg.to)).count();
        for leg in std::iter::repeat_n(tie, leading).flatten() {
            self.deliver(leg, tie[0].position);
            self.depart(leg);
        }
    }

    /// Adds all that `leg` may follow to the branches that are read from this `position` on.
    #[inline(always)]
    fn deliver(&mut self, leg: &Leg, position: u32) {
        while let Some(parcel) = self.under_way.take(leg.departs) {
            let tree = self.tree_start(parcel.to);
            let mut is_handed_over = false;
            for branch in above(self.seats[parcel.position as usize].leaf as usize) {
                let Some(branch) =
                    self.branches.get_mut(tree + branch).filter(|it| it.read_until > position)
                else {
                    continue;
                };
                match branch.cell {
                    0 if !is_handed_over => (branch.cell, is_handed_over) = (parcel.cell, true),
                    0 => branch.cell = self.draft.copy(parcel.cell, Via::Wait),
                    cell => self.draft.join(parcel.cell, cell, Via::Wait),
                }
            }
            if !is_handed_over {
                self.draft.free(parcel.cell);
            }
        }
    }

    #[inline(always)]
    fn depart(&mut self, leg: &Leg) {
        let (seat, tree) = (self.seats[leg.position as usize], self.tree_start(leg.from));
        let branches = seat.sources().filter_map(|branch| self.branches.get(tree + branch));
        let inputs = branches.map(|branch| branch.cell).filter(|&cell| cell != 0);
        if let Some(cell) = self.draft.depart(leg.from, inputs, leg.to, seat.leaf != 0) {
            self.under_way.send(leg, cell);
        }
    }

    /// Frees the branches that `leg` was the last to read.
    #[inline(always)]
    fn release(&mut self, leg: &Leg) {
        let tree = self.tree_start(leg.from);
        for branch in self.seats[leg.position as usize].sources() {
            let is_done = |it: &&mut Branch| it.read_until == leg.position + 1 && it.cell != 0;
            if let Some(branch) = self.branches.get_mut(tree + branch).filter(is_done) {
                self.draft.free(std::mem::take(&mut branch.cell));
            }
        }
    }
}
