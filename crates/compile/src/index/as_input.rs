//! An index as one of the inputs of another.

use std::ops::Range;

use uptrail_io::edges::{Compiled, Conventions, Payload};
use uptrail_io::value::{Key, Scale};
use uptrail_io::{Column, Side};

use super::graph::LeveledGraph;
use super::ids::{LabelId, NodeId, Rank};
use super::keys::KeyColumn;

fn scale_of(KeyColumn { domain, .. }: KeyColumn<'_>) -> Scale {
    Scale { value_type: domain.value_type, big_values: domain.big_values.to_vec() }
}

impl Compiled for LeveledGraph {
    fn name(&self) -> &str {
        &self.name
    }

    fn bytes(&self) -> u64 {
        self.bytes()
    }

    fn conventions(&self) -> Conventions {
        Conventions {
            undirected: self.is_undirected(),
            ignore_case: self.names().are_folded(),
            reading: self.reading(),
        }
    }

    fn nodes(&self) -> usize {
        self.nodes()
    }

    fn names(&self, nodes: Range<usize>) -> Column {
        self.names().column(nodes.map(|node| node as NodeId))
    }

    fn labels(&self) -> usize {
        self.labels().map_or(0, |labels| labels.count())
    }

    fn label_texts(&self, places: Range<usize>) -> Column {
        let places = places.map(|place| place as LabelId);
        self.labels().map(|labels| labels.column(places)).unwrap_or_default()
    }

    fn edges(&self) -> usize {
        self.edges().len()
    }

    fn ends(&self, edges: Range<usize>) -> Vec<[NodeId; 2]> {
        self.edges()[edges].to_vec()
    }

    fn rows(&self, edges: Range<usize>) -> Vec<u32> {
        self.rows()[edges].to_vec()
    }

    fn payload(&self) -> Payload {
        Payload {
            parts: self.values().parts().map(scale_of).collect(),
            has_ends: self.has_ends(),
            amount: self.amounts().map(scale_of),
            has_labels: self.labels().is_some(),
        }
    }

    fn keys(&self, column: usize, edges: Range<usize>) -> Vec<Key> {
        let of_side = |side: Side| self.values().parts().map(move |part| (part, Some(side)));
        let ends = of_side(Side::Target).filter(|_| self.has_ends());
        let amounts = self.amounts().map(|amounts| (amounts, None));
        match of_side(Side::Source).chain(ends).chain(amounts).nth(column) {
            Some((keys, Some(side))) if self.has_ends() => {
                self.spans()[edges].iter().map(|span| keys.key(span[side])).collect()
            }
            // Without ends, values stand in the order of the edges, as amounts always do.
            Some((keys, _)) => edges.map(|position| keys.key(position as Rank)).collect(),
            None => match self.labels() {
                Some(labels) => {
                    edges.map(|position| labels.of_edge(position as u32).into()).collect()
                }
                None => Vec::new(),
            },
        }
    }
}
