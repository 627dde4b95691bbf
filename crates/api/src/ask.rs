//! The short way to ask: a session with the default setup, and values as the command prints them.

use std::fmt::Display;

use uptrail_io::Result;
use uptrail_reach::PathCount;

use crate::direction::Direction;
use crate::graph::Graph;
use crate::measures::{
    BetweennessOptions, Centrality, ClosenessOptions, Distance, DistanceOptions,
};
use crate::options::{ListOptions, Options};
use crate::path::{Edge, Path};
use crate::seeds::Between;
use crate::session::{Pairs, Session, Setup};

impl Graph {
    fn ask<T>(&self, options: &Options, ask: impl FnOnce(&Session<'_>) -> Result<T>) -> Result<T> {
        ask(&Session::new(self, options, &Setup::default())?)
    }

    /// For each (source, target), whether there is a path. One large batch is far faster than
    /// many small ones.
    pub fn reachable<S: Display, T: Display>(
        &self,
        pairs: impl IntoIterator<Item = (S, T)>,
        options: &Options,
    ) -> Result<Vec<bool>> {
        self.ask(options, |session| session.reachable(Pairs::printed(pairs)))
    }

    /// For each (source, target), a best path if there is one.
    pub fn paths<S: Display, T: Display>(
        &self,
        pairs: impl IntoIterator<Item = (S, T)>,
        options: &Options,
    ) -> Result<Vec<Option<Path>>> {
        let paths = self.ask(options, |session| session.paths(Pairs::printed(pairs)))?;
        Ok(paths.into_iter().map(|path| path.map(Path::printed)).collect())
    }

    /// Each node reached from any of `seeds` with its best last value, or going backward, each
    /// node that reaches any of them with its best first value. Ordered by name.
    pub fn reach(
        &self,
        seeds: &[&str],
        direction: Direction,
        options: &Options,
    ) -> Result<Vec<(String, String)>> {
        let reached = self.ask(options, |session| session.reach(seeds, direction))?;
        Ok(reached.into_iter().map(|(node, value)| (node, value.to_string())).collect())
    }

    /// As [`Self::reach`] for each seed on its own: the seed, a node and its value.
    pub fn reach_each(
        &self,
        seeds: &[&str],
        direction: Direction,
        options: &Options,
    ) -> Result<Vec<(String, String, String)>> {
        let reached = self.ask(options, |session| session.reach_each(seeds, direction))?;
        Ok(reached.into_iter().map(|(seed, node, value)| (seed, node, value.to_string())).collect())
    }

    /// Each node that reaches itself, ordered by name.
    pub fn rings(&self, options: &Options) -> Result<Vec<String>> {
        self.ask(options, |session| session.rings())
    }

    /// Every edge on some path `between` two sets of nodes, ordered by value and then by row.
    pub fn trace(&self, between: Between, options: &Options) -> Result<Vec<Edge>> {
        let edges = self.ask(options, |session| session.trace(between))?;
        Ok(edges.into_iter().map(Edge::printed).collect())
    }

    /// Every path `between` two sets of nodes that passes no node twice, up to the limit of `list`.
    pub fn list_paths(
        &self,
        between: Between,
        list: ListOptions,
        options: &Options,
    ) -> Result<Vec<Path>> {
        let paths = self.ask(options, |session| session.list_paths(between, list))?;
        Ok(paths.into_iter().map(Path::printed).collect())
    }

    /// How many (s, t), s ≠ t, have a path.
    pub fn count_pairs(&self, options: &Options) -> Result<u64> {
        self.ask(options, |session| session.count_pairs())
    }

    /// For every node, how many others it reaches (forward) or is reached by. Ordered by name.
    pub fn count_pairs_by(
        &self,
        direction: Direction,
        options: &Options,
    ) -> Result<Vec<(String, u32)>> {
        self.ask(options, |session| session.count_pairs_by(direction))
    }

    /// For each (source, target), its distances if it has a path.
    pub fn distances<S: Display, T: Display>(
        &self,
        pairs: impl IntoIterator<Item = (S, T)>,
        which: &DistanceOptions,
        options: &Options,
    ) -> Result<Vec<Option<Distance>>> {
        self.ask(options, |session| session.distances(Pairs::printed(pairs), which))
    }

    /// The source, the target and the distances of every pair `between` two sets that has a path.
    pub fn distances_between(
        &self,
        between: Between,
        which: &DistanceOptions,
        options: &Options,
    ) -> Result<Vec<(String, String, Distance)>> {
        self.ask(options, |session| session.distances_between(between, which))
    }

    /// For every node, the sum of 1/d over the others that it reaches, or that reach it.
    pub fn closeness(
        &self,
        closeness: &ClosenessOptions,
        options: &Options,
    ) -> Result<Vec<Centrality>> {
        self.ask(options, |session| session.closeness(closeness))
    }

    /// For every node, over the pairs of two other nodes `between` two sets, the sum of the shares of
    /// their paths of fewest hops that pass it.
    pub fn betweenness(
        &self,
        between: Between,
        how: BetweennessOptions,
        options: &Options,
    ) -> Result<Vec<Centrality>> {
        self.ask(options, |session| session.betweenness(between, how))
    }

    /// How many paths there are.
    pub fn count_paths(&self, options: &Options) -> Result<PathCount> {
        self.ask(options, |session| session.count_paths())
    }
}
