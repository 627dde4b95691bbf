//! Finds a long path that stays among the busiest nodes: depth first, always to the busiest next.

use foldhash::HashSet;
use uptrail_compile::{Edge, HalfEdge, NodeId};
use uptrail_io::Side;

use crate::gaps::Turn;
use crate::view::View;

/// A mark is the number of an edge of the chain, counted from 1 at the marked side's far end.
pub(super) type Mark = u16;

/// Of the edges that may follow, the nearest so many are looked at, and the best few are tried.
const LOOKED_AT: usize = 256;
const TRIED: usize = 4;
/// After so many edges that got no further, the path is taken to have ended.
const PATIENCE: usize = 256;
/// A zigzag is this long. By then it is among the edges that reach each other, if it ever will be.
const ZIGZAG_EDGES: usize = 32;
/// The search may look at one edge in so many of the graph, or in any case at the second number.
const WORK_SHARES: usize = 2;
const LEAST_WORK: usize = 1 << 12;

/// An edge of the chain.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub edge: Edge,
    /// The turn after it.
    pub turn: Turn,
}

#[derive(Clone, Copy)]
struct Trial {
    from: NodeId,
    place: usize,
    arrival: HalfEdge,
    turn: Turn,
    parent: Option<usize>,
    hops: usize,
}

struct Chooser<'a> {
    view: &'a View<'a>,
    /// Those of the path that is being tried.
    trials: Vec<Trial>,
    seen: HashSet<(usize, bool)>,
    work_left: usize,
}

/// Some edges of one allowed path, in its order and in the graph's own orientation. The path starts
/// at `hub`, and there are never more edges than marks.
pub(super) fn find(view: &View<'_>, hub: NodeId) -> Vec<Member> {
    let work_left = (view.edges.len() / WORK_SHARES).max(LEAST_WORK);
    let mut chooser = Chooser { view, trials: Vec::new(), seen: HashSet::default(), work_left };
    let turn = view.rule.first_turns(Side::Source)[0];
    let csr = view.context.graph.outgoing();
    let (mut untried, mut longest, mut longest_length) = (view.window.clone(), Vec::new(), 0);
    while chooser.work_left > 0 {
        let mut starts = csr.between(hub, untried.clone());
        let Some(start) = (if turn == Turn::Up { starts.next() } else { starts.next_back() })
        else {
            break;
        };
        let mut reached = csr.edges[start].rank;
        if let Some((last, length)) = chooser.explore(hub, start, turn) {
            if length >= longest_length {
                (longest, longest_length) = (chooser.path_to(last), length);
            }
            reached =
                if view.rule.is_zigzag() { reached } else { chooser.trials[last].arrival.rank };
        }
        if view.rule.is_zigzag() && longest_length == ZIGZAG_EDGES {
            break;
        }
        let beyond = turn.stretch(reached, 1..u32::MAX);
        untried = untried.start.max(beyond.start)..untried.end.min(beyond.end);
    }
    longest
}

impl Chooser<'_> {
    /// The last trial of the longest path found from the edge at `start`, and its length.
    fn explore(&mut self, hub: NodeId, start: usize, turn: Turn) -> Option<(usize, usize)> {
        let (view, csr) = (self.view, self.view.context.graph.outgoing());
        self.work_left = self.work_left.saturating_sub(TRIED);
        let arrival = view.rule.arrival(csr, start, &view.window)?;
        self.trials = vec![Trial { from: hub, place: start, arrival, turn, parent: None, hops: 1 }];
        self.seen = HashSet::default();
        let length = |trial: &Trial| match view.rule.is_zigzag() {
            true => trial.hops,
            false => trial.arrival.rank.abs_diff(arrival.rank) as usize,
        };
        let (mut untried, mut best, mut patience) = (vec![0], 0, PATIENCE);
        while let Some(index) = untried.pop().filter(|_| patience > 0 && self.work_left > 0) {
            patience -= 1;
            if length(&self.trials[index]) > length(&self.trials[best]) {
                (best, patience) = (index, PATIENCE);
            }
            if view.rule.is_zigzag() && self.trials[best].hops == ZIGZAG_EDGES {
                break;
            }
            let first_new = self.trials.len();
            self.branch(index);
            untried.extend((first_new..self.trials.len()).rev());
        }
        Some((best, length(&self.trials[best])))
    }

    /// Adds the trials to be tried after one, best first.
    fn branch(&mut self, parent: usize) {
        let (view, csr) = (self.view, self.view.context.graph.outgoing());
        let Trial { arrival, turn, hops, .. } = self.trials[parent];
        if !view.rule.may_pass(arrival.node) {
            return;
        }
        let next = view.rule.successors(csr, arrival, turn, &view.window);
        let nearest = (0..next.len().min(LOOKED_AT))
            .map(|nth| if turn == Turn::Up { next.start + nth } else { next.end - 1 - nth });
        // A trial takes far more memory than a look, so it counts for as much as the longest.
        self.work_left = self.work_left.saturating_sub(LOOKED_AT);
        let usable = |place| Some((place, view.rule.arrival(csr, place, &view.window)?));
        let mut choices: Vec<_> = nearest.filter_map(usable).collect();
        // Nodes are numbered busiest first.
        if choices.len() > TRIED {
            choices.select_nth_unstable_by_key(TRIED, |(place, edge)| (edge.node, *place));
            choices.truncate(TRIED);
        }
        choices.sort_by_key(|(_, edge)| edge.node);
        let (from, turn, hops) = (arrival.node, view.rule.next_turn(turn), hops + 1);
        for (place, arrival) in choices {
            if self.seen.insert((place, turn == Turn::Up)) {
                self.trials.push(Trial { from, place, arrival, turn, parent: Some(parent), hops });
            }
        }
    }

    fn path_to(&self, last: usize) -> Vec<Member> {
        let (graph, last) = (self.view.context.graph, self.trials[last]);
        let member = |Trial { from, place, turn, .. }| Member {
            edge: graph.edge_of(Side::Source, from, place),
            turn,
        };
        let trials = std::iter::successors(Some(last), |trial| Some(self.trials[trial.parent?]));
        let mut path: Vec<_> =
            trials.step_by(last.hops.div_ceil(Mark::MAX.into())).map(member).collect();
        path.reverse();
        path
    }
}
