//! Where a label's values wait between two legs: first until they may go on, and under a greatest
//! gap only until it has gone by. This is all that passes a border, besides a value for each node.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

use foldhash::HashMap;
use uptrail_io::value::Key;

use super::legs::{Moment, Stop};
use crate::scan::{Cell, Lanes};

/// What has come to a stop by one leg.
#[derive(Clone, Copy)]
pub(super) struct Arrival<V> {
    pub moment: Moment,
    pub stop: Stop,
    pub value: V,
}

/// The earlier is the greater, as a heap needs it.
impl<V> Ord for Arrival<V> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.moment.cmp(&self.moment)
    }
}

impl<V> PartialOrd for Arrival<V> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<V> PartialEq for Arrival<V> {
    fn eq(&self, other: &Self) -> bool {
        self.moment == other.moment
    }
}

impl<V> Eq for Arrival<V> {}

/// The arrivals that no leg may follow yet, the earliest first.
pub(super) enum Pending<V> {
    /// Without ends, they come in that order.
    InOrder(VecDeque<Arrival<V>>),
    Unordered(BinaryHeap<Arrival<V>>),
}

impl<V> Pending<V> {
    pub fn new(has_ends: bool) -> Self {
        if has_ends { Self::Unordered(BinaryHeap::new()) } else { Self::InOrder(VecDeque::new()) }
    }

    #[inline]
    pub fn push(&mut self, arrival: Arrival<V>) {
        match self {
            Self::InOrder(queue) => queue.push_back(arrival),
            Self::Unordered(heap) => heap.push(arrival),
        }
    }

    /// Takes the earliest, if it is due.
    #[inline]
    pub fn pop_if(&mut self, is_due: impl Fn(Moment) -> bool) -> Option<Arrival<V>> {
        match self {
            Self::InOrder(queue) => queue.pop_front_if(|arrival| is_due(arrival.moment)),
            Self::Unordered(heap) => is_due(heap.peek()?.moment).then(|| heap.pop())?,
        }
    }

    pub fn bytes(&self) -> usize {
        let len = match self {
            Self::InOrder(queue) => queue.len(),
            Self::Unordered(heap) => heap.len(),
        };
        len * size_of::<Arrival<V>>()
    }
}

/// For each cell, the arrivals whose gap has not gone by, the oldest first.
///
/// Each has been merged with all later ones, so the oldest is all that can leave. One that adds
/// nothing to the next is dropped, which keeps a cell's queue as short as its lanes are many.
pub(super) struct Expiring<L: Lanes> {
    queues: HashMap<Cell, VecDeque<(Key, L::Value)>>,
    /// How many cells had any when all were last looked at.
    swept: usize,
}

impl<L: Lanes> Expiring<L> {
    /// Roughly what a cell takes that has any.
    pub const CELL_BYTES: usize = 64 + 2 * size_of::<(Key, L::Value)>();

    pub fn new() -> Self {
        Self { queues: HashMap::default(), swept: 0 }
    }

    /// What can leave `cell`, where arrivals of some keys have expired.
    #[inline]
    pub fn leaving(&mut self, cell: Cell, has_expired: impl Fn(Key) -> bool) -> L::Value {
        let Some(queue) = self.queues.get_mut(&cell) else { return L::NEUTRAL };
        while queue.pop_front_if(|oldest| has_expired(oldest.0)).is_some() {}
        queue.front().map_or(L::NEUTRAL, |oldest| oldest.1)
    }

    /// Adds an arrival that is no earlier than any before it.
    pub fn push(&mut self, label: &L, cell: Cell, key: Key, value: L::Value) {
        let (queue, mut later) =
            (self.queues.entry(cell).or_insert_with(|| VecDeque::with_capacity(1)), value);
        for place in (0..queue.len()).rev() {
            let merged = label.join(queue[place].1, value);
            if merged == later {
                queue.remove(place);
            } else if merged == queue[place].1 {
                break;
            } else {
                (queue[place].1, later) = (merged, merged);
            }
        }
        queue.push_back((key, value));
    }

    /// Now and then, forgets the cells whose arrivals have all expired.
    pub fn tidy(&mut self, has_expired: impl Fn(Key) -> bool) {
        if self.queues.len() > self.swept + self.swept / 2 {
            self.queues.retain(|_, queue| queue.back().is_some_and(|it| !has_expired(it.0)));
            self.swept = self.queues.len();
        }
    }

    pub fn bytes(&self) -> usize {
        self.swept * Self::CELL_BYTES
    }
}
