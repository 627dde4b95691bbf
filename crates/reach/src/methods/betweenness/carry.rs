//! Carries numbers across the nodes, from the edges of one number of hops to those of the next.
//!
//! The edges that one may be next to are a range in value and in amount. So a node's edges are gone
//! through by value, while a tree over the amounts sums those that are near enough. Nothing is ever
//! subtracted, which would cancel digits.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use uptrail_compile::{NodeId, Rank};
use uptrail_io::Side;
use uptrail_io::value::Key;

use crate::gaps::Turn;
use crate::rule::Rule;
use crate::support::{above, covering};

/// An edge, at one of its ends.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct End {
    /// What it gives or gets.
    pub number: f64,
    pub node: NodeId,
    pub rank: Rank,
    /// For its amount, if there are ratios.
    pub position: u32,
    /// Where the caller keeps the edge.
    pub index: u32,
}

/// Which way numbers are carried.
#[derive(Clone, Copy)]
pub(super) struct Carrier<'a> {
    pub rule: &'a Rule<'a>,
    /// The side of the paths that the givers are nearer to.
    pub side: Side,
}

impl Carrier<'_> {
    /// Gives each of the `takers` the sum of the `givers` that a path may have next to it. It sorts
    /// both.
    pub fn carry(self, givers: &mut [End], takers: &mut [End]) {
        let turn = self.rule.first_turns(self.side)[0];
        for ends in [&mut *givers, &mut *takers] {
            ends.sort_unstable_by_key(|end| (end.node, !turn.width(end.rank), end.index));
        }
        let (mut givers, mut tree) = (&*givers, Tree::default());
        for takers in takers.chunk_by_mut(|a, b| a.node == b.node) {
            let node = takers[0].node;
            givers = &givers[givers.iter().take_while(|giver| giver.node < node).count()..];
            let own = &givers[..givers.iter().take_while(|giver| giver.node == node).count()];
            self.carry_across(own, takers, turn, &mut tree);
        }
    }

    fn carry_across(self, givers: &[End], takers: &mut [End], turn: Turn, tree: &mut Tree) {
        let rule = self.rule;
        let amount = |end: &End| if rule.has_ratios() { rule.amount(end.position) } else { 0 };
        tree.plant(givers.iter().map(amount));
        let (mut ready, mut expired) = (0, 0);
        for taker in takers {
            // Whether the taker is past the near end of what may follow a giver, and past its far end.
            let is_past = |giver: &End| {
                let next = rule.gaps.after(giver.rank, turn);
                let [is_in_reach, is_beyond] = [taker.rank >= next.start, taker.rank >= next.end];
                if turn == Turn::Up { [is_in_reach, is_beyond] } else { [!is_beyond, !is_in_reach] }
            };
            while let Some(giver) = givers.get(ready).filter(|giver| is_past(giver)[0]) {
                tree.set(ready, giver.number);
                ready += 1;
            }
            while expired < ready && is_past(&givers[expired])[1] {
                tree.set(expired, 0.0);
                expired += 1;
            }
            let nth = |leaf: usize| tree.amounts[leaf].0;
            taker.number = tree.sum(rule.fitting_amounts(
                self.side.opposite(),
                amount(taker),
                givers.len(),
                nth,
            ));
        }
    }
}

/// A segment tree of sums over the givers of one node, by rising amount.
#[derive(Default)]
struct Tree {
    /// The amount of each leaf, and its giver.
    amounts: Vec<(Key, usize)>,
    leaves: Vec<usize>,
    sums: Vec<f64>,
}

impl Tree {
    fn plant(&mut self, amounts: impl Iterator<Item = Key>) {
        self.amounts.clear();
        self.amounts.extend(amounts.zip(0..));
        self.amounts.sort_unstable();
        let len = self.amounts.len();
        self.leaves.resize(len, 0);
        (len..).zip(&self.amounts).for_each(|(leaf, &(_, giver))| self.leaves[giver] = leaf);
        self.sums.clear();
        self.sums.resize(2 * len, 0.0);
    }

    fn set(&mut self, giver: usize, number: f64) {
        let leaf = self.leaves[giver];
        self.sums[leaf] = number;
        for branch in above(leaf / 2) {
            self.sums[branch] = self.sums[2 * branch] + self.sums[2 * branch + 1];
        }
    }

    fn sum(&self, leaves: Range<usize>) -> f64 {
        let ends = [leaves.start, leaves.end].map(|leaf| self.leaves.len() + leaf);
        covering(ends).map(|branch| self.sums[branch]).sum()
    }
}
