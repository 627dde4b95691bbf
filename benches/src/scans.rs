//! Plain scans under the other rules. They share no code with uptrail, and check its answers on
//! graphs that are too large for the oracle of the tests.

use std::collections::BTreeSet;
use std::str::FromStr;

/// An edge as `uptrail generate` makes it.
#[derive(Clone, Copy)]
pub struct Edge {
    /// Where it starts.
    pub from: usize,
    /// Where it leads.
    pub to: usize,
    /// Its value.
    pub value: u32,
    /// Its amount.
    pub amount: u64,
}

/// Which paths count. All but the zigzags increase strictly.
#[derive(Clone, Copy)]
pub enum Rule {
    /// No other limit.
    Plain,
    /// Neighbouring values differ by no more than this.
    MaxGap(u32),
    /// No more edges than this.
    MaxHops(u32),
    /// Each amount is at least so many percent of the one before, and no more than all of it.
    LeastPercent(u64),
    /// A zigzag, which may first go up, and may first go down.
    Zigzag([bool; 2]),
    /// No other limit, but the span is wanted.
    ShortestSpan,
}

impl FromStr for Rule {
    type Err = Box<dyn std::error::Error>;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(match text.split_once('=').unwrap_or((text, "")) {
            ("plain", _) => Self::Plain,
            ("max-gap", gap) => Self::MaxGap(gap.parse()?),
            ("max-hops", hops) => Self::MaxHops(hops.parse()?),
            ("least-percent", percent) => Self::LeastPercent(percent.parse()?),
            ("up-down", _) => Self::Zigzag([true, false]),
            ("down-up", _) => Self::Zigzag([false, true]),
            ("alternating", _) => Self::Zigzag([true, true]),
            ("shortest-span", _) => Self::ShortestSpan,
            _ => return Err(format!("no such rule: {text}").into()),
        })
    }
}

/// Scans from one source.
pub struct Scan<'a> {
    /// In value order.
    pub edges: &'a [Edge],
    /// What every node is below.
    pub nodes: usize,
    /// Where paths start.
    pub source: usize,
}

impl Scan<'_> {
    /// For each node that a path reaches, the shortest span if that is asked for, and else 0.
    pub fn run(&self, rule: Rule) -> Vec<Option<u32>> {
        let reached = match rule {
            Rule::Plain => self.within_gap(u32::MAX),
            Rule::MaxGap(gap) => self.within_gap(gap),
            Rule::MaxHops(hops) => self.within_hops(hops),
            Rule::LeastPercent(percent) => self.passed_on(percent),
            Rule::Zigzag(may_start) => self.zigzag(may_start),
            Rule::ShortestSpan => return self.shortest_spans(),
        };
        reached.into_iter().map(|is_reached| is_reached.then_some(0)).collect()
    }

    /// What each node holds after one pass. All edges of a value load before any delivers.
    fn pass<Held: Clone + Default, Cargo>(
        &self,
        load: impl Fn(&Held, &Edge) -> Option<Cargo>,
        deliver: impl Fn(&mut Held, &Edge, Cargo),
    ) -> Vec<Held> {
        let mut held = vec![Held::default(); self.nodes];
        let mut under_way = Vec::new();
        for tie in self.edges.chunk_by(|a, b| a.value == b.value) {
            under_way.extend(tie.iter().filter_map(|it| Some((it, load(&held[it.from], it)?))));
            for (edge, cargo) in under_way.drain(..) {
                deliver(&mut held[edge.to], edge, cargo);
            }
        }
        held
    }

    fn within_gap(&self, gap: u32) -> Vec<bool> {
        let load = |last: &Option<u32>, edge: &Edge| {
            let follows = last.is_some_and(|last| edge.value - last <= gap);
            (follows || edge.from == self.source).then_some(edge.value)
        };
        let last_arrivals = self.pass(load, |last, _, value| *last = Some(value));
        last_arrivals.iter().map(Option::is_some).collect()
    }

    fn within_hops(&self, most: u32) -> Vec<bool> {
        let load = |fewest: &Option<u32>, edge: &Edge| {
            let before = if edge.from == self.source { 0 } else { (*fewest)? };
            (before < most).then_some(before + 1)
        };
        let fewest = self.pass(load, |fewest, _, hops| keep_least(fewest, hops));
        fewest.iter().map(Option::is_some).collect()
    }

    fn passed_on(&self, percent: u64) -> Vec<bool> {
        let load = |amounts: &BTreeSet<u64>, edge: &Edge| {
            let before = amounts.range(edge.amount..).next();
            let follows = before.is_some_and(|before| 100 * edge.amount >= percent * before);
            (follows || edge.from == self.source).then_some(())
        };
        let amounts = self.pass(load, |amounts, edge, ()| _ = amounts.insert(edge.amount));
        amounts.iter().map(|amounts| !amounts.is_empty()).collect()
    }

    fn shortest_spans(&self) -> Vec<Option<u32>> {
        type Held = (Option<u32>, Option<u32>);
        let load = |&(latest_start, _): &Held, edge: &Edge| {
            if edge.from == self.source { Some(edge.value) } else { latest_start }
        };
        let held = self.pass(load, |(latest_start, span), edge, start| {
            *latest_start = Some(start).max(*latest_start);
            keep_least(span, edge.value - start);
        });
        held.into_iter().map(|(_, span)| span).collect()
    }

    /// Lowers each node's valley and raises its peak, until no edge changes either.
    fn zigzag(&self, [may_rise, may_fall]: [bool; 2]) -> Vec<bool> {
        let mut valleys = vec![u32::MAX; self.nodes];
        let mut peaks = vec![0; self.nodes];
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &Edge { from, to, value, .. } in self.edges {
                let is_first = from == self.source;
                if (is_first && may_rise || value < peaks[from]) && value < valleys[to] {
                    (valleys[to], has_changed) = (value, true);
                }
                if (is_first && may_fall || value > valleys[from]) && value > peaks[to] {
                    (peaks[to], has_changed) = (value, true);
                }
            }
        }
        valleys
            .into_iter()
            .zip(peaks)
            .map(|(valley, peak)| valley != u32::MAX || peak != 0)
            .collect()
    }
}

fn keep_least(least: &mut Option<u32>, new: u32) {
    *least = Some(least.map_or(new, |old| old.min(new)));
}
