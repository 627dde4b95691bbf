//! The options about labels, as they apply to one graph.

use roaring::RoaringBitmap;
use uptrail_compile::{LabelId, Labels, LeveledGraph};
use uptrail_io::{Error, Progress, Result, quoted};

use crate::catalog::Catalog;
use crate::suggest::nearest_label;

/// The graph's labels, which this `flag` needs.
pub(crate) fn require_labels<'a>(graph: &'a LeveledGraph, flag: &str) -> Result<Labels<'a>> {
    graph.labels().ok_or_else(|| {
        Error::usage(format!(
            "{flag} needs labels, and the graph has none; name their column with --label where the \
             edges are compiled"
        ))
    })
}

fn find(graph: &LeveledGraph, text: &str) -> Option<LabelId> {
    graph.labels()?.find(text.as_bytes())
}

/// The labels of `graph` that have these `texts`.
pub(crate) fn labels_of(graph: &LeveledGraph, texts: &[String]) -> RoaringBitmap {
    texts.iter().filter_map(|text| find(graph, text)).collect()
}

/// The labels that a user means by these `texts`, as the graph spells them. It warns of the others.
pub(crate) fn known_labels(
    catalog: &Catalog<'_>,
    texts: &[String],
    progress: &dyn Progress,
) -> Vec<String> {
    let is_label = |text: &&str| catalog.indexes().any(|index| find(index, text).is_some());
    let (mut known, mut unknown) = (Vec::new(), Vec::new());
    for text in texts {
        // Cells of text files lose their blanks, and those of typed ones do not.
        match [text, text.trim()].into_iter().find(is_label) {
            Some(label) => known.push(label.to_owned()),
            None => unknown.push(text),
        }
    }
    if let [first, others @ ..] = &unknown[..] {
        let more = match others.len() {
            0 => String::new(),
            count => format!(", nor are {count} more"),
        };
        let nearest =
            nearest_label(catalog.indexes().filter_map(LeveledGraph::labels), first).map(quoted);
        let cure = nearest.map(|it| format!("; the nearest is {it}")).unwrap_or_default();
        progress.warn(&format!("--only-label {} is on no edge{more}{cure}", quoted(first)));
    }
    known
}
