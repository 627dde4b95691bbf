//! Seeded random graphs and questions, in the oracle's terms and in the engine's.

use fastrand::Rng;
use uptrail_compile::{LeveledGraph, NO_NODE, NodeId, Rank, Target};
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

pub struct Case {
    pub nodes: u32,
    pub edges: Vec<Edge>,
    pub graph: LeveledGraph,
    pub spread: i64,
}

impl Case {
    pub fn new(nodes: u32, rows: &[(u32, u32, i64)], undirected: bool) -> Self {
        let text: String =
            rows.iter().map(|(from, to, value)| format!("{from},{to},{value}\n")).collect();
        let (mut options, resources) = (ReadOptions::default(), Resources::default());
        options.undirected = undirected;
        let input = Input::bytes("case", text.into_bytes());
        let list = uptrail_io::edges::read(vec![input], &options, &resources, &Silent).unwrap();
        let target = Target::new(None, &resources).unwrap();
        let graph = uptrail_compile::build(list, target, &resources, &Silent).unwrap();
        let mut edges = Vec::new();
        for (row, &(from, to, value)) in (1..).zip(rows) {
            edges.push(Edge { from, to, value, row });
            edges.extend((undirected && from != to).then_some(Edge {
                from: to,
                to: from,
                value,
                row,
            }));
        }
        Self { nodes, edges, graph, spread: rows.iter().map(|row| row.2.abs()).max().unwrap_or(0) }
    }

    pub fn node(&self, name: u32) -> NodeId {
        self.graph.names().find(name.to_string().as_bytes()).unwrap_or(NO_NODE)
    }

    pub fn name(&self, node: NodeId) -> u32 {
        self.graph.names().get(node).to_string().parse().unwrap()
    }

    pub fn value(&self, rank: Rank) -> i64 {
        self.graph.values().key(rank) as i64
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
            order,
            window: if random.u8(..3) == 0 { self.window(random) } else { [i64::MIN, i64::MAX] },
            max_hops: (random.u8(..3) == 0).then(|| random.usize(0..=5)),
            max_gap: (random.u8(..3) == 0).then(|| random.i64(0..=self.spread)),
            avoid: (0..self.nodes.min(40)).filter(|_| avoids && random.u8(..3) == 0).collect(),
        }
    }

    pub fn question(&self, rules: &Rules) -> Question {
        let gap = |gap: i64| {
            self.graph.values().value_type.gap(&gap.to_string(), &Default::default()).unwrap()
        };
        Question {
            order: rules.order.parse().unwrap(),
            window: self.ranks(rules.window),
            max_hops: rules.max_hops.map(|hops| hops as u32),
            max_gap: rules.max_gap.map(gap),
            avoid: rules
                .avoid
                .iter()
                .map(|&name| self.node(name))
                .filter(|&node| node != NO_NODE)
                .collect(),
        }
    }
}
