//! What a session holds.

use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};

use roaring::RoaringBitmap;
use uptrail_compile::slices::{Means, SlicedGraph};
use uptrail_compile::{LeveledGraph, NO_NODE};
use uptrail_io::pairs::Subject;
use uptrail_io::{
    Column, Error, Progress, ReadOptions, Reading, Resources, Result, Side, Silent, quoted,
};
use uptrail_reach::{Context, Question};

use crate::catalog::Catalog;
use crate::graph::{Graph, Store};
use crate::labels::{known_labels, labels_of};
use crate::options::Options;
use crate::resolve::warn_of_empty_window;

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
    pub(super) options: &'a Options,
    pub(super) setup: &'a Setup<'a>,
    pub(super) reading: Reading,
    /// The graph if it is one index, and else its outline; and the question as it applies to that.
    pub(super) outline: &'a LeveledGraph,
    pub(super) question: Question,
    pub(super) window: Option<Window<'a>>,
    statistics: Mutex<Statistics>,
}

/// The slices that a question is about, and what each of them must look up for itself.
pub(super) struct Window<'a> {
    pub graph: &'a SlicedGraph,
    pub slices: Range<usize>,
    avoided: Column,
    labels: Vec<String>,
    /// They as one index with its question, once that was needed: without the other nodes, and with them.
    pub merged: [OnceLock<(LeveledGraph, Question)>; 2],
}

impl<'a> Session<'a> {
    /// Fails if an option does not fit the graph's values.
    pub fn new(graph: &'a Graph, options: &'a Options, setup: &'a Setup<'a>) -> Result<Self> {
        let (outline, reading) = (&**graph.outline(&setup.resources)?, graph.conventions().reading);
        let (question, bounds) =
            options.question(outline, (&reading, &setup.read), setup.progress)?;
        let window = match &graph.store {
            Store::Index(_) => None,
            Store::Slices(graph) => {
                let (avoided, labels, merged) = Default::default();
                Some(Window { graph, slices: graph.window(bounds), avoided, labels, merged })
            }
        };
        let statistics = Mutex::default();
        let mut session = Self { options, setup, reading, outline, question, window, statistics };
        if session.has_empty_window()? {
            warn_of_empty_window(outline, setup.progress);
        }
        session.look_up_names()?;
        Ok(session)
    }

    /// It also checks the slices of the window, as opening checks an index: before anything is answered.
    fn has_empty_window(&self) -> Result<bool> {
        let Some(window) = &self.window else { return Ok(self.question.window.is_empty()) };
        window.slices.clone().try_fold(true, |is_empty, nth| {
            let slice = window.graph.slice(nth)?;
            Ok(is_empty && self.question_on(&slice)?.window.is_empty())
        })
    }

    /// Finds the nodes to avoid and the labels to use.
    fn look_up_names(&mut self) -> Result<()> {
        let (Setup { read, resources, progress }, catalog) = (self.setup, self.catalog());
        let (mut nodes, mut names) = (RoaringBitmap::new(), Column::default());
        let take = &mut |name: &str| match self.window {
            None => nodes.extend(self.outline.names().find(name.as_bytes())),
            Some(_) => names.push_text(name.as_bytes()),
        };
        self.options.for_each_avoided(
            &catalog,
            (&self.reading, read),
            (resources, *progress),
            take,
        )?;
        let labels = known_labels(&catalog, &self.options.only_label, *progress);
        match &mut self.window {
            Some(window) => (window.avoided, window.labels) = (names, labels),
            None => {
                self.question.avoid = nodes;
                self.question
                    .labels
                    .iter_mut()
                    .for_each(|only| *only = labels_of(self.outline, &labels));
            }
        }
        Ok(())
    }

    /// The question as it applies to a `part` of a graph in slices.
    pub(super) fn question_on(&self, part: &LeveledGraph) -> Result<Question> {
        let (mut question, _) =
            self.options.question(part, (&self.reading, &self.setup.read), &Silent)?;
        if let Some(Window { avoided, labels, .. }) = &self.window {
            question.avoid =
                part.names().find_all(avoided).into_iter().filter(|&it| it != NO_NODE).collect();
            question.labels.iter_mut().for_each(|only| *only = labels_of(part, labels));
        }
        Ok(question)
    }

    /// What has been done so far.
    pub fn statistics(&self) -> Statistics {
        self.statistics.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn means(&self) -> Means<'a> {
        Means { resources: &self.setup.resources, progress: self.setup.progress }
    }

    pub(super) fn catalog(&self) -> Catalog<'a> {
        match &self.window {
            Some(window) => Catalog::of_slices(window.graph, window.slices.clone()),
            None => Catalog::of_index(self.outline),
        }
    }

    /// The means to answer `question` about `graph`.
    pub(super) fn context<'c>(
        &self,
        graph: &'c LeveledGraph,
        question: &'c Question,
        progress: &'c dyn Progress,
    ) -> Context<'c> {
        let mut context = Context::new(graph, question, progress);
        context.strategy = self.options.method.strategy();
        // The other quarter is for the pairs themselves.
        context.memory = self.setup.resources.memory / 4 * 3;
        context.temp_dir.clone_from(&self.setup.resources.temp_dir);
        context
    }

    /// Adds what was done in `context` to the statistics.
    pub(super) fn record(&self, context: &Context<'_>) {
        let mut statistics = self.statistics.lock().unwrap_or_else(PoisonError::into_inner);
        statistics.instruction_set = Some(context.instruction_set());
        for (method, pairs) in context.settled() {
            match statistics.settled.iter_mut().find(|total| total.0 == method) {
                Some(total) => total.1 += pairs,
                None => statistics.settled.push((method, pairs)),
            }
        }
    }

    /// Has `read` read a file about the graph. Its bounds become keys of `graph`.
    pub(super) fn as_subject<T>(
        &self,
        graph: &LeveledGraph,
        read: impl FnOnce(Subject<'_>) -> T,
    ) -> T {
        let values = graph.values();
        read(Subject {
            domain: values.extremes().map(|_| values.domain()),
            reading: &self.reading,
            is_node: &|name| self.catalog().has(name),
        })
    }

    /// The same `names`, as the graph spells them.
    pub(super) fn as_spelled(&self, names: &Column) -> Column {
        if self.outline.names().are_folded() { names.folded() } else { names.clone() }
    }
}

/// The id of the node that the user named at some `place`.
pub(super) fn require_node<'n>(
    catalog: &Catalog<'_>,
    place: &dyn Fn() -> String,
    name: &'n str,
) -> Result<&'n str> {
    if catalog.has(name.trim()) {
        return Ok(name.trim());
    }
    catalog.require_all()?;
    Err(Error::data(format!(
        "{} {} is not a node of the graph; ids are compared exactly{}",
        place(),
        quoted(name),
        catalog.did_you_mean(name)
    )))
}

/// The same for one that was named as this `side` of a path.
pub(super) fn require_end<'n>(catalog: &Catalog<'_>, side: Side, name: &'n str) -> Result<&'n str> {
    require_node(catalog, &|| ["--from", "--to"][side].into(), name)
}
