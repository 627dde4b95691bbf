//! The labels that get a colour of their own.

use std::cmp::Reverse;

use uptrail_compile::Edge;

use super::subject::Picture;

/// The style sheet has a class `label-N` for each of so many.
const COLOURS: usize = 5;

/// The labels that most of the drawn edges have.
pub(super) struct Palette {
    pub labels: Vec<String>,
    /// Whether some edges have yet other labels.
    pub has_others: bool,
}

impl Palette {
    pub fn new(picture: &Picture<'_>, edges: &[Edge]) -> Self {
        let mut all: Vec<_> = edges.iter().filter_map(|it| picture.label(it.position)).collect();
        all.sort_unstable();
        let mut alike: Vec<_> = all.chunk_by(String::eq).collect();
        alike.sort_by_key(|edges| Reverse(edges.len()));
        let labels = alike.iter().take(COLOURS).map(|edges| edges[0].clone()).collect();
        Self { labels, has_others: alike.len() > COLOURS }
    }

    /// The class that colours what has this `label`.
    pub fn class_of(&self, label: &str) -> String {
        match self.labels.iter().position(|own| own == label) {
            Some(colour) => format!("label-{colour}"),
            None => "label-other".into(),
        }
    }
}
