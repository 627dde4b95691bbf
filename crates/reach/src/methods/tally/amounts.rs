//! Sums of the paths that have arrived at a node, by the amount of their last edge.

use std::ops::Range;

use rayon::prelude::*;
use uptrail_compile::Edge;
use uptrail_io::Side;

use super::number::{Halt, Number, add};
use crate::support::{above, covering};
use crate::view::View;

/// For each node, a tree of sums over its incoming edges by rising amount. An arrival is taken out
/// by adding up its ancestors again, so nothing is ever subtracted.
pub(super) struct AmountSums<'a, N> {
    view: &'a View<'a>,
    /// The positions of each node's incoming edges, by rising amount.
    by_amount: Vec<u32>,
    /// Where `by_amount` has each position.
    places: Vec<u32>,
    /// The tree of a run is at twice its places.
    sums: Vec<N>,
}

impl<'a, N: Number> AmountSums<'a, N> {
    pub fn new(view: &'a View<'a>) -> Self {
        let incoming = view.context.graph.incoming();
        let mut by_amount = incoming.positions.to_vec();
        for node in 0..view.nodes as u32 {
            by_amount[incoming.range(node)].par_sort_by_cached_key(|&it| view.rule.amount(it));
        }
        let mut places = vec![0; by_amount.len()];
        for (place, &position) in (0..).zip(&by_amount) {
            if let Some(entry) = places.get_mut(position as usize) {
                *entry = place;
            }
        }
        Self { view, sums: vec![N::ZERO; 2 * by_amount.len()], by_amount, places }
    }

    pub fn clear(&mut self) {
        self.sums.fill(N::ZERO);
    }

    /// Says how many paths that may be extended end with the edge at `position`, which is in the
    /// incoming `run`.
    pub fn set(&mut self, run: Range<usize>, position: u32, count: N) -> Result<(), Halt> {
        let place = self.places[position as usize] as usize;
        // Only in a damaged index is it anywhere else.
        if !run.contains(&place) {
            return Ok(());
        }
        let tree = &mut self.sums[2 * run.start..2 * run.end];
        let leaf = run.len() + place - run.start;
        tree[leaf] = count;
        for branch in above(leaf / 2) {
            tree[branch] = add(tree[2 * branch], tree[2 * branch + 1])?;
        }
        Ok(())
    }

    /// The paths in the incoming `run` whose last amount may come before that of `edge`.
    pub fn before(&self, run: Range<usize>, edge: &Edge) -> Result<N, Halt> {
        let (rule, positions) = (self.view.rule, &self.by_amount[run.clone()]);
        let amount = |nth: usize| rule.amount(positions[nth]);
        let leaves =
            rule.fitting_amounts(Side::Target, rule.amount(edge.position), run.len(), amount);
        let tree = &self.sums[2 * run.start..2 * run.end];
        let branches = covering([leaves.start, leaves.end].map(|leaf| run.len() + leaf));
        branches.map(|branch| tree[branch]).try_fold(N::ZERO, add)
    }
}
