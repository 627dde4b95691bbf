//! The plan for pairs under a greatest span.
//!
//! A path keeps to the span if it lies in a window that begins with one of its source's edges and
//! is as long as the span. Those windows are the pair's alternatives, and the other plans answer
//! them without knowing of a span. Most pairs have few or none. Where they have too many, a sweep
//! or a walk takes over, which carries the latest start instead.

use uptrail_compile::{HalfEdge, Rank, Values, gallop};
use uptrail_io::value::Gap;
use uptrail_io::{Result, Side};

use super::alternatives::{self, Alternative, Alternatives};
use super::outlook::Outlook;
use crate::context::Strategy;
use crate::methods::{Cost, Method, OpenPairs, Sweep, Walk, costs};
use crate::rule::Rule;
use crate::support::prefetch;
use crate::view::{Open, View};

/// How many pairs ahead their runs are prefetched.
const AHEAD: usize = 4;
/// Of so many edges of each run, the values are too.
const EDGES_AHEAD: usize = 12;

/// Settles the pairs, but for those that a walk does better. `settle_round` settles any pairs that
/// have no span.
pub(super) fn settle(
    task: &mut OpenPairs<'_>,
    settle_round: fn(&mut OpenPairs<'_>) -> Result<()>,
) -> Result<()> {
    let View { context, rule, .. } = *task.view;
    if context.strategy == Strategy::Sweep
        && let Some(sweep) = Sweep::for_pairs(task)
    {
        return sweep?.apply(task);
    }
    let mut question = rule.question().clone();
    let Some(span) = question.max_span.take() else { return settle_round(task) };
    let without_span = Rule::new(context.graph, &question);
    let windows =
        Windows { view: View::new(context, &without_span), values: context.graph.values(), span };
    let mut spent = 0.0;
    alternatives::settle(task, &windows, |round, left| {
        if context.strategy == Strategy::Auto && !is_worth_it(round, left, &mut spent)? {
            return Ok(false);
        }
        settle_round(round).map(|()| true)
    })?;
    match cheaper_sweep(task) {
        (Some(mut sweep), _) if !task.pairs.is_empty() => sweep.apply(task),
        _ => Ok(()),
    }
}

/// Whether a `round` of windows, and what has been `spent` on those before, costs less than it
/// would to settle the pairs that are `left` without windows. So a wrong guess costs at most double.
fn is_worth_it(round: &OpenPairs<'_>, left: &OpenPairs<'_>, spent: &mut Cost) -> Result<bool> {
    let (_, rival) = cheaper_sweep(left);
    *spent += round.pairs.len() as f64 * costs::WINDOW / left.threads() as f64;
    if !round.pairs.is_empty() {
        *spent += Outlook::sampled_against(round, rival)?.cost();
    }
    Ok(*spent < rival)
}

/// The sweep if it costs less than walks, and the cost of the cheaper.
fn cheaper_sweep(task: &OpenPairs<'_>) -> (Option<Sweep>, Cost) {
    let (outlook, walks) =
        (Outlook::without_search(task), Walk { origins: task.origins() }.estimate(task));
    (outlook.sweep.filter(|_| outlook.cost() < walks), outlook.cost().min(walks))
}

/// A cursor is a rank, below which all edges of the target have had their window.
struct Windows<'a> {
    /// Under the question without its span.
    view: View<'a>,
    values: Values<'a>,
    span: Gap,
}

impl Windows<'_> {
    /// Whether `last` is more than the span above `first`. Few ranks of a large graph are asked
    /// about twice, so a table would not pay.
    #[inline(always)]
    fn is_too_far(&self, first: Rank, last: Rank) -> bool {
        first < last && self.values.distance(first, last) > self.span
    }
}

/// How many of the first `edges` have a rank that `holds`, of which so many are `known` to.
#[inline(always)]
fn count_while(edges: &[HalfEdge], known: usize, holds: impl Fn(Rank) -> bool) -> usize {
    known + gallop(edges.len() - known, |nth| holds(edges[known + nth].rank))
}

impl Alternatives for Windows<'_> {
    const HAVE_WINDOWS: bool = true;

    fn view(&self) -> &View<'_> {
        &self.view
    }

    /// Each window takes in one more edge of the target at least, and as many edges of both ends as
    /// the span allows. It is then widened up to their next edges, which adds no path, but lets
    /// many pairs share one window, and landmarks be read early.
    #[inline]
    fn of(&self, whole: Alternative) -> impl Iterator<Item = Alternative> {
        let Alternative { ends, window, mut cursor } = whole;
        let [firsts, lasts] = Side::BOTH.map(|side| {
            let csr = self.view.csr[side];
            match window.len() == self.view.ranks {
                true => csr.run(ends[side]),
                false => &csr.edges[csr.between(ends[side], window.clone())],
            }
        });
        let (mut too_early, mut covered) = (0, 0);
        std::iter::from_fn(move || {
            let first = loop {
                covered = count_while(lasts, covered, |last| last < cursor);
                let last = lasts.get(covered)?.rank;
                too_early = count_while(firsts, too_early, |first| self.is_too_far(first, last));
                cursor = firsts.get(too_early)?.rank;
                if cursor <= last {
                    break cursor;
                }
            };
            covered = count_while(lasts, covered + 1, |last| !self.is_too_far(first, last));
            cursor = lasts.get(covered).map_or(window.end, |next| next.rank);
            let before = firsts[..too_early].last();
            let start = before.map_or(window.start, |edge| self.view.rank_after(edge.rank));
            Some(Alternative { ends, window: start..cursor, cursor })
        })
    }

    #[inline]
    fn prefetch(&self, coming: &[Open]) {
        let Some(later) = coming.get(3 * AHEAD) else { return };
        for (side, csr) in Side::BOTH.into_iter().zip(self.view.csr) {
            prefetch(csr.offsets, later.ends[side] as usize);
            prefetch(csr.edges, csr.range(coming[2 * AHEAD].ends[side]).start);
            for edge in csr.run(coming[AHEAD].ends[side]).iter().take(EDGES_AHEAD) {
                self.values.prefetch(edge.rank);
            }
        }
    }
}
