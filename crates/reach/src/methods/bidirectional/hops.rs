//! Bidirectional search by hops: for paths, and for the rules under which values alone do not tell how
//! far a search has come.

use uptrail_io::{Result, Side};

use super::edgewise::Edgewise;
use super::finder::{Finder, GaveUp, Quest};
use super::layers::Layers;
use super::opened::{Onward, Stretches};
use super::search::Outcome;
use crate::methods::costs;
use crate::methods::groups::{Findings, Group, settle_by_origin};
use crate::methods::method::Method;
use crate::methods::tasks::OpenPairs;
use crate::need::{Needs, needs};
use crate::path::Best;
use crate::view::{Open, View};

/// A group may always take this much work.
const LEAST_BUDGET: usize = 1 << 12;

/// Searches for each pair on its own.
pub(crate) struct HopSearch {
    /// The side by which pairs are grouped, as the caller sees it.
    pub origins: Side,
    /// Whether to leave the rest of a group open once it has cost as much as one walk from its
    /// origin may.
    pub gives_up: bool,
    /// The most work for one pair.
    pub budget: usize,
}

/// Calls `$call`, in which `$new` makes the finder that suits the rule of `$view`.
macro_rules! with_finder {
    ($view:expr, $new:ident => $call:expr) => {
        if $view.rule.has_ratios() {
            let $new = || Edgewise::new($view);
            $call
        } else if $view.rule.lets_paths_wait() && !$view.rule.is_zigzag() {
            let $new = || Layers::<Onward>::new($view);
            $call
        } else {
            let $new = || Layers::<Stretches>::new($view);
            $call
        }
    };
}

impl HopSearch {
    /// Searches for each of `pairs`, with so much work at most, and records nothing.
    pub fn try_out(task: &OpenPairs<'_>, pairs: &[Open], budget: usize) -> Vec<Outcome> {
        with_finder!(task.view, new => try_out(task, pairs, budget, new()))
    }

    fn settle_group(
        &self,
        view: &View<'_>,
        best: Option<Best>,
        finder: &mut impl Finder,
        group: &Group<'_>,
        findings: &mut Findings,
    ) {
        let visits =
            group.window.len() as f64 * costs::walk_edge(view) / costs::hop_search_visit(view);
        let walk = if self.gives_up { LEAST_BUDGET.max(visits as usize) } else { usize::MAX };
        finder.effort().work = 0;
        for pair in group.pairs {
            finder.effort().budget = finder.effort().work.saturating_add(self.budget).min(walk);
            let route = match finder.effort().work < walk {
                true => {
                    Quest { view, finder, ends: pair.ends, window: &group.window }.best_route(best)
                }
                false => Err(GaveUp),
            };
            match route {
                Ok(Some(route)) => {
                    findings.joined.push((pair.index, best.map(|_| route.into_path(view))))
                }
                Ok(None) => {}
                Err(GaveUp) => findings.left_open.push(*pair),
            }
        }
    }
}

fn try_out(
    task: &OpenPairs<'_>,
    pairs: &[Open],
    budget: usize,
    mut finder: impl Finder,
) -> Vec<Outcome> {
    finder.effort().budget = budget;
    let search = |&pair: &Open| {
        finder.effort().work = 0;
        let (view, window) = (task.view, &task.window_of(&pair));
        let route =
            Quest { view, finder: &mut finder, ends: pair.ends, window }.best_route(task.best);
        Outcome { pair, answer: route.ok().map(|it| it.is_some()), work: finder.effort().work }
    };
    pairs.iter().map(search).collect()
}

impl Method<OpenPairs<'_>> for HopSearch {
    const NAME: &'static str = "search by hops";
    const HONOURS: Needs = needs! {
        yes: Zigzag, Ends, MinGap, MaxGap, AmountRange, Ratio, HopLimit, OwnWindows, Path, FewestHops, ShortestSpan;
        no:;
    };

    fn settle(&mut self, task: &mut OpenPairs<'_>) -> Result<()> {
        let OpenPairs { view, best, .. } = *task;
        let search = &*self;
        with_finder!(view, new => settle_by_origin(task, self.origins, || {
            let mut finder = new();
            Ok(move |group: &Group<'_>, findings: &mut Findings| {
                search.settle_group(view, best, &mut finder, group, findings);
                Ok(())
            })
        }))
    }
}
