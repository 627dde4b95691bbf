//! A question as a user puts it, and its validated form.

use roaring::RoaringBitmap;
use uptrail_compile::{LeveledGraph, Order};
use uptrail_io::value::{Bound, Hints, Key};
use uptrail_io::{Error, Progress, ReadOptions, Result, counted, quoted};
use uptrail_reach::Question;

use crate::direction::Direction;
use crate::words::{Best, Method, Unknown};

/// Which paths count, and how to answer. The fields are named as the command's flags are.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// How each value compares with the one before.
    pub order: Order,
    /// The lowest value that an edge may have, written as the values are: `500`, `2024-03-01`.
    pub min_value: Option<String>,
    /// The highest, likewise. A bare date takes in that whole day.
    pub max_value: Option<String>,
    /// The most edges in a path.
    pub max_hops: Option<u32>,
    /// The most by which neighbouring values may differ: `500`, or `36h` between times.
    pub max_gap: Option<String>,
    /// Nodes at which a path may start or end, but through which it may not pass.
    pub avoid: Vec<String>,
    /// Which path is best. The default is the fewest hops.
    pub path: Option<Best>,
    /// What a pair with an unknown node gives.
    pub unknown: Unknown,
    /// For benchmarks. It never changes an answer.
    pub method: Method,
}

/// Reads `--memory`.
pub fn parse_size(text: &str) -> Result<usize> {
    let size = text.parse::<bytesize::ByteSize>().map(|size| size.as_u64() as usize);
    size.map_err(|_| {
        Error::usage(format!("--memory {} is not a size such as 512MiB or 4GiB", quoted(text)))
    })
}

/// Reads `--where`.
pub fn parse_filter(text: &str) -> Result<(String, String)> {
    let filter = text.split_once('=').map(|(column, text)| (column.into(), text.into()));
    filter.ok_or_else(|| Error::usage(format!("--where {} is not COL=TEXT", quoted(text))))
}

/// Reads `--by`.
pub fn parse_by(text: &str) -> Result<Direction> {
    match text {
        "source" => Ok(Direction::Forward),
        "target" => Ok(Direction::Backward),
        _ => Err(Error::usage(format!("--by {} is not source or target", quoted(text)))),
    }
}

impl Options {
    /// Refuses what has no meaning on any graph, so that none has to be read first.
    #[doc(hidden)]
    pub fn check(&self, counts_paths: bool) -> Result<()> {
        let question =
            Question { order: self.order, max_hops: self.max_hops, ..Question::default() };
        if counts_paths && !question.is_countable() {
            return Err(Error::usage(format!(
                "count paths has no meaning under --order {}, which lets a path go round a cycle for \
                 ever; add --max-hops",
                self.order
            )));
        }
        self.path.map_or(Ok(()), |best| best.check(self.order))
    }

    pub(crate) fn question(
        &self,
        graph: &LeveledGraph,
        read: &ReadOptions,
        progress: &dyn Progress,
    ) -> Result<Question> {
        self.check(false)?;
        let (values, hints) =
            (graph.values(), Hints::new(read.date_format.as_deref(), read.decimal_comma)?);
        let refuse = |flag: &str, text: &str, why: &str| {
            Error::usage(format!("{flag} {} {why}", quoted(text)))
        };
        // A graph with no edges has no type for a bound to be wrong in.
        let given = |text: &Option<String>| text.clone().filter(|_| graph.nodes() > 0);
        let bound = |flag: &str, text: &Option<String>, end: Bound, open: Key| {
            given(text).map_or(Ok(open), |text| {
                values
                    .value_type
                    .bound(text.trim().as_bytes(), end, &hints)
                    .map_err(|why| refuse(flag, &text, why))
            })
        };
        let min = bound("--min-value", &self.min_value, Bound::Min, Key::MIN)?;
        let max = bound("--max-value", &self.max_value, Bound::Max, Key::MAX)?;
        let window = values.window([min, max]);
        if let Some([lowest, highest]) = values.extremes().filter(|_| window.is_empty()) {
            let [lowest, highest] = [lowest, highest].map(|key| values.value_type.show(key));
            progress.warn(&format!(
                "no edge is in the window; the values run from {lowest} to {highest}"
            ));
        }
        let gap = |text: String| {
            values.value_type.gap(&text, &hints).map_err(|why| refuse("--max-gap", &text, why))
        };
        let max_gap = given(&self.max_gap).map(gap).transpose()?;
        Ok(Question {
            order: self.order,
            window,
            max_hops: self.max_hops,
            max_gap,
            avoid: self.avoided(graph, progress),
        })
    }

    fn avoided(&self, graph: &LeveledGraph, progress: &dyn Progress) -> RoaringBitmap {
        let find = |name: &str| graph.names().find(name.trim().as_bytes());
        let (mut nodes, mut unknown) = (RoaringBitmap::new(), Vec::new());
        for name in &self.avoid {
            // A list cut from a CSV file may have kept its quotes.
            let unquoted =
                || find(&name.strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\""));
            match find(name).or_else(unquoted) {
                Some(node) => drop(nodes.insert(node)),
                None => unknown.push(name),
            }
        }
        if !unknown.is_empty() {
            let first: Vec<_> = unknown.iter().take(5).map(quoted).collect();
            let count = counted(unknown.len() as u64, "node");
            progress.warn(&format!(
                "--avoid names {count} not in the graph, starting with {}",
                first.join(", ")
            ));
        }
        nodes
    }
}
