//! A graph: opened, saved and exported.

use std::path::Path;
use std::sync::Arc;

use uptrail_compile::export::{self, ExportOptions};
use uptrail_compile::slices::{Means, SlicedGraph, is_sliced};
use uptrail_compile::{Checks, LeveledGraph};
use uptrail_io::edges::{Compiled, Conventions};
use uptrail_io::{Progress, Resources, Result};

use crate::catalog::Catalog;

/// A compiled graph: one index, or a folder of slices. Node ids are text. A clone shares the files.
#[derive(Clone)]
pub struct Graph {
    pub(crate) store: Store,
}

#[derive(Clone)]
pub(crate) enum Store {
    Index(Arc<LeveledGraph>),
    Slices(Arc<SlicedGraph>),
}

impl Graph {
    pub(crate) fn of_index(index: LeveledGraph) -> Self {
        Self { store: Store::Index(index.into()) }
    }

    pub(crate) fn of_slices(sliced: SlicedGraph) -> Self {
        Self { store: Store::Slices(sliced.into()) }
    }

    /// Whether `path` holds a graph that can be [opened](Self::open), and not edges to compile.
    pub(crate) fn is_at(path: &Path) -> bool {
        LeveledGraph::is_index(path) || is_sliced(path)
    }

    /// Maps an index, or reads the manifest of a folder of slices. Each of those gets its `checks` when
    /// a question first has it in its window. No file may be changed in place while the graph is open.
    pub fn open(path: impl AsRef<Path>, checks: Checks) -> Result<Self> {
        match path.as_ref() {
            folder if is_sliced(folder) => SlicedGraph::open(folder, checks).map(Self::of_slices),
            file => LeveledGraph::open(file, checks).map(Self::of_index),
        }
    }

    /// Checks every byte and invariant.
    pub fn verify(&self, progress: &dyn Progress) -> Result<()> {
        match &self.store {
            Store::Index(index) => index.verify(progress),
            Store::Slices(sliced) => sliced.verify(progress),
        }
    }

    /// The number of edges, which unlike [`Self::info`] reads no slice.
    pub fn edges(&self) -> u64 {
        match &self.store {
            Store::Index(index) => index.edges().len() as u64,
            Store::Slices(sliced) => sliced.edges(sliced.all()),
        }
    }

    /// The number of slices, if it is a folder of them.
    pub fn slices(&self) -> Option<u64> {
        match &self.store {
            Store::Index(_) => None,
            Store::Slices(sliced) => Some(sliced.all().len() as u64),
        }
    }

    /// Whether each row gave an edge both ways. It reads no slice.
    pub fn is_undirected(&self) -> bool {
        self.conventions().undirected
    }

    /// Whether ids are folded to lower case. It reads no slice.
    pub fn ignores_case(&self) -> bool {
        self.conventions().ignore_case
    }

    /// Whether a question would take `id` for one of its nodes.
    pub fn contains(&self, id: &str) -> bool {
        match &self.store {
            Store::Index(index) => Catalog::of_index(index).has(id.trim()),
            Store::Slices(sliced) => Catalog::of_slices(sliced, sliced.all()).has(id.trim()),
        }
    }

    /// How its rows became edges.
    pub(crate) fn conventions(&self) -> Conventions {
        match &self.store {
            Store::Index(index) => index.conventions(),
            Store::Slices(sliced) => sliced.conventions(),
        }
    }

    /// An index with its types and its extremes. If it is one, that is itself.
    pub(crate) fn outline(&self, resources: &Resources) -> Result<&Arc<LeveledGraph>> {
        match &self.store {
            Store::Index(index) => Ok(index),
            Store::Slices(sliced) => sliced.outline(resources),
        }
    }

    /// Writes the leveled graph to the folder `dir`, which appears only once it is whole.
    pub fn export(
        &self,
        dir: impl AsRef<Path>,
        options: &ExportOptions,
        progress: &dyn Progress,
    ) -> Result<()> {
        self.export_within(dir, options, &Resources::default(), progress)
    }

    /// The same within `resources`. Slices are merged for it, and refused if they do not fit.
    pub fn export_within(
        &self,
        dir: impl AsRef<Path>,
        options: &ExportOptions,
        resources: &Resources,
        progress: &dyn Progress,
    ) -> Result<()> {
        let sliced = match &self.store {
            Store::Index(index) => return export::export(index, dir.as_ref(), options, progress),
            Store::Slices(sliced) => sliced,
        };
        let means = Means { resources, progress };
        sliced.require_room(sliced.bytes(sliced.all()), "all slices", means)?;
        export::export(&sliced.merge(sliced.all(), false, means)?, dir.as_ref(), options, progress)
    }
}
