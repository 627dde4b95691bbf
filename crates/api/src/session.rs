//! A validated question about one graph.

use std::cell::RefCell;

use rayon::prelude::*;
use uptrail_compile::{LeveledGraph, NodeId, Rank};
use uptrail_io::{Error, Progress, ReadOptions, Resources, Result, Side, quoted};
use uptrail_reach::{Context, PathCount, Question};

use crate::direction::Direction;
use crate::graph::Graph;
use crate::options::Options;

/// Everything that answering needs.
pub struct Session<'a> {
    pub(crate) graph: &'a LeveledGraph,
    pub(crate) options: &'a Options,
    pub(crate) read: &'a ReadOptions,
    pub(crate) resources: &'a Resources,
    pub(crate) progress: &'a dyn Progress,
    question: Question,
    settled: RefCell<Vec<(&'static str, u64)>>,
}

impl<'a> Session<'a> {
    /// `read` says how pairs files and bounds are written.
    pub fn new(
        graph: &'a Graph,
        options: &'a Options,
        read: &'a ReadOptions,
        resources: &'a Resources,
        progress: &'a dyn Progress,
    ) -> Result<Self> {
        let question = options.question(&graph.leveled, read, progress)?;
        Ok(Self {
            graph: &graph.leveled,
            options,
            read,
            resources,
            progress,
            question,
            settled: RefCell::default(),
        })
    }

    pub(crate) fn with_context<T>(&self, ask: impl FnOnce(&Context<'_>) -> Result<T>) -> Result<T> {
        let mut context = Context::new(self.graph, &self.question, self.progress);
        // The other quarter is for the pairs themselves.
        context.memory = self.resources.memory / 4 * 3;
        context.strategy = self.options.method.strategy();
        let result = ask(&context);
        self.settled.borrow_mut().extend(context.settled());
        result
    }

    /// How many pairs each method has settled, in order of first use.
    pub fn settled(&self) -> Vec<(&'static str, u64)> {
        let mut totals: Vec<(&str, u64)> = Vec::new();
        for &(method, pairs) in &*self.settled.borrow() {
            match totals.iter_mut().find(|total| total.0 == method) {
                Some(total) => total.1 += pairs,
                None => totals.push((method, pairs)),
            }
        }
        totals
    }

    /// The node that the user named with `flag`.
    pub(crate) fn node(&self, flag: &str, name: &str) -> Result<NodeId> {
        self.graph.names().find(name.trim().as_bytes()).ok_or_else(|| {
            Error::data(format!(
                "{flag} {} is not a node of the graph; ids are compared exactly",
                quoted(name)
            ))
        })
    }

    fn by_name<T: Send>(&self, mut rows: Vec<(NodeId, T)>) -> Vec<(NodeId, T)> {
        let names = self.graph.names();
        // Nodes are numbered in a few runs sorted by name, which a merge sort makes use of.
        rows.par_sort_by_key(|row| names.get(row.0));
        rows
    }

    pub(crate) fn reach(
        &self,
        seeds: &[impl AsRef<str>],
        direction: Direction,
    ) -> Result<Vec<(NodeId, Rank)>> {
        let flag = if direction == Direction::Forward { "--from" } else { "--to" };
        let seeds =
            seeds.iter().map(|name| self.node(flag, name.as_ref())).collect::<Result<_>>()?;
        Ok(self.by_name(
            self.with_context(|context| uptrail_reach::reach(context, &seeds, direction.origin()))?,
        ))
    }

    /// How many (s, t), s ≠ t, have a path.
    pub fn count_pairs(&self) -> Result<u64> {
        let counts =
            self.with_context(|context| uptrail_reach::count_pairs(context, Side::Source))?;
        Ok(counts.into_iter().map(u64::from).sum())
    }

    pub(crate) fn count_pairs_by(&self, direction: Direction) -> Result<Vec<(NodeId, u32)>> {
        let counts =
            self.with_context(|context| uptrail_reach::count_pairs(context, direction.origin()))?;
        Ok(self.by_name((0..).zip(counts).collect()))
    }

    /// How many paths there are.
    pub fn count_paths(&self) -> Result<PathCount> {
        self.options.check(true)?;
        self.with_context(uptrail_reach::count_paths)
    }
}
