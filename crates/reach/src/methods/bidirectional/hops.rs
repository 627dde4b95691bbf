//! Yes or no, or a best path, for one pair under any rule, by bidirectional breadth-first search
//! (Pohl, 1971). A path of the fewest hops costs the edges that the two ends visit, and a best
//! value a few such searches in narrowing windows.

use rayon::prelude::*;
use uptrail_io::{Result, Side};

use super::edgewise::Edgewise;
use super::finder::{Effort, Finder, GaveUp, Quest};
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
        let (view, most_visits) = (task.view, task.view.context.most_visits());
        with_finder!(view, new => {
            let search = |finder: &mut _, &pair: &Open| {
                let (effort, window) = (&mut Effort { work: 0, budget, most_visits }, &task.window_of(&pair));
                let route = Quest { view, finder, effort, ends: pair.ends, window }.best_route(task.best);
                Outcome { pair, answer: route.ok().map(|it| it.is_some()), work: effort.work }
            };
            pairs.par_iter().map_init(new, search).collect()
        })
    }

    fn settle_group(
        &self,
        view: &View<'_>,
        best: Option<Best>,
        finder: &mut impl Finder,
        group: &Group<'_>,
        findings: &mut Findings,
    ) {
        let window = &group.window;
        let visits = window.len() as f64 * costs::walk_edge(view) / costs::hop_search_visit(view);
        let walk = if self.gives_up { LEAST_BUDGET.max(visits as usize) } else { usize::MAX };
        let effort = &mut Effort { work: 0, budget: 0, most_visits: view.context.most_visits() };
        for pair in group.pairs {
            effort.budget = effort.work.saturating_add(self.budget).min(walk);
            let route = match effort.work < walk {
                true => Quest { view, finder, effort, ends: pair.ends, window }.best_route(best),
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

impl Method<OpenPairs<'_>> for HopSearch {
    const NAME: &'static str = "search by hops";
    const HONOURS: Needs = needs! {
        yes: Zigzag, Ends, MinGap, MaxGap, Filter, Ratio, HopLimit, OwnWindows, Path, FewestHops, ShortestSpan;
        no: MaxSpan;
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
