//! The words of a picture: its captions, ids and labels.

use uptrail_compile::NodeId;
use uptrail_io::counted;
use uptrail_io::write::escape_for_terminal;

use super::choice::Choice;
use super::subject::Picture;

/// The pixels of a narrow character, at a generous guess.
const CHARACTER: f64 = 7.4;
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

pub(super) fn width_of(text: &str) -> f64 {
    let share = |c: char| match c {
        'A'..='Z' | 'm' | 'w' | '@' | '%' => 1.4,
        '\u{1100}'.. => 1.8,
        _ => 1.0,
    };
    CHARACTER * text.chars().map(share).sum::<f64>()
}

/// `text` as XML shows it literally.
pub(super) fn escaped(text: &str) -> String {
    let markup = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    markup.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
