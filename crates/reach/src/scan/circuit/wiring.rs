//! Which rules have a circuit, how large it will be, and its making.

use uptrail_compile::NodeId;
use uptrail_io::machine::spool::Spool;
use uptrail_io::{Result, Side};

use super::draft::Draft;
use super::timetable::Timetable;
use super::wires::{Circuit, Ports};
use super::{condensed, expiring, forest, proportional, waiting};
use crate::gaps::Turn;
use crate::need::{Needs, needs};
use crate::support::Bits;
use crate::view::View;

/// Past this many edges and nodes, cells and wires might not be numbered in 31 and 32 bits.
const MOST_WIRED: usize = 350_000_000;
/// Wires may take one in this many bytes of the memory, and the rest go to a scratch file.
const WIRE_SHARES: usize = 4;

/// The wires of an edge under a greatest gap: from one where few meet, to five where many do.
const EXPIRING_WIRES: usize = 3;
/// The least under ratios. Where the usual node has a tall tree, there are so many for each level
/// past the first few, in which most edges meet no other.
const PROPORTIONAL_WIRES: usize = 6;
const LEVEL_WIRES: usize = 3;
const FREE_LEVELS: usize = 4;

/// How much a scan goes over.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    /// Edges or wires.
    pub steps: usize,
    /// Nodes or cells.
    pub cells: usize,
}

impl Extent {
    pub fn of_edges(view: &View<'_>) -> Self {
        Self { steps: view.positions().len(), cells: view.nodes }
    }
}

/// The circuit of a view, before it is made.
#[derive(Clone, Copy)]
pub(crate) struct Wiring<'a>(pub &'a View<'a>);

impl Wiring<'_> {
    /// What the edges themselves cannot carry.
    const NEEDS: Needs = needs! {
        yes: Zigzag, Ends, MinGap, MaxGap, Filter, Ratio;
        no: MaxSpan, HopLimit, OwnWindows, Path, FewestHops, ShortestSpan;
    };

    /// Whether scans of the edges themselves would not do.
    pub fn is_needed(self) -> bool {
        Self::NEEDS.meet(self.0.rule.needs())
    }

    pub fn is_possible(self) -> bool {
        let view = self.0;
        let has_long_tie = || view.rule.allows_ties() && view.ties.longest() > forest::LONGEST_TIE;
        let has_many_hops = view.rule.question().max_hops > Some(forest::LONGEST_TIE as u32);
        let is_wireable = match view.rule.has_ratios() {
            _ if view.rule.is_zigzag() => !view.rule.has_ratios(),
            true => view.rule.question().max_gap.is_none() && !has_long_tie(),
            // A tie is wired once for each hop.
            false => !(has_many_hops && has_long_tie()),
        };
        is_wireable && view.edges.len().max(view.nodes) <= MOST_WIRED
    }

    /// The extent of the track: of the edges where they will do, and else roughly of the circuit.
    pub fn track_extent(self) -> Extent {
        if self.is_needed() { self.extent() } else { Extent::of_edges(self.0) }
    }

    /// Whether the circuit has to follow paths within a tie. It may then have several ways for one
    /// path, and without a hop limit none that is as short.
    pub fn closes_ties(self) -> bool {
        let (view, spans) = (self.0, self.0.context.graph.spans());
        let may_be_instant = || spans.is_empty() || spans.iter().any(|[value, end]| value == end);
        self.is_needed()
            && view.rule.allows_ties()
            && view.ties.longest() > 1
            && (view.rule.has_ratios() || may_be_instant())
    }

    /// Roughly.
    pub fn extent(self) -> Extent {
        let (view, edges) = (self.0, Extent::of_edges(self.0));
        if view.rule.is_zigzag() {
            return Extent { steps: edges.steps, cells: 2 * view.nodes + edges.steps / 4 };
        }
        if view.rule.lets_paths_wait() {
            return edges;
        }
        if view.rule.has_ratios() {
            let levels = (edges.steps / view.nodes.max(1)).max(1).ilog2() as usize;
            return Extent {
                steps: PROPORTIONAL_WIRES.max(LEVEL_WIRES * levels.saturating_sub(FREE_LEVELS))
                    * edges.steps,
                cells: 2 * view.nodes + edges.steps / 2,
            };
        }
        let middle = view.window.start.midpoint(view.window.end);
        let within_a_gap = view.rule.gaps.not_too_far(middle, Turn::Up) as usize;
        Extent {
            steps: EXPIRING_WIRES * edges.steps,
            cells: 2 * view.nodes + within_a_gap.min(edges.steps),
        }
    }

    /// The memory that the circuit and its tables leave for labels.
    pub fn room(self) -> usize {
        self.0.context.memory / 2
    }

    /// Makes the circuit, such that it can tell whether each of `returning` reaches itself. If a
    /// scan `pauses`, it can be seeded and read at any rank.
    pub fn finish(self, returning: impl Iterator<Item = NodeId>, pauses: bool) -> Result<Circuit> {
        let (view, context) = (self.0, self.0.context);
        let waits = view.rule.lets_paths_wait() && !view.rule.is_zigzag();
        let mut apart = Bits::new(view.nodes);
        apart.0.fill(if waits && !pauses { 0 } else { u64::MAX });
        let avoided = view.rule.question().avoid.iter().flat_map(|node| view.replicas.of(node));
        for node in returning.chain(avoided) {
            apart.insert(node);
        }
        let spool = Spool::new(context.memory / WIRE_SHARES, &context.temp_dir);
        let (ports, positions) = (Ports { nodes: view.nodes as u32, apart }, view.positions());
        let first_wires = context.array(if pauses { positions.len() } else { 0 }, 8)?;
        let mut draft = Draft::new(ports, spool, positions.start, first_wires);
        if view.rule.is_zigzag() {
            return condensed::wire(view, &mut draft).and_then(|()| draft.finish(Side::Target));
        }
        let wire = match view.rule.has_ratios() {
            true => proportional::wire,
            false if waits => waiting::wire,
            false => expiring::wire,
        };
        wire(Timetable(view), &mut draft)?;
        draft.finish(Side::Source)
    }
}
