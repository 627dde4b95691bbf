//! Orders each tie (the edges of one value) so that one scan of it reaches the fixed point.
//!
//! Under a non-strict order, edges of equal value follow each other in any order, and repeating
//! the tie until nothing changes can take quadratic time. Instead the tie's strongly connected
//! components are put in topological order (Kosaraju). Each first gathers all it holds at one
//! root, along an in-tree, and then spreads it along all its edges, outward from there.
//!
//! Every walk within the tie then has a counterpart that is a subsequence of this *schedule*, so
//! the schedule read backward serves scans that go against the edges. It is at most twice as
//! long as the tie.

use foldhash::HashMap;
use rayon::prelude::*;
use uptrail_compile::{NodeId, Rank};

use crate::view::View;

const CHUNK: usize = 1 << 14;
const NONE: u32 = u32::MAX;

/// The schedules of the ties that need one. An edge is given by its offset in its tie.
pub(crate) struct Closures(HashMap<Rank, Box<[u32]>>);

impl Closures {
    pub fn new(view: &View<'_>) -> Self {
        let (ties, end) = (view.ties, view.window.end as usize);
        let ties_from = |first: usize| {
            let stop = end.min(first + CHUNK);
            let mut at = ties.next(first..stop, false);
            std::iter::from_fn(move || {
                let limit = end.min(stop + 1);
                let second = Some(ties.next(at + 1..limit, true)).filter(|&it| it < limit)?;
                at = ties.tie_end(second);
                Some(second - 1..at)
            })
        };
        let firsts = (view.window.start as usize..end).into_par_iter().step_by(CHUNK);
        let scheduled = |tie: std::ops::Range<usize>| {
            Some((tie.start as Rank, schedule(&view.edges[tie], view)?))
        };
        Self(firsts.flat_map_iter(ties_from).filter_map(scheduled).collect())
    }

    /// The schedule of the tie of `rank`, unless any order will do.
    #[inline]
    pub fn schedule(&self, rank: Rank) -> Option<&[u32]> {
        self.0.get(&rank).map(|offsets| &**offsets)
    }
}

/// A tie as a graph on its distinct sources.
struct Tie {
    /// Where each vertex's edges start. The tie is sorted by source.
    starts: Vec<u32>,
    /// The vertex that each edge leads to, if a path can go on from there.
    heads: Vec<u32>,
}

impl Tie {
    fn edges_of(&self, vertex: u32) -> std::ops::Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    /// The vertices in the order in which a depth-first search is done with them.
    fn finishing_order(&self) -> Vec<u32> {
        let vertices = self.starts.len() - 1;
        let (mut order, mut seen, mut stack) = (Vec::new(), vec![false; vertices], Vec::new());
        for root in 0..vertices as u32 {
            if !std::mem::replace(&mut seen[root as usize], true) {
                stack.push((root, self.edges_of(root)));
            }
            while let Some((vertex, edges)) = stack.last_mut() {
                match edges
                    .map(|edge| self.heads[edge])
                    .find(|&it| it != NONE && !seen[it as usize])
                {
                    Some(head) => {
                        seen[head as usize] = true;
                        stack.push((head, self.edges_of(head)));
                    }
                    None => {
                        order.push(*vertex);
                        stack.pop();
                    }
                }
            }
        }
        order
    }
}

/// The schedule of `edges`, which are sorted by source, unless none of them leads to another.
pub(super) fn schedule(edges: &[[NodeId; 2]], view: &View<'_>) -> Option<Box<[u32]>> {
    if edges.len() <= 8 && !edges.iter().any(|a| edges.iter().any(|b| a[1] == b[0])) {
        return None;
    }
    let is_first =
        |&index: &u32| index == 0 || edges[index as usize - 1][0] != edges[index as usize][0];
    let mut starts: Vec<u32> = (0..edges.len() as u32).filter(is_first).collect();
    let vertices: HashMap<NodeId, u32> =
        starts.iter().map(|&it| edges[it as usize][0]).zip(0..).collect();
    starts.push(edges.len() as u32);
    let head = |edge: &[NodeId; 2]| {
        vertices.get(&edge[1]).filter(|_| view.rule.may_pass(edge[1])).map_or(NONE, |it| *it)
    };
    let tie = Tie { starts, heads: edges.iter().map(head).collect() };

    // The edges into each vertex, as linked lists of (next, tail).
    let len = tie.starts.len() - 1;
    let (mut first_in, mut links) = (vec![NONE; len], vec![(NONE, NONE); edges.len()]);
    for tail in 0..len as u32 {
        for edge in tie.edges_of(tail).filter(|&edge| tie.heads[edge] != NONE) {
            links[edge] =
                (std::mem::replace(&mut first_in[tie.heads[edge] as usize], edge as u32), tail);
        }
    }

    let mut schedule = Vec::with_capacity(edges.len());
    let (mut roots, mut spread, mut queue) = (vec![NONE; len], vec![false; len], Vec::new());
    for root in tie.finishing_order().into_iter().rev() {
        if roots[root as usize] != NONE {
            continue;
        }
        let gathering = schedule.len();
        roots[root as usize] = root;
        queue.push(root);
        while let Some(vertex) = queue.pop() {
            let mut edge = first_in[vertex as usize];
            while let Some(&(next, tail)) = links.get(edge as usize) {
                if roots[tail as usize] == NONE {
                    roots[tail as usize] = root;
                    queue.push(tail);
                    schedule.push(edge);
                }
                edge = next;
            }
        }
        schedule[gathering..].reverse();

        spread[root as usize] = true;
        queue.push(root);
        while let Some(vertex) = queue.pop() {
            for edge in tie.edges_of(vertex) {
                let head = tie.heads[edge] as usize;
                schedule.push(edge as u32);
                if roots.get(head) == Some(&root) && !std::mem::replace(&mut spread[head], true) {
                    queue.push(head as u32);
                }
            }
        }
    }
    Some(schedule.into())
}
