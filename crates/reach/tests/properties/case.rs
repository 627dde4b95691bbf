//! Seeded random graphs and questions, in the oracle's terms and in the engine's.

use fastrand::Rng;
use uptrail_compile::{LeveledGraph, NO_NODE, NodeId, Rank, Target};
use uptrail_io::value::{Bound, Hints, Ratio};
use uptrail_io::{Input, ReadOptions, Resources, Silent};
use uptrail_reach::Question;

use crate::oracle::{Edge, Rules};

pub const ORDERS: [&str; 7] = [
    "increasing",
    "non-decreasing",
    "decreasing",
    "non-increasing",
    "up-down",
    "down-up",
    "alternating",
];

/// A row of input. A graph may leave out all that follows its value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Row {
    pub from: u32,
    pub to: u32,
    pub value: i64,
    pub serial: i64,
    pub length: i64,
    pub amount: i128,
    pub label: u32,
}

/// How the rows are read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub undirected: bool,
    pub has_serials: bool,
    pub has_ends: bool,
    pub has_labels: bool,
    /// What is written after the digits of each amount, if edges have any.
    pub amount_unit: Option<&'static str>,
}

pub struct Case {
    pub nodes: u32,
    pub edges: Vec<Edge>,
    pub graph: LeveledGraph,
    pub spread: i64,
    pub reading: Reading,
}

impl Case {
    /// Of directed edges that have a value alone.
    pub fn plain(nodes: u32, rows: &[(u32, u32, i64)]) -> Self {
        let row = |&(from, to, value): &(u32, u32, i64)| Row { from, to, value, ..Row::default() };
        Self::new(nodes, &rows.iter().map(row).collect::<Vec<_>>(), Reading::default())
    }

    pub fn new(nodes: u32, rows: &[Row], reading: Reading) -> Self {
        let mut edges = Vec::new();
        for (row, &Row { from, to, value, serial, length, amount, label }) in (1..).zip(rows) {
            let serial = if reading.has_serials { serial } else { 0 };
            let end = if reading.has_ends { value + length } else { value };
            let amount = if reading.amount_unit.is_some() { amount } else { 0 };
            let label = if reading.has_labels { label } else { 0 };
            let edge = Edge { from, to, value, serial, end, amount, label, row };
            edges.push(edge);
            edges.extend((reading.undirected && from != to).then_some(Edge {
                from: to,
                to: from,
                ..edge
            }));
        }
        let spread = rows.iter().map(|row| row.value.abs()).max().unwrap_or(0);
        Self { nodes, edges, graph: compile(rows, reading), spread, reading }
    }

    pub fn node(&self, name: u32) -> NodeId {
        self.graph.names().find(name.to_string().as_bytes()).unwrap_or(NO_NODE)
    }

    pub fn name(&self, node: NodeId) -> u32 {
        self.graph.names().get(node).to_string().parse().unwrap()
    }

    /// Both parts of a value, of which the second may be left out as 0.
    pub fn value(&self, rank: Rank) -> [i64; 2] {
        let mut parts = self.graph.values().parts().map(|part| part.key(rank) as i64);
        [(); 2].map(|()| parts.next().unwrap_or(0))
    }

    pub fn window(&self, random: &mut Rng) -> [i64; 2] {
        let reach = self.spread + 1;
        [random.i64(-reach..=reach / 2), random.i64(-reach / 2..=reach)]
    }

    pub fn ranks(&self, window: [i64; 2]) -> std::ops::Range<Rank> {
        self.graph.values().window(window.map(i128::from))
    }

    pub fn rules(&self, order: &'static str, random: &mut Rng) -> Rules {
        let avoids = random.u8(..3) == 0;
        Rules {
            window: if random.u8(..3) == 0 { self.window(random) } else { [i64::MIN, i64::MAX] },
            max_hops: (random.u8(..3) == 0).then(|| random.usize(0..=5)),
            max_gap: (random.u8(..3) == 0).then(|| random.i64(0..=self.spread)),
            avoid: (0..self.nodes.min(40)).filter(|_| avoids && random.u8(..3) == 0).collect(),
            ..Rules::plain(order)
        }
    }

    pub fn question(&self, rules: &Rules) -> Question {
        let hints = Hints::default();
        let gap = |gap: i64| {
            self.graph.values().value_type.gap(&gap.to_string(), Bound::Max, &hints).unwrap()
        };
        let amount = |amount: i128, end| {
            let text = format!("{amount}{}", self.reading.amount_unit.unwrap());
            self.graph.amounts().unwrap().domain.bound(text.as_bytes(), end, &hints).unwrap()
        };
        let label = |name: &u32| self.graph.labels().unwrap().find(name.to_string().as_bytes());
        let ratio = |hundredths| Ratio::parse(&format!("{hundredths}%"), &hints).unwrap();
        Question {
            order: rules.order.parse().unwrap(),
            window: self.ranks(rules.window),
            max_hops: rules.max_hops.map(|hops| hops as u32),
            min_gap: rules.min_gap.map(gap),
            max_gap: rules.max_gap.map(gap),
            max_span: rules.max_span.map(gap),
            amounts: rules
                .amounts
                .map(|[min, max]| [amount(min, Bound::Min), amount(max, Bound::Max)]),
            min_ratio: rules.min_ratio.map(ratio),
            max_ratio: rules.max_ratio.map(ratio),
            avoid: rules
                .avoid
                .iter()
                .map(|&name| self.node(name))
                .filter(|&node| node != NO_NODE)
                .collect(),
            labels: rules.labels.as_ref().map(|only| only.iter().filter_map(label).collect()),
            same_label: rules.same_label,
        }
    }
}

fn compile(rows: &[Row], reading: Reading) -> LeveledGraph {
    let unit = reading.amount_unit.unwrap_or_default();
    let line = |Row { from, to, value, serial, length, amount, label }: &Row| {
        format!("{from},{to},{value},{serial},{length},{amount}{unit},{label}\n")
    };
    let lines: String = rows.iter().map(line).collect();
    let text = format!("source,target,value,serial,length,amount,label\n{lines}");
    let (mut options, resources) = (ReadOptions::default(), Resources::default());
    options.undirected = reading.undirected;
    options.value = Some("value".into());
    options.values.extend(reading.has_serials.then(|| "serial".into()));
    options.duration = reading.has_ends.then(|| "length".into());
    options.amount = reading.amount_unit.map(|_| "amount".into());
    options.label.extend(reading.has_labels.then(|| "label".into()));
    let input = Input::bytes("case", text.into_bytes());
    let list = uptrail_io::edges::read(vec![input], &options, &resources, &Silent).unwrap();
    let target = Target::new(None, &resources).unwrap();
    uptrail_compile::build(list, target, &resources, &Silent).unwrap()
}
