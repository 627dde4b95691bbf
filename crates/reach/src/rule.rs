//! Which paths count.

use std::ops::Range;

use roaring::RoaringBitmap;
use uptrail_compile::{Order, Rank};
use uptrail_io::value::Gap;

/// Which paths count.
#[derive(Clone, Debug)]
pub struct Question {
    /// How each value compares with the one before.
    pub order: Order,
    /// The ranks of the edges that may be used, as `Values::window` gives them.
    pub window: Range<Rank>,
    /// The most edges in a path.
    pub max_hops: Option<u32>,
    /// The most by which neighbouring values may differ.
    pub max_gap: Option<Gap>,
    /// Nodes at which a path may start or end, but through which it may not pass.
    pub avoid: RoaringBitmap,
}

impl Default for Question {
    /// Strictly increasing, with no other limit.
    fn default() -> Self {
        let (order, avoid) = (Order::Increasing, RoaringBitmap::new());
        Self { order, window: 0..Rank::MAX, max_hops: None, max_gap: None, avoid }
    }
}

impl Question {
    /// Whether a node's best arrival is all that matters about the way there.
    pub(crate) fn has_best_arrival(&self) -> bool {
        self.order.is_monotone() && self.max_gap.is_none()
    }

    /// Whether every method applies.
    pub(crate) fn is_plain(&self) -> bool {
        self.has_best_arrival() && self.max_hops.is_none()
    }
}
