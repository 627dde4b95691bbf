//! The definitions, as literally as they can be run. Nothing here comes from the engine.

use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
    pub value: i64,
    /// The second part of the value and of the end.
    pub serial: i64,
    pub end: i64,
    pub amount: i128,
    pub label: u32,
    pub row: u32,
}

#[derive(Clone, Debug)]
pub struct Rules {
    pub order: &'static str,
    pub window: [i64; 2],
    pub max_hops: Option<usize>,
    pub min_gap: Option<i64>,
    pub max_gap: Option<i64>,
    pub max_span: Option<i64>,
    pub amounts: Option<[i128; 2]>,
    /// In hundredths.
    pub min_ratio: Option<i128>,
    pub max_ratio: Option<i128>,
    pub avoid: Vec<u32>,
    pub labels: Option<Vec<u32>>,
    pub same_label: bool,
}

/// What matters of a path.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub to: u32,
    pub hops: usize,
    /// Its first value and its last end, each with its second part.
    pub first: [i64; 2],
    pub last: [i64; 2],
}

impl Rules {
    /// With no other limit.
    pub fn plain(order: &'static str) -> Self {
        Self {
            order,
            window: [i64::MIN, i64::MAX],
            max_hops: None,
            min_gap: None,
            max_gap: None,
            max_span: None,
            amounts: None,
            min_ratio: None,
            max_ratio: None,
            avoid: Vec::new(),
            labels: None,
            same_label: false,
        }
    }

    pub fn allows(&self, path: &[Edge]) -> bool {
        let all = |holds: &dyn Fn(usize, [i64; 2], [i64; 2]) -> bool| {
            path.windows(2).enumerate().all(|(index, pair)| {
                holds(index, [pair[0].end, pair[0].serial], [pair[1].value, pair[1].serial])
            })
        };
        let zigzag = |up: usize| all(&|index, a, b| if index % 2 == up { a < b } else { a > b });
        let in_order = match self.order {
            "increasing" => all(&|_, a, b| a < b),
            "non-decreasing" => all(&|_, a, b| a <= b),
            "decreasing" => all(&|_, a, b| a > b),
            "non-increasing" => all(&|_, a, b| a >= b),
            "up-down" => zigzag(0),
            "down-up" => zigzag(1),
            _ => zigzag(0) || zigzag(1),
        };
        in_order
            && !path.is_empty()
            && path
                .windows(2)
                .all(|pair| pair[0].to == pair[1].from && !self.avoid.contains(&pair[0].to))
            && path.iter().all(|edge| self.window[0] <= edge.value && edge.end <= self.window[1])
            && self
                .labels
                .as_ref()
                .is_none_or(|only| path.iter().all(|it| only.contains(&it.label)))
            && (!self.same_label || path.iter().all(|edge| edge.label == path[0].label))
            && self.max_hops.is_none_or(|hops| path.len() <= hops)
            && self.max_gap.is_none_or(|gap| all(&|_, a, b| (a[0] - b[0]).abs() <= gap))
            && self.min_gap.is_none_or(|gap| all(&|_, a, b| (a[0] - b[0]).abs() >= gap))
            && self
                .max_span
                .is_none_or(|span| (path[path.len() - 1].end - path[0].value).abs() <= span)
            && self.amounts.is_none_or(|[min, max]| {
                path.iter().all(|edge| min <= edge.amount && edge.amount <= max)
            })
            && path.windows(2).all(|pair| {
                let [before, after] = [pair[0].amount, 100 * pair[1].amount];
                self.min_ratio.is_none_or(|ratio| after >= ratio * before)
                    && self.max_ratio.is_none_or(|ratio| after <= ratio * before)
            })
    }

    /// Lists paths by length, dropping one only if an earlier one has the same start, the same
    /// last edge and the same last turn, and so the same future.
    fn list(&self, edges: &[Edge], source: u32, drop_repeats: bool) -> Vec<Found> {
        let (mut found, mut seen, mut layer) = (Vec::new(), HashSet::new(), vec![Vec::new()]);
        let mut leaving: HashMap<u32, Vec<Edge>> = HashMap::new();
        edges.iter().for_each(|edge| leaving.entry(edge.from).or_default().push(*edge));
        while !layer.is_empty() {
            let mut longer = Vec::new();
            for path in layer {
                let at = path.last().map_or(source, |edge: &Edge| edge.to);
                for edge in leaving.get(&at).into_iter().flatten() {
                    let turn = path
                        .last()
                        .map(|before| (before.end, before.serial).cmp(&(edge.value, edge.serial)));
                    let path = [&path[..], &[*edge]].concat();
                    if self.allows(&path)
                        && (!drop_repeats
                            || seen.insert((
                                path[0].value,
                                path[0].serial,
                                edge.to,
                                edge.row,
                                turn,
                            )))
                    {
                        found.push(Found {
                            to: edge.to,
                            hops: path.len(),
                            first: [path[0].value, path[0].serial],
                            last: [edge.end, edge.serial],
                        });
                        longer.push(path);
                    }
                }
            }
            layer = longer;
        }
        found
    }

    pub fn paths_from(&self, edges: &[Edge], source: u32) -> Vec<Found> {
        self.list(edges, source, true)
    }

    /// Every path from `source` that passes no node twice, though it may end at `source`.
    pub fn simple_paths_from(&self, edges: &[Edge], source: u32) -> Vec<Vec<Edge>> {
        let (mut found, mut unextended) = (Vec::new(), vec![Vec::new()]);
        while let Some(path) = unextended.pop() {
            let at = path.last().map_or(source, |edge: &Edge| edge.to);
            for edge in edges.iter().filter(|edge| edge.from == at) {
                let longer = [&path[..], &[*edge]].concat();
                if self.allows(&longer) && path.iter().all(|before| before.to != edge.to) {
                    unextended.extend((edge.to != source).then(|| longer.clone()));
                    found.push(longer);
                }
            }
        }
        found
    }

    /// The row and the first node of each edge on some path from a source to a target.
    ///
    /// Paths are listed by length. Those with one length, last edge and last turn, and under a span
    /// one first value, have one future. The first of them stands for all and collects their edges.
    pub fn edges_between(
        &self,
        edges: &[Edge],
        is_source: impl Fn(u32) -> bool,
        is_target: impl Fn(u32) -> bool,
    ) -> HashSet<(u32, u32)> {
        type Bundle = (Vec<Edge>, HashSet<(u32, u32)>);
        let mut found = HashSet::new();
        let mut layer: Vec<Bundle> = vec![Bundle::default()];
        let mut seen = HashSet::new();
        while !layer.is_empty() {
            let mut longer: HashMap<_, Bundle> = HashMap::new();
            for (path, used) in &layer {
                let last = path.last();
                let leaves =
                    |edge: &&Edge| last.map_or(is_source(edge.from), |it| it.to == edge.from);
                for edge in edges.iter().filter(leaves) {
                    let path = [&path[..], &[*edge]].concat();
                    if self.allows(&path) {
                        let turn =
                            last.map(|it| (it.end, it.serial).cmp(&(edge.value, edge.serial)));
                        let state =
                            (edge.row, edge.from, turn, self.max_span.map(|_| path[0].value));
                        let bundle = longer.entry(state).or_insert((path, HashSet::new()));
                        bundle.1.extend(used.iter().copied().chain([(edge.row, edge.from)]));
                    }
                }
            }
            // Once a layer adds no edge to any state, no later one will.
            let mut is_new = false;
            for (state, (path, used)) in &longer {
                used.iter().for_each(|&edge| is_new |= seen.insert((*state, edge)));
                found.extend(used.iter().filter(|_| is_target(path[path.len() - 1].to)));
            }
            layer = longer.into_values().filter(|_| is_new).collect();
        }
        found
    }

    /// For each other node, every path of the fewest edges from `source` to it. Paths are listed by
    /// length, and one is dropped only if a shorter one had the same last edge.
    pub fn shortest_paths_from(&self, edges: &[Edge], source: u32) -> HashMap<u32, Vec<Vec<Edge>>> {
        let (mut found, mut seen, mut layer) = (HashMap::new(), HashSet::new(), vec![Vec::new()]);
        while !layer.is_empty() {
            let mut longer = Vec::new();
            for path in layer {
                let at = path.last().map_or(source, |edge: &Edge| edge.to);
                let unseen =
                    edges.iter().filter(|it| it.from == at && !seen.contains(&(it.row, at)));
                longer.extend(
                    unseen.map(|edge| [&path[..], &[*edge]].concat()).filter(|it| self.allows(it)),
                );
            }
            for path in &longer {
                let last = path[path.len() - 1];
                seen.insert((last.row, last.from));
                let known: &mut Vec<Vec<Edge>> = found.entry(last.to).or_default();
                if known.first().is_none_or(|first| first.len() == path.len()) {
                    known.push(path.clone());
                }
            }
            layer = longer;
        }
        found.remove(&source);
        found
    }

    pub fn count_paths_from(&self, edges: &[Edge], source: u32) -> usize {
        self.list(edges, source, false).len()
    }

    /// Under a span, rules without one that together allow the same paths from `source`: a window
    /// on either side of each of its values.
    fn in_parts(&self, edges: &[Edge], source: u32) -> Option<Vec<Self>> {
        let (span, [min, max]) = (self.max_span?, self.window);
        let values = edges.iter().filter(|edge| edge.from == source).map(|edge| edge.value);
        let windows = values.flat_map(|value| [[value - span, value], [value, value + span]]);
        let part = |[low, high]: [i64; 2]| Self {
            window: [low.max(min), high.min(max)],
            max_span: None,
            ..self.clone()
        };
        Some(windows.map(part).collect())
    }

    /// For graphs too large to list, under any rules: the fewest edges from `source` to each node.
    /// Each edge is taken once as an odd one of a path, and once as an even one.
    pub fn hops_from(&self, edges: &[Edge], source: u32) -> HashMap<u32, usize> {
        if let Some(parts) = self.in_parts(edges, source) {
            let mut fewest = HashMap::new();
            for (node, hops) in parts.iter().flat_map(|part| part.hops_from(edges, source)) {
                fewest.entry(node).and_modify(|known| *known = hops.min(*known)).or_insert(hops);
            }
            return fewest;
        }
        let orders: &[[&'static str; 2]] = match self.order {
            "up-down" => &[["up-down", "down-up"]],
            "down-up" => &[["down-up", "up-down"]],
            "alternating" => &[["up-down", "down-up"], ["down-up", "up-down"]],
            order => &[[order; 2]],
        };
        let mut fewest = HashMap::new();
        for orders in orders {
            let steps = orders.map(|order| Self { order, max_hops: None, ..self.clone() });
            let mut untaken: HashMap<(u32, usize), Vec<Edge>> = HashMap::new();
            for (edge, parity) in edges.iter().flat_map(|edge| [(*edge, 0), (*edge, 1)]) {
                untaken.entry((edge.from, parity)).or_default().push(edge);
            }
            let is_first = |edge: &Edge| edge.from == source && steps[0].allows(&[*edge]);
            let mut layer: Vec<Edge> = edges.iter().copied().filter(is_first).collect();
            for hops in 1..=self.max_hops.unwrap_or(usize::MAX) {
                let parity = (hops - 1) % 2;
                for before in std::mem::take(&mut layer) {
                    let known = fewest.entry(before.to).or_insert(hops);
                    *known = hops.min(*known);
                    let leaving = untaken.entry((before.to, parity)).or_default();
                    layer.extend(
                        leaving.extract_if(.., |next| steps[parity].allows(&[before, *next])),
                    );
                }
                if layer.is_empty() {
                    break;
                }
            }
        }
        fewest
    }

    /// For graphs too large to list: relaxes every edge until nothing changes. Monotone orders
    /// with no limit on hops or gaps only.
    pub fn reached_from(&self, edges: &[Edge], source: u32, nodes: u32) -> Vec<bool> {
        let sign = if matches!(self.order, "decreasing" | "non-increasing") { -1 } else { 1 };
        let slack = i64::from(self.order.starts_with("non"));
        let mut best: Vec<Option<i64>> = vec![None; nodes as usize];
        let mut changed = true;
        // Any order gives the same result, but the order of the values needs the fewest rounds.
        let mut edges = edges.to_vec();
        if sign < 0 {
            edges.reverse();
        }
        while std::mem::take(&mut changed) {
            for edge in edges
                .iter()
                .filter(|edge| self.window[0] <= edge.value && edge.value <= self.window[1])
            {
                let value = sign * edge.value;
                let follows = best[edge.from as usize].is_some_and(|before| before < value + slack);
                if (edge.from == source || follows && !self.avoid.contains(&edge.from))
                    && best[edge.to as usize].is_none_or(|old| value < old)
                {
                    (best[edge.to as usize], changed) = (Some(value), true);
                }
            }
        }
        best.iter().map(Option::is_some).collect()
    }
}
