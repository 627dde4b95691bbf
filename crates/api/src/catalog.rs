//! The names and labels of a graph, in whichever of its indexes they are.

use std::cell::OnceCell;
use std::ops::Range;

use uptrail_compile::slices::SlicedGraph;
use uptrail_compile::{Checks, LeveledGraph};
use uptrail_io::Result;

use crate::suggest::did_you_mean;

/// A slip is looked for among the names of so many slices.
const MOST_SUGGESTING: usize = 8;

/// One index, or some slices, of which each is opened only if those before it do not suffice.
///
/// No answer depends on a slice outside the window, so one that cannot be opened is passed over.
pub(crate) struct Catalog<'a> {
    index: Option<&'a LeveledGraph>,
    sliced: Option<&'a SlicedGraph>,
    slices: Vec<(usize, OnceCell<Option<LeveledGraph>>)>,
}

impl<'a> Catalog<'a> {
    pub fn of_index(index: &'a LeveledGraph) -> Self {
        Self { index: Some(index), sliced: None, slices: Vec::new() }
    }

    /// Of all slices, with those of the `window` first.
    pub fn of_slices(sliced: &'a SlicedGraph, window: Range<usize>) -> Self {
        let order = window.clone().chain(sliced.all().filter(|nth| !window.contains(nth)));
        let slices = order.map(|nth| (nth, OnceCell::new())).collect();
        Self { index: None, sliced: Some(sliced), slices }
    }

    fn open(&self, nth: usize) -> Option<LeveledGraph> {
        self.sliced?.slice_with(nth, Checks::Header).ok()
    }

    /// They stay open for as long as the catalog.
    pub fn indexes(&self) -> impl Iterator<Item = &LeveledGraph> {
        let slices = self.slices.iter();
        self.index
            .into_iter()
            .chain(slices.filter_map(|(nth, it)| it.get_or_init(|| self.open(*nth)).as_ref()))
    }

    /// The slices, each open only while it is held.
    pub fn slices(&self) -> impl Iterator<Item = LeveledGraph> {
        self.slices.iter().filter_map(|&(nth, _)| self.open(nth))
    }

    pub fn has(&self, name: &str) -> bool {
        self.indexes().any(|index| index.names().find(name.as_bytes()).is_some())
    }

    /// Fails if a name could be missing because its slice is.
    pub fn require_all(&self) -> Result<()> {
        let Some(sliced) = self.sliced else { return Ok(()) };
        sliced.all().try_for_each(|nth| sliced.slice(nth).map(drop))
    }

    /// `; did you mean "x"?`, or nothing.
    pub fn did_you_mean(&self, id: &str) -> String {
        let mut hints = self.indexes().take(MOST_SUGGESTING).map(|index| did_you_mean(index, id));
        hints.find(|hint| !hint.is_empty()).unwrap_or_default()
    }
}
