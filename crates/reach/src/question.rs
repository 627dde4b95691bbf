//! What is asked, of which graph, and with which means.

use std::ops::Range;
use std::str::FromStr;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use roaring::RoaringBitmap;
use uptrail_compile::{LeveledGraph, NodeId, Order, Rank};
use uptrail_io::value::Gap;
use uptrail_io::{Error, Progress, Result, quoted};

use crate::simd::Isa;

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

/// Along the edges or against them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From sources towards targets.
    Forward,
    /// From targets towards sources.
    Backward,
}

/// Which method answers plain questions. The choice never changes an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Whichever a sample of the batch shows to be cheapest.
    #[default]
    Auto,
    /// The lane sweep alone.
    Sweep,
    /// Bounds, then the two-ended search.
    Search,
    /// Every kind of landmark whether it pays or not, then the search. For tests.
    #[doc(hidden)]
    Landmarks,
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "auto" => Ok(Self::Auto),
            "sweep" => Ok(Self::Sweep),
            "search" => Ok(Self::Search),
            _ => Err(Error::usage(format!(
                "--method {} is not one of auto, sweep, search",
                quoted(name)
            ))),
        }
    }
}

/// Pairs to answer.
#[derive(Clone, Copy, Debug)]
pub struct Batch<'a> {
    /// Sources and targets, fewer than 2³². A pair with a node that is not in the graph has no path.
    pub pairs: &'a [[NodeId; 2]],
    /// A window for each pair that narrows the question's, or none at all.
    pub windows: &'a [Range<Rank>],
}

/// A question about a graph, and the means to answer it.
pub struct Context<'a> {
    pub(crate) graph: &'a LeveledGraph,
    pub(crate) question: &'a Question,
    pub(crate) progress: &'a dyn Progress,
    /// The method for plain questions.
    pub method: Method,
    /// The most bytes for lanes and landmarks, on all threads together.
    pub memory: usize,
    pub(crate) isa: Isa,
    settled: Mutex<Vec<(&'static str, u64)>>,
}

impl<'a> Context<'a> {
    /// With the automatic method and no limit on memory.
    pub fn new(
        graph: &'a LeveledGraph,
        question: &'a Question,
        progress: &'a dyn Progress,
    ) -> Self {
        let (isa, settled) = (Isa::detect(), Mutex::default());
        Self { graph, question, progress, method: Method::Auto, memory: usize::MAX, isa, settled }
    }

    /// Uses no instructions beyond those that the program was compiled for.
    pub fn portable(self) -> Self {
        Self { isa: Isa::PORTABLE, ..self }
    }

    /// How many pairs each method has settled so far.
    pub fn settled(&self) -> Vec<(&'static str, u64)> {
        self.settled.lock().map(|settled| settled.clone()).unwrap_or_default()
    }

    pub(crate) fn credit(&self, method: &'static str, pairs: usize) {
        let Ok(mut settled) = self.settled.lock() else { return };
        match settled.iter_mut().find(|entry| entry.0 == method) {
            Some(entry) => entry.1 += pairs as u64,
            None => settled.push((method, pairs as u64)),
        }
    }
}

/// Hands out task numbers to whichever worker is free.
pub(crate) struct Tasks {
    next: AtomicUsize,
    len: usize,
}

impl Tasks {
    /// Runs `work` on up to `workers` threads, each with state of its own, to do `len` tasks.
    pub fn share<T: Send>(
        len: usize,
        workers: usize,
        work: impl Fn(&Self) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let tasks = Self { next: 0.into(), len };
        let workers = workers.min(len).min(rayon::current_num_threads());
        (0..workers).into_par_iter().with_max_len(1).map(|_| work(&tasks)).collect()
    }

    pub fn take(&self) -> Option<usize> {
        Some(self.next.fetch_add(1, Relaxed)).filter(|&task| task < self.len)
    }
}
