//! A picture as one SVG file: values from left to right, a row for each node, an arrow for each edge.

use std::collections::HashMap;

use uptrail_compile::{Edge, NodeId, Rank};
use uptrail_io::Side;
use uptrail_io::value::ValueType;

use super::arrow::{Arrow, Point};
use super::axis::{Axis, Tick};
use super::choice::Choice;
use super::palette::Palette;
use super::room::Room;
use super::subject::Picture;
use super::words::{BOLD, LONGEST_ID, LONGEST_LABEL, captions, escaped, name, shortened, width_of};

/// Lengths are in pixels.
const MARGIN: f64 = 16.0;
const LINE: f64 = 16.0;
const ROW: f64 = 26.0;
const PLOT_WIDTH: f64 = 720.0;
/// Beside the plot, for the marks and for half of a tick's label.
const GUTTER: f64 = 48.0;
const THINNEST: f64 = 1.3;
const THICKEST: f64 = 4.5;
const THICKEST_IN_A_CROWD: f64 = 2.8;
/// With more edges than this they are drawn faintly and without their amounts, and a highlighted
/// path stands out.
const CROWD: usize = 40;
/// With more rows than this, the axis is labelled at the top too.
const TALL: usize = 16;
/// The size of a note's font, over that of the other text.
const NOTE_SIZE: f64 = 11.0 / 12.0;

const SOURCE_MARK: &str = "l9 5-9 5z";
const TARGET_MARK: &str = "h9v10h-9z";
const LINE_MARK: &str = "m0 4h9v2h-9z";

/// In a legend: the class and the outline of a mark, if there is one, and what it means.
type Entry = (Option<(String, &'static str)>, String);

impl Picture<'_> {
    /// One self-contained SVG file, for light and dark pages. It has up to 50 nodes and 300 edges,
    /// and says what it leaves out.
    pub fn to_svg(&self) -> String {
        Drawing::new(self, &Choice::new(self)).finish()
    }
}

struct Drawing<'a> {
    picture: &'a Picture<'a>,
    choice: &'a Choice,
    axis: Axis<'a>,
    captions: Vec<String>,
    palette: Palette,
    rows: HashMap<NodeId, usize>,
    /// Where the ids end, and where the first row is.
    ids_end: f64,
    top: f64,
}

impl<'a> Drawing<'a> {
    fn new(picture: &'a Picture<'a>, choice: &'a Choice) -> Self {
        let values = picture.graph.values();
        let keys = choice.edges.iter().flat_map(|edge| edge.ranks).map(|rank| values.key(rank));
        let width_of_id = |&node: &NodeId| {
            let weight = if picture.role(node).is_some() { BOLD } else { 1.0 };
            weight * width_of(&shortened(&name(picture, node), LONGEST_ID))
        };
        let widths = choice.nodes.iter().map(width_of_id);
        let captions = captions(picture, choice);
        let palette = Palette::new(picture, &choice.edges);
        let lines = captions.len()
            + usize::from(!palette.labels.is_empty())
            + if choice.nodes.len() > TALL { 4 } else { 2 };
        Self {
            picture,
            choice,
            axis: Axis::new(values.domain(), keys),
            rows: choice.nodes.iter().copied().zip(0..).collect(),
            ids_end: MARGIN + widths.fold(0.0, f64::max),
            top: MARGIN + LINE * lines as f64 + ROW / 2.0,
            captions,
            palette,
        }
    }

    fn x_at(&self, place: f64) -> f64 {
        self.ids_end + GUTTER + PLOT_WIDTH * place
    }

    fn x(&self, rank: Rank) -> f64 {
        self.x_at(self.axis.place(self.picture.graph.values().key(rank)))
    }

    fn y(&self, node: NodeId) -> f64 {
        self.top + ROW * self.rows[&node] as f64
    }

    /// The tail and the tip of an edge's arrow.
    fn ends(&self, edge: &Edge) -> [Point; 2] {
        Side::BOTH.map(|side| [self.x(edge.ranks[side]), self.y(edge.ends[side])])
    }

    fn width(&self) -> f64 {
        (self.x_at(1.0) + 2.0 * GUTTER).ceil()
    }

    fn bottom(&self) -> f64 {
        self.top + ROW * (self.rows.len() as f64 - 0.5)
    }

    fn is_crowded(&self) -> bool {
        self.choice.edges.len() > CROWD
    }

    fn stands_out(&self, edge: &Edge) -> bool {
        self.is_crowded()
            && self.picture.is_highlighted
            && self.choice.leading.contains(&edge.position)
    }

    fn finish(&self) -> String {
        let (width, height) = (self.width(), self.bottom() + 2.0 * LINE + MARGIN);
        let class = if self.is_crowded() { "uptrail crowded" } else { "uptrail" };
        let mut parts = vec![
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" class="{class}" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{}">"#,
                self.captions.join(" ")
            ),
            format!("<style>\n{}</style>", include_str!("svg.css")),
            format!(r#"<rect class="paper" width="{width}" height="{height}"/>"#),
        ];
        for (line, caption) in self.captions.iter().enumerate() {
            let y = MARGIN + LINE * (line as f64 + 0.6);
            parts.push(format!(r#"<text class="caption" x="{MARGIN}" y="{y}">{caption}</text>"#));
        }
        if !self.choice.edges.is_empty() {
            parts.push(self.legend(0, self.marks_explained()));
            parts.extend(
                self.picture.graph.labels().map(|_| self.legend(1, self.labels_explained())),
            );
            parts.extend(self.axis.ticks().iter().map(|tick| self.tick(tick)));
        }
        parts.extend(self.choice.nodes.iter().map(|&node| self.node(node)));
        let weights =
            self.choice.edges.iter().filter_map(|edge| self.picture.weight(edge.position));
        let heaviest = weights.fold(f64::MIN_POSITIVE, f64::max);
        let (above, below): (Vec<_>, Vec<_>) =
            self.choice.edges.iter().partition(|it| self.stands_out(it));
        parts.extend(below.into_iter().chain(above).map(|edge| self.edge(edge, heaviest)));
        parts.extend(self.notes());
        parts.join("\n") + "\n</svg>\n"
    }

    /// A space and the class of the edge's label, if edges have any.
    fn colour(&self, edge: &Edge) -> String {
        let label = self.picture.label(edge.position);
        label.map(|label| format!(" {}", self.palette.class_of(&label))).unwrap_or_default()
    }

    /// Each amount and label beside the tip of its arrow, where there is room.
    fn notes(&self) -> Vec<String> {
        if self.is_crowded() {
            return Vec::new();
        }
        let mut inked = Vec::new();
        for edge in &self.choice.edges {
            let [tail, tip] = self.ends(edge);
            inked.extend(Arrow::new(tail, tip, THICKEST).points());
        }
        let mut room = Room::new(self.ids_end + GUTTER / 2.0..self.width(), inked);
        let note = |edge: &Edge| {
            let text = Some(self.note_on(edge)).filter(|text| !text.is_empty())?;
            let [x, y] = room.take(self.ends(edge)[Side::Target], NOTE_SIZE * width_of(&text))?;
            let (colour, text) = (self.colour(edge), escaped(&text));
            Some(format!(r#"<text class="amount{colour}" x="{x:.1}" y="{y}">{text}</text>"#))
        };
        self.choice.edges.iter().filter_map(note).collect()
    }

    fn note_on(&self, edge: &Edge) -> String {
        let amount = self.picture.graph.amounts().map(|it| it.domain.show(it.key(edge.position)));
        let label = self.picture.label(edge.position).map(|it| shortened(&it, LONGEST_LABEL));
        amount.into_iter().chain(label).collect::<Vec<_>>().join(" ")
    }

    fn marks_explained(&self) -> Vec<Entry> {
        let graph = self.picture.graph;
        let has =
            |side: Side| self.choice.nodes.iter().any(|&it| self.picture.marked[side].contains(it));
        let is_zoned = matches!(graph.values().value_type, ValueType::Time { zoned: true, .. });
        let stands_out = self.choice.edges.iter().any(|edge| self.stands_out(edge));
        let mark = |class: &str, outline| Some((class.to_owned(), outline));
        let entries = [
            (has(Side::Source), mark("source-mark", SOURCE_MARK), "source"),
            (has(Side::Target), mark("target-mark", TARGET_MARK), "target"),
            (stands_out, mark("lead-mark", LINE_MARK), "a path of the fewest hops"),
            (graph.amounts().is_some(), None, "wider arrows are larger amounts"),
            (is_zoned, None, "times are in UTC"),
        ];
        entries.into_iter().filter(|entry| entry.0).map(|(_, mark, it)| (mark, it.into())).collect()
    }

    fn labels_explained(&self) -> Vec<Entry> {
        let entry = |label: &String| {
            (Some((self.palette.class_of(label), LINE_MARK)), shortened(label, LONGEST_LABEL))
        };
        let others = || (Some(("label-other".into(), LINE_MARK)), "other labels".into());
        self.palette.labels.iter().map(entry).chain(self.palette.has_others.then(others)).collect()
    }

    /// The `nth` line below the captions.
    fn legend(&self, nth: usize, entries: Vec<Entry>) -> String {
        let y = MARGIN + LINE * ((self.captions.len() + nth) as f64 + 0.6);
        let (mut legend, mut x) = (String::new(), MARGIN);
        for (mark, words) in entries {
            if let Some((class, outline)) = mark {
                legend +=
                    &format!(r#"<path class="{class}" d="M{x:.1} {:.1}{outline}"/>"#, y - 9.0);
                x += 14.0;
            }
            let text = escaped(&words);
            legend += &format!(r#"<text class="faint" x="{x:.1}" y="{y}">{text}</text>"#);
            x += width_of(&words) + MARGIN;
        }
        format!(r#"<g class="legend">{legend}</g>"#)
    }

    fn tick(&self, Tick { place, label, date }: &Tick) -> String {
        let (x, top, bottom) = (self.x_at(*place), self.top - ROW / 2.0, self.bottom());
        let text = |words: &String, y: f64| format!(r#"<text x="{x:.1}" y="{y}">{words}</text>"#);
        let mut texts = text(label, bottom + LINE);
        texts.extend(date.iter().map(|date| text(date, bottom + 2.0 * LINE)));
        if self.rows.len() > TALL {
            texts += &text(label, top - 4.0);
            texts.extend(date.iter().map(|date| text(date, top - 4.0 - LINE)));
        }
        format!(r#"<g class="tick"><path class="rule" d="M{x:.1} {top}V{bottom}"/>{texts}</g>"#)
    }

    /// Its id and marks, and a line that is stronger from its first edge to its last.
    fn node(&self, node: NodeId) -> String {
        let (name, y, end) = (name(self.picture, node), self.y(node), self.ids_end);
        let events =
            self.choice.edges.iter().flat_map(|edge| edge.ends.into_iter().zip(edge.ranks));
        let ranks = events.filter(|event| event.0 == node).map(|(_, rank)| rank);
        let [first, last] = [ranks.clone().min(), ranks.max()].map(|it| self.x(it.unwrap_or(0)));
        let (mut class, mut marks) = (String::from("node"), String::new());
        for (side, role, outline) in
            [(Side::Source, "source", SOURCE_MARK), (Side::Target, "target", TARGET_MARK)]
        {
            if self.picture.marked[side].contains(node) {
                let x = end + if marks.is_empty() { 6.0 } else { 18.0 };
                marks +=
                    &format!(r#"<path class="{role}-mark" d="M{x:.1} {}{outline}"/>"#, y - 5.0);
                class += &format!(" {role}");
            }
        }
        let role = self.picture.role(node).map(|role| format!(" ({role})")).unwrap_or_default();
        [
            format!(r#"<g class="{class}"><title>{}{role}</title>"#, escaped(&name)),
            format!(
                r#"<path class="rule" d="M{:.1} {y}H{:.1}"/>"#,
                end + 6.0,
                self.x_at(1.0) + MARGIN
            ),
            format!(r#"<path class="life" d="M{first:.1} {y}H{last:.1}"/>{marks}"#),
            format!(
                r#"<text x="{end:.1}" y="{}">{}</text></g>"#,
                y + 4.0,
                escaped(&shortened(&name, LONGEST_ID))
            ),
        ]
        .concat()
    }

    fn edge(&self, edge: &Edge, heaviest: f64) -> String {
        let [tail, tip] = self.ends(edge);
        let share = self.picture.weight(edge.position).map_or(0.0, |it| (it / heaviest).sqrt());
        let (class, least) =
            if self.stands_out(edge) { ("edge lead", 2.0) } else { ("edge", THINNEST) };
        let most = if self.is_crowded() { THICKEST_IN_A_CROWD } else { THICKEST };
        let width = least + (most - least) * share;
        let arrow = Arrow::new(tail, tip, width);
        let (shaft, head) = (arrow.shaft(), arrow.head());
        let [from, to] = edge.ends.map(|node| escaped(&name(self.picture, node)));
        let ([x, y], radius) = (tail, 1.2 + width / 2.0);
        [
            format!(r#"<g class="{class}{}"><title>{from} → {to}"#, self.colour(edge)),
            format!("\n{}</title>", escaped(&self.picture.details(edge))),
            format!(r#"<path class="grip" d="{shaft}"/>"#),
            format!(r#"<path class="shaft" stroke-width="{width:.1}" d="{shaft}"/>"#),
            format!(r#"<path class="solid" d="{head}"/>"#),
            format!(r#"<circle class="solid" cx="{x:.1}" cy="{y}" r="{radius:.1}"/></g>"#),
        ]
        .concat()
    }
}
