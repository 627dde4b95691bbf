//! The question, and what it asks of a method.
//!
//! No method looks inside a [`Question`]. A new option adds a field, says in
//! [`Question::needs`] what it asks of a method, and takes effect in the [rule](crate::rule). It is
//! then answered rightly at once, by the methods that honour that need.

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

/// Something that a method must be able to honour before it is used. Every method honours a
/// monotone order, one window and avoided nodes; a question with no other need is *plain*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    /// Values go up and down in turn.
    Zigzag,
    /// The distance between neighbouring values is limited.
    Gap,
    /// The number of edges is limited.
    HopLimit,
    /// Each pair has a window of its own.
    OwnWindows,
    /// The answer is a path, not only that there is one.
    Path,
    /// That path has the shortest span, which neither of its ends decides alone.
    ShortestSpan,
}

impl Question {
    /// What the question asks of a method.
    pub(crate) fn needs(&self) -> impl Iterator<Item = Need> + use<> {
        // No `..` here, so that a new field has to be given its place.
        let Self { order, window: _, max_hops, max_gap, avoid: _ } = self;
        [
            (!order.is_monotone()).then_some(Need::Zigzag),
            max_gap.map(|_| Need::Gap),
            max_hops.map(|_| Need::HopLimit),
        ]
        .into_iter()
        .flatten()
    }

    /// The closest plain question that allows every path that this one does, if there is any.
    pub(crate) fn loosened(&self) -> Option<Self> {
        self.order.is_monotone().then(|| Self {
            order: self.order,
            window: self.window.clone(),
            avoid: self.avoid.clone(),
            ..Self::default()
        })
    }

    /// Whether no graph has endless paths that answer it.
    pub fn is_countable(&self) -> bool {
        self.max_hops.is_some() || self.bars_repeats()
    }

    /// Whether the order keeps a path from taking an edge twice.
    pub(crate) fn bars_repeats(&self) -> bool {
        self.order.is_monotone() && self.order.is_strict()
    }
}
