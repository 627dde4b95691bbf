//! A cone by one pass over the edges, where values go one way and only a greatest gap limits them.
//!
//! An origin is always open. Another node is open from an arrival until the gap has passed, and the
//! cone is the edges that leave open nodes.

use uptrail_compile::{NodeId, Rank};
use uptrail_io::machine::memory::Pages;
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use crate::gaps::Turn;
use crate::methods::method::Method;
use crate::methods::tasks::Reached;
use crate::need::{Needs, needs};
use crate::scan::{Closures, Flow, Pass, TieMode};
use crate::support::{BitSlice, FixedSide, FromSource, FromTarget, clamped};
use crate::view::View;

/// How many edges ahead their nodes are prefetched.
const AHEAD: usize = 32;

pub(crate) struct OpenScan;

impl OpenScan {
    pub(super) const NEEDS: Needs = needs! {
        yes: MaxGap;
        no: Zigzag, Ends, MinGap, AmountRange, Ratio, HopLimit, OwnWindows, Path, ShortestSpan;
    };

    /// A bit for each position in value order: whether paths use that edge from `origins`, or from
    /// any node. They are at this `side` as the caller sees it.
    pub(super) fn cone(
        view: &View<'_>,
        closures: &Closures,
        side: Side,
        origins: Option<&[NodeId]>,
    ) -> Result<Pages<u64>> {
        let side = view.orient_side(side);
        let mut deadlines = view.context.array(view.nodes, 8)?;
        match origins {
            Some(nodes) => nodes.iter().for_each(|&node| deadlines[node as usize] = u32::MAX),
            None => deadlines.fill(u32::MAX),
        }
        let mut bits = view.context.array(view.edges.len().div_ceil(64), 8)?;
        let (mode, turn) = (TieMode::exact(view, closures), Turn::away_from(side));
        let flow = Opening { view, turn, deadlines: &mut deadlines };
        match side {
            Side::Source => mark::<FromSource>(Pass::new(view, mode), flow, &mut bits),
            Side::Target => mark::<FromTarget>(Pass::new(view, mode), flow, &mut bits),
        }
        view.context.progress.step(0).map(|()| bits)
    }
}

fn mark<S: FixedSide>(mut pass: Pass<'_, bool, S>, mut flow: Opening<'_>, bits: &mut [u64]) {
    let view = flow.view;
    for tie in view.ties_in_order(Turn::away_from(S::SIDE)) {
        let rank = tie.start as Rank;
        let ahead = if S::RISES { tie.start + AHEAD } else { tie.start.wrapping_sub(AHEAD) };
        view.edges.get(ahead).into_iter().flatten().for_each(|&node| flow.prefetch(node));
        if tie.len() == 1 {
            let (from, to) = pass.ends(tie.start);
            let is_open = flow.load(from, rank);
            bits[tie.start / 64] |= u64::from(is_open) << (tie.start % 64);
            flow.deliver(to, is_open, rank);
            continue;
        }
        // A tie opens nodes for its own edges only if equal values may follow each other.
        if view.rule.allows_ties() {
            pass.tied(tie.clone(), &mut flow);
        }
        for position in tie.clone() {
            bits[position / 64] |=
                u64::from(flow.load(pass.ends(position).0, rank)) << (position % 64);
        }
        if !view.rule.allows_ties() {
            pass.tied(tie, &mut flow);
        }
    }
}

struct Opening<'a> {
    view: &'a View<'a>,
    turn: Turn,
    /// For each node, how many ranks the pass may have crossed before it closes.
    deadlines: &'a mut [u32],
}

impl Opening<'_> {
    #[inline(always)]
    fn crossed(&self, rank: Rank) -> u32 {
        if self.turn == Turn::Up { rank } else { (self.view.ranks as Rank - 1).wrapping_sub(rank) }
    }
}

impl Flow for Opening<'_> {
    type Cargo = bool;

    #[inline(always)]
    fn load(&self, from: NodeId, rank: Rank) -> bool {
        self.crossed(rank) < self.deadlines[clamped(self.deadlines, from)]
    }

    #[inline(always)]
    fn deliver(&mut self, to: NodeId, is_open: bool, rank: Rank) {
        let rule = self.view.rule;
        let until = self.crossed(rank).saturating_add(rule.gaps.not_too_far(rank, self.turn));
        let deadline = &mut self.deadlines[clamped(self.deadlines, to)];
        *deadline = (*deadline).max(until * u32::from(is_open & rule.may_pass(to)));
    }

    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch(self.deadlines, node as usize);
    }
}

impl Method<Reached<'_>> for OpenScan {
    const NAME: &'static str = "reach";
    const HONOURS: Needs = Self::NEEDS;

    fn settle(&mut self, task: &mut Reached<'_>) -> Result<()> {
        let Reached { view, side, ref seeds, .. } = *task;
        let cone = Self::cone(view, &Closures::new(view), side, Some(seeds))?;
        let better = view.better_rank(side);
        let mut best: Vec<Option<Rank>> = vec![None; view.nodes];
        for edge in view.context.graph.edges_at(view.positions()) {
            let (far, rank) = (clamped(&best, edge.ends[side.opposite()]), edge.ranks[side]);
            if BitSlice(&cone).contains(edge.position)
                && best[far].is_none_or(|old| rank.cmp(&old) == better)
            {
                best[far] = Some(rank);
            }
        }
        task.best = (0..).zip(best).filter_map(|(node, rank)| Some((node, rank?))).collect();
        Ok(())
    }
}
