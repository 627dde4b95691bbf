//! A [`Side`] that is known when compiling, for the inner loops.

use uptrail_io::Side;

/// Code that is generic over this is compiled once for each side, without a branch on it.
pub(crate) trait FixedSide: Copy + Send + Sync {
    const SIDE: Side;
    /// Whether values rise on the way from this side to the other.
    const RISES: bool = matches!(Self::SIDE, Side::Source);
}

#[derive(Clone, Copy)]
pub(crate) struct FromSource;

#[derive(Clone, Copy)]
pub(crate) struct FromTarget;

impl FixedSide for FromSource {
    const SIDE: Side = Side::Source;
}

impl FixedSide for FromTarget {
    const SIDE: Side = Side::Target;
}

/// Does `work` for the two sides at once.
pub(crate) fn both<T: Send>(work: impl Fn(Side) -> T + Sync) -> [T; 2] {
    rayon::join(|| work(Side::Source), || work(Side::Target)).into()
}
