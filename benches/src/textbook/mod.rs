//! The textbook method for each question, from one source at a time. It shares no code with
//! uptrail, so it is both a rival and a check on graphs too large for the oracle of the tests.

mod question;
mod scan;
mod search;

pub use question::{Edge, Found, Question};

/// A graph, prepared for one question.
pub struct Textbook {
    question: Question,
    /// The edges that may be used, in one part, or in one for each label if paths keep to one. A
    /// part is sorted by source and then by value under a zigzag, and else in the order of the paths.
    parts: Vec<Vec<Edge>>,
    /// For each node, the part and the value of each edge that leaves it, in that order.
    departures: Vec<Vec<(usize, u32)>>,
}

impl Textbook {
    /// Sorts `edges`.
    pub fn new(mut edges: Vec<Edge>, question: Question) -> Self {
        let nodes = edges.iter().map(|edge| edge.from.max(edge.to) as usize + 1).max().unwrap_or(0);
        edges.retain(|edge| question.admits(edge));
        let part = |edge: &Edge| question.same_label.then_some(edge.label);
        match question.is_zigzag() {
            true => edges.sort_unstable_by_key(|edge| (part(edge), edge.from, edge.value)),
            false => edges.sort_unstable_by_key(|edge| (part(edge), question.time(edge.value))),
        }
        let parts: Vec<_> = edges.chunk_by(|a, b| part(a) == part(b)).map(<[_]>::to_vec).collect();
        let mut departures = vec![Vec::new(); nodes];
        for (nth, part) in parts.iter().enumerate() {
            part.iter().for_each(|edge| departures[edge.from as usize].push((nth, edge.value)));
        }
        Self { question, parts, departures }
    }

    /// The best paths from `source` whose values are in `window`, both ends included. It takes a run
    /// for each label that they could keep to, and under a greatest span for each first value.
    pub fn run(&self, source: u32, window: [u32; 2]) -> Found {
        let run = if self.question.is_zigzag() { search::run } else { scan::run };
        let own = self.departures[source as usize].iter();
        let mut runs: Vec<_> = own.map(|&(part, first)| (part, self.left(window, first))).collect();
        runs.dedup();
        let mut found = Found::new(self.departures.len());
        for (part, window) in runs.into_iter().filter(|(_, [min, max])| min <= max) {
            run(&self.parts[part], &self.question, source, window, &mut found);
        }
        found
    }

    /// What the greatest span leaves of a window to paths that start with the value `first`.
    fn left(&self, [min, max]: [u32; 2], first: u32) -> [u32; 2] {
        match self.question.max_span {
            Some(span) if self.question.falls() => {
                [min.max(first.saturating_sub(span)), max.min(first)]
            }
            Some(span) => [min.max(first), max.min(first.saturating_add(span))],
            None => [min, max],
        }
    }

    /// If a path leads to `target`: the hops, the last value or the span of the best, whichever is
    /// asked for, and else 0.
    pub fn measure(&self, found: &Found, target: u32) -> Option<u32> {
        found.measure(target, &self.question)
    }

    /// The nodes, values and rows of the path to `target`, if paths are asked for.
    pub fn describe(&self, found: &Found, target: u32) -> String {
        let path = self.question.best.map_or(Vec::new(), |_| found.path_to(target));
        let list = |field: fn(&Edge) -> u32| path.iter().map(field).collect::<Vec<_>>();
        format!("{:?},{:?},{:?}", list(|it| it.to), list(|it| it.value), list(|it| it.row))
    }
}
