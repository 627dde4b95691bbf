//! The search itself.

use std::ops::Range;

use uptrail_compile::{Csr, NodeId, Rank};
use uptrail_io::{Result, Side};

use super::state::{Descent, NO_PARENT, Sight, State, Then};
use super::taken::{TakenByHops, TakenSet};
use crate::gaps::Turn;
use crate::methods::boxes::Boxes;
use crate::need::{Needs, needs};
use crate::path::Path;
use crate::support::{Pages, Spill, clamped, prefetch};
use crate::view::View;

/// Walks from each origin. It asks only the rule which edge may follow which.
pub(crate) struct Walk {
    /// The side that walks start from, as the caller sees it.
    pub origins: Side,
}

impl Walk {
    pub const NEEDS: Needs = needs! {
        yes: Zigzag, Ends, MinGap, MaxGap, MaxSpan, Filter, Ratio, HopLimit, OwnWindows, Path, FewestHops, ShortestSpan;
        no:;
    };
}

/// How many states ahead their successors are prefetched.
const AHEAD: usize = 8;
/// So many states are expanded together, so that the cache misses of their successors overlap.
const GROUP: usize = 64;
const MOST_UNVISITED: usize = 1 << 10;
/// How many states are expanded between reports of progress.
const STRIDE: usize = 1 << 16;

/// The edges that have been taken from one state, and are yet to be visited.
#[derive(Clone, Copy)]
struct Offspring {
    descent: Descent,
    /// Where they end in the list of all that are taken.
    end: usize,
}

pub(crate) struct Walker<'a> {
    view: &'a View<'a>,
    /// The side that paths start from.
    side: Side,
    pub csr: Csr<'a>,
    window: Range<Rank>,
    taken_set: TakenSet,
    /// In place of `taken_set`, when walks from several starts add up and hops matter.
    taken_by_hops: Option<TakenByHops<'a>>,
    /// Under ratios, what finds the edges for either to take.
    boxes: Option<Boxes<'a>>,
    /// Where paths may wait, the [width](Turn::width) of the best arrival at each
    /// [spot](View::spot).
    widest: Pages<u32>,
    pub sight: Sight,
    states: Spill<'a, State>,
    offspring: Vec<Offspring>,
    /// The edges that they took, each as its place after those of the turns before.
    taken: Spill<'a, usize>,
}

impl<'a> Walker<'a> {
    /// A walk in the graph's own orientation, whatever the view's.
    pub fn new(view: &'a View<'a>, side: Side) -> Result<Self> {
        Walk::NEEDS.require(view.rule.needs(), "walk")?;
        let context = view.context;
        let (csr, spots) =
            (context.graph.csr(side), view.nodes << u32::from(view.rule.is_zigzag()));
        Ok(Self {
            view,
            side,
            csr,
            window: view.window.clone(),
            boxes: view.rule.has_ratios().then(|| Boxes::new(view, side, csr)),
            taken_set: TakenSet::new(2 * view.edges.len(), |words| context.table(words))?,
            taken_by_hops: None,
            widest: context.table(if view.rule.lets_paths_wait() { spots } else { 0 })?,
            sight: Sight::BestPaths,
            states: context.list(),
            offspring: Vec::new(),
            taken: context.list(),
        })
    }

    /// Starts anew, and [explores](Self::explore) all paths from `origins` within `window`. Under a
    /// greatest span it goes [by starts](Self::walk_by_starts).
    pub fn walk(
        &mut self,
        origins: impl IntoIterator<Item = NodeId>,
        window: &Range<Rank>,
        mut visit: impl FnMut(State) -> Then,
    ) -> Result<()> {
        if self.view.rule.has_span() {
            return self.walk_by_starts(origins, window, false, |_, state| visit(state));
        }
        self.reset(window, false)?;
        let csr = self.csr;
        let starts = origins.into_iter().map(|origin| csr.between(origin, window.clone()));
        self.explore(self.view.rule.first_turns(self.side), starts, visit).map(drop)
    }

    /// The same for a monotone order, from one first value after another. `visit` also sees the
    /// rank of that value.
    ///
    /// The latest start goes first. It leaves the most time, so what it has reached needs no second
    /// visit, and all starts together cost one walk. If the walk `counts_hops`, or they are
    /// limited, a state is visited again whenever it is reached in fewer.
    pub fn walk_by_starts(
        &mut self,
        origins: impl IntoIterator<Item = NodeId>,
        window: &Range<Rank>,
        counts_hops: bool,
        mut visit: impl FnMut(Rank, State) -> Then,
    ) -> Result<()> {
        let (rule, csr) = (self.view.rule, self.csr);
        self.reset(window, counts_hops || rule.max_hops() < u32::MAX)?;
        let turn = rule.first_turns(self.side)[0];
        let mut starts = self.view.context.list::<[u32; 2]>();
        for place in origins.into_iter().flat_map(|origin| csr.between(origin, window.clone())) {
            starts.push([csr.edges[place].rank, place as u32])?;
        }
        starts.sort_unstable_by_key(|&[rank, place]| (turn.width(rank), place));
        for tie in starts.chunk_by(|a, b| a[0] == b[0]) {
            let first = tie[0][0];
            self.window = rule.gaps.span_from(first, turn, window);
            let places = tie.iter().map(|&[_, place]| place as usize..place as usize + 1);
            if self.explore(&[turn], places, |state| visit(first, state))? == Then::Stop {
                break;
            }
        }
        Ok(())
    }

    /// Forgets all that was reached. If it `retakes`, the next calls of [`Self::explore`] skip only
    /// what an earlier one reached in no more hops.
    pub fn reset(&mut self, window: &Range<Rank>, retakes: bool) -> Result<()> {
        self.window = window.clone();
        self.taken_set.clear();
        self.boxes.iter_mut().for_each(Boxes::reset);
        if !retakes {
            self.taken_by_hops = None;
        } else if let Some(set) = &mut self.taken_by_hops {
            set.clear();
        } else {
            self.taken_by_hops =
                Some(TakenByHops::new(2 * self.csr.edges.len(), self.view.context)?);
        }
        if !self.widest.is_empty() {
            for state in self.states.iter() {
                let spot = clamped(&self.widest, self.view.spot(state.edge.node, state.turn()));
                self.widest[spot] = 0;
            }
        }
        self.states.clear();
        Ok(())
    }

    /// Forgets the paths so far, but not what they have reached. It cannot be reset afterwards.
    pub fn forget_paths(&mut self) {
        self.states.clear();
    }

    /// Walks from the edges at `starts` of the CSR, each followed by one of `turns`. `visit` sees
    /// the states in its [`Sight`], those of the fewest hops first. Says whether it was stopped.
    pub fn explore(
        &mut self,
        turns: &[Turn],
        starts: impl IntoIterator<Item = Range<usize>>,
        mut visit: impl FnMut(State) -> Then,
    ) -> Result<Then> {
        let max_hops = self.view.rule.max_hops();
        let mut expanded = self.states.len();
        for range in starts.into_iter().take_while(|_| max_hops > 0) {
            for &turn in turns {
                let descent = Descent { parent: NO_PARENT, hops: 1, turn };
                self.take(range.clone(), None, turn, 1)?;
                self.offspring.push(Offspring { descent, end: self.taken.len() });
                if self.visit_taken(&mut visit)? == Then::Stop {
                    return Ok(Then::Stop);
                }
            }
        }
        for hops in 2..=max_hops {
            let layer = expanded..self.states.len();
            expanded = layer.end;
            if layer.is_empty() {
                break;
            }
            if self.expand(layer, hops, &mut visit)? == Then::Stop {
                return Ok(Then::Stop);
            }
        }
        Ok(Then::Continue)
    }

    /// Takes the successors of the states in `layer`.
    fn expand(
        &mut self,
        layer: Range<usize>,
        hops: u32,
        visit: &mut impl FnMut(State) -> Then,
    ) -> Result<Then> {
        let (rule, csr) = (self.view.rule, self.csr);
        for index in layer.clone() {
            if index % STRIDE == 0 {
                self.view.context.progress.step(0)?;
            }
            let state @ State { edge, place, .. } = self.states[index];
            let turn = state.turn();
            self.look_ahead(index);
            let next = rule.successors(csr, edge, turn, &self.window);
            let turn = rule.next_turn(turn);
            self.take(next, Some(place as usize), turn, hops)?;
            let descent = Descent { parent: index, hops, turn };
            self.offspring.push(Offspring { descent, end: self.taken.len() });
            let is_due = self.offspring.len() == GROUP
                || self.taken.len() > MOST_UNVISITED
                || index + 1 == layer.end;
            if is_due && self.visit_taken(visit)? == Then::Stop {
                return Ok(Then::Stop);
            }
        }
        Ok(Then::Continue)
    }

    /// Starts loading the runs that later states will bisect.
    #[inline(always)]
    fn look_ahead(&self, index: usize) {
        if let Some(later) = self.states.get(index + 2 * AHEAD) {
            prefetch(self.csr.offsets, later.edge.node as usize);
            self.view.rule.gaps.prefetch(later.edge.rank, later.turn());
        }
        if let Some(soon) = self.states.get(index + AHEAD) {
            let run = self.csr.range(soon.edge.node);
            prefetch(self.csr.edges, run.start);
            prefetch(self.csr.edges, run.start.midpoint(run.end));
        }
    }

    /// Takes the edges of `range` that have not been taken with this turn, and whose amounts fit
    /// that of the edge at the place `before`.
    #[inline]
    fn take(
        &mut self,
        range: Range<usize>,
        before: Option<usize>,
        turn: Turn,
        hops: u32,
    ) -> Result<()> {
        let base = turn as usize * self.csr.edges.len();
        let layer = 2 * if self.taken_by_hops.is_some() { hops } else { 0 } + turn as u32;
        let mut mark = |places: Range<usize>| {
            let positions = base + places.start..base + places.end;
            match &mut self.taken_by_hops {
                Some(set) => set.take(positions, hops, &mut self.taken),
                None => self.taken_set.take(positions, &mut self.taken),
            }
        };
        let Some((boxes, before)) = self.boxes.as_mut().zip(before) else { return mark(range) };
        let mut outcome = Ok(());
        boxes.find(range, self.view.rule.amount(self.csr.positions[before]), layer, |place| {
            if outcome.is_ok() {
                outcome = mark(place..place + 1);
            }
        });
        outcome
    }

    /// Makes states of the edges that were just taken.
    #[inline]
    fn visit_taken(&mut self, visit: &mut impl FnMut(State) -> Then) -> Result<Then> {
        let (rule, csr) = (self.view.rule, self.csr);
        let place_of = |taken: usize| taken.checked_sub(csr.edges.len()).unwrap_or(taken);
        // Widths know nothing of the hops of an earlier start.
        let widest = if self.taken_by_hops.is_some() { &mut [] } else { &mut *self.widest };
        let (taken, mut start, mut then) = (&*self.taken, 0, Then::Continue);
        'offspring: for Offspring { descent, end } in self.offspring.drain(..) {
            let turn = descent.turn;
            let is_seen = self.sight == Sight::AllStates || rule.may_stop(self.side, turn);
            for nth in 0..end - start {
                if let Some(&later) = taken.get(start + nth + 2 * AHEAD) {
                    prefetch(
                        widest,
                        self.view.spot(csr.edges[place_of(later)].node, turn) as usize,
                    );
                }
                // Those that open most first, so that they dominate the rest.
                let place =
                    place_of(taken[if turn == Turn::Up { start + nth } else { end - 1 - nth }]);
                let Some(edge) = rule.arrival(csr, place, &self.window) else { continue };
                let (width, known) = (
                    turn.width(edge.rank),
                    widest.get_mut(self.view.spot(edge.node, turn) as usize),
                );
                let is_wider = known.as_ref().is_none_or(|known| width > **known);
                if !is_wider && self.sight == Sight::BestPaths {
                    continue;
                }
                let state = descent.state(edge, place);
                then = if is_seen { visit(state) } else { Then::Continue };
                if then == Then::Stop {
                    break 'offspring;
                }
                if then == Then::Continue && is_wider && rule.may_pass(edge.node) {
                    known.into_iter().for_each(|known| *known = width);
                    self.states.push(state)?;
                }
            }
            start = end;
        }
        self.taken.clear();
        Ok(then)
    }

    /// The path from `origin` that ends with `last`, in the graph's own orientation.
    pub fn path(&self, origin: NodeId, last: State) -> Path {
        let parent = |state: &State| Some(self.states[state.parent()?]);
        let edge = |state: State| {
            let node = parent(&state).map_or(origin, |parent| parent.edge.node);
            self.view.context.graph.edge_of(self.side, node, state.place as usize)
        };
        let mut edges: Vec<_> = std::iter::successors(Some(last), parent).map(edge).collect();
        if self.side == Side::Source {
            edges.reverse();
        }
        Path { edges }
    }
}
