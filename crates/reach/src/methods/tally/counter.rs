//! The scans that count.

use uptrail_io::{Error, Result, Side};

use super::arrivals::Arrivals;
use super::number::{Halt, Huge, Number, PathCount, add};
use crate::gaps::Turn;
use crate::methods::method::{Method, Task};
use crate::need::{Needs, needs};
use crate::view::View;

/// How many paths the question allows, between any nodes.
pub(crate) struct PathTotal<'a> {
    pub view: &'a View<'a>,
    pub count: PathCount,
}

impl Task for PathTotal<'_> {
    fn view(&self) -> &View<'_> {
        self.view
    }
}

/// Counts exactly, and if that overflows, again with numbers that cannot.
pub(crate) struct Tally;

impl Method<PathTotal<'_>> for Tally {
    const NAME: &'static str = "count paths";
    const HONOURS: Needs = needs! {
        yes: Zigzag, Ends, MinGap, MaxGap, Filter, Ratio, HopLimit;
        no: MaxSpan, OwnWindows, Path, FewestHops, ShortestSpan;
    };

    fn settle(&mut self, task: &mut PathTotal<'_>) -> Result<()> {
        let count = match total::<u128>(task.view) {
            Err(Halt::Overflow) => total::<Huge>(task.view).map(PathCount::from),
            exact => exact.map(PathCount::Exact),
        };
        task.count = count.map_err(|halt| match halt {
            Halt::Failed(error) => error,
            Halt::Overflow => unreachable!("huge numbers do not overflow"),
        })?;
        Ok(())
    }
}

/// How many edges ahead their nodes are prefetched.
const AHEAD: usize = 16;
/// The most edges and nodes to visit in going round cycles, which takes about a minute.
const MOST_CYCLING: u64 = 5_000_000_000;
/// So many hops are counted however large the graph is.
const ALWAYS_AFFORDABLE: u64 = 10_000;
/// What a scan costs besides its edges and nodes, in the same unit.
const SCAN_OVERHEAD: u64 = 16;

/// Notices when paths have begun to go round a cycle, so that every further hop takes a scan.
///
/// The last hops of a path are a path too, so the edges that paths end with only get fewer, or
/// under a zigzag fewer than two hops before. Once they stay the same, they do so for ever.
#[derive(Default)]
struct CycleWatch {
    last_edges: [Option<usize>; 2],
}

impl CycleWatch {
    /// Refuses a count that would not end in reasonable time.
    fn check<N: Number>(
        &mut self,
        view: &View<'_>,
        layer: &[N],
        hops: u32,
        max_hops: u32,
    ) -> Result<()> {
        let affordable = MOST_CYCLING / ((layer.len() + view.nodes) as u64 + SCAN_OVERHEAD);
        let affordable = affordable.max(ALWAYS_AFFORDABLE);
        if u64::from(max_hops - hops) <= affordable {
            return Ok(());
        }
        let last_edges = layer.iter().filter(|&&count| count != N::ZERO).count();
        if self.last_edges[hops as usize % 2].replace(last_edges) != Some(last_edges) {
            return Ok(());
        }
        Err(Error::usage(format!(
            "paths go round a cycle, so each of {max_hops} hops would take a pass over the edges; \
             give a hop limit of {affordable} or less"
        )))
    }
}

fn total<N: Number>(view: &View<'_>) -> Result<N, Halt> {
    let (rule, edges) = (view.rule, view.positions().len());
    let mut arrivals = Arrivals::new(view);
    let first_turns = rule.first_turns(Side::Source);
    let Some(max_hops) = rule.hop_limit(edges) else {
        return extend(view, &mut arrivals, first_turns[0], None);
    };
    let alone = |edge| if max_hops > 0 && view.admits(&edge) { N::ONE } else { N::ZERO };
    let single_edges = || view.context.graph.edges_at(view.positions()).map(alone);
    let mut total = single_edges().try_fold(N::ZERO, add)?;
    let progress = view.context.progress;
    progress.phase(Tally::NAME, Some(first_turns.len() as u64 * u64::from(max_hops)));
    for &first in first_turns {
        let mut layer: Vec<N> = single_edges().collect();
        let mut turn = first;
        let mut watch = CycleWatch::default();
        for hops in 1..max_hops {
            let longer = extend(view, &mut arrivals, turn, Some(&mut layer))?;
            if longer == N::ZERO {
                break;
            }
            watch.check(view, &layer, hops, max_hops).map_err(Halt::Failed)?;
            total = add(total, longer)?;
            turn = rule.next_turn(turn);
            progress.advance(1);
        }
    }
    Ok(total)
}

/// Extends paths by an edge that takes `turn`, and returns how many that gives.
///
/// `layer` holds, for each edge, the paths of some length that end with it; it is updated to one
/// hop more. Without it, paths of all lengths are counted at once.
fn extend<N: Number>(
    view: &View<'_>,
    arrivals: &mut Arrivals<'_, N>,
    turn: Turn,
    mut layer: Option<&mut [N]>,
) -> Result<N, Halt> {
    arrivals.clear();
    let first = view.positions().start;
    let edge_alone = if layer.is_none() { N::ONE } else { N::ZERO };
    let mut total = N::ZERO;
    let (mut edges, mut extended) = (Vec::new(), Vec::new());
    for tie in view.ties_in_order(turn) {
        edges.clear();
        edges.extend(view.context.graph.edges_at(tie.clone()));
        let rank = edges[0].ranks[Side::Source];
        arrivals.end_below(rank.saturating_add(1 - view.rule.least_rise()))?;
        let counts = layer.as_mut().map(|layer| &mut layer[tie.start - first..tie.end - first]);
        if let Some(counts) = counts.as_deref().filter(|_| view.rule.allows_ties()) {
            arrivals.add(&edges, counts)?;
        }
        extended.clear();
        for edge in &edges {
            let position = edge.position as usize;
            let ahead =
                if turn == Turn::Up { position + AHEAD } else { position.wrapping_sub(AHEAD) };
            arrivals.prefetch(ahead);
            let count = if view.admits(edge) {
                add(arrivals.followed_by(edge)?, edge_alone)?
            } else {
                N::ZERO
            };
            total = add(total, count)?;
            extended.push(count);
        }
        if !view.rule.allows_ties() {
            arrivals.add(&edges, counts.as_deref().unwrap_or(&extended))?;
        }
        if let Some(counts) = counts {
            counts.copy_from_slice(&extended);
        }
        if tie.start == first || tie.start >> 16 != tie.end >> 16 {
            view.context.progress.step(0).map_err(Halt::Failed)?;
        }
    }
    Ok(total)
}
