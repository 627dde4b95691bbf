//! CSV and its relatives.

use std::sync::Arc;

use super::cutter::Cutter;
use super::encoding::Recoder;
use super::expectation::Expectation;
use super::fields::{Dialect, Field, Record, count_lines, line_end, next_line};
use super::sniff::{self, Layout, Shortfall};
use crate::formats::rows::Rows;
use crate::formats::table::{Outline, Table};
use crate::options::{Delimiter, ReadOptions};
use crate::report::{Error, Origin, Result, counted, quoted};
use crate::value::{Column, Name, looks_like_value};

/// How much of the file's start is examined for its layout.
const SNIFFED_BYTES: usize = 1 << 18;

pub(super) fn open(
    mut cutter: Cutter,
    purpose: &dyn Expectation,
    options: &ReadOptions,
) -> Result<Table> {
    let head = cutter.head();
    let head = &head[..line_end(head, head.len().min(SNIFFED_BYTES))];
    // Trouble with the encoding is reported, with its line, when the chunk is parsed.
    let decoded = Recoder::new(cutter.encoding_certain).to_utf8(head.to_vec());
    let layout = sniff::layout(decoded.as_deref().unwrap_or(head), purpose, options);
    if layout.width == 0 && !cutter.ends_within(head.len()) {
        return Err(Error::data(format!(
            "{}: its first {} KiB hold no row of a table; name the marks of its comments with --comment, and check --delimiter",
            cutter.name,
            head.len() >> 10
        )));
    }
    cutter.skip_lines(layout.preamble);
    let dialect = layout.dialect.clone();
    let outline = outline_of(&cutter.name, layout, purpose, options);
    Ok(table(cutter, outline, dialect, purpose.needs_values()))
}

/// The outline of a table whose first `rows` come split into cells, and how many of them stand
/// above its data.
pub(crate) fn outline_of_rows(
    name: &str,
    rows: &[Vec<String>],
    purpose: &dyn Expectation,
    options: &ReadOptions,
) -> (Outline, usize) {
    let field =
        |cell: &String| format!("\"{}\"", cell.replace(['\r', '\n'], " ").replace('"', "\"\""));
    let lines: Vec<String> =
        rows.iter().map(|row| row.iter().map(field).collect::<Vec<_>>().join(",")).collect();
    let head = lines.join("\n");
    let mut options = ReadOptions { delimiter: Some(Delimiter::Byte(b',')), ..options.clone() };
    if purpose.is_list(head.as_bytes()) {
        options.header = Some(false);
    }
    let mut layout = sniff::layout(head.as_bytes(), purpose, &options);
    // No delimiter can have split a cell, and without a header a lone cell may be an id.
    layout.shortfall = None;
    if layout.header.is_none() && !purpose.needs_values() {
        (layout.preamble, layout.titles) = (0, 0);
    }
    let above = layout.preamble as usize;
    let outline = outline_of(name, layout, purpose, &options);
    let origin = Arc::new(Origin { name: name.to_owned(), unit: "row" });
    (Outline { origin, delimiter: None, ..outline }, above)
}

fn outline_of(
    name: &str,
    layout: Layout,
    purpose: &dyn Expectation,
    options: &ReadOptions,
) -> Outline {
    let columns = layout.header.unwrap_or_else(|| vec![String::new(); layout.width]);
    let mut outline = Outline::new(name, "line", columns);
    outline.sample = layout.sample;
    outline.is_delimited = true;
    if let Delimiter::Byte(byte) = layout.dialect.delimiter {
        outline.delimiter = Some(byte);
    }
    let remarks = &outline.remarks;
    if layout.titles > 0 {
        remarks.add(&format!("{} skipped", counted(layout.titles as u64, "title line")));
    }
    match layout.shortfall {
        Some(Shortfall::RowNames) => remarks.add("the first column is taken for R's row names"),
        Some(Shortfall::Tail { last_named, numbered }) => {
            outline.last_named = Some(last_named);
            remarks.add("the header is shorter than the rows");
            if numbered {
                remarks.warn("the header lacks one name, and column 1 counts the rows; if those are R's row names, give each column by its position");
            }
        }
        None => {}
    }
    let is_guess = outline.has_header
        && options.header.is_none()
        && !purpose.is_named_header(&outline.columns, options);
    if is_guess && !purpose.needs_values() {
        remarks.add("its first row is taken for a header (see --pairs-no-header)");
    }
    // KONECT writes `% sym`, and SNAP `# Undirected graph`.
    let says_so = |comment: &String| {
        matches!(comment.to_lowercase().split(' ').next(), Some("sym" | "undirected"))
    };
    if purpose.needs_values() && !options.undirected && layout.comments.iter().any(says_so) {
        remarks.warn("a comment says that the graph is undirected; if so, pass --undirected");
    }
    outline
}

/// The rows that `cutter` has left, in the columns of `outline`.
pub(super) fn table(
    cutter: Cutter,
    outline: Outline,
    dialect: Dialect,
    needs_values: bool,
) -> Table {
    let outline = Arc::new(outline);
    Table {
        outline: outline.clone(),
        start: Box::new(move |selection| {
            let wanted = selection.columns();
            let (width, cut) = (wanted.len(), Some(dialect.clone()));
            let parser = Parser { outline: outline.clone(), dialect, wanted, needs_values };
            Ok(cutter.chunks(outline, cut, width, move |bytes, rows| parser.parse(bytes, rows)))
        }),
    }
}

struct Parser {
    outline: Arc<Outline>,
    dialect: Dialect,
    wanted: Arc<[usize]>,
    needs_values: bool,
}

impl Parser {
    fn parse(&self, bytes: &[u8], rows: &mut Rows) -> Result<()> {
        let width = self.outline.columns.len();
        let (mut fields, mut scratch, mut numbers) = (Vec::new(), Vec::new(), vec![0; width]);
        let separators = match self.dialect.delimiter {
            Delimiter::Byte(byte) => [byte; 2],
            Delimiter::Blanks => *b" \t",
        };
        let (mut at, mut line) = (0, 0);
        while at < bytes.len() {
            if let Some(next) = integer_row(bytes, at, separators, &mut numbers) {
                for (column, &index) in rows.columns.iter_mut().zip(&*self.wanted) {
                    match column {
                        Column::Integers(cells) => cells.push(numbers[index] as i64),
                        _ => column.push_name(Name::Number(numbers[index])),
                    }
                }
                rows.end_row(line);
                (at, line) = (next, line + 1);
                continue;
            }
            let (record, end) = self.dialect.record(bytes, at, &mut fields);
            let text = &bytes[at..end];
            let mut is_empty = |field: &Field| field.text(bytes, &mut scratch).is_empty();
            let filled = fields.iter().rposition(|it| !is_empty(it)).map_or(0, |last| last + 1);
            let fits = filled <= width && fields.len() >= width;
            match record {
                Record::Unclosed => {
                    return Err(Error::data(format!(
                        "{}: {} opens a quote that is never closed; close it, or double it \
                         inside a quoted field",
                        rows.start.below(line),
                        quoted(&text[..line_end(text, 0)])
                    )));
                }
                Record::StrayQuote => rows.bad_row(
                    line,
                    text,
                    "has text after a closing quote (inside quotes, a quote is written \"\")",
                ),
                _ if filled == 0 => {}
                Record::Marked if !fits || !self.marked_is_data(bytes, &fields) => {}
                _ if fits => {
                    for (column, &index) in rows.columns.iter_mut().zip(&*self.wanted) {
                        column.push_text(fields[index].text(bytes, &mut scratch));
                    }
                    rows.end_row(line);
                }
                // DOS programs end a file with Ctrl-Z.
                _ if text == b"\x1a" => {}
                _ => {
                    let found = counted(fields.len() as u64, "field");
                    let at = self.dialect.delimiter;
                    rows.bad_row(
                        line,
                        text,
                        format_args!("has {found}, not {width} (split at {at}; see --delimiter)"),
                    );
                }
            }
            let has_quotes = memchr::memchr(b'"', text).is_some();
            line += 1 + if has_quotes { count_lines(text) as u32 } else { 0 };
            at = next_line(bytes, end);
        }
        Ok(())
    }

    /// Dropping a row whose id starts with `#` would lose an edge; keeping a row that was
    /// commented out only adds a node that nothing reaches. So such rows are kept, with a remark.
    fn marked_is_data(&self, bytes: &[u8], fields: &[Field]) -> bool {
        let is_value = |field: &Field| looks_like_value(field.text(bytes, &mut Vec::new()));
        let is_data = !self.needs_values || fields.iter().any(is_value);
        if is_data {
            self.outline.remarks.add("rows that start with # or % read as data (see --comment)");
        }
        is_data
    }
}

/// The fast path: reads a row of nothing but plain integers, and says where the next row starts.
#[inline(always)]
fn integer_row(bytes: &[u8], mut at: usize, separators: [u8; 2], row: &mut [u64]) -> Option<usize> {
    let (last, others) = row.split_last_mut()?;
    for cell in others {
        let (number, len, next) = integer(bytes, at)?;
        if next != separators[0] && next != separators[1] {
            return None;
        }
        (*cell, at) = (number, at + len + 1);
    }
    let (number, len, next) = integer(bytes, at)?;
    *last = number;
    match next {
        b'\n' => Some(at + len + 1),
        b'\r' => Some(next_line(bytes, at + len)),
        _ => None,
    }
}

/// The plain integer of up to 15 digits at `at`, its length, and the byte after it.
#[inline(always)]
fn integer(bytes: &[u8], at: usize) -> Option<(u64, usize, u8)> {
    const POWERS: [u64; 8] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];
    let window: &[u8; 16] = bytes.get(at..)?.first_chunk()?;
    let both = u128::from_le_bytes(*window);
    let (mut number, mut len) = eight_digits(both as u64);
    if len == 8 {
        let (tail, more) = eight_digits((both >> 64) as u64);
        (number, len) = (number * POWERS.get(more)? + tail, 8 + more);
    }
    (len == 1 || len > 1 && window[0] != b'0').then(|| (number, len, window[len]))
}

/// The value and count of the digits that a little-endian word of text starts with, found for
/// all eight bytes at once.
#[inline(always)]
fn eight_digits(word: u64) -> (u64, usize) {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let digits = word ^ (EACH * 0x30);
    let others = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
    let len = others.trailing_zeros() / 8;
    let ones = digits.unbounded_shl(64 - 8 * len);
    let tens = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let thousands = (tens.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    (thousands.wrapping_mul(10_000 << 32 | 1) >> 32, len as usize)
}
