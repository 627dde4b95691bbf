//! Counts the pairs (s, t), s ≠ t, that a path joins.
//!
//! After a sweep from 512 targets, the bits set at a node are the targets among them that it
//! reaches. So sweeping from all targets, and adding up popcounts, counts by source.

use bytemuck::Pod;
use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use crate::context::Context;
use crate::methods::sweep::{Lanes, Sizing, Sweeper, WithLanes};
use crate::methods::walk::{Then, Walker};
use crate::pass::{Closures, TieMode};
use crate::support::{Bits, Dispenser, FixedSide, clamped};
use crate::view::View;

/// For each node, how many others it reaches as a source, or is reached by as a target.
pub fn count_pairs(context: &Context<'_>, side: Side) -> Result<Vec<u32>> {
    let view = &View::new(context, &context.rule);
    let shares = if context.rule.question().needs().next().is_none() {
        by_sweeps(view, side)?
    } else {
        by_walks(view, side)?
    };
    let add = |total: Vec<u32>, share: Vec<u32>| {
        total.iter().zip(share).map(|(a, b)| a.wrapping_add(b)).collect()
    };
    Ok(shares.into_iter().fold(vec![0; view.nodes], add))
}

fn by_sweeps(view: &View<'_>, side: Side) -> Result<Vec<Vec<u32>>> {
    let side = view.orient_side(side).opposite();
    let has_edges = |&node: &NodeId| !view.csr[side].between(node, view.window.clone()).is_empty();
    let origins: Vec<NodeId> = (0..view.nodes as NodeId).filter(has_edges).collect();
    let sizing = Sizing::new(view, side, origins.len())?;
    let mut set = Bits::new(view.nodes);
    for &origin in &origins {
        set.insert(origin);
    }
    let origins = sizing.nearby(view, &set).unwrap_or(origins);
    view.context.progress.phase("sweep", Some(sizing.passes as u64));
    sizing.with_lanes(Popcount { view, sizing, origins: &origins, closures: &Closures::new(view) })
}

struct Popcount<'a> {
    view: &'a View<'a>,
    sizing: Sizing,
    origins: &'a [NodeId],
    closures: &'a Closures,
}

impl WithLanes for Popcount<'_> {
    type Output = Result<Vec<Vec<u32>>>;

    fn with<const W: usize, S: FixedSide>(self) -> Self::Output
    where
        Lanes<W>: Pod,
    {
        let (view, context) = (self.view, self.view.context);
        Dispenser::share(self.sizing.passes, self.sizing.workers, |dispenser| {
            let mut sweeper = Sweeper::<W, S>::new(view, TieMode::exact(view, self.closures));
            let mut counts = vec![0_u32; view.nodes];
            while let Some(origins) =
                dispenser.take().and_then(|pass| self.origins.chunks(64 * W).nth(pass))
            {
                sweeper.begin(view.window.clone());
                let avoided =
                    view.rule.avoided_nodes().filter(|&node| (node as usize) < view.nodes);
                avoided.for_each(|node| sweeper.watch(node));
                origins.iter().enumerate().for_each(|(lane, &origin)| sweeper.seed(origin, lane));
                sweeper.advance(if S::RISES { view.window.end } else { view.window.start });
                context.isa.dispatch(
                    #[inline(always)]
                    || {
                        sweeper.for_each_reached(
                            #[inline(always)]
                            |node, lanes| {
                                counts[node as usize] +=
                                    lanes.iter().map(|it| it.count_ones()).sum::<u32>()
                            },
                        );
                    },
                );
                for (lane, &origin) in origins.iter().enumerate() {
                    counts[origin as usize] -=
                        (sweeper.received(origin)[lane / 64] >> (lane % 64) & 1) as u32;
                }
                context.progress.step(1)?;
            }
            Ok(counts)
        })
    }
}

fn by_walks(view: &View<'_>, side: Side) -> Result<Vec<Vec<u32>>> {
    view.context.progress.phase("walk", Some(view.nodes as u64));
    Dispenser::share(view.nodes, Walker::most_at_once(view), |dispenser| {
        let (mut walk, mut counts) = (Walker::new(view, side), vec![0; view.nodes]);
        // One more than the last origin that reached each node.
        let mut reached_by = vec![0; view.nodes];
        while let Some(origin) = dispenser.take() {
            reached_by[origin] = origin + 1;
            walk.reset(false);
            walk.explore(
                [walk.csr.between(origin as NodeId, view.window.clone())],
                &view.window,
                |state| {
                    let at = clamped(&reached_by, state.edge.node);
                    counts[origin] +=
                        u32::from(std::mem::replace(&mut reached_by[at], origin + 1) != origin + 1);
                    Then::Continue
                },
            )?;
            view.context.progress.step(1)?;
        }
        Ok(counts)
    })
}
