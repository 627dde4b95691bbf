//! What is asked, of which graph, and with which means.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Mutex;

use bytemuck::Pod;
use uptrail_compile::{LeveledGraph, NodeId, Rank};
use uptrail_io::{Progress, Result};

use crate::question::Question;
use crate::rule::Rule;
use crate::support::{Isa, Pages, Spill};

/// Into how many shares a thread's memory is cut.
const TABLES: usize = 10;
/// What a search may keep for a node or an edge that it has visited, with its tables at their
/// emptiest.
const VISIT_BYTES: usize = 256;

/// How the planner chooses among the methods. The choice never changes an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// Whichever a sample of the batch shows to be cheapest.
    #[default]
    Auto,
    /// The lane sweep alone.
    Sweep,
    /// Bounds, then the bidirectional search.
    Search,
    /// Every kind of landmark whether it pays or not, then the search.
    Landmarks,
    /// The halves where they apply, then the search.
    Halves,
    /// The walk alone.
    Walk,
}

/// Pairs to answer.
#[derive(Clone, Copy, Debug)]
pub struct Batch<'a> {
    /// Sources and targets, fewer than 2³². A pair with a node that is not in the graph has no
    /// path.
    pub pairs: &'a [[NodeId; 2]],
    /// A window for each pair that narrows the question's, or none at all.
    pub windows: &'a [Range<Rank>],
}

/// A question about a graph, and the means to answer it.
pub struct Context<'a> {
    /// The graph that the methods work on: the split one, if paths keep to one label.
    pub(crate) graph: &'a LeveledGraph,
    /// The graph that was asked about.
    pub(crate) whole: &'a LeveledGraph,
    pub(crate) rule: Rule<'a>,
    pub(crate) progress: &'a dyn Progress,
    /// Whether a method is forced.
    pub strategy: Strategy,
    /// The most bytes for all methods, on all threads together.
    pub memory: usize,
    /// Where that goes which does not fit.
    pub temp_dir: PathBuf,
    pub(crate) isa: Isa,
    settled: Mutex<Vec<(&'static str, u64)>>,
}

impl<'a> Context<'a> {
    /// With the automatic strategy and no limit on memory.
    pub fn new(
        whole: &'a LeveledGraph,
        question: &'a Question,
        progress: &'a dyn Progress,
    ) -> Self {
        let graph = whole.split_by_label().filter(|_| question.same_label).unwrap_or(whole);
        Self {
            graph,
            whole,
            rule: Rule::new(graph, question),
            progress,
            strategy: Strategy::Auto,
            memory: usize::MAX,
            temp_dir: std::env::temp_dir(),
            isa: Isa::detect(),
            settled: Mutex::default(),
        }
    }

    /// The sets of vector instructions that the processor has, the best first.
    pub fn instruction_sets() -> impl Iterator<Item = &'static str> {
        Isa::available().map(Isa::name)
    }

    /// Uses the one of that `name`, if it is among them.
    pub fn with_instruction_set(self, name: &str) -> Self {
        Self { isa: Isa::named(name).unwrap_or(self.isa), ..self }
    }

    /// The vector instructions that scans use.
    pub fn instruction_set(&self) -> &'static str {
        self.isa.name()
    }

    /// How many pairs each method has settled so far.
    pub fn settled(&self) -> Vec<(&'static str, u64)> {
        self.settled.lock().map(|settled| settled.clone()).unwrap_or_default()
    }

    /// How many ranks have had their gaps tabulated so far, counting each way and each limit.
    pub fn tabulated_ranks(&self) -> usize {
        self.rule.gaps.tabulated()
    }

    /// `len` zeros, which lie in a scratch file if they would take more than one of so many
    /// `shares` of the memory.
    pub(crate) fn array<T: Pod>(&self, len: usize, shares: usize) -> Result<Pages<T>> {
        Pages::within(len, self.memory / shares, &self.temp_dir)
    }

    /// What each thread may use for one of the tables of a search.
    pub(crate) fn table_room(&self) -> usize {
        self.memory / TABLES / rayon::current_num_threads()
    }

    /// How large the search of one thread may grow, if all together get half of the memory. A
    /// thread can always afford the lower limit, and 32 bits can number what belongs to the higher.
    pub(crate) fn most_visits(&self) -> usize {
        (self.memory / 2 / rayon::current_num_threads() / VISIT_BYTES).clamp(1 << 12, 1 << 29)
    }

    /// `len` zeros for one of those tables.
    pub(crate) fn table<T: Pod>(&self, len: usize) -> Result<Pages<T>> {
        Pages::within(len, self.table_room(), &self.temp_dir)
    }

    /// An empty list for one.
    pub(crate) fn list<T: Pod>(&self) -> Spill<'_, T> {
        Spill::new(self.table_room(), &self.temp_dir)
    }

    pub(crate) fn credit(&self, method: &'static str, pairs: usize) {
        let Ok(mut settled) = self.settled.lock() else { return };
        match settled.iter_mut().find(|entry| entry.0 == method) {
            Some(entry) => entry.1 += pairs as u64,
            None => settled.push((method, pairs as u64)),
        }
    }
}
