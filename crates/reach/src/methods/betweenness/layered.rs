//! The shares of one origin under any monotone rule. A walk finds the fewest hops with which each
//! edge can end a path. Counts are then carried from each such *layer* to the next, and shares back.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use foldhash::HashMap;
use uptrail_compile::{Csr, HalfEdge, NodeId};
use uptrail_io::{Result, Side};

use super::carry::{Carrier, End};
use super::shares::{Accumulator, GROUP, Passages, Sums, check_count};
use crate::methods::walk::{Sight, Then, Walker};
use crate::support::{Pages, Spill, clamped};

/// An edge that paths from the origin use.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Used {
    /// The paths of fewest hops that end with it, and what each of them is worth.
    count: f64,
    share: f64,
    /// Where it leads, and at which rank.
    arrival: HalfEdge,
    place: u32,
    hops: u32,
}

/// What is known of an owner.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Reached {
    /// The paths of fewest hops to it.
    count: f64,
    hops: f64,
}

pub(super) struct Layered<'a> {
    task: &'a Passages<'a>,
    csr: Csr<'a>,
    walker: Walker<'a>,
    /// By their hops.
    used: Spill<'a, Used>,
    /// The ends at which one layer meets the next.
    arrivals: Spill<'a, End>,
    departures: Spill<'a, End>,
    reached: Pages<Reached>,
}

impl<'a> Layered<'a> {
    pub fn new(task: &'a Passages<'a>) -> Result<Self> {
        let (view, context) = (task.view, task.view.context);
        let mut walker = Walker::new(view, Side::Source)?;
        walker.sight = Sight::AllStates;
        let (used, arrivals, departures) = (context.list(), context.list(), context.list());
        let reached = context.table(view.replicas.owners())?;
        Ok(Self { task, csr: walker.csr, walker, used, arrivals, departures, reached })
    }

    /// Fills `used`, and gives its layers.
    fn walk(&mut self, origin: NodeId) -> Result<Vec<Range<usize>>> {
        let (view, used, mut outcome) = (self.task.view, &mut self.used, Ok(()));
        used.clear();
        self.walker.walk(view.replicas.of(origin), &view.window, |state| {
            let (arrival, place, hops) = (state.edge, state.place, state.hops);
            outcome = used.push(Used { count: 1.0, share: 0.0, arrival, place, hops });
            if outcome.is_ok() { Then::Continue } else { Then::Stop }
        })?;
        let mut end = 0;
        let layer = |edges: &[Used]| {
            end += edges.len();
            end - edges.len()..end
        };
        outcome.map(|()| used.chunk_by(|a, b| a.hops == b.hops).map(layer).collect())
    }

    /// Lists the ends at which these `layers` meet: the arrivals with their counts, and the
    /// departures with their shares.
    fn list_ends(&mut self, [before, after]: &[Range<usize>; 2]) -> Result<()> {
        let (csr, rule) = (self.csr, self.task.view.rule);
        let position = |edge: &Used| csr.positions.get(edge.place as usize).copied().unwrap_or(0);
        self.arrivals.clear();
        for (index, edge) in (0..).zip(&self.used[before.clone()]) {
            let HalfEdge { node, rank } = edge.arrival;
            let end = End { number: edge.count, node, rank, position: position(edge), index };
            self.arrivals.push_if(rule.may_pass(node), end)?;
        }
        self.departures.clear();
        let mut run = (0, 0..0);
        for (index, edge) in (0..).zip(&self.used[after.clone()]) {
            let place = edge.place as usize;
            if !run.1.contains(&place) {
                run = (csr.owner(place), csr.range(csr.owner(place)));
            }
            let (node, rank) = (run.0, csr.edges[place].rank);
            self.departures.push(End {
                number: edge.share,
                node,
                rank,
                position: position(edge),
                index,
            })?;
        }
        Ok(())
    }

    /// Gives each path of fewest hops to a target its share of that pair.
    fn share_out(&mut self, origin: NodeId) -> Result<()> {
        let (task, reached) = (self.task, &mut *self.reached);
        let last = reached.len() as NodeId - 1;
        let owner_of = |edge: &Used| task.view.replicas.owner(edge.arrival.node).min(last);
        let mut most = 0.0_f64;
        for edge in self.used.iter() {
            let Reached { count, hops } = &mut reached[owner_of(edge) as usize];
            if *hops == 0.0 || *hops == f64::from(edge.hops) {
                (*count, *hops) = (*count + edge.count, edge.hops.into());
            }
        }
        for edge in self.used.iter_mut() {
            let owner = owner_of(edge);
            let Reached { count, hops } = reached[owner as usize];
            if owner != origin && hops == f64::from(edge.hops) && task.counts(owner, hops) {
                (edge.share, most) = (1.0 / count, most.max(count));
            }
        }
        self.used
            .iter()
            .for_each(|edge| reached[clamped(reached, owner_of(edge))] = Reached::zeroed());
        check_count(most)
    }

    /// Tells `credit` what the paths from `origin` are worth that go on from a node.
    fn accumulate(&mut self, origin: NodeId, mut credit: impl FnMut(NodeId, f64)) -> Result<()> {
        let (view, layers) = (self.task.view, self.walk(origin)?);
        let carrier = |side| Carrier { rule: view.rule, side };
        for meeting @ [_, after] in layers.array_windows() {
            self.list_ends(meeting)?;
            carrier(Side::Source).carry(&mut self.arrivals, &mut self.departures);
            for end in self.departures.iter() {
                self.used[after.start + end.index as usize].count = end.number;
            }
        }
        self.share_out(origin)?;
        for meeting @ [before, _] in layers.array_windows().rev() {
            self.list_ends(meeting)?;
            self.departures.retain(|end| end.number > 0.0);
            carrier(Side::Target).carry(&mut self.departures, &mut self.arrivals);
            for end in self.arrivals.iter().filter(|end| end.number > 0.0) {
                let edge = &mut self.used[before.start + end.index as usize];
                edge.share += end.number;
                credit(view.replicas.owner(end.node), edge.count * end.number);
            }
        }
        Ok(())
    }
}

impl Accumulator for Layered<'_> {
    fn shares(&mut self, origins: &[NodeId]) -> Result<Vec<(NodeId, Sums)>> {
        let mut credits = HashMap::<NodeId, [f64; GROUP]>::default();
        for (lane, &origin) in origins.iter().enumerate() {
            self.accumulate(origin, |owner, worth| {
                credits.entry(owner).or_default()[lane] += worth
            })?;
            self.task.view.context.progress.step(1)?;
        }
        Ok(credits.into_iter().map(|(owner, credit)| (owner, Sums::of(&credit))).collect())
    }
}
