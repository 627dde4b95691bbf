//! What is asked, and what is found.

use std::error::Error;

/// An edge as `uptrail generate` makes it.
#[derive(Clone, Copy)]
pub struct Edge {
    /// Where it starts.
    pub from: u32,
    /// Where it leads.
    pub to: u32,
    /// Its value.
    pub value: u32,
    /// The same again, unless it lasts.
    pub end: u32,
    /// Its amount.
    pub amount: u32,
    /// Its label.
    pub label: u32,
    /// Its place in the input.
    pub row: u32,
}

impl Edge {
    pub(super) fn is_within(&self, [min, max]: [u32; 2]) -> bool {
        min <= self.value && self.end <= max
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Best {
    FewestHops,
    Earliest,
    ShortestSpan,
}

/// Which paths count, and which is best.
pub struct Question {
    order: String,
    pub(super) best: Option<Best>,
    window: [u32; 2],
    pub(super) max_hops: Option<u32>,
    min_amount: u32,
    min_gap: u32,
    pub(super) max_gap: Option<u32>,
    pub(super) max_span: Option<u32>,
    /// The labels that may be used, or none if all may.
    only_labels: Vec<u32>,
    pub(super) same_label: bool,
    /// The least and the most that an amount may be, in percent of the one before.
    percents: [u64; 2],
    is_avoided: Vec<bool>,
}

impl Question {
    /// Reads flags of `uptrail query`, each written as `--name=value`.
    pub fn from_flags(flags: &[String]) -> Result<Self, Box<dyn Error>> {
        let mut question = Self {
            order: "increasing".into(),
            best: None,
            window: [0, u32::MAX],
            max_hops: None,
            min_amount: 0,
            min_gap: 0,
            max_gap: None,
            max_span: None,
            only_labels: Vec::new(),
            same_label: false,
            percents: [0; 2],
            is_avoided: Vec::new(),
        };
        let percent = |text: &str| text.parse().map(|ratio: f64| (100.0 * ratio).round() as u64);
        for flag in flags {
            match flag.split_once('=').unwrap_or((flag, "")) {
                ("--order", order) => question.order = order.into(),
                ("--path", "") => question.best = Some(Best::FewestHops),
                ("--path", "earliest") => question.best = Some(Best::Earliest),
                ("--path", "shortest-span") => question.best = Some(Best::ShortestSpan),
                ("--min-value", value) => question.window[0] = value.parse()?,
                ("--max-value", value) => question.window[1] = value.parse()?,
                ("--max-hops", hops) => question.max_hops = Some(hops.parse()?),
                ("--min-amount", amount) => question.min_amount = amount.parse()?,
                ("--min-gap", gap) => question.min_gap = gap.parse()?,
                ("--max-gap", gap) => question.max_gap = Some(gap.parse()?),
                ("--max-span", span) => question.max_span = Some(span.parse()?),
                ("--only-label", label) => question.only_labels.push(label.parse()?),
                ("--same-label", "") => question.same_label = true,
                ("--min-ratio", ratio) => question.percents[0] = percent(ratio)?,
                ("--max-ratio", ratio) => question.percents[1] = percent(ratio)?,
                ("--avoid", file) => question.avoid(&std::fs::read_to_string(file)?)?,
                _ => return Err(format!("no such flag: {flag}").into()),
            }
        }
        if question.has_ratios() && question.percents.contains(&0) {
            return Err("give both ratios, or neither".into());
        }
        Ok(question)
    }

    fn avoid(&mut self, nodes: &str) -> Result<(), Box<dyn Error>> {
        for node in nodes.lines() {
            let node: usize = node.parse()?;
            self.is_avoided.resize(self.is_avoided.len().max(node + 1), false);
            self.is_avoided[node] = true;
        }
        Ok(())
    }

    pub(super) fn admits(&self, edge: &Edge) -> bool {
        let has_label = self.only_labels.is_empty() || self.only_labels.contains(&edge.label);
        has_label && edge.amount >= self.min_amount && edge.is_within(self.window)
    }

    pub(super) fn may_pass(&self, node: u32) -> bool {
        self.is_avoided.get(node as usize) != Some(&true)
    }

    /// Whether the second value of a zigzag may be the higher, and whether it may be the lower.
    pub(super) fn first_turns(&self) -> [bool; 2] {
        ["up-down", "down-up"].map(|own| [own, "alternating"].contains(&self.order.as_str()))
    }

    pub(super) fn is_zigzag(&self) -> bool {
        self.first_turns() != [false; 2]
    }

    pub(super) fn falls(&self) -> bool {
        matches!(self.order.as_str(), "decreasing" | "non-increasing")
    }

    /// A number that rises along the paths.
    pub(super) fn time(&self, value: u32) -> u32 {
        if self.falls() { !value } else { value }
    }

    /// The least by which neighbouring values differ.
    pub(super) fn least_gap(&self) -> u32 {
        self.min_gap.max((!self.order.starts_with("non-")).into())
    }

    pub(super) fn has_ratios(&self) -> bool {
        self.percents != [0; 2]
    }

    /// The lowest and the highest amount that `amount` may follow, under ratios.
    pub(super) fn amounts_before(&self, amount: u32) -> [u64; 2] {
        let hundredfold = 100 * u64::from(amount);
        [hundredfold.div_ceil(self.percents[1]), hundredfold / self.percents[0]]
    }
}

/// A path, by its last edge.
#[derive(Clone, Copy)]
pub(super) struct Tail {
    pub edge: Edge,
    /// The number of the path without it.
    pub before: Option<usize>,
    pub hops: u32,
    pub first_value: u32,
}

/// The paths from one source.
pub struct Found {
    pub(super) tails: Vec<Tail>,
    /// For each node, the cost of its best path, and its number.
    best: Vec<Option<(u32, usize)>>,
}

impl Found {
    pub(super) fn new(nodes: usize) -> Self {
        Self { tails: Vec::new(), best: vec![None; nodes] }
    }

    pub(super) fn nodes(&self) -> usize {
        self.best.len()
    }

    /// Adds `edge` to the path of the number `before`, and numbers the result.
    pub(super) fn extend(
        &mut self,
        before: Option<usize>,
        edge: &Edge,
        best: Option<Best>,
        falls: bool,
    ) -> usize {
        let (hops, first_value) = match before.map(|number| &self.tails[number]) {
            Some(tail) => (tail.hops + 1, tail.first_value),
            None => (1, edge.value),
        };
        let cost = match best {
            None => 0,
            Some(Best::FewestHops) => hops,
            Some(Best::Earliest) if falls => !edge.end,
            Some(Best::Earliest) => edge.end,
            Some(Best::ShortestSpan) => edge.end.abs_diff(first_value),
        };
        let (known, number) = (&mut self.best[edge.to as usize], self.tails.len());
        if known.is_none_or(|(known, _)| cost < known) {
            *known = Some((cost, number));
        }
        self.tails.push(Tail { edge: *edge, before, hops, first_value });
        number
    }

    pub(super) fn measure(&self, target: u32, question: &Question) -> Option<u32> {
        let (cost, _) = self.best[target as usize]?;
        Some(if question.best == Some(Best::Earliest) { question.time(cost) } else { cost })
    }

    pub(super) fn path_to(&self, target: u32) -> Vec<Edge> {
        let last = self.best[target as usize].map(|(_, number)| number);
        let numbers = std::iter::successors(last, |&number| self.tails[number].before);
        let mut path: Vec<_> = numbers.map(|number| self.tails[number].edge).collect();
        path.reverse();
        path
    }
}
