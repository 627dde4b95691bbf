//! The words of a picture: its captions, ids and labels.

use uptrail_compile::NodeId;
use uptrail_io::counted;
use uptrail_io::write::escape_for_terminal;

use super::choice::Choice;
use super::subject::Picture;

/// The size of the font in pixels, and how much wider a text is in bold.
const EM: f64 = 12.0;
pub(super) const BOLD: f64 = 1.15;
/// A longer id or label loses its middle, and is whole on hover.
pub(super) const LONGEST_ID: usize = 26;
pub(super) const LONGEST_LABEL: usize = 12;

/// What is drawn, and what is left out.
pub(super) fn captions(picture: &Picture<'_>, choice: &Choice) -> Vec<String> {
    let (edges, nodes) = (choice.edges.len() as u64, choice.nodes.len() as u64);
    let whole = format!(
        "{} among {}",
        counted(picture.positions().len() as u64, "edge"),
        counted(choice.all_nodes, "node")
    );
    let left_out = picture.positions().len() as u64 - edges;
    if edges == 0 {
        return vec!["No path was found.".into()];
    }
    if left_out == 0 {
        return vec![whole];
    }
    let nodes_left_out = counted(choice.all_nodes - nodes, "node");
    let kept_nodes = match picture.is_highlighted || picture.leading.is_empty() {
        true => "the nodes through which most flows",
        false => "the first paths and the busiest nodes near them",
    };
    let kept_edges = match picture.graph.amounts() {
        _ if !choice.is_thinned => "all edges among them",
        Some(_) => "the largest amounts among them",
        None => "the first few edges between each two",
    };
    vec![
        format!("{whole}. Left out: {} and {nodes_left_out}.", counted(left_out, "edge")),
        format!("Drawn are {kept_nodes}, and {kept_edges}."),
    ]
}

/// With control characters and direction marks spelled out.
pub(super) fn name(picture: &Picture<'_>, node: NodeId) -> String {
    escape_for_terminal(&picture.graph.names().get(node).to_string())
}

pub(super) fn shortened(name: &str, longest: usize) -> String {
    let characters: Vec<char> = name.chars().collect();
    if characters.len() <= longest {
        return name.into();
    }
    let (start, end) = (&characters[..longest / 2], &characters[characters.len() - longest / 3..]);
    start.iter().chain(&['…']).chain(end).collect()
}

/// The most pixels that `text` is likely to take. The viewer chooses the font, so this goes by DejaVu
/// Sans, which is among the widest in common use.
pub(super) fn width_of(text: &str) -> f64 {
    let ems = |c: char| match c {
        _ if "fijlrtI .,:;'!|-/()[]".contains(c) => 0.42,
        _ if "mW@%ÆæŒœЖжШшЩщЫыЮюЉЊ".contains(c) => 1.1,
        'a'..='v' | 'x'..='z' | '0'..='9' | '_' => 0.64,
        // From here on come the scripts of East Asia, and emoji.
        '\u{1100}'.. => 1.15,
        _ => 0.87,
    };
    EM * text.chars().map(ems).sum::<f64>()
}

/// `text` as XML shows it literally.
pub(super) fn escaped(text: &str) -> String {
    let markup = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    markup.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
