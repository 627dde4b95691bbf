//! The node or the label that a mistyped text was probably meant to be.

use rayon::prelude::*;
use uptrail_compile::{LabelId, Labels, LeveledGraph, NodeId};
use uptrail_io::{Name, quoted};

/// The busiest so many nodes are looked at, which keeps an error quick on any graph.
const MOST_NODES: usize = 2_000_000;
/// Longer ids are pasted, not typed, and are compared only without their case.
const MOST_TYPED: usize = 64;
/// Of the labels, so many on either side of a text's place in their order are looked at.
const NEAR_LABELS: usize = 50_000;

/// The label that the fewest slips lead to from `text`. Letter case costs nothing.
pub(crate) fn nearest_label<'a>(
    all: impl Iterator<Item = Labels<'a>>,
    text: &str,
) -> Option<&'a [u8]> {
    let start_of = |text: &[u8]| -> String {
        String::from_utf8_lossy(text).to_lowercase().chars().take(MOST_TYPED).collect()
    };
    let typed = start_of(text.trim().as_bytes());
    let nearest = |labels: Labels<'a>| {
        let place = labels.count_before(text.as_bytes());
        let near = place.saturating_sub(NEAR_LABELS)..labels.count().min(place + NEAR_LABELS);
        let texts = near.into_par_iter().map(|label| labels.text(label as LabelId));
        texts.map(|text| (strsim::osa_distance(&start_of(text), &typed), text)).min()
    };
    all.filter_map(nearest).min().map(|(_, text)| text)
}

/// `; did you mean "x"?`, or nothing. Letter case costs nothing, and one slip in four characters,
/// up to two, is allowed.
pub(crate) fn did_you_mean(graph: &LeveledGraph, id: &str) -> String {
    let id = id.trim().to_lowercase();
    // A number is a slip away from many others.
    let is_typed = id.len() <= MOST_TYPED && id.parse::<u64>().is_err();
    let most_slips = if is_typed { (id.chars().count() / 4).min(2) } else { 0 };
    let names = graph.names();
    let slips = |node: NodeId| {
        let Name::Text(text) = names.get(node) else { return None };
        let name = String::from_utf8_lossy(
            Some(text).filter(|it| it.len().abs_diff(id.len()) <= 2 * most_slips)?,
        )
        .to_lowercase();
        // Two slips leave the start or the middle or the end whole, which is far quicker to see.
        let is_near = name == id || most_slips > 0 && thirds(&id).any(|part| name.contains(part));
        let slips =
            is_near.then(|| if name == id { 0 } else { strsim::osa_distance(&name, &id) })?;
        (slips <= most_slips).then_some((slips, node))
    };
    let nodes = (0..graph.nodes().min(MOST_NODES) as NodeId).into_par_iter();
    match nodes.filter_map(slips).min() {
        Some((_, node)) => format!("; did you mean {}?", quoted(names.get(node).to_string())),
        None => String::new(),
    }
}

fn thirds(text: &str) -> impl Iterator<Item = &str> {
    let cut = move |third: usize| text.floor_char_boundary(text.len() * third / 3);
    (0..3).map(move |third| &text[cut(third)..cut(third + 1)])
}
