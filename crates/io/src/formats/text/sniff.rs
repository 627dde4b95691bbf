//! Finds the delimiter, title and header of a text file from its first records.

use std::collections::HashSet;

use super::expectation::Expectation;
use super::fields::{Dialect, text};
use super::sample::{Row, Sample, usual_width};
use crate::options::{Delimiter, ReadOptions};
use crate::value::{Hints, can_be_value};

/// How far down a header is looked for.
const TITLE_ROWS: usize = 30;
/// In order of preference: `a;b;1,5` has semicolons between its fields.
const DELIMITERS: [Delimiter; 5] = [
    Delimiter::Byte(b'\t'),
    Delimiter::Byte(b';'),
    Delimiter::Byte(b'|'),
    Delimiter::Byte(b','),
    Delimiter::Blanks,
];

/// Why a header has fewer names than its rows have fields.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shortfall {
    /// R writes a name before each row, and nothing above those.
    RowNames,
    /// The rows go on after this column. Their first may be `numbered` as R's rows are.
    Tail { last_named: usize, numbered: bool },
}

/// Fewer rows may be numbered from 1 by chance.
const TELLING_ROWS: usize = 5;

/// How a file is laid out.
pub(super) struct Layout {
    pub dialect: Dialect,
    pub header: Option<Vec<String>>,
    pub width: usize,
    /// Lines above the first data row, and how many records among them are a title.
    pub preamble: u64,
    pub titles: usize,
    pub sample: Vec<Vec<String>>,
    pub comments: Vec<String>,
    pub shortfall: Option<Shortfall>,
    /// The higher, the more the file looks like a table when read this way.
    score: (bool, bool, bool, usize),
}

pub(super) fn layout(head: &[u8], purpose: &dyn Expectation, options: &ReadOptions) -> Layout {
    // Excel reads, and some programs write, a first line that names the delimiter.
    let declared = match head.strip_prefix(b"\"").unwrap_or(head) {
        [b's', b'e', b'p', b'=', byte, b'"' | b'\r' | b'\n', ..] => Some(Delimiter::Byte(*byte)),
        _ => None,
    };
    let read = |delimiter| {
        let markers = options.comment.as_deref().unwrap_or("#%").as_bytes().to_vec();
        let dialect = Dialect { delimiter, markers, markers_certain: options.comment.is_some() };
        let start = u64::from(declared.is_some());
        Reading::new(head, start, dialect, purpose, options).layout(start)
    };
    if let Some(delimiter) = options.delimiter.or(declared) {
        return read(delimiter);
    }
    let [first, others @ ..] = DELIMITERS.map(read);
    others.into_iter().fold(first, |best, next| if next.score > best.score { next } else { best })
}

/// The file in one dialect.
struct Reading<'a> {
    dialect: Dialect,
    purpose: &'a dyn Expectation,
    options: &'a ReadOptions,
    rows: Vec<Row>,
    comments: Vec<String>,
    /// The width of most rows.
    usual: usize,
}

impl<'a> Reading<'a> {
    fn new(
        head: &[u8],
        start: u64,
        dialect: Dialect,
        purpose: &'a dyn Expectation,
        options: &'a ReadOptions,
    ) -> Self {
        let is_row = |row: &Row| {
            row.width() >= purpose.width()
                && (purpose.is_named_header(&row.cells, options) || purpose.is_data(&row.cells))
        };
        let Sample { rows, comments } = Sample::take(head, start, &dialect, is_row);
        Self {
            usual: usual_width(&rows, purpose.width()),
            dialect,
            purpose,
            options,
            rows,
            comments,
        }
    }

    fn layout(mut self, start: u64) -> Layout {
        let untitled =
            self.rows.iter().take(TITLE_ROWS).position(|row| !self.is_title(row)).unwrap_or(0);
        let header_at = self.header_row(untitled);
        // With no header to mark where the table starts, only a lone cell of words is a title.
        let is_phrase = |row: &&Row| row.width() == 1 && row.cells[0].contains(' ');
        let titles =
            header_at.unwrap_or_else(|| self.rows[..untitled].iter().take_while(is_phrase).count());
        let data = self.rows.split_off(titles + usize::from(header_at.is_some()));

        let mut header =
            header_at.map(|at| names_in(&self.rows[at])).or_else(|| self.header_in_comment());
        let is_named = header.as_ref().is_some_and(|header| self.is_named(header));
        let shortfall = header.as_mut().and_then(|header| self.complete(header, &data));
        let width = header.as_ref().map_or(self.usual, Vec::len);
        let fitting =
            data.iter().filter(|row| row.width() <= width && row.cells.len() >= width).count();
        let is_value = |cell: &String| can_be_value(cell.as_bytes(), &Hints::default());
        let has_values = data.iter().flat_map(|row| &row.cells).any(is_value);
        let score = (
            width >= self.purpose.width(),
            is_named,
            fitting * 2 >= data.len()
                && shortfall.is_none()
                && (has_values || !self.purpose.needs_values()),
            (fitting * 10 / data.len().max(1)).saturating_sub(shortfall.is_some().into()),
        );
        let preamble = self.rows.last().map_or(start, |row| row.lines);
        let sample = data.into_iter().map(|row| row.cells).collect();
        Layout {
            dialect: self.dialect,
            header,
            width,
            preamble,
            titles,
            sample,
            comments: self.comments,
            shortfall,
            score,
        }
    }

    fn is_named(&self, cells: &[String]) -> bool {
        self.purpose.is_named_header(cells, self.options)
    }

    /// A title is a lone cell, or is short and has no value in it. A row of data that lacks a
    /// field is neither, and is reported as bad in due course.
    fn is_title(&self, row: &Row) -> bool {
        let filled = row.cells.iter().filter(|cell| !cell.is_empty()).count();
        filled == 1 || row.width() < self.usual && !self.purpose.has_data(&row.cells)
    }

    /// Which row is the header, given the first that is no title.
    fn header_row(&self, untitled: usize) -> Option<usize> {
        if self.options.header == Some(false) {
            return None;
        }
        // Right above data, a row of enough words is a short header rather than a title.
        let is_short = |&at: &usize| {
            self.rows[at].width() >= self.purpose.width()
                && self.purpose.has_data(&self.rows[untitled].cells)
        };
        let first = untitled.checked_sub(1).filter(is_short).unwrap_or(untitled);
        self.named_row().or_else(|| {
            let (row, rest) = self.rows.get(first..)?.split_first()?;
            let rest: Vec<_> = rest.iter().map(|row| &row.cells[..]).collect();
            (self.options.header == Some(true)
                || self.purpose.is_unnamed_header(&row.cells, &rest, self.options))
            .then_some(first)
        })
    }

    fn named_row(&self) -> Option<usize> {
        let at = self.rows.iter().take(TITLE_ROWS).position(|row| {
            self.is_named(&row.cells) && row.width() >= self.purpose.width().min(2)
        })?;
        // A header with rows of data above it is a repeat, as when files are joined.
        let is_data = |row: &&Row| row.width() == self.usual && self.purpose.has_data(&row.cells);
        let above = self.rows[..at].iter().filter(is_data).count();
        (above == 0 || above == 1 && at < 4 && self.dialect.delimiter == Delimiter::Blanks)
            .then_some(at)
    }

    /// The last comment that names each column, as in `# Columns: time, from, to`.
    fn header_in_comment(&self) -> Option<Vec<String>> {
        let comments = self.comments.iter().rev().filter(|_| self.options.header != Some(false));
        let unlabelled = comments.flat_map(|comment| {
            let after_label =
                comment.split_once(": ").map(|it| it.1).or(comment.strip_prefix("fields"));
            [comment.as_str()].into_iter().chain(after_label)
        });
        let delimiters = [self.dialect.delimiter, Delimiter::Byte(b','), Delimiter::Blanks];
        let mut readings =
            unlabelled.flat_map(|comment| delimiters.map(|it| cells_of(comment.trim(), it)));
        readings.find(|cells| cells.len() == self.usual && self.is_named(cells))
    }

    /// Gives `header` an empty name for each column of `data` that it lacks.
    fn complete(&self, header: &mut Vec<String>, data: &[Row]) -> Option<Shortfall> {
        let wide = data.iter().filter(|row| row.width() == self.usual).count();
        if !(self.purpose.width()..self.usual).contains(&header.len()) || wide * 2 <= data.len() {
            return None;
        }
        let firsts = || data.iter().map(|row| &row.cells[0]);
        let may_be_names =
            header.len() + 1 == self.usual && firsts().collect::<HashSet<_>>().len() == data.len();
        let numbered = may_be_names
            && data.len() > 1
            && firsts().zip(1..).all(|(cell, number)| cell.parse() == Ok(number));
        let is_comma = self.dialect.delimiter == Delimiter::Byte(b',');
        // R quotes its row names even where they are numbers, and by default splits at blanks.
        let quoted = data.iter().all(|row| row.starts_with_quote)
            && (!is_comma || firsts().all(|it| it.parse::<u64>().is_ok()));
        let fits_shifted =
            || data.iter().all(|row| self.purpose.could_be_under(&row.cells[1..], header));
        if (may_be_names && quoted || numbered && !is_comma) && fits_shifted() {
            header.insert(0, String::new());
            return Some(Shortfall::RowNames);
        }
        let last_named = header.len() - 1;
        header.resize(self.usual, String::new());
        Some(Shortfall::Tail { last_named, numbered: numbered && data.len() >= TELLING_ROWS })
    }
}

fn names_in(row: &Row) -> Vec<String> {
    let mut names = row.cells[..row.width()].to_vec();
    if let Some(first) = names.first_mut().filter(|first| first.len() > 1) {
        *first = first.trim_start_matches(['#', '%']).to_owned();
    }
    names
}

fn cells_of(line: &str, delimiter: Delimiter) -> Vec<String> {
    let mut fields = Vec::new();
    Dialect { delimiter, markers: Vec::new(), markers_certain: true }.split(
        line.as_bytes(),
        0,
        &mut fields,
    );
    fields.iter().map(|field| text(field.text(line.as_bytes(), &mut Vec::new()))).collect()
}
