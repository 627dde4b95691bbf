//! The slices that a question crosses.

use std::ops::Range;

use uptrail_compile::slices::Register;
use uptrail_io::{Error, Result};

use crate::context::Context;

/// Some indexes, by rising value.
pub trait Slices: Sync {
    /// How many there are.
    fn count(&self) -> usize;

    /// Opens one, and shows `work` the question as it applies there.
    fn visit(&self, nth: usize, work: &mut dyn FnMut(&Context<'_>) -> Result<()>) -> Result<()>;
}

/// A question, and the slices of its window.
#[derive(Clone, Copy)]
pub struct Course<'a> {
    /// The question as it applies to any index of the slices' types, and the means for all of them.
    pub outline: &'a Context<'a>,
    /// Their values are no big integers. If those have several parts, edges have no ends.
    pub slices: &'a dyn Slices,
    /// How many edges they have.
    pub edges: u64,
}

impl<'a> Course<'a> {
    pub(super) fn len(self) -> usize {
        self.slices.count()
    }

    /// What `work` makes of one slice.
    pub(super) fn with<T>(
        self,
        nth: usize,
        mut work: impl FnMut(&Context<'_>) -> Result<T>,
    ) -> Result<T> {
        let mut result = None;
        self.outline.progress.step(0)?;
        self.slices.visit(nth, &mut |context| work(context).map(|it| result = Some(it)))?;
        result.ok_or_else(|| Error::data("a slice was not opened"))
    }

    /// An empty register, which gets a quarter of the memory.
    pub(super) fn register(self) -> Register<'a> {
        Register::new(self.outline.memory / 4, &self.outline.temp_dir)
    }

    /// What is left for the method itself.
    pub(super) fn memory(self) -> usize {
        self.outline.memory / 2
    }
}

/// Cuts items of unknown size into rounds that fit the memory, as far as the round before shows.
pub(super) struct Rounds {
    left: Range<usize>,
    len: usize,
    memory: usize,
}

impl Rounds {
    const MOST_GROWTH: usize = 32;

    /// The first round is safe if no item takes more than so many `bytes`.
    pub fn new(items: usize, bytes: usize, memory: usize) -> Self {
        Self { left: 0..items, len: memory / bytes.max(1), memory }
    }

    pub fn next(&mut self) -> Option<Range<usize>> {
        self.len = self.len.max(1).min(self.left.len());
        let round = self.left.start..self.left.start + self.len;
        self.left.start = round.end;
        (!round.is_empty()).then_some(round)
    }

    /// The last round took so many `bytes`.
    pub fn took(&mut self, bytes: usize) {
        let fitting = self.memory / bytes.div_ceil(self.len).max(1);
        self.len = fitting.min(Self::MOST_GROWTH * self.len);
    }
}
