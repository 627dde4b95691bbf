//! Cuts a stream of text into chunks of whole records, for threads to parse independently.

use std::io::{Cursor, Read};
use std::sync::Arc;

use memchr::{memchr, memchr2, memrchr2};

use super::array;
use super::encoding::{self, Recoder};
use super::fields::{Dialect, count_lines, line_end, next_line};
use crate::formats::rows::Rows;
use crate::formats::source::{Meter, Source};
use crate::formats::table::{Chunk, Chunks, Outline};
use crate::listing::Stream;
use crate::options::ReadOptions;
use crate::report::{Error, IoContext, Result, quoted};
use crate::value::Column;

const KEPT_PREAMBLE: usize = 1 << 14;
const CHUNK_BYTES: usize = 1 << 20;
/// The most that one record may take, which bounds what a stray quote or a bomb can cost.
const RECORD_LIMIT: usize = 16 << 20;

pub(super) struct Cutter {
    pub name: String,
    stream: Stream,
    consumed: Meter,
    pub encoding_certain: bool,
    /// Whether the lines are the elements of a JSON array.
    pub is_array: bool,
    /// Read but not yet handed out. It starts at a record, on line `line`.
    buffer: Vec<u8>,
    line: u64,
    ended: bool,
}

impl Cutter {
    /// Reads the first chunk. A JSON document for which `is_array` holds becomes JSON Lines.
    pub fn open(
        source: Source,
        options: &ReadOptions,
        is_array: impl Fn(&[u8]) -> bool,
    ) -> Result<Self> {
        let (name, consumed) = (source.name.clone(), source.consumed.clone());
        let (stream, encoding_certain) = encoding::decode(source, options.encoding.as_deref())?;
        let mut cutter = Self {
            name,
            stream,
            consumed,
            encoding_certain,
            is_array: false,
            buffer: Vec::new(),
            line: 1,
            ended: false,
        };
        // An array may be one line of any length.
        let mut filled = cutter.fill(None);
        if (filled.is_ok() || cutter.buffer.len() >= RECORD_LIMIT) && is_array(&cutter.buffer) {
            let whole = Cursor::new(std::mem::take(&mut cutter.buffer)).chain(cutter.stream);
            cutter.stream = Box::new(array::Lines::new(Box::new(whole)));
            (cutter.is_array, cutter.ended) = (true, false);
            filled = cutter.fill(None);
        }
        filled?;
        if let Some(at) = cutter.buffer.iter().take(4096).position(|&byte| byte == 0) {
            return Err(Error::data(format!(
                "{}, line {}: a zero byte, so this is not text, nor is it Parquet, NumPy or an \
                 uptrail index; for packed records give their layout, as in --binary u32,u32,i64",
                cutter.name,
                1 + count_lines(&cutter.buffer[..at])
            )));
        }
        Ok(cutter)
    }

    /// What messages call a line.
    pub fn unit(&self) -> &'static str {
        if self.is_array { "row" } else { "line" }
    }

    /// The first lines, whole.
    pub fn head(&self) -> &[u8] {
        &self.buffer[..if self.ended { self.buffer.len() } else { whole(&self.buffer, None) }]
    }

    /// Whether the text has no more than `len` bytes.
    pub fn ends_within(&self, len: usize) -> bool {
        self.ended && self.buffer.len() <= len + "\r\n".len()
    }

    /// Drops the start of a long stretch of lines that are `is_idle`, so that what follows them is
    /// near the start of the head. The last of them stay, as one may be a header.
    pub fn shorten_preamble(&mut self, is_idle: impl Fn(&[u8]) -> bool) -> Result<()> {
        loop {
            let head = self.head();
            let (mut kept, mut at) = (0, 0);
            while at < head.len() && is_idle(&head[at..line_end(head, at)]) {
                at = next_line(head, line_end(head, at));
                while at - kept > KEPT_PREAMBLE {
                    kept = next_line(head, line_end(head, kept));
                }
            }
            if kept == 0 {
                return Ok(());
            }
            self.line += count_lines(&head[..kept]);
            self.buffer.drain(..kept);
            self.fill(None)?;
        }
    }

    /// Drops the first `lines` lines.
    pub fn skip_lines(&mut self, lines: u64) {
        let skipped =
            (0..lines).fold(0, |at, _| next_line(&self.buffer, line_end(&self.buffer, at)));
        self.buffer.drain(..skipped);
        self.line += lines;
    }

    /// Reads until the buffer holds whole records, and says how many bytes they take.
    fn fill(&mut self, dialect: Option<&Dialect>) -> Result<usize> {
        let mut goal = CHUNK_BYTES;
        loop {
            let wanted = goal.saturating_sub(self.buffer.len());
            if !self.ended && wanted > 0 {
                self.buffer.reserve_exact(wanted);
                let mut next = self.stream.by_ref().take(wanted as u64);
                self.ended = next.read_to_end(&mut self.buffer).about(&self.name)? < wanted;
            }
            match if self.ended { self.buffer.len() } else { whole(&self.buffer, dialect) } {
                0 if self.ended => return Ok(0),
                0 if goal < RECORD_LIMIT => goal *= 2,
                0 => {
                    return Err(Error::data(format!(
                        "{}, {} {}: the record that starts {} runs past the limit of 16 MiB; \
                         look for an unclosed quote or missing line ends",
                        self.name,
                        self.unit(),
                        self.line,
                        quoted(&self.buffer[..40])
                    )));
                }
                len => return Ok(len),
            }
        }
    }

    /// The chunks, each of which has `parse` put its UTF-8 text into rows of `width` columns.
    pub fn chunks(
        mut self,
        outline: Arc<Outline>,
        dialect: Option<Dialect>,
        width: usize,
        parse: impl Fn(&[u8], &mut Rows) -> Result<()> + Send + Sync + 'static,
    ) -> Chunks {
        let parse = Arc::new(parse);
        let recoder = Arc::new(Recoder::new(self.encoding_certain));
        Box::new(std::iter::from_fn(move || {
            let len = match self.fill(dialect.as_ref()) {
                Ok(0) => return None,
                Ok(len) => len,
                Err(error) => {
                    (self.ended, self.buffer) = (true, Vec::new());
                    return Some(Err(error));
                }
            };
            let rest = self.buffer.split_off(len);
            let bytes = std::mem::replace(&mut self.buffer, rest);
            let (start, lines) = (outline.place(self.line), count_lines(&bytes));
            self.line += lines;
            let (outline, parse) = (outline.clone(), parse.clone());
            let recoder = recoder.clone();
            let weight = self.consumed.take();
            Some(Ok(Box::new(move || {
                let bytes = recoder.to_utf8(bytes).map_err(|(lines, why)| {
                    let place = start.below(lines);
                    Error::data(format!("{place}: {why}; correct it, or name it with --encoding"))
                })?;
                if recoder.saw_legacy() {
                    outline.remarks.add("not UTF-8, so read as Windows-1252 (see --encoding)");
                }
                let column = |_| {
                    Column::Integers(Vec::with_capacity(
                        bytes.len().div_ceil(width).min(lines as usize + 1),
                    ))
                };
                let mut rows = Rows::of((0..width).map(column).collect(), 0, start);
                rows.weight = weight;
                parse(&bytes, &mut rows).map(|()| rows)
            }) as Chunk))
        }))
    }
}

/// How many bytes at the start of `bytes` are surely whole records.
fn whole(bytes: &[u8], dialect: Option<&Dialect>) -> usize {
    // A final CR may be half of a CR LF.
    let bytes = bytes.strip_suffix(b"\r").unwrap_or(bytes);
    let line_start = |from: usize, to: usize| {
        memrchr2(b'\n', b'\r', &bytes[from..to]).map_or(from, |end| from + end + 1)
    };
    let (mut at, mut fields) = (0, Vec::new());
    // Only a record with a quote in it can span lines.
    while let Some(dialect) = dialect
        && let Some(quote) = memchr(b'"', &bytes[at..])
    {
        let start = line_start(at, at + quote);
        let (_, end) = dialect.record(bytes, start, &mut fields);
        if memchr2(b'\n', b'\r', &bytes[end..]).is_none() {
            return start;
        }
        at = next_line(bytes, end);
    }
    line_start(at, bytes.len())
}
