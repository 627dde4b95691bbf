//! What a task asks of a method, and how a method says what it honours.

use uptrail_io::{Error, Result};

/// Something that a method must be able to honour before it is used. Every method honours a
/// monotone order, one window and avoided nodes; a question with no other need is *plain*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    /// Values go up and down in turn.
    Zigzag,
    /// Edges last until an end.
    Ends,
    /// Neighbouring values are some distance apart.
    MinGap,
    /// That distance is limited.
    MaxGap,
    /// So is the distance from the first value to the last.
    MaxSpan,
    /// Only some edges count, by what they carry.
    Filter,
    /// Each amount is limited by the one before.
    Ratio,
    /// The number of edges is limited.
    HopLimit,
    /// Each pair has a window of its own.
    OwnWindows,
    /// The answer is a path, not only that there is one.
    Path,
    /// That path has the fewest edges.
    FewestHops,
    /// It has the shortest span, which neither of its ends decides alone.
    ShortestSpan,
}

/// A set of needs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Needs(pub u16);

impl Needs {
    /// These, and `need` if it `is_needed`.
    pub const fn with(self, need: Need, is_needed: bool) -> Self {
        Self(self.0 | (is_needed as u16) << need as u16)
    }

    #[inline(always)]
    pub fn has(self, need: Need) -> bool {
        self.0 >> need as u16 & 1 != 0
    }

    /// Whether all of `others` are among these.
    pub fn cover(self, others: Self) -> bool {
        others.0 & !self.0 == 0
    }

    /// Refuses a task with `others` that these do not cover, in the name of a `method`.
    pub fn require(self, others: Self, method: &str) -> Result<()> {
        let refusal = || Error::usage(format!("{method} cannot answer this question"));
        self.cover(others).then_some(()).ok_or_else(refusal)
    }

    /// Whether any of `others` is.
    #[inline(always)]
    pub fn meet(self, others: Self) -> bool {
        others.0 & self.0 != 0
    }
}

/// The [`Needs`] that are listed under `yes`. All others must be listed under `no`, so a new need
/// fails to compile until each such list has answered for it.
macro_rules! needs {
    (yes: $($yes:ident),*; no: $($no:ident),*;) => {{
        use $crate::need::{Need, Needs};
        const _: fn(Need) = |need| match need { $(Need::$yes => (),)* $(Need::$no => (),)* };
        Needs(0)$(.with(Need::$yes, true))*
    }};
}
pub(crate) use needs;
