//! Some edges of an index, as an input of another. They keep their rows.

use std::ops::Range;
use std::sync::Arc;

use uptrail_io::edges::{self, Compiled, Conventions, EdgeList, Payload, Source};
use uptrail_io::value::Key;
use uptrail_io::{Column, ReadOptions, Resources, Result, Silent};

use super::manifest::Kind;
use crate::index::{LeveledGraph, NO_NODE, NodeId};

/// The edges that are taken, by their places in value order.
pub(super) enum Positions {
    Range(Range<usize>),
    Listed(Vec<u32>),
}

impl Positions {
    fn len(&self) -> usize {
        match self {
            Self::Range(range) => range.len(),
            Self::Listed(list) => list.len(),
        }
    }

    /// What `read` gives for some of them, which it is asked for in ranges.
    fn gather<T>(&self, some: Range<usize>, read: impl Fn(Range<usize>) -> Vec<T>) -> Vec<T> {
        match self {
            Self::Range(range) => read(range.start + some.start..range.start + some.end),
            Self::Listed(list) => {
                list[some].iter().flat_map(|&it| read(it as usize..it as usize + 1)).collect()
            }
        }
    }
}

/// The nodes that an excerpt has, numbered anew. So the names of the others are never read.
struct UsedNodes {
    /// A bit for each node of the index, and for each word how many are set before it.
    words: Vec<(u64, u32)>,
    nodes: Vec<NodeId>,
}

impl UsedNodes {
    fn new(index: &LeveledGraph, positions: &Positions) -> Self {
        let (mut bits, edges) = (vec![0_u64; index.nodes().div_ceil(64)], index.edges());
        let mut mark = |position: usize| {
            for node in edges[position].into_iter().filter(|&it| (it as usize) < index.nodes()) {
                bits[node as usize / 64] |= 1 << (node % 64);
            }
        };
        match positions {
            Positions::Range(range) => range.clone().for_each(mark),
            Positions::Listed(list) => list.iter().for_each(|&position| mark(position as usize)),
        }
        let (mut words, mut nodes) = (Vec::with_capacity(bits.len()), Vec::new());
        for (first, mut word) in (0..).step_by(64).zip(bits) {
            words.push((word, nodes.len() as u32));
            while word != 0 {
                nodes.push(first + word.trailing_zeros());
                word &= word - 1;
            }
        }
        Self { words, nodes }
    }

    fn number(&self, node: NodeId) -> NodeId {
        let Some(&(word, before)) = self.words.get(node as usize / 64) else { return NO_NODE };
        before + (word & ((1 << (node % 64)) - 1)).count_ones()
    }
}

pub(super) struct Excerpt {
    index: Arc<LeveledGraph>,
    positions: Positions,
    /// Unless it has all the edges.
    used: Option<UsedNodes>,
    /// That of the graph, which may have learnt more since the index was written.
    kind: Kind,
}

impl Excerpt {
    pub fn of(index: Arc<LeveledGraph>, positions: Positions, kind: &Kind) -> Arc<dyn Compiled> {
        let is_whole = positions.len() == index.edges().len();
        let used = (!is_whole).then(|| UsedNodes::new(&index, &positions));
        Arc::new(Self { index, positions, used, kind: kind.clone() })
    }

    pub fn whole(index: Arc<LeveledGraph>, kind: &Kind) -> Arc<dyn Compiled> {
        let all = Positions::Range(0..index.edges().len());
        Self::of(index, all, kind)
    }

    fn source(&self) -> &dyn Compiled {
        &*self.index
    }
}

/// The edges of all `pieces`, with the types of `kind`.
pub(super) fn unite(
    pieces: Vec<Arc<dyn Compiled>>,
    kind: &Kind,
    resources: &Resources,
) -> Result<EdgeList> {
    let sources = vec![Source::Index(pieces)];
    let mut list = edges::read(sources, &ReadOptions::default(), resources, &Silent)?;
    list.retype(&kind.types())?;
    Ok(list)
}

impl Compiled for Excerpt {
    fn name(&self) -> &str {
        self.source().name()
    }

    fn bytes(&self) -> u64 {
        let share = self.positions.len() as f64 / self.index.edges().len().max(1) as f64;
        (self.index.bytes() as f64 * share) as u64
    }

    fn conventions(&self) -> Conventions {
        self.kind.conventions()
    }

    fn nodes(&self) -> usize {
        self.used.as_ref().map_or(self.index.nodes(), |used| used.nodes.len())
    }

    fn names(&self, nodes: Range<usize>) -> Column {
        match &self.used {
            Some(used) => self.index.names().column(used.nodes[nodes].iter().copied()),
            None => self.source().names(nodes),
        }
    }

    fn labels(&self) -> usize {
        self.source().labels()
    }

    fn label_texts(&self, places: Range<usize>) -> Column {
        self.source().label_texts(places)
    }

    fn edges(&self) -> usize {
        self.positions.len()
    }

    fn ends(&self, edges: Range<usize>) -> Vec<[NodeId; 2]> {
        let mut ends = self.positions.gather(edges, |range| self.source().ends(range));
        if let Some(used) = &self.used {
            ends.as_flattened_mut().iter_mut().for_each(|node| *node = used.number(*node));
        }
        ends
    }

    fn rows(&self, edges: Range<usize>) -> Vec<u32> {
        self.positions.gather(edges, |range| self.source().rows(range))
    }

    fn payload(&self) -> Payload {
        self.source().payload()
    }

    fn keys(&self, column: usize, edges: Range<usize>) -> Vec<Key> {
        self.positions.gather(edges, |range| self.source().keys(column, range))
    }
}
