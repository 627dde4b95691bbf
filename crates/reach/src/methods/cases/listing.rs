//! Every allowed path that passes no node twice, though it may end where it began.
//!
//! The search is depth first, so its memory does not grow with the paths. It takes only edges in
//! the targets' cone, and of those the one that leaves least room first, so short paths come early.
//! One thread searches, which fixes the order of the paths. With the blocking of Johnson (1975), it
//! mostly costs the edges of the paths that it lists.

use std::ops::Range;

use uptrail_compile::{Csr, Edge, NodeId, Rank};
use uptrail_io::{Result, Side};

use super::cone::Cone;
use super::opening::OpenScan;
use super::trail::{Move, Trail};
use crate::gaps::Turn;
use crate::methods::walk::Walker;
use crate::need::{Needs, needs};
use crate::path::Path;
use crate::scan::Track;
use crate::support::Bits;
use crate::view::View;

/// A batch ends once its paths have so many edges, or so many have been tried for it.
const BATCH_EDGES: usize = 1 << 15;
const BATCH_TRIES: usize = 1 << 22;

/// A search takes the same edges over and over, so it remembers what follows so many of them.
/// It is a prime, since the slots of one turn are all even or all odd.
const REMEMBERED: usize = 8191;

/// An edge that has been taken, and those that may follow it.
#[derive(Clone)]
struct Taken {
    /// The step's slot, and the search in which it was taken.
    key: [usize; 2],
    edge: Edge,
    next: Range<usize>,
}

/// Which paths are listed.
#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    /// Where they start, in the order in which they are listed. Each node is here at most once.
    pub sources: &'a [NodeId],
    /// Where they end. `None` is any node.
    pub targets: Option<&'a [NodeId]>,
    /// Whether each must end where it began. The sources must then be among the targets.
    pub rings: bool,
    /// The fewest edges in a path.
    pub min_hops: u32,
    /// The most paths.
    pub limit: u64,
}

/// The edges that lead on to a target.
struct Goal<'a> {
    walker: Walker<'a>,
    /// As the walk has found them, and as the search looks them up.
    incoming: Cone<'a>,
    outgoing: Cone<'a>,
}

impl<'a> Goal<'a> {
    fn new(view: &'a View<'a>) -> Result<Self> {
        Ok(Self {
            walker: Walker::new(view, Side::Target)?,
            incoming: Cone::new(view, Side::Target)?,
            outgoing: Cone::new(view, Side::Source)?,
        })
    }

    /// Where there is only one aim, a scan of all edges is quicker than a walk of most.
    fn aim_once_at(&mut self, view: &View<'_>, targets: &[NodeId]) -> Result<()> {
        if !OpenScan::NEEDS.cover(view.rule.needs()) {
            return self.aim_at(targets);
        }
        let positions =
            OpenScan::cone(&Track::of_edges(view).exact(), Side::Target, Some(targets))?;
        self.outgoing.fill(&positions);
        Ok(())
    }

    fn aim_at(&mut self, targets: &[NodeId]) -> Result<()> {
        self.incoming.grow(&mut self.walker, targets.iter().copied())?;
        self.outgoing.mirror(&self.incoming)
    }
}

/// The paths in batches, of which some may be empty. It starts no work on other threads.
pub struct Listing<'a> {
    view: &'a View<'a>,
    csr: Csr<'a>,
    wanted: Wanted<'a>,
    targets: Option<Bits>,
    /// Absent if a path may end anywhere.
    goal: Option<Goal<'a>>,
    trail: Trail<'a>,
    /// The ranks that the trail's first edge leaves to it. Later starts are tried first, so this
    /// only closes in, and an edge that is dead stays so.
    window: Range<Rank>,
    remembered: Vec<Option<Taken>>,
    /// How many searches have begun. A source has one for each turn that may come first.
    searches: usize,
    listed: u64,
    is_cut_short: bool,
    has_ended: bool,
}

impl<'a> Listing<'a> {
    const HONOURS: Needs = needs! {
        yes: Zigzag, Ends, MinGap, MaxGap, MaxSpan, Filter, Ratio, HopLimit;
        no: OwnWindows, Path, FewestHops, ShortestSpan;
    };

    pub(crate) fn new(view: &'a View<'a>, wanted: Wanted<'a>) -> Result<Self> {
        Self::HONOURS.require(view.rule.needs(), "list")?;
        let has_goal = wanted.rings || wanted.targets.is_some();
        let mut goal = has_goal.then(|| Goal::new(view)).transpose()?;
        if let Some((goal, targets)) = goal.as_mut().zip(wanted.targets).filter(|_| !wanted.rings) {
            goal.aim_once_at(view, targets)?;
        }
        Ok(Self {
            view,
            csr: view.context.graph.outgoing(),
            wanted,
            targets: wanted.targets.map(|nodes| Bits::of(view.nodes, nodes.iter().copied())),
            goal,
            trail: Trail::new(view)?,
            window: view.window.clone(),
            remembered: vec![None; REMEMBERED.min(2 * view.edges.len())],
            searches: 0,
            listed: 0,
            is_cut_short: false,
            has_ended: view.rule.max_hops() < wanted.min_hops.max(1),
        })
    }

    /// Whether it has come to a path beyond the limit.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    fn next_batch(&mut self) -> Result<Vec<Path>> {
        let (mut paths, mut edges) = (Vec::new(), 0);
        for _ in 0..BATCH_TRIES {
            if self.has_ended || edges >= BATCH_EDGES {
                break;
            }
            let Some(mut path) = self.advance()? else { continue };
            self.view.lead_through_owners(&mut path);
            if self.listed == self.wanted.limit {
                (self.is_cut_short, self.has_ended) = (true, true);
                break;
            }
            self.listed += 1;
            edges += path.edges.len();
            paths.push(path);
        }
        self.view.context.progress.step(0)?;
        Ok(paths)
    }

    /// Tries one edge, goes back from a node, or starts the next search.
    #[inline]
    fn advance(&mut self) -> Result<Option<Path>> {
        let Some(frame) = self.trail.frames.last_mut() else { return self.start().map(|()| None) };
        if let Some(goal) = &self.goal {
            goal.outgoing.trim(&mut frame.untried, frame.turn);
        }
        // Those that leave least room lie at the far end of the turn after them.
        let next =
            if frame.turn == Turn::Up { frame.untried.next_back() } else { frame.untried.next() };
        match next.map(|place| Move { place, turn: frame.turn }) {
            Some(step) => Ok(self.try_edge(step)),
            None => self.trail.leave().map(|()| None),
        }
    }

    fn start(&mut self) -> Result<()> {
        let turns = self.view.rule.first_turns(Side::Source);
        let (nth_source, nth_turn) = (self.searches / turns.len(), self.searches % turns.len());
        let Some(&source) = self.wanted.sources.get(nth_source) else {
            self.has_ended = true;
            return Ok(());
        };
        self.searches += 1;
        if let Some(goal) = self.goal.as_mut().filter(|_| self.wanted.rings && nth_turn == 0) {
            goal.aim_at(&[source])?;
        }
        let first_edges = self.csr.between(source, self.view.window.clone());
        self.trail.enter(None, source, first_edges, turns[nth_turn]);
        Ok(())
    }

    /// Goes on by `step` if that may lead anywhere, and returns the path if it is wanted.
    #[inline]
    fn try_edge(&mut self, step: Move) -> Option<Path> {
        let (view, hops) = (self.view, self.trail.frames.len());
        let hops_on = match &self.goal {
            Some(goal) => goal.outgoing.hops(step.place, step.turn)?,
            None => 1,
        };
        if hops == 1 && view.rule.has_span() {
            let first = self.csr.edges[step.place].rank;
            self.window = view.rule.gaps.span_from(first, step.turn, &view.window);
        }
        let arrival = view.rule.arrival(self.csr, step.place, &self.window)?;
        if self.trail.is_dead(step) || !self.amount_fits(step.place) {
            return None;
        }
        let is_ring = match self.trail.run_into(arrival.node) {
            Some(0) => true,
            Some(_) => return None,
            None => false,
        };
        let last = &mut self.trail.frames[hops - 1];
        if hops - 1 + hops_on as usize > view.rule.max_hops() as usize {
            last.is_fruitful = true;
            return None;
        }
        let is_target = match &self.targets {
            _ if self.wanted.rings => is_ring,
            Some(targets) => targets.contains(arrival.node),
            None => true,
        };
        last.is_fruitful |= is_target;
        let from = last.node;
        let Taken { edge, next, .. } = self.take(from, step);
        let path = (is_target && self.is_listed(hops, step.turn))
            .then(|| Path { edges: [&self.trail.edges[..], &[edge]].concat() });
        let is_the_only_target = is_target && matches!(self.wanted.targets, Some([_]));
        if !is_ring && !is_the_only_target && view.rule.may_pass(arrival.node) {
            let is_at_limit = hops == view.rule.max_hops() as usize;
            let next = if is_at_limit { 0..0 } else { self.within_span(next) };
            let turn = view.rule.next_turn(step.turn);
            self.trail.enter(Some((step, edge)), arrival.node, next, turn);
            self.trail.frames[hops].is_fruitful = is_target || is_at_limit;
        }
        path
    }

    /// Those of `places`, which are in one run, that the trail's span allows.
    #[inline]
    fn within_span(&self, places: Range<usize>) -> Range<usize> {
        if !self.view.rule.has_span() {
            return places;
        }
        let run = &self.csr.edges[places.clone()];
        let first_from = |rank: Rank| places.start + run.partition_point(|edge| edge.rank < rank);
        first_from(self.window.start)..first_from(self.window.end)
    }

    /// Whether a path of so many `hops` is listed in the search in which `turn` follows it.
    fn is_listed(&self, hops: usize, turn: Turn) -> bool {
        // One edge is a zigzag whichever way that starts.
        let is_repeat = hops == 1 && turn != self.view.rule.first_turns(Side::Source)[0];
        hops >= self.wanted.min_hops as usize && !is_repeat
    }

    fn amount_fits(&self, place: usize) -> bool {
        let rule = self.view.rule;
        let Some(before) = self.trail.edges.last().filter(|_| rule.has_ratios()) else {
            return true;
        };
        let amount = rule.amount(self.csr.positions[place]);
        rule.amount_fit(Side::Source, rule.amount(before.position), amount).is_eq()
    }

    #[inline]
    fn take(&mut self, from: NodeId, step: Move) -> Taken {
        let (View { context, rule, window, .. }, csr) = (self.view, self.csr);
        let (key, index) = ([step.slot(), self.searches], step.slot() % self.remembered.len());
        let known = &mut self.remembered[index];
        known.take_if(|known| known.key != key);
        let look_up = || {
            let mut next = rule.successors(csr, csr.arrival(step.place), step.turn, window);
            if let Some(goal) = &self.goal {
                goal.outgoing.trim(&mut next, rule.next_turn(step.turn));
            }
            Taken { key, edge: context.graph.own_edge_of(Side::Source, from, step.place), next }
        };
        known.get_or_insert_with(look_up).clone()
    }
}

impl Iterator for Listing<'_> {
    type Item = Result<Vec<Path>>;

    fn next(&mut self) -> Option<Self::Item> {
        let batch = (!self.has_ended).then(|| self.next_batch())?;
        self.has_ended |= batch.is_err();
        Some(batch)
    }
}
