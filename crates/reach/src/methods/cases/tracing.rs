//! Every edge on some allowed path between two sets of nodes.
//!
//! The rule speaks only of neighbouring edges. So a path up to an edge and a path on from it make
//! one path, provided that they agree on its kind and their hops stay within the limit.

use rayon::prelude::*;
use uptrail_compile::{LeveledGraph, NodeId, PlacedEdge};
use uptrail_io::{Result, Side};

use super::cone::Cone;
use crate::methods::walk::{Walk, Walker};
use crate::support::both;
use crate::view::View;

/// The nodes at which paths start, and those at which they end. `None` is any node.
pub type Between<'a> = [Option<&'a [NodeId]>; 2];

/// The positions of the edges in value order, ordered by value and then by row.
pub(crate) fn trace(view: &View<'_>, between: Between<'_>) -> Result<Vec<u32>> {
    view.context.progress.phase("trace", None);
    let [from_sources, from_targets] = both(|side| {
        let (walk, mut cone) = (Walk::new(side), Cone::new(view, side)?);
        let walker = &mut Walker::new(view, &walk)?;
        match between[side] {
            Some(nodes) => cone.grow(walker, nodes.iter().copied()),
            None => cone.grow(walker, 0..view.nodes as NodeId),
        }
        .map(|()| cone)
    });
    let cones = [from_sources?, from_targets?];
    let smaller = &cones[Side::with_less(cones.each_ref().map(Cone::len))];

    let mut positions = Vec::new();
    smaller.for_each(|PlacedEdge { edge, places }| {
        let hops_through = |&turn| {
            let before = cones[Side::Source].hops(places[Side::Source], turn)?;
            let after = cones[Side::Target].hops(places[Side::Target], turn)?;
            Some(u64::from(before) + u64::from(after) - 1)
        };
        let mut hops = smaller.kinds().iter().filter_map(hops_through);
        if hops.any(|hops| hops <= view.rule.max_hops().into()) {
            positions.push(edge.position);
        }
    })?;
    positions.par_sort_unstable();
    positions.dedup();
    order_ties_by_row(view.context.graph, &mut positions);
    Ok(positions)
}

fn order_ties_by_row(graph: &LeveledGraph, positions: &mut [u32]) {
    let (spans, values, rows) = (graph.spans(), graph.values(), graph.rows());
    let is_tie = |&a: &u32, &b: &u32| match spans.get(a as usize).zip(spans.get(b as usize)) {
        Some((a, b)) => a[Side::Source] == b[Side::Source],
        None => values.compare(a, b).is_eq(),
    };
    positions.par_chunk_by_mut(is_tie).for_each(|tie| tie.sort_by_key(|&it| rows[it as usize]));
}
