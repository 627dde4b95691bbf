//! Finds the delimiter, title and header of a text file from its first records.

use super::fields::{Dialect, Record, count_lines, next_line, text};
use crate::options::{Delimiter, ReadOptions};
use crate::value::looks_like_value;

const SAMPLE_ROWS: usize = 200;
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

/// What the caller expects of a table, by which its header is told from its data.
pub(crate) trait Expectation {
    /// The fewest columns that will do.
    fn width(&self) -> usize;

    /// Whether each row of data has a value.
    fn needs_values(&self) -> bool;

    /// Whether a row could be one of data.
    fn is_data(&self, cells: &[String]) -> bool;

    /// Whether a row is surely one of data.
    fn has_data(&self, cells: &[String]) -> bool;

    /// Whether a row holds the names that the user gave, or the usual ones.
    fn is_named_header(&self, cells: &[String], options: &ReadOptions) -> bool;

    /// Whether a first row with none of the known names is a header all the same.
    fn is_unnamed_header(
        &self,
        first: &[String],
        rest: &[&[String]],
        options: &ReadOptions,
    ) -> bool;
}

/// How a file is laid out.
pub(super) struct Layout {
    pub dialect: Dialect,
    pub header: Option<Vec<String>>,
    pub width: usize,
    /// Lines above the first data row, and how many records among them are a title.
    pub preamble: u64,
    pub titles: usize,
    pub sample: Vec<Vec<String>>,
    /// The higher, the more the file looks like a table when read this way.
    score: (bool, bool, bool, usize),
}

struct Row {
    cells: Vec<String>,
    /// Lines up to the end of this row.
    lines: u64,
    marked: bool,
}

impl Row {
    /// Cells up to the last that is not empty.
    fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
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
        arrange(head, start, dialect, purpose, options)
    };
    if let Some(delimiter) = options.delimiter.or(declared) {
        return read(delimiter);
    }
    let [first, others @ ..] = DELIMITERS.map(read);
    others.into_iter().fold(first, |best, next| if next.score > best.score { next } else { best })
}

/// The first rows after line `start`, and the last comment above them split into cells.
fn sample(head: &[u8], start: u64, dialect: &Dialect) -> (Vec<Row>, Vec<String>) {
    let (mut rows, mut comment) = (Vec::new(), Vec::new());
    let (mut at, mut lines, mut fields, mut scratch) = (0, 0, Vec::new(), Vec::new());
    while at < head.len() && rows.len() < SAMPLE_ROWS {
        let (record, end) = dialect.record(head, at, &mut fields);
        let is_comment = record == Record::Comment;
        if is_comment && rows.is_empty() {
            let marks = head[at..end].iter().take_while(|byte| b"#% ".contains(byte)).count();
            dialect.split(&head[..end], at + marks, &mut fields);
        }
        let mut cells: Vec<_> = fields.iter().map(|it| text(it.text(head, &mut scratch))).collect();
        lines += count_lines(&head[at..end]) + 1;
        at = next_line(head, end);
        if matches!(record, Record::StrayQuote | Record::Unclosed) {
            cells.push("\"".into());
        }
        let row = Row { cells, lines, marked: record == Record::Marked };
        match row.width() {
            0 => {}
            _ if lines <= start => {}
            _ if is_comment => comment = row.cells,
            _ => rows.push(row),
        }
    }
    (rows, comment)
}

fn arrange(
    head: &[u8],
    start: u64,
    dialect: Dialect,
    purpose: &dyn Expectation,
    options: &ReadOptions,
) -> Layout {
    let (mut rows, comment) = sample(head, start, &dialect);
    let names = |row: &Row| purpose.is_named_header(&row.cells, options);
    let is_value = |cell: &String| looks_like_value(cell.as_bytes());
    let looks_like_data = |row: &Row| row.width() >= purpose.width();
    rows.retain(|row| {
        !row.marked || looks_like_data(row) && (names(row) || purpose.is_data(&row.cells))
    });

    let usual = usual_width(&rows, purpose.width());
    // A title is a lone cell, or is short and has no value in it. A row of data that lacks a
    // field is neither, and is reported as bad in due course.
    let is_title = |row: &Row| {
        let filled = row.cells.iter().filter(|cell| !cell.is_empty()).count();
        filled == 1 || row.width() < usual && !purpose.has_data(&row.cells)
    };
    let untitled = rows.iter().take(TITLE_ROWS).position(|row| !is_title(row)).unwrap_or(0);
    let is_data = |row: &Row| row.width() == usual && purpose.has_data(&row.cells);
    let named = rows.iter().take(TITLE_ROWS).position(|row| names(row) && row.width() > 1);
    // A header with rows of data above it is a repeat, as when files are joined.
    let named = named.filter(|&at| {
        let above = rows[..at].iter().filter(|row| is_data(row)).count();
        above == 0 || above == 1 && at < 4 && dialect.delimiter == Delimiter::Blanks
    });
    let header_at = match options.header {
        Some(false) => None,
        Some(true) => named.or((!rows.is_empty()).then_some(untitled)),
        None => named.or_else(|| {
            let (first, rest) = rows.get(untitled..)?.split_first()?;
            let rest: Vec<_> = rest.iter().map(|row| &row.cells[..]).collect();
            purpose.is_unnamed_header(&first.cells, &rest, options).then_some(untitled)
        }),
    };
    // With no header to mark where the table starts, only a lone cell of words is a title.
    let is_phrase = |row: &&Row| is_title(row) && row.width() == 1 && row.cells[0].contains(' ');
    let titles = header_at.unwrap_or_else(|| rows[..untitled].iter().take_while(is_phrase).count());
    let skipped = titles + usize::from(header_at.is_some());
    let commented = options.header != Some(false)
        && comment.len() == usual
        && purpose.is_named_header(&comment, options);
    let mut header = header_at.map(|at| rows[at].cells[..rows[at].width()].to_vec());
    header = header.or(commented.then_some(comment));
    if let Some(first) = header.as_mut().and_then(|header| header.first_mut())
        && first.len() > 1
    {
        *first = first.trim_start_matches(['#', '%']).to_owned();
    }

    let width = header.as_ref().map_or(usual, Vec::len);
    let data = &rows[skipped..];
    let fitting =
        data.iter().filter(|row| row.width() <= width && row.cells.len() >= width).count();
    let has_values = data.iter().any(|row| row.cells.iter().any(is_value));
    let score = (
        width >= purpose.width(),
        header.as_ref().is_some_and(|header| purpose.is_named_header(header, options)),
        fitting * 2 >= data.len() && (has_values || !purpose.needs_values()),
        fitting * 10 / data.len().max(1),
    );
    let preamble = rows[..skipped].last().map_or(start, |row| row.lines);
    let sample = rows.drain(skipped..).map(|row| row.cells).collect();
    Layout { dialect, header, width, preamble, titles, sample, score }
}

/// The width of most rows, preferring those of `least` cells or more.
fn usual_width(rows: &[Row], least: usize) -> usize {
    let widths: Vec<usize> = rows.iter().map(Row::width).collect();
    let count = |width: usize| widths.iter().filter(|&&other| other == width).count();
    widths.iter().copied().max_by_key(|&width| (width >= least, count(width), width)).unwrap_or(0)
}
