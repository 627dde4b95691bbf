//! For each of many origins, the list of nodes that it has reached by some border.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use pulp::Simd;
use rayon::prelude::*;
use uptrail_compile::slices::{Id, Register};
use uptrail_compile::{NO_NODE, NodeId};
use uptrail_io::{Result, Side};

use crate::ask::view_of;
use crate::context::Context;
use crate::methods::{Then, Walker};
use crate::rule::Rule;
use crate::scan::{Crossing, Label, Scan, Track};
use crate::support::{Bits, Pages, Pool};
use crate::view::View;

/// The lists that a thread takes at a time.
const CHUNK: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub id: Id,
    /// How many slices it takes to come there, or [`Self::AVOIDED`].
    pub slices: u32,
}

impl Entry {
    /// For a node that no path may go on from.
    const AVOIDED: u32 = u32::MAX;
}

/// Why a list does not go on into the next slice.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Halt {
    /// A path would come to the hub there.
    AtHub,
    TooLong,
}

pub(super) struct List {
    pub origin: Id,
    /// By id. The origin is among them only if it is on a ring.
    pub entries: Vec<Entry>,
    /// It is complete for so many slices, counted from its own side.
    pub crossed: u32,
    pub halt: Option<Halt>,
}

impl List {
    pub fn new(origin: Id) -> Self {
        Self { origin, entries: Vec::new(), crossed: 0, halt: None }
    }

    pub fn has(&self, id: Id) -> bool {
        self.entries.binary_search_by_key(&id, |entry| entry.id).is_ok()
    }

    /// The nodes from which a path may go on into the next slice.
    pub fn frontier(&self) -> impl Iterator<Item = Id> + Clone {
        let passable = self.entries.iter().filter(|entry| entry.slices != Entry::AVOIDED);
        passable.map(|entry| entry.id).chain([self.origin])
    }
}

/// When lists halt.
pub(super) struct Limits {
    pub hub: Option<Id>,
    pub longest: usize,
    /// How many more entries all lists together may get.
    pub room: AtomicUsize,
}

/// The nodes that some lists reach in one slice, and where those of each list end.
#[derive(Default)]
struct Gains {
    nodes: Vec<NodeId>,
    ends: Vec<usize>,
}

/// Takes the `lists` of this `side` through their next slice.
pub(super) fn grow(
    lists: &mut [List],
    side: Side,
    limits: &Limits,
    context: &Context<'_>,
    register: &mut Register<'_>,
) -> Result<()> {
    context.progress.phase("lists", None);
    let view = view_of(context)?;
    let (near_hub, nodes) = rayon::join(
        || near_hub(limits.hub, side, &view, register),
        || frontier_nodes(lists, context, register),
    );
    let passage = Passage { view: &view, limits, near_hub: &near_hub?, nodes: &nodes? };
    let walkers = Pool::default();
    let walk = |lists: &mut [List]| {
        walkers.with(|| Walker::new(&view, side), |walker| passage.walk(lists, walker))
    };
    let gains = lists.par_chunks_mut(CHUNK).map(walk).collect::<Result<Vec<_>>>()?;

    let ids = enter_gains(&gains, context, register)?;
    let chunks = lists.par_chunks_mut(CHUNK).zip(gains);
    chunks.for_each(|(lists, gains)| gains.add_to(lists, &ids, view.rule));
    Ok(())
}

/// What lists need to pass through one slice.
struct Passage<'a> {
    view: &'a View<'a>,
    limits: &'a Limits,
    /// It is 1 for each node from which a path comes to the hub.
    near_hub: &'a [u8],
    /// The node that each id on a frontier is in this slice.
    nodes: &'a [NodeId],
}

impl Passage<'_> {
    /// Walks on from the frontier of each list that goes on, or halts that list.
    fn walk(&self, lists: &mut [List], walker: &mut Walker<'_>) -> Result<Gains> {
        let Self { view, limits, near_hub, nodes } = *self;
        let (mut gains, mut seeds) = (Gains::default(), Vec::new());
        for list in lists.iter_mut().filter(|list| list.halt.is_none()) {
            seeds.clear();
            seeds.extend(list.frontier().map(|id| nodes[id as usize]).filter(|&it| it != NO_NODE));
            if seeds.iter().any(|&seed| near_hub.get(seed as usize) == Some(&1)) {
                list.halt = Some(Halt::AtHub);
                continue;
            }
            let start = gains.nodes.len();
            let most =
                limits.longest.saturating_sub(list.entries.len()).min(limits.room.load(Relaxed));
            walker.walk(seeds.iter().copied(), &view.window, |state| {
                gains.nodes.push(state.edge.node);
                if gains.nodes.len() - start > most { Then::Stop } else { Then::Continue }
            })?;
            if gains.nodes.len() - start > most {
                list.halt = Some(Halt::TooLong);
                gains.nodes.truncate(start);
            } else {
                gains.ends.push(gains.nodes.len());
            }
        }
        limits.room.update(Relaxed, Relaxed, |room| room.saturating_sub(gains.nodes.len()));
        view.context.progress.step(0)?;
        Ok(gains)
    }
}

impl Gains {
    /// Adds them to those of their `lists` that have not halted. The nodes have these `ids`.
    fn add_to(self, lists: &mut [List], ids: &[Id], rule: &Rule<'_>) {
        let mut start = 0;
        for (list, end) in lists.iter_mut().filter(|list| list.halt.is_none()).zip(self.ends) {
            list.crossed += 1;
            let entry = |&node: &NodeId| {
                let slices = if rule.may_pass(node) { list.crossed } else { Entry::AVOIDED };
                Some(Entry { id: *ids.get(node as usize)?, slices })
            };
            list.entries.reserve_exact(end - start);
            list.entries.extend(self.nodes[start..end].iter().filter_map(entry));
            // The sort is stable, so the first way to a node stays.
            list.entries.sort_by_key(|entry| entry.id);
            list.entries.dedup_by_key(|entry| entry.id);
            start = end;
        }
    }
}

/// Whether a path joins a node to the hub. A byte for each node keeps the scan in the cache.
struct NearHub<'a> {
    hub: NodeId,
    rule: &'a Rule<'a>,
}

impl Label for NearHub<'_> {
    type Value = u8;

    const NEUTRAL: u8 = 0;

    #[inline(always)]
    fn link(&self, _: impl Simd, held: u8, edge: Crossing) -> u8 {
        (held | u8::from(edge.from == self.hub)) & u8::from(self.rule.admits(edge.position))
    }

    #[inline(always)]
    fn merge(&self, _: impl Simd, held: u8, arriving: u8, _: Crossing) -> u8 {
        held | arriving
    }
}

/// It is 1 for the nodes at this `side` of a path within the slice whose other end is the `hub`. Among
/// ties it may miss some, whose lists then only go on.
fn near_hub(
    hub: Option<Id>,
    side: Side,
    view: &View<'_>,
    register: &Register<'_>,
) -> Result<Pages<u8>> {
    let hub = register.nodes_in(view.context.whole, hub.as_slice()).pop();
    let Some(hub) = hub.filter(|&hub| hub != NO_NODE) else { return Ok(Pages::zeroed(0)) };
    let (track, from) = (&Track::of_edges(view), view.orient_side(side.opposite()));
    let mut scan = Scan::new(track, from, NearHub { hub, rule: view.rule });
    scan.cross(track.steps())?;
    Ok(scan.values)
}

/// For each id on the frontier of a list that goes on, its node in the slice.
fn frontier_nodes(
    lists: &[List],
    context: &Context<'_>,
    register: &Register<'_>,
) -> Result<Pages<NodeId>> {
    let growing = lists.iter().filter(|list| list.halt.is_none());
    let ids: Vec<_> = Bits::of(register.len(), growing.flat_map(List::frontier)).iter().collect();
    let mut nodes = context.array(register.len(), 8)?;
    for (&id, node) in ids.iter().zip(register.nodes_in(context.whole, &ids)) {
        nodes[id as usize] = node;
    }
    Ok(nodes)
}

/// For each node of the slice that is among the `gains`, its id.
fn enter_gains(
    gains: &[Gains],
    context: &Context<'_>,
    register: &mut Register<'_>,
) -> Result<Pages<Id>> {
    let (names, len) = (context.whole.names(), context.whole.nodes());
    let gained = Bits::of(len, gains.iter().flat_map(|gains| &gains.nodes).copied());
    let nodes: Vec<_> = gained.iter().filter(|&node| (node as usize) < len).collect();
    let mut ids = context.array(len, 8)?;
    for (&node, id) in
        nodes.iter().zip(register.enter_all(nodes.len(), |nth| names.get(nodes[nth]))?)
    {
        ids[node as usize] = id;
    }
    Ok(ids)
}
