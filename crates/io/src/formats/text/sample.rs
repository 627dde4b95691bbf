//! The first records of a text file, split in one dialect.

use super::fields::{Dialect, Record, count_lines, next_line, text};

const SAMPLE_ROWS: usize = 200;
/// How many of the comments above the data are kept, the last ones.
const COMMENTS: usize = 30;

pub(super) struct Row {
    pub cells: Vec<String>,
    /// Lines up to the end of this row.
    pub lines: u64,
    pub starts_with_quote: bool,
}

impl Row {
    /// Cells up to the last that is not empty.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

#[derive(Default)]
pub(super) struct Sample {
    pub rows: Vec<Row>,
    /// The comments above the first row, without their marks.
    pub comments: Vec<String>,
}

impl Sample {
    /// Reads what follows line `start`. A row that starts like a comment is kept if `is_row`.
    pub fn take(head: &[u8], start: u64, dialect: &Dialect, is_row: impl Fn(&Row) -> bool) -> Self {
        let mut sample = Self::default();
        let (mut at, mut lines) = (0, 0);
        let (mut fields, mut scratch) = (Vec::new(), Vec::new());
        while at < head.len() && sample.rows.len() < SAMPLE_ROWS {
            let (record, end) = dialect.record(head, at, &mut fields);
            let written = &head[at..end];
            lines += count_lines(written) + 1;
            at = next_line(head, end);
            let mut cells: Vec<_> =
                fields.iter().map(|it| text(it.text(head, &mut scratch))).collect();
            if matches!(record, Record::StrayQuote | Record::Unclosed) {
                cells.push("\"".into());
            }
            let row = Row { cells, lines, starts_with_quote: written.starts_with(b"\"") };
            let is_comment = record == Record::Comment || record == Record::Marked && !is_row(&row);
            if is_comment && sample.rows.is_empty() {
                let unmarked = written
                    .iter()
                    .position(|byte| !dialect.markers.contains(byte) && *byte != b' ');
                sample.comments.extend(unmarked.map(|first| text(&written[first..])));
            } else if !is_comment && lines > start && row.width() > 0 {
                sample.rows.push(row);
            }
        }
        sample.comments.drain(..sample.comments.len().saturating_sub(COMMENTS));
        sample
    }
}

/// The width of most rows, preferring those of `least` cells or more.
pub(super) fn usual_width(rows: &[Row], least: usize) -> usize {
    let widths: Vec<usize> = rows.iter().map(Row::width).collect();
    let count = |width: usize| widths.iter().filter(|&&other| other == width).count();
    widths.iter().copied().max_by_key(|&width| (width >= least, count(width), width)).unwrap_or(0)
}
