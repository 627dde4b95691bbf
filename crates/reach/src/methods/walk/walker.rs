//! The search itself.

use std::ops::Range;

use uptrail_compile::{Csr, HalfEdge, NodeId, Rank};
use uptrail_io::machine::sys::prefetch;
use uptrail_io::{Result, Side};

use super::marks::{HopMarks, Marks};
use super::shortcuts::Shortcuts;
use crate::gaps::Turn;
use crate::methods::boxes::Boxes;
use crate::path::Path;
use crate::support::clamped;
use crate::view::View;

/// Walks from each origin. It asks only the rule, so it honours whatever a question needs.
pub(crate) struct Walk {
    /// The side that walks start from, as the caller sees it.
    pub(super) origins: Side,
    shortcuts: Shortcuts,
}

impl Walk {
    pub fn new(origins: Side) -> Self {
        Self { origins, shortcuts: Shortcuts::default() }
    }
}

/// A state that the walk has reached.
#[derive(Clone, Copy)]
pub(super) struct State {
    /// Where the edge has led, and at which rank.
    pub edge: HalfEdge,
    /// Where the CSR has the edge.
    place: u32,
    turn: Turn,
    /// The state before it, or [`NO_PARENT`] for the first edge of a path.
    parent: u32,
}

const NO_PARENT: u32 = u32::MAX;
/// How many states ahead their successors are prefetched.
const AHEAD: usize = 8;
/// How many states are expanded between reports of progress.
const STRIDE: usize = 1 << 16;

/// What a visitor wants done after a state.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Then {
    Continue,
    /// Do not go on from this state.
    Prune,
    Stop,
}

pub(super) struct Walker<'a> {
    view: &'a View<'a>,
    /// The side that paths start from.
    side: Side,
    pub csr: Csr<'a>,
    shortcuts: &'a Shortcuts,
    marks: Marks,
    /// In place of `marks`, when walks from several starts add up under a hop limit.
    hop_marks: Option<HopMarks>,
    /// Under ratios, what finds the edges for either to take.
    boxes: Option<Boxes<'a>>,
    /// Where paths may wait, the state at each node and turn that opens most. It dominates
    /// all others, which saves their searches in the run. Stored so that more is better.
    widest: Vec<[u32; 2]>,
    states: Vec<State>,
    /// The edges that the last step took, each as its place after those of the turns before.
    taken: Vec<usize>,
    fitting: Vec<usize>,
}

impl<'a> Walker<'a> {
    /// A walk in the graph's own orientation, whatever the view's.
    pub fn new(view: &'a View<'a>, walk: &'a Walk) -> Self {
        let side = walk.origins;
        let csr = view.context.graph.csr(side);
        Self {
            view,
            side,
            csr,
            boxes: view.rule.has_ratios().then(|| Boxes::new(view.rule, side, csr)),
            shortcuts: &walk.shortcuts,
            marks: Marks::new(2 * view.edges.len()),
            hop_marks: None,
            widest: vec![[0; 2]; if view.rule.lets_paths_wait() { view.nodes } else { 0 }],
            states: Vec::new(),
            taken: Vec::new(),
            fitting: Vec::new(),
        }
    }

    /// Where the edges are that a path from `origin` may start with.
    pub fn first_edges(&self, origin: NodeId, window: &Range<Rank>) -> Range<usize> {
        self.csr.between(origin, window.clone())
    }

    /// Forgets all that was reached. With `several_starts`, the next calls of [`Self::explore`]
    /// skip what an earlier one reached in no more hops.
    pub fn reset(&mut self, several_starts: bool) {
        self.marks.clear();
        self.boxes.iter_mut().for_each(Boxes::reset);
        self.hop_marks =
            (several_starts && self.view.rule.max_hops() < u32::MAX).then(HopMarks::default);
        for state in self.states.drain(..) {
            if !self.widest.is_empty() {
                let at = clamped(&self.widest, state.edge.node);
                self.widest[at] = [0; 2];
            }
        }
    }

    /// Walks from the edges at `starts` of the CSR, within `window`. `visit` sees the far end of
    /// each path that the question allows, shortest first.
    pub fn explore(
        &mut self,
        starts: impl IntoIterator<Item = Range<usize>>,
        window: &Range<Rank>,
        mut visit: impl FnMut(State) -> Then,
    ) -> Result<()> {
        let rule = self.view.rule;
        let mut expanded = self.states.len();
        for range in starts.into_iter().take_while(|_| rule.max_hops() > 0) {
            for &turn in rule.first_turns(self.side) {
                self.taken.clear();
                self.take(range.clone(), turn, 1);
                if self.visit_taken(turn, NO_PARENT, window, &mut visit) == Then::Stop {
                    return Ok(());
                }
            }
        }
        for hops in 2..=rule.max_hops() {
            let layer = expanded..self.states.len();
            expanded = layer.end;
            if layer.is_empty() || self.expand(layer, hops, window, &mut visit)? == Then::Stop {
                break;
            }
        }
        Ok(())
    }

    /// Takes the successors of the states in `layer`.
    fn expand(
        &mut self,
        layer: Range<usize>,
        hops: u32,
        window: &Range<Rank>,
        visit: &mut impl FnMut(State) -> Then,
    ) -> Result<Then> {
        let (rule, csr) = (self.view.rule, self.csr);
        let shortcuts = match self.side {
            Side::Source => self.shortcuts.after(layer.len(), self.view),
            Side::Target => None,
        };
        for index in layer {
            if index % STRIDE == 0 {
                self.view.context.progress.step(0)?;
            }
            let State { edge, place, turn, .. } = self.states[index];
            let next = match shortcuts {
                Some(table) => {
                    self.look_ahead(index, table);
                    rule.successors_near(csr, edge, table[place as usize] as usize, turn, window)
                }
                None => rule.successors(csr, edge, turn, window),
            };
            let turn = rule.next_turn(turn);
            self.take_fitting(next, place as usize, turn, hops);
            if self.visit_taken(turn, index as u32, window, visit) == Then::Stop {
                return Ok(Then::Stop);
            }
        }
        Ok(Then::Continue)
    }

    /// With shortcuts it is known ahead of time what a state will read, which a bisection is not.
    #[inline(always)]
    fn look_ahead(&self, index: usize, shortcuts: &[u32]) {
        if let Some(later) = self.states.get(index + 2 * AHEAD) {
            prefetch(shortcuts, later.place as usize);
            prefetch(self.csr.offsets, later.edge.node as usize);
        }
        if let Some(soon) = self.states.get(index + AHEAD) {
            prefetch(self.csr.edges, shortcuts[soon.place as usize] as usize);
        }
    }

    /// Takes those edges of `range` whose amounts fit that of the edge at `own`, and no others.
    #[inline]
    fn take_fitting(&mut self, range: Range<usize>, own: usize, turn: Turn, hops: u32) {
        self.taken.clear();
        let Some(boxes) = &mut self.boxes else { return self.take(range, turn, hops) };
        let layer = 2 * if self.hop_marks.is_some() { hops } else { 0 } + turn as u32;
        self.fitting.clear();
        boxes.find(range, own, layer, &mut self.fitting);
        for nth in 0..self.fitting.len() {
            let place = self.fitting[nth];
            self.take(place..place + 1, turn, hops);
        }
    }

    /// Takes the edges of `range` that have not been taken with this turn.
    #[inline]
    fn take(&mut self, range: Range<usize>, turn: Turn, hops: u32) {
        let base = turn as usize * self.csr.edges.len();
        let range = base + range.start..base + range.end;
        match &mut self.hop_marks {
            Some(marks) => marks.take(range, hops, &mut self.taken),
            None => self.marks.take(range, &mut self.taken),
        }
    }

    /// Makes states of the edges that were just taken.
    #[inline]
    fn visit_taken(
        &mut self,
        turn: Turn,
        parent: u32,
        window: &Range<Rank>,
        visit: &mut impl FnMut(State) -> Then,
    ) -> Then {
        let base = turn as usize * self.csr.edges.len();
        let is_path = self.view.rule.may_stop(self.side, turn);
        for nth in 0..self.taken.len() {
            // Those that open most first, so that they dominate the rest.
            let nth = if turn == Turn::Up { nth } else { self.taken.len() - 1 - nth };
            let place = self.taken[nth] - base;
            let Some(edge) = self.view.rule.arrival(self.csr, place, window) else { continue };
            let state = State { edge, place: place as u32, turn, parent };
            match if is_path { visit(state) } else { Then::Continue } {
                Then::Stop => return Then::Stop,
                Then::Continue
                    if self.view.rule.may_pass(state.edge.node) && self.opens_more(state) =>
                {
                    self.states.push(state)
                }
                _ => {}
            }
        }
        Then::Continue
    }

    #[inline]
    fn opens_more(&mut self, State { edge, turn, .. }: State) -> bool {
        if self.widest.is_empty() || self.hop_marks.is_some() {
            return true;
        }
        let width = if turn == Turn::Up { !edge.rank } else { edge.rank.wrapping_add(1) };
        let at = clamped(&self.widest, edge.node);
        let widest = &mut self.widest[at][turn as usize];
        std::mem::replace(widest, width.max(*widest)) < width
    }

    /// The path from `origin` that ends with `last`, in the graph's own orientation.
    pub fn path(&self, origin: NodeId, last: State) -> Path {
        let parent =
            |state: &State| (state.parent != NO_PARENT).then(|| self.states[state.parent as usize]);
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
