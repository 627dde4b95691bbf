//! What a label must offer if a survey is to carry it.

use super::distance::{Distance, Terms};
use crate::scan::Lanes;

/// Lanes that hold one measure.
pub(super) trait Gauge: Lanes + Send {
    /// Puts what `lane` holds into `distance`, if a path has come.
    fn read(&self, value: &Self::Value, lane: usize, distance: &mut Distance);

    /// What gives the term of a lane, or zero if no path has come. It must have no branch, and be
    /// `#[inline(always)]`, so that all lanes take one vector.
    fn term<'a>(&'a self, terms: &'a Terms<'_>) -> impl Fn(&Self::Value, usize) -> f64;
}
