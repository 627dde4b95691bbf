//! The usable edges of all slices as one stream, in the order in which a scan from one side comes to
//! them. Their nodes and values mean the same in every slice.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use uptrail_compile::slices::{Id, Register};
use uptrail_compile::{Edge, Rank, Values};
use uptrail_io::machine::spool::{Spool, Stored};
use uptrail_io::value::Key;
use uptrail_io::{Name, Result, Side};

use super::course::Course;
use crate::ask::view_of;
use crate::context::Context;
use crate::gaps::Turn;
use crate::need::Need;
use crate::scan::Cell;
use crate::support::{chunks, prefetch};
use crate::view::View;

/// The edges that are shown together, so that they stay in the cache.
const STRETCH: usize = 1 << 13;
/// How many edges ahead their stops are prefetched.
const AHEAD: usize = 32;
/// The cell of a node that no path may go on from.
pub(super) const NO_CELL: Cell = Cell::MAX;

/// A value. It rises as the scan goes on, so if that is downward its bits are inverted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Moment {
    pub key: Key,
    /// If values have further parts, its rank in its slice. Values of one key share a slice.
    pub rank: Rank,
}

/// A node, and the place where paths wait there: one for each label, if they keep to one.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Stop {
    pub id: Id,
    pub cell: Cell,
}

/// An edge, as the scan crosses it.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub from: Stop,
    pub to: Stop,
    pub departure: Moment,
    pub arrival: Moment,
}

/// All that it takes to make the stream.
pub(super) struct Itinerary<'a> {
    pub course: Course<'a>,
    /// The side of paths that the scan comes from, as the caller sees it.
    origins: Side,
    pub rises: bool,
    /// What all ids and cells are below.
    pub ids: usize,
    pub cells: usize,
    /// Roughly the most edges that lie within the greatest gap of each other.
    pub edges_in_a_gap: usize,
    /// Those of the nodes of each slice.
    stops: Vec<Stored<Stop>>,
    /// Going down, an edge is come to at its end. These end past their own slice. They are in order.
    overhanging: Vec<Leg>,
}

impl<'a> Itinerary<'a> {
    /// It reads the names of all slices.
    pub fn new(course: Course<'a>, origins: Side, register: &mut Register<'_>) -> Result<Self> {
        let Course { outline, .. } = course;
        outline.progress.phase("number nodes", None);
        let rises = outline.rule.question().rises_from(origins);
        let (stops, overhanging) = Default::default();
        let mut this = Self {
            course,
            origins,
            rises,
            ids: 0,
            cells: 0,
            edges_in_a_gap: 0,
            stops,
            overhanging,
        };
        let (spool, mut replicas) =
            (Spool::new(outline.memory / 16, &outline.temp_dir), course.register());
        for nth in 0..course.len() {
            let stops = course.with(nth, |context| {
                let (view, stops) =
                    (view_of(context)?, stops_of(context, register, &mut replicas)?);
                this.edges_in_a_gap = this.edges_in_a_gap.max(edges_in_a_gap(&view));
                if this.goes_by_ends() {
                    let past =
                        this.legs(&view, &stops, view.positions(), |edge| overhangs(&view, edge));
                    this.overhanging.extend(past);
                }
                Ok(stops)
            })?;
            this.stops.push(spool.store(stops)?);
        }
        this.overhanging.sort_unstable_by_key(|leg| leg.departure);
        this.ids = register.len();
        this.cells = if outline.rule.question().same_label { replicas.len() } else { this.ids };
        Ok(this)
    }

    fn goes_by_ends(&self) -> bool {
        !self.rises && self.course.outline.rule.needs().has(Need::Ends)
    }

    /// Between a key and that of its moment.
    #[inline(always)]
    pub fn mirror(&self, key: Key) -> Key {
        if self.rises { key } else { !key }
    }

    /// The keys of the moments at which the scan enters a `window`, and leaves it.
    pub fn passage(&self, [min, max]: [Key; 2]) -> [Key; 2] {
        if self.rises { [min, max] } else { [!max, !min] }
    }

    /// The key and the rank that a `moment` was made of.
    pub fn value_of(&self, moment: Moment) -> (Key, Rank) {
        (self.mirror(moment.key), if self.rises { moment.rank } else { !moment.rank })
    }

    #[inline(always)]
    fn moment(&self, values: &Values<'_>, has_parts: bool, rank: Rank) -> Moment {
        let own = if has_parts { rank } else { 0 };
        Moment { key: self.mirror(values.key(rank)), rank: if self.rises { own } else { !own } }
    }

    /// The usable edges at some `positions` that are wanted, in value order.
    fn legs(
        &self,
        view: &View<'_>,
        stops: &[Stop],
        positions: Range<usize>,
        is_wanted: impl Fn(&Edge) -> bool,
    ) -> Vec<Leg> {
        let (graph, near, far) = (view.context.graph, self.origins, self.origins.opposite());
        let (values, has_parts) = (graph.values(), graph.values().have_parts());
        let mut legs = Vec::with_capacity(positions.len().min(STRETCH));
        for edge @ Edge { ends, ranks, position } in graph.edges_at(positions) {
            for &node in view.edges.get(position as usize + AHEAD).into_iter().flatten() {
                prefetch(stops, node as usize);
            }
            // Only a damaged index names a node that has no stop.
            if let [Some(&from), Some(&to)] = [near, far].map(|side| stops.get(ends[side] as usize))
                && view.admits(&edge)
                && is_wanted(&edge)
            {
                let [departure, arrival] =
                    [near, far].map(|side| self.moment(&values, has_parts, ranks[side]));
                legs.push(Leg { from, to, departure, arrival });
            }
        }
        legs
    }

    /// Shows `cross` all legs by their departure, in stretches that cut no tie.
    pub fn travel(&self, mut cross: impl FnMut(&[Leg]) -> Result<()>) -> Result<()> {
        let (slices, mut overhanging) = (self.course.len(), &self.overhanging[..]);
        let has_ties = !self.course.outline.rule.gaps.is_strict();
        let mut show = |legs: &mut [Leg]| {
            if legs.is_empty() {
                return Ok(());
            }
            if has_ties {
                // So that those which leave a cell can be found, if a path goes on within the tie.
                legs.sort_by_key(|leg| (leg.departure, leg.from.cell));
            }
            cross(legs)
        };
        for nth in (0..slices).map(|step| if self.rises { step } else { slices - 1 - step }) {
            let stops = self.stops[nth].load()?;
            self.course.with(nth, |context| {
                let view = &view_of(context)?;
                if !self.goes_by_ends() {
                    return self.show_by_values(view, &stops, &mut show);
                }
                let lowest = self.moment(&context.graph.values(), false, 0);
                let due = overhanging.partition_point(|leg| leg.departure <= lowest);
                let mut legs =
                    self.legs(view, &stops, view.positions(), |edge| !overhangs(view, edge));
                legs.extend(overhanging.split_off(..due).unwrap_or_default());
                legs.sort_unstable_by_key(|leg| leg.departure);
                show(&mut legs)
            })?;
        }
        Ok(())
    }

    fn show_by_values(
        &self,
        view: &View<'_>,
        stops: &[Stop],
        show: &mut impl FnMut(&mut [Leg]) -> Result<()>,
    ) -> Result<()> {
        let mut stretches: Vec<_> = chunks(view.positions(), STRETCH).collect();
        if !self.rises {
            stretches.reverse();
        }
        let mut held: Vec<Leg> = Vec::new();
        for some in stretches.chunks(rayon::current_num_threads()) {
            let legs_at =
                |positions: &Range<usize>| self.legs(view, stops, positions.clone(), |_| true);
            for mut legs in some.par_iter().map(legs_at).collect::<Vec<_>>() {
                if !self.rises {
                    legs.reverse();
                }
                // The tie that is held may go on in these legs, and their last in the next ones.
                let Some(last) = legs.last().map(|leg| leg.departure) else { continue };
                let tie = held.last().map(|leg| leg.departure);
                let start = legs.partition_point(|leg| Some(leg.departure) == tie);
                held.extend(&legs[..start]);
                if start < legs.len() {
                    let end = legs.partition_point(|leg| leg.departure < last);
                    show(&mut held)?;
                    show(&mut legs[start..end])?;
                    held.clear();
                    held.extend(&legs[end..]);
                }
            }
        }
        show(&mut held)
    }
}

/// As in the middle of a slice. If the gap is as wide as half of it, there is no telling.
fn edges_in_a_gap(view: &View<'_>) -> usize {
    let within = view.rule.gaps.not_too_far(view.ranks as Rank / 2, Turn::Down) as usize;
    if within < view.ranks / 2 { within } else { usize::MAX }
}

/// Whether `edge` ends after the last value of its slice.
fn overhangs(view: &View<'_>, edge: &Edge) -> bool {
    view.context
        .graph
        .spans()
        .last()
        .is_some_and(|last| edge.ranks[Side::Target] > last[Side::Source])
}

/// Those of the nodes that the methods work on. If paths keep to one label, `replicas` numbers the cells.
fn stops_of(
    context: &Context<'_>,
    register: &mut Register<'_>,
    replicas: &mut Register<'_>,
) -> Result<Vec<Stop>> {
    let (ids, own) = (register.enter_nodes(context.whole)?, context.graph.replicas());
    let mut stops = Vec::with_capacity(context.graph.nodes());
    let (labels, mut name) = (context.whole.labels().filter(|_| own.are_split()), Vec::new());
    for (node, id) in (0..).zip(ids) {
        let Some(labels) = labels else {
            stops.push(Stop { id, cell: id });
            continue;
        };
        for &label in own.labels(own.of(node)) {
            name.clear();
            name.extend(id.to_le_bytes().iter().chain(labels.text(label)));
            stops.push(Stop { id, cell: replicas.enter(Name::Text(&name))? });
        }
    }
    let avoided = (0..).zip(&mut stops).filter(|&(node, _)| !context.rule.may_pass(node));
    avoided.for_each(|(_, stop)| stop.cell = NO_CELL);
    Ok(stops)
}
