//! All nodes that some seeds reach, each with its best value, for one set of seeds after another.

use std::cmp::Ordering;
use std::ops::Range;

use uptrail_compile::{NodeId, Rank};
use uptrail_io::{Result, Side};

use super::state::{Sight, State, Then};
use super::walker::Walker;
use crate::support::{Pages, clamped};
use crate::view::View;

pub(crate) struct Reacher<'a> {
    walker: Walker<'a>,
    better: Ordering,
    /// For each node, one more than its place among those reached, or 0.
    places: Pages<u32>,
}

impl<'a> Reacher<'a> {
    pub fn new(view: &'a View<'a>, side: Side) -> Result<Self> {
        let mut walker = Walker::new(view, side)?;
        if view.rule.is_zigzag() {
            // The lowest peak is not the one that opens most.
            walker.sight = Sight::AllPaths;
        }
        let places = view.context.table(view.nodes)?;
        Ok(Self { walker, better: view.better_rank(side), places })
    }

    /// In the order of the nodes.
    pub fn reach(&mut self, seeds: &[NodeId], window: &Range<Rank>) -> Result<Vec<(NodeId, Rank)>> {
        let Self { walker, better, places } = self;
        let (places, mut best) = (&mut **places, Vec::<(NodeId, Rank)>::new());
        let outcome = walker.walk(seeds.iter().copied(), window, |State { edge, .. }| {
            let node = clamped(places, edge.node);
            match places[node].checked_sub(1).map(|place| &mut best[place as usize].1) {
                Some(known) if edge.rank.cmp(known) == *better => *known = edge.rank,
                Some(_) => {}
                None => {
                    best.push((node as NodeId, edge.rank));
                    places[node] = best.len() as u32;
                }
            }
            Then::Continue
        });
        best.iter().for_each(|&(node, _)| places[node as usize] = 0);
        best.sort_unstable();
        outcome.map(|()| best)
    }
}
