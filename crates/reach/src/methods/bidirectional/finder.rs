//! Best paths, from any way of finding a path of the fewest edges within a window.
//!
//! The earliest path, or the latest to start, is found by narrowing the window at that end for as
//! long as there is still a path. The shortest span is found by sliding a window that is just too
//! short for the best path so far.

use std::ops::Range;

use uptrail_compile::{HalfEdge, NodeId, Rank, gallop};
use uptrail_io::Side;

use super::depth::{NEVER, depth_of, ranks_of};
use super::route::Route;
use crate::path::Best;
use crate::view::View;

/// A search has used up its work or its memory.
pub(super) struct GaveUp;

/// What searches have done, and may do.
pub(super) struct Effort {
    /// Nodes and edges visited, over all searches.
    pub work: usize,
    /// Past this they give up.
    pub budget: usize,
    /// The most that one search may hold.
    pub most_visits: usize,
}

impl Effort {
    /// Whether a search may go on that is about to hold so many `visits`.
    pub fn allow(&self, visits: usize) -> Result<(), GaveUp> {
        if self.work > self.budget || visits > self.most_visits { Err(GaveUp) } else { Ok(()) }
    }
}

pub(super) type Found = Result<Option<Route>, GaveUp>;

pub(super) trait Finder {
    /// A shortest path within `window` and the hop limit, as the view sees it.
    fn find(&mut self, ends: [NodeId; 2], window: &Range<Rank>, effort: &mut Effort) -> Found;
}

/// One pair, and the means to find its paths.
pub(super) struct Quest<'a, F> {
    pub view: &'a View<'a>,
    pub finder: &'a mut F,
    pub effort: &'a mut Effort,
    pub ends: [NodeId; 2],
    pub window: &'a Range<Rank>,
}

impl<F: Finder> Quest<'_, F> {
    pub fn best_route(&mut self, best: Option<Best>) -> Found {
        let Some(route) = self.finder.find(self.ends, self.window, self.effort)? else {
            return Ok(None);
        };
        match best.and_then(Best::deciding_side) {
            Some(side) => self.deepen(self.view.orient_side(side), route).map(Some),
            None if best == Some(Best::ShortestSpan) => self.shorten(route).map(Some),
            None => Ok(Some(route)),
        }
    }

    /// The edges of the pair's end at `side` that have these `ranks`.
    fn edges_at(&self, side: Side, ranks: Range<Rank>) -> &[HalfEdge] {
        let csr = self.view.csr[side];
        &csr.edges[csr.between(self.ends[side], ranks)]
    }

    /// A route whose edge at `side` is as deep in the window as any, found by bisecting that end's
    /// edges.
    fn deepen(&mut self, side: Side, mut route: Route) -> Result<Route, GaveUp> {
        let (view, window) = (self.view, self.window);
        let depth_at_end = |route: &Route| depth_of(side, window, route.rank_at(view, side));
        let mut untried = depth_at_end(&route).saturating_add(1)..NEVER;
        loop {
            let edges = self.edges_at(side, ranks_of(side, window, untried.clone()));
            let middle = edges.get(edges.len() / 2).map(|edge| depth_of(side, window, edge.rank));
            let Some(depth) = middle.filter(|depth| untried.contains(depth)) else {
                return Ok(route);
            };
            match self.finder.find(self.ends, &ranks_of(side, window, depth..NEVER), self.effort)? {
                Some(better) if depth_at_end(&better) >= depth => {
                    untried.start = depth_at_end(&better).saturating_add(1);
                    route = better;
                }
                _ => untried.end = depth,
            }
        }
    }

    /// A route whose span is as short as any. Each edge of the source is tried as the first, with
    /// the last edge of the target that would make the span shorter.
    fn shorten(&mut self, mut route: Route) -> Result<Route, GaveUp> {
        let (view, values) = (self.view, self.view.context.graph.values());
        let span_of = |route: &Route| {
            values.distance(route.rank_at(view, Side::Source), route.rank_at(view, Side::Target))
        };
        let mut span = span_of(&route);
        // No shorter route starts below the first, or ends below the second.
        let (mut least_first, mut least_last) = (self.window.start, self.window.start);
        loop {
            let lasts = self.edges_at(Side::Target, least_last..self.window.end);
            let firsts = self.edges_at(Side::Source, least_first..self.window.end);
            let Some(next_last) = lasts.first() else { return Ok(route) };
            let is_near =
                |first: Rank, last: Rank| last < first || values.distance(first, last) < span;
            let too_early = gallop(firsts.len(), |nth| !is_near(firsts[nth].rank, next_last.rank));
            let Some(first) = firsts.get(too_early).map(|edge| edge.rank) else { return Ok(route) };
            let near = gallop(lasts.len(), |nth| is_near(first, lasts[nth].rank));
            let past_last = lasts[near.max(1) - 1].rank.saturating_add(1);

            match self.finder.find(self.ends, &(first..past_last.max(first)), self.effort)? {
                Some(shorter) if span_of(&shorter) < span => {
                    span = span_of(&shorter);
                    route = shorter;
                }
                // Only a damaged index has ranks out of order.
                _ if past_last <= least_last => return Ok(route),
                _ => least_last = past_last,
            }
            least_first = first;
        }
    }
}
