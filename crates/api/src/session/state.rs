//! What a session holds.

use std::sync::{Mutex, PoisonError};

use uptrail_compile::{LeveledGraph, NodeId};
use uptrail_io::pairs::Subject;
use uptrail_io::{Error, Progress, ReadOptions, Reading, Resources, Result, Side, Silent, quoted};
use uptrail_reach::{Context, Question};

use crate::graph::Graph;
use crate::options::Options;
use crate::suggest::did_you_mean;

/// The surroundings of a [`Session`].
#[non_exhaustive]
pub struct Setup<'a> {
    /// How pairs files and bounds are written.
    pub read: ReadOptions,
    /// The memory budget, and where to put what does not fit.
    pub resources: Resources,
    /// What hears of progress and warnings, and can cancel; for instance a
    /// [`Monitor`](crate::Monitor).
    pub progress: &'a dyn Progress,
}

impl<'a> Setup<'a> {
    /// A setup with all its parts given.
    pub fn new(read: ReadOptions, resources: Resources, progress: &'a dyn Progress) -> Self {
        Self { read, resources, progress }
    }
}

impl Default for Setup<'_> {
    /// Everything is detected, and nobody listens.
    fn default() -> Self {
        Self::new(ReadOptions::default(), Resources::default(), &Silent)
    }
}

/// How a session has come by its answers. The names are for people, and may change.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// How many pairs each method has settled, in order of first use.
    pub settled: Vec<(&'static str, u64)>,
    /// The vector instructions in use, once anything has been asked.
    pub instruction_set: Option<&'static str>,
}

/// A graph and [`Options`] that have been checked against it. Threads may share it.
pub struct Session<'a> {
    pub(super) graph: &'a LeveledGraph,
    pub(super) options: &'a Options,
    pub(super) setup: &'a Setup<'a>,
    pub(super) reading: Reading,
    pub(super) question: Question,
    statistics: Mutex<Statistics>,
}

impl<'a> Session<'a> {
    /// Fails if an option does not fit the graph's values.
    pub fn new(graph: &'a Graph, options: &'a Options, setup: &'a Setup<'a>) -> Result<Self> {
        let graph = &*graph.leveled;
        let reading = graph.reading();
        let question =
            options.question(graph, (&reading, &setup.read), &setup.resources, setup.progress)?;
        Ok(Self { graph, options, setup, reading, question, statistics: Mutex::default() })
    }

    /// What has been done so far.
    pub fn statistics(&self) -> Statistics {
        self.statistics.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn with_context<T>(&self, ask: impl FnOnce(&Context<'_>) -> Result<T>) -> Result<T> {
        self.with_context_under(self.setup.progress, ask)
    }

    /// The same with another listener.
    pub(super) fn with_context_under<T>(
        &self,
        progress: &dyn Progress,
        ask: impl FnOnce(&Context<'_>) -> Result<T>,
    ) -> Result<T> {
        let mut context = Context::new(self.graph, &self.question, progress);
        context.strategy = self.options.method.strategy();
        // The other quarter is for the pairs themselves.
        context.memory = self.setup.resources.memory / 4 * 3;
        context.temp_dir.clone_from(&self.setup.resources.temp_dir);
        let result = ask(&context);

        let mut statistics = self.statistics.lock().unwrap_or_else(PoisonError::into_inner);
        statistics.instruction_set = Some(context.instruction_set());
        for (method, pairs) in context.settled() {
            match statistics.settled.iter_mut().find(|total| total.0 == method) {
                Some(total) => total.1 += pairs,
                None => statistics.settled.push((method, pairs)),
            }
        }
        result
    }

    /// Has `read` read a file about the graph.
    pub(super) fn as_subject<T>(&self, read: impl FnOnce(Subject<'_>) -> T) -> T {
        let values = self.graph.values();
        read(Subject {
            domain: values.extremes().map(|_| values.domain()),
            reading: &self.reading,
            is_node: &|name| self.graph.names().find(name.as_bytes()).is_some(),
        })
    }

    pub(super) fn name_of(&self, node: NodeId) -> String {
        self.graph.names().get(node).to_string()
    }

    /// The node that the user named as this side of a path.
    pub(super) fn node(&self, side: Side, name: &str) -> Result<NodeId> {
        self.node_at(&|| ["--from", "--to"][side].into(), name)
    }

    /// The node that the user named at some `place`.
    pub(super) fn node_at(&self, place: &dyn Fn() -> String, name: &str) -> Result<NodeId> {
        self.graph.names().find(name.trim().as_bytes()).ok_or_else(|| {
            Error::data(format!(
                "{} {} is not a node of the graph; ids are compared exactly{}",
                place(),
                quoted(name),
                did_you_mean(self.graph, name)
            ))
        })
    }
}
