//! A session's question about one index: the graph's own, or one that is merged from its slices.

use uptrail_compile::{LeveledGraph, NodeId};
use uptrail_io::{Progress, Result};
use uptrail_reach::{Context, Question};

use super::rows::NodeRows;
use super::state::{Session, Setup, Window};
use crate::options::Options;

/// Which nodes an index must have.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Nodes {
    /// Those that a path can come to.
    OfWindow,
    /// Also the others, for an answer that lists each node.
    All,
}

#[derive(Clone, Copy)]
pub(super) struct Indexed<'a> {
    pub session: &'a Session<'a>,
    pub options: &'a Options,
    pub setup: &'a Setup<'a>,
    pub graph: &'a LeveledGraph,
    pub question: &'a Question,
}

impl Session<'_> {
    /// It fails if slices would have to be merged, and do not fit the memory.
    pub(super) fn indexed(&self, nodes: Nodes) -> Result<Indexed<'_>> {
        let (graph, question) = match &self.window {
            None => (self.outline, &self.question),
            Some(window) => {
                self.merged(window, nodes).map(|(graph, question)| (graph, question))?
            }
        };
        Ok(Indexed { session: self, options: self.options, setup: self.setup, graph, question })
    }

    fn merged<'w>(
        &self,
        window: &'w Window<'_>,
        nodes: Nodes,
    ) -> Result<&'w (LeveledGraph, Question)> {
        let Window { graph, slices, merged, .. } = window;
        let needs_others = nodes == Nodes::All && *slices != graph.all();
        let place = &merged[usize::from(needs_others)];
        if let Some(merged) = place.get() {
            return Ok(merged);
        }
        // A window without slices still needs the types of one.
        let first = slices.start.min(graph.all().end.saturating_sub(1));
        let slices = first..slices.end.max(first + 1).min(graph.all().end);
        let index = if slices.len() == 1 && !needs_others {
            graph.slice(first)?
        } else {
            graph.require_room(
                graph.bytes(slices.clone()),
                "the slices of its window",
                self.means(),
            )?;
            graph.merge(slices, needs_others, self.means())?
        };
        let question = self.question_on(&index)?;
        Ok(place.get_or_init(|| (index, question)))
    }
}

impl Indexed<'_> {
    pub fn with_context<T>(&self, ask: impl FnOnce(&Context<'_>) -> Result<T>) -> Result<T> {
        self.with_context_under(self.setup.progress, ask)
    }

    /// The same with another listener.
    pub fn with_context_under<T>(
        &self,
        progress: &dyn Progress,
        ask: impl FnOnce(&Context<'_>) -> Result<T>,
    ) -> Result<T> {
        let context = self.session.context(self.graph, self.question, progress);
        let result = ask(&context);
        self.session.record(&context);
        result
    }

    pub fn sorted_by_name(&self, nodes: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
        NodeRows::of_nodes(self.graph, nodes).into_nodes()
    }

    pub fn name_of(&self, node: NodeId) -> String {
        self.graph.names().get(node).to_string()
    }
}
