//! Picks methods for a batch. No method wins everywhere, and the losers lose by far.
//!
//! The cost of sweeping follows from the number of distinct ends. The cost of searching is
//! measured on a sample. Landmarks are tried where they cost much less than the cheaper of the
//! two, and for as long as they pay. Whatever is left goes to the cheaper, and a search that runs
//! over its budget is handed to the sweep, so a wrong guess costs little.
//!
//! Costs are counted in nodes and edges, not read from a clock, so a batch always gets the same
//! plan on the same number of threads. The plan never changes an answer.

use std::ops::Range;

use foldhash::HashMap;
use uptrail_compile::Rank;
use uptrail_io::Result;

use crate::context::{Batch, Context, Method};
use crate::methods::landmarks::{hub, lists, middle};
use crate::methods::two_ended::search;
use crate::methods::{bounds, sweep};
use crate::questions::paths;
use crate::view::{Answers, Open, View};

/// Rough nanoseconds for the units of each method. Only their ratios matter.
mod cost {
    /// A pair, and a node or edge visited, in the search.
    pub const PAIR: f64 = 100.0;
    pub const SEARCH_STEP: f64 = 55.0;
    /// An entry written to a list, and one read.
    pub const LIST_WRITE: f64 = 3.0;
    pub const LIST_READ: f64 = 2.0;
    /// An edge in the pass that fills the lists, and in scheduling non-strict ties.
    pub const LIST_EDGE: f64 = 40.0;
    pub const CLOSURE_EDGE: f64 = 30.0;

    /// An edge in a pass whose nodes hold `node_bytes` each.
    pub fn pass_edge(nodes: usize, node_bytes: usize) -> f64 {
        let cached = (f64::from(6 << 20) / (nodes * node_bytes) as f64).min(1.0);
        4.0 + node_bytes as f64 / 64.0 + 10.0 * (1.0 - cached)
    }
}

const SAMPLE: usize = 256;
/// The share of the cost of sweeping that a sample may take.
const SAMPLE_SHARE: f64 = 0.04;

/// For each pair of `batch`, whether some path answers the question.
pub fn reachable(context: &Context<'_>, batch: Batch<'_>) -> Result<Vec<bool>> {
    let question = context.rule.question();
    if question.needs().next().is_none() {
        return without_limits(context, batch);
    }
    let mut answers = vec![false; batch.pairs.len()];
    for (index, _) in paths::find(context, batch, None)? {
        answers[index as usize] = true;
    }
    Ok(answers)
}

/// The answers to a monotone question, leaving aside its limits on hops and gaps.
pub(crate) fn without_limits(context: &Context<'_>, batch: Batch<'_>) -> Result<Vec<bool>> {
    let mut view = View::new(context, &context.rule);
    let (mut open, answers) = (view.open(batch), Answers::new(batch.pairs.len()));
    // Landmarks hold for one window, so pairs that share theirs with many others go together.
    let whole = view.window.clone();
    for window in common_windows(&view, &open, batch.windows) {
        let sharing =
            open.extract_if(.., |pair| view.window_of(pair, batch.windows) == window).collect();
        view.window = window;
        Planner { view: &view, open: sharing, windows: &[], answers: &answers }.run()?;
        view.window = whole.clone();
    }
    Planner { view: &view, open, windows: batch.windows, answers: &answers }.run()?;
    Ok(answers.into_vec())
}

fn common_windows(view: &View<'_>, open: &[Open], windows: &[Range<Rank>]) -> Vec<Range<Rank>> {
    let mut counts = HashMap::<_, usize>::default();
    for pair in open.iter().take_while(|_| !windows.is_empty()) {
        *counts.entry(view.window_of(pair, windows)).or_default() += 1;
    }
    let least = (open.len() / 32).max(16 * SAMPLE).min(open.len());
    let mut common: Vec<_> = counts.into_iter().filter(|it| it.1 >= least).map(|it| it.0).collect();
    common.sort_by_key(|window| (window.start, window.end));
    common
}

struct Planner<'a> {
    view: &'a View<'a>,
    open: Vec<Open>,
    windows: &'a [Range<Rank>],
    answers: &'a Answers,
}

/// What finishing the open pairs would take, in nanoseconds on all threads.
#[derive(Clone, Copy)]
struct Estimate {
    /// Absent if lanes do not fit in memory.
    sizing: Option<sweep::Sizing>,
    sweep: f64,
    search: f64,
    /// The share of the search's work that went into pairs that may have a path.
    provable: f64,
}

impl Estimate {
    fn best(&self) -> f64 {
        self.sweep.min(self.search)
    }
}

impl Planner<'_> {
    fn run(mut self) -> Result<()> {
        if self.open.is_empty() {
            return Ok(());
        }
        match self.view.context.method {
            Method::Auto => return self.choose(),
            Method::Sweep => {
                let sizing = sweep::Sizing::for_pairs(self.view, &self.open, self.windows)?;
                return self.sweep(sizing);
            }
            Method::Landmarks if self.windows.is_empty() => self.all_landmarks()?,
            _ => {}
        }
        self.bounds();
        self.search(u64::MAX)
    }

    fn choose(mut self) -> Result<()> {
        self.view.context.progress.phase("plan", None);
        let mut estimate = self.estimate()?;
        if self.windows.is_empty() {
            self.try_hubs(&mut estimate)?;
            self.try_middle(&mut estimate)?;
        }
        while !self.open.is_empty() {
            if let Some(sizing) = estimate.sizing.filter(|_| estimate.sweep < estimate.search) {
                return self.sweep(sizing);
            }
            self.bounds();
            // Each pair may cost a few times its share of the sweep. Fewer are left each time,
            // so that share grows.
            let share = estimate.sweep * self.threads() / self.open.len() as f64;
            let before = self.open.len();
            self.search(((4.0 * share).min(estimate.sweep / 2.0) / cost::SEARCH_STEP) as u64)?;
            estimate = self.sweep_estimate();
            if self.open.len() <= before / 8 {
                estimate.search = 0.0;
            }
        }
        Ok(())
    }

    fn threads(&self) -> f64 {
        rayon::current_num_threads().min(self.open.len()).max(1) as f64
    }

    fn edges(&self) -> f64 {
        self.view.window.len() as f64
    }

    /// The time of two passes at once, each over a `share` of the edges.
    fn two_passes(&self, share: f64, node_bytes: usize) -> f64 {
        2.0 / self.threads().min(2.0)
            * share
            * self.edges()
            * cost::pass_edge(self.view.nodes, node_bytes)
    }

    fn closure_cost(&self) -> f64 {
        if !self.view.rule.allows_ties() {
            return 0.0;
        }
        let positions = self.view.window.clone().step_by(self.view.window.len() / 64 + 1);
        let tied = positions.filter(|&position| self.view.ties.get(position as usize)).count();
        tied as f64 / 64.0 * self.edges() * cost::CLOSURE_EDGE / self.threads()
    }

    fn fits(&self, node_bytes: usize) -> bool {
        self.view.nodes * node_bytes <= self.view.context.memory
    }

    fn sweep_estimate(&self) -> Estimate {
        let sizing = sweep::Sizing::for_pairs(self.view, &self.open, self.windows).ok();
        let sweep = sizing.map_or(f64::INFINITY, |sizing| {
            let pass = self.edges() * cost::pass_edge(self.view.nodes, 8 * sizing.words);
            let per_pair = self.open.len() as f64 * cost::PAIR / 8.0;
            sizing.passes.div_ceil(sizing.workers) as f64 * pass + per_pair + self.closure_cost()
        });
        Estimate { sizing, sweep, search: f64::INFINITY, provable: 1.0 }
    }

    /// Searches a sample, in growing parts so as to stop once the outcome is clear.
    fn estimate(&self) -> Result<Estimate> {
        let mut estimate = self.sweep_estimate();
        let pairs = self.open.len() as f64;
        let floor = pairs * cost::PAIR / self.threads();
        if self.open.len() <= 8 || floor > estimate.sweep {
            // Too few to sample: the search's budget will tell. Or too many to search at all.
            estimate.search = floor;
            return Ok(estimate);
        }
        let affordable = estimate.sweep * self.threads() / cost::SEARCH_STEP;
        let budget = (16.0 * affordable / pairs).min(affordable * SAMPLE_SHARE / 2.0).min(1e5);
        let (mut sampled, mut work, mut provable) = (0, 0.0, 0.0);
        while sampled < SAMPLE.min(self.open.len() / 16).max(4) && work <= affordable * SAMPLE_SHARE
        {
            // Multiples of the golden ratio spread evenly over a batch in any order.
            let pick = |nth: usize| {
                self.open[((nth as f64 * 0.618_033_988_749_895).fract() * pairs) as usize]
            };
            let part: Vec<Open> = (sampled..(4 * sampled).max(4)).map(pick).collect();
            sampled += part.len();
            for outcome in search::search_all(self.view, &part, self.windows, budget as u64)? {
                // A search that was cut short would have gone on for as long again, at a guess.
                let spent = outcome.work as f64 * if outcome.answer.is_none() { 2.0 } else { 1.0 };
                work += spent;
                provable += if outcome.answer == Some(false) { 0.0 } else { spent };
            }
            estimate.search =
                floor + work / sampled as f64 * pairs * cost::SEARCH_STEP / self.threads();
            if sampled >= 16 && estimate.search > 8.0 * estimate.sweep {
                break;
            }
        }
        estimate.provable = provable / work.max(1.0);
        Ok(estimate)
    }

    /// Runs `method`, and says which share of the open pairs it settled.
    fn settle(
        &mut self,
        name: &'static str,
        method: impl FnOnce(&mut Vec<Open>, &Answers) -> Result<()>,
    ) -> Result<f64> {
        self.view.context.progress.phase(name, None);
        let before = self.open.len();
        method(&mut self.open, self.answers)?;
        self.view.context.credit(name, before - self.open.len());
        Ok((before - self.open.len()) as f64 / before.max(1) as f64)
    }

    fn try_hubs(&mut self, estimate: &mut Estimate) -> Result<()> {
        let (view, round) = (self.view, self.two_passes(1.0, 4));
        if !self.fits(hub::NODE_BYTES) || estimate.best() * estimate.provable < 2.0 * round {
            return Ok(());
        }
        let usual_degree = view.edges.len() / view.nodes + 1;
        for (hub, _) in hub::candidates(view).into_iter().take_while(|hub| hub.1 > 8 * usual_degree)
        {
            let gain = estimate.best()
                * self.settle("hub landmarks", |open, answers| {
                    hub::round(view, hub, open, answers)
                })?;
            *estimate = self.estimate()?;
            if gain < 2.0 * round || estimate.best() * estimate.provable < 2.0 * round {
                break;
            }
        }
        Ok(())
    }

    /// Lists would finish the batch. Rounds of lanes come first while they save more than they cost.
    fn try_middle(&mut self, estimate: &mut Estimate) -> Result<()> {
        let (view, sides) = (self.view, self.threads().min(2.0));
        let passes = self.two_passes(0.5, 4) + self.edges() * cost::LIST_EDGE / sides;
        let may_pay =
            self.fits(lists::NODE_BYTES) && estimate.best() > 2.0 * (passes + self.closure_cost());
        view.context.progress.phase("plan", None);
        let lists = may_pay.then(|| lists::Lists::new(view));
        // If lists are the cheapest way to finish, the part of their cost that is for the pairs.
        let reading = |planner: &Self, estimate: &Estimate| {
            let (lists, stride) = (lists.as_ref()?, planner.open.len() / SAMPLE + 1);
            let read: u64 =
                planner.open.iter().step_by(stride).map(|pair| lists.entries_of(pair)).sum();
            let reading = read as f64 * stride as f64 * cost::LIST_READ / planner.threads();
            let writing =
                lists.rounds() as f64 * passes + lists.entries() as f64 * cost::LIST_WRITE / sides;
            (writing + reading < estimate.best()).then_some(reading)
        };
        let savable = |planner: &Self, estimate: &Estimate| {
            reading(planner, estimate).unwrap_or(estimate.best())
        };

        let round = self.two_passes(0.5, 64);
        if self.fits(middle::NODE_BYTES)
            && savable(self, estimate) * estimate.provable > 6.0 * round
        {
            view.context.progress.phase("middle landmarks", None);
            let mut rounds = middle::Rounds::new(view);
            loop {
                let settled =
                    self.settle("middle landmarks", |open, answers| rounds.next(open, answers))?;
                *estimate = self.estimate()?;
                // The next round will settle a somewhat smaller share than this one.
                if 0.9 * settled * savable(self, estimate) <= round {
                    break;
                }
            }
        }
        if let Some(lists) = reading(self, estimate).and(lists.as_ref()) {
            self.settle("landmark lists", |open, answers| lists.settle(open, answers))?;
            *estimate = self.estimate()?;
        }
        Ok(())
    }

    fn all_landmarks(&mut self) -> Result<()> {
        let view = self.view;
        for (hub, _) in hub::candidates(view).into_iter().take(1) {
            self.settle("hub landmarks", |open, answers| hub::round(view, hub, open, answers))?;
        }
        self.settle("middle landmarks", |open, answers| {
            middle::Rounds::new(view).next(open, answers)
        })?;
        let lists = lists::Lists::new(view);
        if lists.rounds() <= 16 {
            self.settle("landmark lists", |open, answers| lists.settle(open, answers))?;
        }
        Ok(())
    }

    fn bounds(&mut self) {
        self.view.context.progress.phase("bounds", None);
        let before = self.open.len();
        self.open = bounds::survivors(self.view, &self.open, self.windows);
        self.view.context.credit("bounds", before - self.open.len());
    }

    fn search(&mut self, budget: u64) -> Result<()> {
        self.view.context.progress.phase("search", Some(self.open.len() as u64));
        let outcomes = search::search_all(self.view, &self.open, self.windows, budget)?;
        self.open.clear();
        for outcome in &outcomes {
            match outcome.answer {
                Some(answer) => self.answers.set(outcome.pair.index, answer),
                None => self.open.push(outcome.pair),
            }
        }
        self.view.context.credit("search", outcomes.len() - self.open.len());
        Ok(())
    }

    fn sweep(self, sizing: sweep::Sizing) -> Result<()> {
        self.view.context.credit("sweep", self.open.len());
        sweep::run(self.view, sizing, self.open, self.windows, self.answers)
    }
}
