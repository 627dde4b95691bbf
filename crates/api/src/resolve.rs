//! Finds in one graph what an option's text stands for: values and gaps.

use uptrail_compile::LeveledGraph;
use uptrail_io::value::{Bound, Domain, Gap, Hints, Key, Ratio, is_above};
use uptrail_io::{Error, Progress, Quantity, Reading, Result, quoted};

/// What was typed for the flags `--min-x` and `--max-x`.
type Typed<'a> = [&'a Option<String>; 2];

/// Reads both flags about `what`, such as `gap`.
pub(crate) fn read_limits<T>(
    what: &str,
    [min, max]: Typed<'_>,
    parse: impl Fn(&str, Bound) -> Result<T, &'static str>,
) -> Result<[Option<T>; 2]> {
    let read = |text: &Option<String>, end, prefix: &str| {
        let Some(text) = text else { return Ok(None) };
        let refuse = |why| Error::usage(format!("--{prefix}-{what} {} {why}", quoted(text)));
        parse(text.trim(), end).map(Some).map_err(refuse)
    };
    Ok([read(min, Bound::Min, "min")?, read(max, Bound::Max, "max")?])
}

/// The outermost keys of `domain` that both flags about `what` allow.
pub(crate) fn read_bounds(
    what: &str,
    typed: Typed<'_>,
    domain: Domain<'_>,
    hints: &Hints,
) -> Result<[Key; 2]> {
    let [min, max] =
        read_limits(what, typed, |text, end| domain.bound(text.as_bytes(), end, hints))?;
    Ok([min.unwrap_or(Bound::Min.open()), max.unwrap_or(Bound::Max.open())])
}

/// Warns if either flag about `what` may not mean what it is read as.
pub(crate) fn warn_of_doubts(
    what: &str,
    typed: Typed<'_>,
    (reading, hints): (&Reading, &Hints),
    progress: &dyn Progress,
) {
    let quantity = if what == "amount" { Quantity::Amount } else { Quantity::Value };
    for (prefix, text) in ["min", "max"].into_iter().zip(typed) {
        if let Some(text) = text
            && let Some(doubt) = reading.doubt(text, quantity, hints)
        {
            progress.warn(&format!("--{prefix}-{what} {} {doubt}", quoted(text)));
        }
    }
}

/// The error for a minimum above its maximum.
pub(crate) fn crossed(what: &str, typed: Typed<'_>) -> Error {
    let [min, max] = typed.map(|text| quoted(text.as_deref().unwrap_or_default()));
    Error::usage(format!("--min-{what} {min} is above --max-{what} {max}; swap them"))
}

/// Reads options that are written as the graph's values and amounts are.
pub(crate) struct Spelled<'a> {
    pub graph: &'a LeveledGraph,
    pub reading: &'a Reading,
    pub hints: Hints,
    pub progress: &'a dyn Progress,
}

impl Spelled<'_> {
    pub fn values(&self, typed: Typed<'_>) -> Result<[Key; 2]> {
        self.warn_of_doubts("value", typed);
        read_bounds("value", self.if_any_edges(typed), self.graph.values().domain(), &self.hints)
    }

    /// Limits on `what` lies between two values: a gap, or a span.
    pub fn distances(&self, what: &str, typed: Typed<'_>) -> Result<[Option<Gap>; 2]> {
        self.warn_of_doubts(what, typed);
        let domain = self.graph.values().domain();
        let gaps = read_limits(what, self.if_any_edges(typed), |text, end| {
            domain.gap(text, end, &self.hints)
        })?;
        self.require_in_order(what, typed).map(|()| gaps)
    }

    pub fn amounts(&self, typed: Typed<'_>) -> Result<Option<[Key; 2]>> {
        let Some(domain) = self.amount_domain("amount", typed)? else { return Ok(None) };
        self.warn_of_doubts("amount", typed);
        let parse = |text: &str, end| {
            let bound = domain.bound(text.as_bytes(), end, &self.hints);
            // The advice on values that may be times does not hold for amounts.
            bound.map_err(
                |why| if why.starts_with("is not a number") { "is not a number" } else { why },
            )
        };
        let [min, max] = read_limits("amount", typed, parse)?;
        self.require_in_order("amount", typed)?;
        Ok(Some([min.unwrap_or(Bound::Min.open()), max.unwrap_or(Bound::Max.open())]))
    }

    pub fn ratios(&self, typed: Typed<'_>) -> Result<[Option<Ratio>; 2]> {
        self.amount_domain("ratio", typed)?;
        match read_limits("ratio", typed, |text, _| Ratio::parse(text, &self.hints))? {
            [Some(min), Some(max)] if min.exceeds(max) => Err(crossed("ratio", typed)),
            ratios => Ok(ratios),
        }
    }

    fn warn_of_doubts(&self, what: &str, typed: Typed<'_>) {
        warn_of_doubts(what, typed, (self.reading, &self.hints), self.progress);
    }

    /// A graph with no edges has no type for an option to be wrong in.
    fn if_any_edges<'t>(&self, typed: Typed<'t>) -> Typed<'t> {
        if self.graph.nodes() > 0 { typed } else { [&None; 2] }
    }

    /// What the amounts are, if either flag about `what` was given.
    fn amount_domain(&self, what: &str, [min, max]: Typed<'_>) -> Result<Option<Domain<'_>>> {
        let Some(prefix) = min.as_ref().map(|_| "min").or(max.as_ref().map(|_| "max")) else {
            return Ok(None);
        };
        let amounts = self.graph.amounts().ok_or_else(|| {
            Error::usage(format!(
                "--{prefix}-{what} needs amounts, and the graph has none; name their column with \
                 --amount where the edges are compiled"
            ))
        })?;
        Ok(Some(amounts.domain))
    }

    /// As typed, since two limits that lie between the same keys are rounded past each other.
    fn require_in_order(&self, what: &str, typed: Typed<'_>) -> Result<()> {
        match typed {
            [Some(min), Some(max)] if is_above(min, max, &self.hints) => Err(crossed(what, typed)),
            _ => Ok(()),
        }
    }
}

/// A statement writes payments out as negative, and -90 is not between 0.8 and 1 times -100.
pub(crate) fn warn_of_signs(graph: &LeveledGraph, progress: &dyn Progress) {
    if graph.amounts().is_some_and(|amounts| !amounts.is_never_negative()) {
        progress.warn(
            "some amounts are negative, and a ratio keeps their sign; if the sign says which way \
             the money went, name that column with --direction where the edges are compiled",
        );
    }
}

/// Says where the values of `graph` are, for a window that has none of them.
pub(crate) fn warn_of_empty_window(graph: &LeveledGraph, progress: &dyn Progress) {
    let values = graph.values();
    if let Some(extremes) = values.extremes() {
        let [lowest, highest] = extremes.map(|key| values.domain().show(key));
        progress
            .warn(&format!("no edge is in the window; the values run from {lowest} to {highest}"));
    }
}
