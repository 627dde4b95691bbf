//! The grammar of delimited text: where a record's fields are, and where the record ends.
//!
//! The same code cuts chunks and parses them, so the two cannot disagree. It is stricter than
//! the `csv` crate, which reads an unclosed or stray quote as text and so can swallow rows
//! silently; on well-formed input the tests hold the two equal.

use std::ops::Range;

use memchr::{memchr, memchr2, memchr3};

use crate::options::Delimiter;
use crate::value::trim;

/// How a file is written.
#[derive(Clone, Debug)]
pub(super) struct Dialect {
    pub delimiter: Delimiter,
    /// The characters that may start a comment.
    pub markers: Vec<u8>,
    /// Whether they always do. Otherwise `#rust,#go,1` is data.
    pub markers_certain: bool,
}

/// A field's text, inside any quotes.
#[derive(Clone, Debug)]
pub(super) struct Field {
    span: Range<usize>,
    has_doubled_quotes: bool,
}

impl Field {
    /// The trimmed text; `scratch` holds it if it has to be unescaped.
    #[inline(always)]
    pub fn text<'a>(&self, bytes: &'a [u8], scratch: &'a mut Vec<u8>) -> &'a [u8] {
        if !self.has_doubled_quotes {
            return trim(&bytes[self.span.clone()]);
        }
        scratch.clear();
        let mut inside = bytes[self.span.clone()].iter();
        while let Some(&byte) = inside.next() {
            scratch.push(byte);
            if byte == b'"' {
                inside.next();
            }
        }
        trim(scratch)
    }
}

/// What a record turned out to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Record {
    Fields,
    Comment,
    /// It starts with a comment marker, but is data if it looks like data.
    Marked,
    /// Text follows a closing quote.
    StrayQuote,
    /// The input ends inside quotes.
    Unclosed,
}

impl Dialect {
    /// Reads the record at `at` into `fields`. Returns what it is, and where its line end is.
    #[inline]
    pub fn record(&self, bytes: &[u8], at: usize, fields: &mut Vec<Field>) -> (Record, usize) {
        fields.clear();
        let first = self.skip_blanks(bytes, at);
        if !bytes.get(first).is_some_and(|byte| self.markers.contains(byte)) {
            return self.split(bytes, at, fields);
        }
        let end = line_end(bytes, at);
        let spaced = bytes[..end].get(first + 1).is_none_or(|next| b" \t#%".contains(next));
        let is_comment = self.markers_certain || spaced;
        if is_comment || self.split(&bytes[..end], at, fields).0 != Record::Fields {
            fields.clear();
            return (Record::Comment, end);
        }
        (Record::Marked, end)
    }

    /// As [`Self::record`], without looking for comments.
    #[inline]
    pub fn split(&self, bytes: &[u8], mut at: usize, fields: &mut Vec<Field>) -> (Record, usize) {
        let ends_line = |at: usize| matches!(bytes.get(at), None | Some(b'\n' | b'\r'));
        loop {
            at = self.skip_blanks(bytes, at);
            if self.delimiter == Delimiter::Blanks && ends_line(at) {
                return (Record::Fields, at);
            }
            if bytes.get(at) == Some(&b'"') {
                let Some(field) = quoted_field(bytes, at + 1) else {
                    return (Record::Unclosed, bytes.len());
                };
                let after = field.span.end + 1;
                at = self.skip_blanks(bytes, after);
                fields.push(field);
                let is_delimited = match self.delimiter {
                    Delimiter::Byte(byte) => bytes.get(at) == Some(&byte),
                    Delimiter::Blanks => at > after,
                };
                if !is_delimited && !ends_line(at) {
                    return (Record::StrayQuote, line_end(bytes, at));
                }
            } else {
                let rest = &bytes[at..];
                let len = match self.delimiter {
                    Delimiter::Byte(byte) => memchr3(byte, b'\n', b'\r', rest),
                    Delimiter::Blanks => rest.iter().position(|byte| b" \t\n\r".contains(byte)),
                };
                let end = at + len.unwrap_or(rest.len());
                fields.push(Field { span: at..end, has_doubled_quotes: false });
                at = end;
            }
            if ends_line(at) {
                return (Record::Fields, at);
            }
            at += usize::from(self.delimiter != Delimiter::Blanks);
        }
    }

    #[inline]
    fn skip_blanks(&self, bytes: &[u8], mut at: usize) -> usize {
        while matches!(bytes.get(at), Some(&byte @ (b' ' | b'\t')) if self.delimiter != Delimiter::Byte(byte))
        {
            at += 1;
        }
        at
    }
}

fn quoted_field(bytes: &[u8], start: usize) -> Option<Field> {
    let mut at = start;
    loop {
        let quote = at + memchr(b'"', &bytes[at..])?;
        if bytes.get(quote + 1) != Some(&b'"') {
            return Some(Field { span: start..quote, has_doubled_quotes: at > start });
        }
        at = quote + 2;
    }
}

/// Where the line that holds `at` ends.
pub(super) fn line_end(bytes: &[u8], at: usize) -> usize {
    memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |len| at + len)
}

/// Where the next line starts, given where one ends.
#[inline]
pub(super) fn next_line(bytes: &[u8], end: usize) -> usize {
    (end + 1 + usize::from(bytes[end..].starts_with(b"\r\n"))).min(bytes.len())
}

/// How many line ends there are: LF, CR LF or CR alone.
pub(super) fn count_lines(bytes: &[u8]) -> u64 {
    let feeds = memchr::memchr_iter(b'\n', bytes).count();
    if memchr(b'\r', bytes).is_none() {
        return feeds as u64;
    }
    let pairs = bytes.iter().zip(&bytes[1..]);
    let lone: u32 = pairs.map(|(&a, &b)| u32::from((a == b'\r') & (b != b'\n'))).sum();
    feeds as u64 + u64::from(lone) + u64::from(bytes.ends_with(b"\r"))
}

/// Bytes as text, with a mark for those that are not.
pub(super) fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}
