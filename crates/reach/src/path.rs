//! A path that has been found, and what makes one better than another.

use std::str::FromStr;

use uptrail_compile::{LeveledGraph, NodeId, Rank};
use uptrail_io::{Error, Result, quoted};

/// A path: its nodes, and the ranks of the edges between them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path {
    /// From the source to the target.
    pub nodes: Vec<NodeId>,
    /// One fewer than the nodes.
    pub ranks: Vec<Rank>,
}

impl Path {
    /// The input row of each edge.
    pub fn rows(&self, graph: &LeveledGraph) -> impl Iterator<Item = u32> {
        self.nodes
            .windows(2)
            .zip(&self.ranks)
            .map(|(ends, &rank)| graph.row_of([ends[0], ends[1]], rank))
    }

    pub(crate) fn reverse(&mut self) {
        self.nodes.reverse();
        self.ranks.reverse();
    }
}

/// Which path is best. Early and late go by the order: when values fall, high is early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Best {
    /// The fewest edges.
    FewestHops,
    /// The earliest last value.
    Earliest,
    /// The latest first value.
    LatestStart,
    /// The least distance from the first value to the last.
    ShortestSpan,
}

const NAMES: [(&str, Best); 4] = [
    ("fewest-hops", Best::FewestHops),
    ("earliest", Best::Earliest),
    ("latest-start", Best::LatestStart),
    ("shortest-span", Best::ShortestSpan),
];

impl FromStr for Best {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        NAMES.iter().find(|known| known.0 == name).map(|known| known.1).ok_or_else(|| {
            let names = NAMES.map(|known| known.0).join(", ");
            Error::usage(format!("--path={} is not one of {names}", quoted(name)))
        })
    }
}

impl Best {
    /// Refuses a kind of path that has no meaning under `order`.
    pub fn check(self, order: uptrail_compile::Order) -> Result<()> {
        if self == Self::FewestHops || order.is_monotone() {
            return Ok(());
        }
        Err(Error::usage(format!(
            "--path={} has no meaning under --order {order}, whose values go both ways; use \
             --path=fewest-hops",
            NAMES[self as usize].0
        )))
    }
}
