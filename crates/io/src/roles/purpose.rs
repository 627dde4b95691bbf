//! What a table is read for, which tells its header from its data.

use super::names::{matches, usual_ends, window_end};
use crate::formats::Expectation;
use crate::options::ReadOptions;
use crate::value::{looks_like_date, looks_like_value};

/// How far down a file of nodes its header is looked for.
const TITLE_LINES: usize = 30;

/// What a table is read for.
pub(crate) enum Purpose<'a> {
    Edges,
    /// Nodes that may stand in a table, with a test for the graph's nodes.
    Nodes(&'a dyn Fn(&str) -> bool),
    /// With a test for the graph's nodes, which tells a pair from a header.
    Pairs(&'a dyn Fn(&str) -> bool),
}

impl Purpose<'_> {
    /// The flags that name the source's columns and the target's.
    pub(super) fn end_flags(&self) -> [&'static str; 2] {
        match self {
            Self::Edges => ["--source", "--target"],
            _ => ["--pairs-source", "--pairs-target"],
        }
    }
}

impl Expectation for Purpose<'_> {
    fn is_list(&self, head: &[u8]) -> bool {
        let Self::Nodes(is_node) = self else { return false };
        let head = String::from_utf8_lossy(head);
        let lines = head.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
        let mut above_any_node = lines.take(TITLE_LINES).take_while(|line| !is_node(line));
        !above_any_node.any(|line| {
            let marks = if line.starts_with('{') { "{,:" } else { ",;|\t" };
            line.split(|c| marks.contains(c)).any(|it| is_node_column(it.trim().trim_matches('"')))
        })
    }

    fn width(&self) -> usize {
        match self {
            Self::Edges => 3,
            Self::Pairs(_) => 2,
            Self::Nodes(_) => 1,
        }
    }

    fn needs_values(&self) -> bool {
        matches!(self, Self::Edges)
    }

    fn is_data(&self, cells: &[String]) -> bool {
        !self.needs_values() || cells.iter().any(|cell| is_value(cell))
    }

    fn has_data(&self, cells: &[String]) -> bool {
        cells
            .iter()
            .any(|cell| is_value(cell) || matches!(self, Self::Pairs(is_node) if is_node(cell)))
    }

    fn could_be_under(&self, cells: &[String], names: &[String]) -> bool {
        let is_no_id = |cell: &String| {
            looks_like_date(cell.as_bytes()) || cell.contains(['.', ',']) && is_value(cell)
        };
        !usual_ends(names).iter().flatten().filter_map(|&column| cells.get(column)).any(is_no_id)
    }

    fn is_named_header(&self, cells: &[String], options: &ReadOptions) -> bool {
        if matches!(self, Self::Nodes(_)) {
            // A row that was split at the wrong mark ends in a stray quote.
            let is_whole = cells.last().is_some_and(|cell| cell != "\"");
            return is_whole && cells.iter().any(|cell| is_node_column(cell));
        }
        let mut given = options.columns().filter(|name| name.parse::<usize>().is_err()).peekable();
        if given.peek().is_some() && given.all(|name| !matches(cells, name).is_empty()) {
            return true;
        }
        let [sources, targets] = usual_ends(cells);
        let (Some(&source), Some(&target)) = (sources.first(), targets.first()) else {
            return false;
        };
        // Nodes can be called s and t, too.
        match self {
            Self::Edges | Self::Nodes(_) => !cells.iter().any(|cell| is_value(cell)),
            Self::Pairs(_) if cells[source] == "source" && cells[target] == "target" => true,
            Self::Pairs(is_node) => !is_node(&cells[source]) && !is_node(&cells[target]),
        }
    }

    fn is_unnamed_header(
        &self,
        first: &[String],
        rest: &[&[String]],
        options: &ReadOptions,
    ) -> bool {
        let digitless = |cell: &String| !cell.starts_with(|c: char| c.is_ascii_digit());
        if first.iter().any(|cell| is_value(cell)) {
            return false;
        }
        match self {
            // `a,b,NaN` and `a,b,1x` are bad rows, not names.
            Self::Edges | Self::Nodes(_) => {
                let is_gap = |cell: &String| {
                    let gaps =
                        ["", "nan", "na", "n/a", "null", "none", "-", "inf", "-inf", "infinity"];
                    gaps.iter().any(|gap| cell.eq_ignore_ascii_case(gap))
                };
                let value = options.first_value().and_then(|it| it.parse::<usize>().ok());
                let value = first.get(value.unwrap_or(first.len().min(3)).wrapping_sub(1));
                value.is_some_and(|cell| digitless(cell) && !is_gap(cell))
            }
            // Unknown words above numbers or nodes are names. Otherwise they may be a pair of
            // unknown nodes, which gets its row and a warning.
            Self::Pairs(is_node) => {
                let all_rest = |is: &dyn Fn(&str) -> bool| {
                    let cells = rest.iter().flat_map(|row| row.iter().take(2));
                    cells.filter(|cell| is(cell)).count() * 10 > rest.len() * 18
                };
                let ends = &first[..first.len().min(2)];
                let are_words = !ends.concat().contains(|c: char| c.is_ascii_digit());
                let has_window = first.iter().any(|cell| window_end(cell).is_some());
                ends.iter().all(|cell| digitless(cell) && !is_node(cell))
                    && (has_window || all_rest(&is_value) || are_words && all_rest(is_node))
            }
        }
    }
}

fn is_node_column(name: &str) -> bool {
    name.eq_ignore_ascii_case("node")
}

fn is_value(cell: &str) -> bool {
    looks_like_value(cell.as_bytes())
}
