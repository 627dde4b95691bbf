//! Finds the edges of a range whose amounts fit, and that have not been found before.
//!
//! The CSR is cut into aligned blocks of several sizes, and a range is served by the few largest
//! blocks that it overlaps. It is then a prefix or a suffix of each. A block that is asked for gets
//! sorted by amount, under a tree of the lowest and highest place still there, as in McCreight's
//! priority search tree. So a query costs a logarithm, and one more for each edge that it takes.

use std::ops::Range;

use foldhash::HashMap;
use uptrail_compile::Csr;
use uptrail_io::Side;
use uptrail_io::value::Key;

use crate::rule::Rule;
use crate::view::View;

/// A range shorter than the smallest block is scanned.
const SMALLEST_BLOCK_BITS: u32 = 5;
/// Each size of block is four times the last, so that few sizes are ever made.
const SIZE_STEP_BITS: u32 = 2;

/// What a block takes for each edge: sorted, in a tree, and noted as taken.
const EDGE_BYTES: usize = 20 + 16 + 16;

/// The lowest and the highest place under a node of a tree.
type Extremes = [u32; 2];
const EMPTY: Extremes = [u32::MAX, 0];

fn join(a: Extremes, b: Extremes) -> Extremes {
    [a[0].min(b[0]), a[1].max(b[1])]
}

/// A block, by the logarithm of its size and its first place.
type BlockId = (u32, usize);

/// The edges of a block by rising amount.
struct Sorted {
    amounts: Vec<Key>,
    places: Vec<u32>,
}

/// Which edges of a block are left. Node 1 is the root, and the leaves are the second half.
struct Tree {
    block: BlockId,
    nodes: Vec<Extremes>,
}

pub(super) struct Boxes<'a> {
    rule: &'a Rule<'a>,
    side: Side,
    csr: Csr<'a>,
    sorted: HashMap<BlockId, Sorted>,
    trees: Vec<Tree>,
    /// The tree of each block in each layer.
    tree_of: HashMap<(u32, BlockId), usize>,
    /// The trees and leaves that have been emptied.
    taken: Vec<(usize, usize)>,
    /// The edges in all trees, and how many fit the memory. Past that, all are dropped.
    edges: usize,
    most_edges: usize,
}

impl<'a> Boxes<'a> {
    /// For walks from `side` over its `csr`.
    pub fn new(view: &View<'a>, side: Side, csr: Csr<'a>) -> Self {
        let (sorted, trees, tree_of, taken) = Default::default();
        let most_edges = (view.context.table_room() / EDGE_BYTES).max(1 << 12);
        Self { rule: view.rule, side, csr, sorted, trees, tree_of, taken, edges: 0, most_edges }
    }

    /// Puts back all that was found.
    pub fn reset(&mut self) {
        for (tree, leaf) in self.taken.drain(..) {
            let Tree { block, nodes } = &mut self.trees[tree];
            let bounds = [self.sorted[block].places[leaf]; 2];
            let mut node = nodes.len() / 2 + leaf;
            while node > 0 {
                nodes[node] = join(nodes[node], bounds);
                node /= 2;
            }
        }
    }

    /// Shows `found` the places in `range` whose amounts may be next to `own`. It leaves out most
    /// of those that were found before in the same `layer`, and no others. It says how many edges
    /// it had to look at or sort, besides those.
    pub fn find(
        &mut self,
        range: Range<usize>,
        own: Key,
        layer: u32,
        mut found: impl FnMut(usize),
    ) -> usize {
        let Some(steps) =
            range.len().checked_ilog2().and_then(|it| it.checked_sub(SMALLEST_BLOCK_BITS))
        else {
            let fits = |&place: &usize| {
                self.rule.amount_fit(self.side, own, self.amount_at(place)).is_eq()
            };
            range.clone().filter(fits).for_each(found);
            return range.len();
        };
        let steps = steps.min(self.most_edges.ilog2() - SIZE_STEP_BITS - SMALLEST_BLOCK_BITS);
        let bits = SMALLEST_BLOCK_BITS + steps / SIZE_STEP_BITS * SIZE_STEP_BITS;
        let mut work = 0;
        for first in (range.start >> bits << bits..range.end).step_by(1 << bits) {
            let is_planted = self.tree_of.contains_key(&(layer, (bits, first)));
            work += if is_planted { bits as usize } else { 1 << bits };
            let tree = self.tree(layer, (bits, first));
            let Tree { block, nodes } = &mut self.trees[tree];
            let [lowest, highest] = nodes[1].map(|place| place as usize);
            if highest < range.start || range.end <= lowest {
                continue;
            }
            let amounts = &self.sorted[block].amounts;
            let leaves =
                self.rule.fitting_amounts(self.side, own, amounts.len(), |nth| amounts[nth]);
            let places = range.start as u32..range.end as u32;
            Query { nodes, leaves, places }.take(1, 0..1 << bits, &mut |leaf, place| {
                self.taken.push((tree, leaf));
                found(place as usize);
            });
        }
        work
    }

    fn amount_at(&self, place: usize) -> Key {
        self.rule.amount(self.csr.positions[place])
    }

    /// Where `trees` has that of `block`, which is made if need be.
    fn tree(&mut self, layer: u32, block: BlockId) -> usize {
        if let Some(&tree) = self.tree_of.get(&(layer, block)) {
            return tree;
        }
        let (size, first) = (1 << block.0, block.1);
        if self.edges + size > self.most_edges {
            (self.sorted, self.trees, self.tree_of, self.taken, self.edges) = Default::default();
        }
        self.edges += size;
        if !self.sorted.contains_key(&block) {
            let places = first..self.csr.edges.len().min(first + size);
            let mut edges: Vec<_> = places.map(|it| (self.amount_at(it), it as u32)).collect();
            edges.sort_unstable();
            let (amounts, places) = edges.into_iter().unzip();
            self.sorted.insert(block, Sorted { amounts, places });
        }
        let mut nodes = vec![EMPTY; 2 * size];
        for (leaf, &place) in nodes[size..].iter_mut().zip(&self.sorted[&block].places) {
            *leaf = [place; 2];
        }
        for node in (1..size).rev() {
            nodes[node] = join(nodes[2 * node], nodes[2 * node + 1]);
        }
        self.trees.push(Tree { block, nodes });
        self.tree_of.insert((layer, block), self.trees.len() - 1);
        self.trees.len() - 1
    }
}

/// A box in one tree.
struct Query<'a> {
    nodes: &'a mut [Extremes],
    leaves: Range<usize>,
    places: Range<u32>,
}

impl Query<'_> {
    /// Empties the box's leaves under `node`, which spans `leaves`, and shows each to `visit`.
    fn take(&mut self, node: usize, leaves: Range<usize>, visit: &mut impl FnMut(usize, u32)) {
        let [lowest, highest] = self.nodes[node];
        let is_apart = leaves.end <= self.leaves.start
            || self.leaves.end <= leaves.start
            || highest < self.places.start
            || self.places.end <= lowest;
        if is_apart {
            return;
        }
        if leaves.len() == 1 {
            self.nodes[node] = EMPTY;
            return visit(leaves.start, lowest);
        }
        let middle = leaves.start.midpoint(leaves.end);
        self.take(2 * node, leaves.start..middle, visit);
        self.take(2 * node + 1, middle..leaves.end, visit);
        self.nodes[node] = join(self.nodes[2 * node], self.nodes[2 * node + 1]);
    }
}
