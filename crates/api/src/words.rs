//! The options of a query whose value is one of a few words.

use clap::ValueEnum;
use uptrail_compile::Order;
use uptrail_io::{Error, Result, word_of};
use uptrail_reach::Strategy;

/// Which path is best. Early and late go by the order: when values fall, high is early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Best {
    /// The fewest edges.
    FewestHops,
    /// The earliest last value.
    Earliest,
    /// The latest first value.
    LatestStart,
    /// The least distance from the first value to the last.
    ShortestSpan,
}

uptrail_io::parsed_as_word!(Best, "--path");

impl Best {
    /// Refuses a kind of path that has no meaning under `order`.
    pub fn check(self, order: Order) -> Result<()> {
        if self.for_engine().applies_to(order) {
            return Ok(());
        }
        Err(Error::usage(format!(
            "--path={} has no meaning under --order {order}, whose values go both ways; use \
             --path=fewest-hops",
            word_of(&self)
        )))
    }

    pub(crate) fn for_engine(self) -> uptrail_reach::Best {
        match self {
            Self::FewestHops => uptrail_reach::Best::FewestHops,
            Self::Earliest => uptrail_reach::Best::Earliest,
            Self::LatestStart => uptrail_reach::Best::LatestStart,
            Self::ShortestSpan => uptrail_reach::Best::ShortestSpan,
        }
    }
}

/// Which method answers plain questions. The choice never changes an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// Whichever a sample of the batch shows to be cheapest.
    #[default]
    Auto,
    /// The lane sweep alone.
    Sweep,
    /// Bounds, then the bidirectional search.
    Search,
    /// Every kind of landmark whether it pays or not, then the search. For tests.
    #[doc(hidden)]
    #[value(skip)]
    Landmarks,
}

uptrail_io::parsed_as_word!(Method, "--method");

impl Method {
    pub(crate) fn strategy(self) -> Strategy {
        match self {
            Self::Auto => Strategy::Auto,
            Self::Sweep => Strategy::Sweep,
            Self::Search => Strategy::Search,
            Self::Landmarks => Strategy::Landmarks,
        }
    }
}

/// What happens to a pair that names a node not in the graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Unknown {
    /// It has no path.
    #[default]
    False,
    /// It is an error.
    Error,
}

uptrail_io::parsed_as_word!(Unknown, "--unknown");

/// What a distance is measured by: what one kind of [`Best`] path is best at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
#[non_exhaustive]
pub enum Measure {
    /// The fewest edges.
    Hops,
    /// The earliest last value.
    Earliest,
    /// The latest first value.
    LatestStart,
    /// The least distance from the first value to the last.
    Span,
}

uptrail_io::parsed_as_word!(Measure, "--measure");

impl Measure {
    pub(crate) fn for_engine(self) -> uptrail_reach::Measure {
        match self {
            Self::Hops => uptrail_reach::Measure::Hops,
            Self::Earliest => uptrail_reach::Measure::Earliest,
            Self::LatestStart => uptrail_reach::Measure::LatestStart,
            Self::Span => uptrail_reach::Measure::Span,
        }
    }
}

/// What d is, in a closeness that is the sum of 1/d.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum ClosenessMeasure {
    /// The fewest edges.
    #[default]
    Hops,
    /// 1 + span / unit.
    Span,
    /// 1 + (earliest last value - start) / unit. The start is that of the window.
    Arrival,
}

uptrail_io::parsed_as_word!(ClosenessMeasure, "--measure");
