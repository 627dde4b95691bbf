//! The task, and what one thread finds for it.

use uptrail_compile::NodeId;
use uptrail_io::{Error, Result};

use crate::methods::method::Task;
use crate::support::Bits;
use crate::view::View;

/// The sources that are done together.
pub(super) const GROUP: usize = 8;
/// Past this many paths, the share of one would lose digits.
const MOST_PATHS: f64 = 1e300;

/// How much the paths between two sets of owners pass each owner.
pub(crate) struct Passages<'a> {
    pub view: &'a View<'a>,
    /// As the caller sees them. Where values fall, paths are followed from them against the view.
    pub sources: Vec<NodeId>,
    /// `None` is all.
    pub targets: Option<Bits>,
    pub by_node: Vec<Sums>,
}

impl Passages<'_> {
    /// Whether paths that end at `owner` count, if they have so many `hops`.
    #[inline(always)]
    pub(super) fn counts(&self, owner: NodeId, hops: f64) -> bool {
        let is_target = self.targets.as_ref().is_none_or(|targets| targets.contains(owner));
        is_target & (1.0..=self.view.rule.max_hops().into()).contains(&hops)
    }
}

impl Task for Passages<'_> {
    fn view(&self) -> &View<'_> {
        self.view
    }

    fn steps(&self) -> Option<usize> {
        Some(self.sources.len())
    }
}

/// Over some origins, the sum of what each gives one node, and that of the squares.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sums {
    pub shares: f64,
    pub squares: f64,
}

impl Sums {
    #[inline]
    pub(super) fn of(shares: &[f64]) -> Self {
        Self { shares: shares.iter().sum(), squares: shares.iter().map(|it| it * it).sum() }
    }
}

/// One thread's state.
pub(super) trait Accumulator: Send {
    /// What a group of `origins` gives the nodes that it gives anything. It reports each as a step.
    fn shares(&mut self, origins: &[NodeId]) -> Result<Vec<(NodeId, Sums)>>;
}

/// Refuses the `most` paths that any pair has, if they are too many.
pub(super) fn check_count(most: f64) -> Result<()> {
    if most <= MOST_PATHS {
        return Ok(());
    }
    Err(Error::data(
        "a pair has more than 1e300 paths of fewest hops, which is too many to share out; limit \
         the hops, or narrow the window",
    ))
}
