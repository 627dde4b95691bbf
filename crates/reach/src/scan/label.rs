//! What a scan carries.

use bytemuck::Pod;
use pulp::Simd;
use uptrail_compile::Rank;

use super::layout::Layout;

/// A place that holds a label's value: a node, or in a circuit also one where a value waits.
pub(crate) type Cell = u32;

/// An edge or a wire, as a scan crosses it. From the target, that is against its direction.
#[derive(Clone, Copy, Default)]
pub(crate) struct Crossing {
    pub from: Cell,
    pub to: Cell,
    /// The rank of an edge, or the number of a wire. It only ever moves one way in a scan.
    pub rank: Rank,
    /// Where an edge is in value order.
    pub position: u32,
    /// Whether it adds an edge to a path. Some wires only hand on what has waited.
    pub is_hop: bool,
    /// For a wire, whether the cell at its head starts anew. Only an edge, which has `None`, can
    /// leave a node that is avoided or otherwise special.
    pub is_fresh: Option<bool>,
}

/// What is known of the paths to a cell, and how that moves along an edge. Storage, ties, avoided
/// nodes and prefetching are the scan's business. Its functions must be `#[inline(always)]`.
pub(crate) trait Label {
    type Value: Pod + PartialEq + Send + Sync;

    /// The value of a cell that no path has reached.
    const NEUTRAL: Self::Value;

    /// Whether it matters which way a path takes through a tie, and not only where it comes out.
    /// Such a tie is crossed until nothing changes.
    const REPEATS_TIES: bool = false;

    /// What arrives by `edge`, when the cell that it leaves has `held`.
    #[inline(always)]
    fn link(&self, _simd: impl Simd, held: Self::Value, _edge: Crossing) -> Self::Value {
        held
    }

    /// The value of the cell that `edge` enters, once both of these have come there.
    fn merge(
        &self,
        simd: impl Simd,
        held: Self::Value,
        arriving: Self::Value,
        edge: Crossing,
    ) -> Self::Value;

    /// Sees each merge before it is made, to record what the values do not keep.
    #[inline(always)]
    fn observe(&mut self, _held: &Self::Value, _arriving: &Self::Value, _edge: Crossing) {}

    /// An edge between cells with these values comes soon.
    #[inline(always)]
    fn prefetch(&self, _from: &Self::Value, _to: &Self::Value) {}
}

/// A label with a *lane* for each of several origins, so that one scan serves them all.
pub(crate) trait Lanes: Label<Value: Layout> + Clone + Sync {
    const LANES: usize = Self::Value::LANES;

    /// Makes a cell with this `value` the origin of `lane`.
    fn seed(&self, value: &mut Self::Value, lane: usize);

    /// The next scan is going to be read at these nodes, each in its lane.
    fn expect(&mut self, _far_ends: impl Iterator<Item = (Cell, usize)>) {}

    /// Whether a lane that holds `number` has come by a path that began at the step `entry` or
    /// later. A label that does not know when its paths began must have been seeded there.
    fn has_come_since(&self, number: u32, _entry: usize) -> bool {
        number != 0
    }

    /// The value of a node whose replicas have these two.
    #[inline(always)]
    fn join(&self, a: Self::Value, b: Self::Value) -> Self::Value {
        self.merge(pulp::Scalar::new(), a, b, Crossing::default())
    }
}
