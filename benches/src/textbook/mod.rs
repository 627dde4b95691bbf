//! The textbook method for each question, from one source at a time. It shares no code with
//! uptrail, so it is both a rival and a check on graphs too large for the oracle of the tests.

mod question;
mod scan;
mod search;

pub use question::{Edge, Found, Question};

/// A graph, prepared for one question.
pub struct Textbook {
    question: Question,
    /// Those that may be used: by source and then by value under a zigzag, and else in the order of
    /// the paths.
    edges: Vec<Edge>,
    nodes: usize,
}

impl Textbook {
    /// Sorts `edges`.
    pub fn new(mut edges: Vec<Edge>, question: Question) -> Self {
        let nodes = edges.iter().map(|edge| edge.from.max(edge.to) as usize + 1).max().unwrap_or(0);
        edges.retain(|edge| edge.amount >= question.min_amount && edge.is_within(question.window));
        match question.is_zigzag() {
            true => edges.sort_unstable_by_key(|edge| (edge.from, edge.value)),
            false => edges.sort_unstable_by_key(|edge| question.time(edge.value)),
        }
        Self { question, edges, nodes }
    }

    /// The best paths from `source` whose values are in `window`, both ends included.
    pub fn run(&self, source: u32, window: [u32; 2]) -> Found {
        let run = if self.question.is_zigzag() { search::run } else { scan::run };
        let mut found = Found::new(self.nodes);
        run(&self.edges, &self.question, source, window, &mut found);
        found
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
