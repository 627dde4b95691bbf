//! The options about labels, as they apply to one graph.

use roaring::RoaringBitmap;
use uptrail_compile::{Labels, LeveledGraph};
use uptrail_io::{Error, Progress, Result, quoted};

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

/// The labels that have these `texts`, unless there are no texts.
pub(crate) fn only_labels(
    graph: &LeveledGraph,
    texts: &[String],
    progress: &dyn Progress,
) -> Result<Option<RoaringBitmap>> {
    if texts.is_empty() {
        return Ok(None);
    }
    let labels = require_labels(graph, "--only-label")?;
    let (mut only, mut unknown) = (RoaringBitmap::new(), Vec::new());
    for text in texts {
        // Cells of text files lose their blanks, and those of typed ones do not.
        match [text, text.trim()].into_iter().find_map(|text| labels.find(text.as_bytes())) {
            Some(label) => drop(only.insert(label)),
            None => unknown.push(text),
        }
    }
    if let [first, others @ ..] = &unknown[..] {
        let more = match others.len() {
            0 => String::new(),
            count => format!(", nor are {count} more"),
        };
        let nearest = nearest_label(labels, first).map(quoted);
        let cure = nearest.map(|it| format!("; the nearest is {it}")).unwrap_or_default();
        progress.warn(&format!("--only-label {} is on no edge{more}{cure}", quoted(first)));
    }
    Ok(Some(only))
}
